//! Scopes and environments: hash tables from names to definitions of type `D`.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Symbol;
use crate::eval::Detail;
use crate::source::words;
use crate::{Nodes, Seq, Show};

/// The names of one range, in order. Each has its first definition, and its second if there is one.
#[derive(Clone)]
pub struct Scope<D>(Rc<IndexMap<Symbol, (D, Option<D>), FxBuildHasher>>);

impl<D: Clone> Scope<D> {
    /// The scope with these names and definitions.
    pub fn new(bindings: Seq<(Symbol, D)>) -> Scope<D> {
        let mut names = IndexMap::with_capacity_and_hasher(bindings.len(), FxBuildHasher);
        for (name, definition) in bindings.iter() {
            let again = |(_, second): &mut (D, Option<D>)| {
                second.get_or_insert_with(|| definition.clone());
            };
            names.entry(name.clone()).and_modify(again).or_insert((definition.clone(), None));
        }
        Scope(Rc::new(names))
    }

    /// The name's first definition.
    pub fn find(&self, name: &Symbol) -> Option<D> {
        self.0.get(name).map(|(first, _)| first.clone())
    }

    /// The names in order, each with its first definition.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, D)> {
        self.0.iter().map(|(name, (first, _))| (name.clone(), first.clone()))
    }

    /// ``did you mean `x`?``, if a name here is near to a misspelt one.
    pub fn suggest(&self, name: &Symbol) -> Option<String> {
        words::did_you_mean(name.text(), self.0.keys().map(Symbol::text))
    }
}

impl<D> Default for Scope<D> {
    fn default() -> Scope<D> {
        Scope(Rc::default())
    }
}

impl<D: Show> Show for Scope<D> {
    fn show(&self, nodes: &Nodes) -> String {
        let names = self.0.iter().map(|(name, (first, _))| nodes.name_for(name.show(nodes), first));
        format!("{{{}}}", nodes.list(names))
    }
}

/// A scope and the environment around it. `Env::default()` has no names.
#[derive(Clone)]
pub struct Env<D>(Option<Rc<(Scope<D>, Env<D>)>>);

impl<D: Clone> Env<D> {
    /// With `scope` as the innermost one.
    pub fn enter(self, scope: Scope<D>) -> Env<D> {
        Env(Some(Rc::new((scope, self))))
    }

    /// Without the innermost scope.
    pub fn outer(&self) -> Env<D> {
        self.0.as_ref().map(|inner| inner.1.clone()).unwrap_or_default()
    }

    /// The innermost definition of the name.
    pub fn find(&self, name: &Symbol) -> Option<D> {
        self.find_where(name, |_| true)
    }

    /// The innermost definition of the name that is `visible`.
    pub fn find_where(&self, name: &Symbol, visible: impl Fn(D) -> bool) -> Option<D> {
        self.scopes().filter_map(|scope| scope.find(name)).find(|found| visible(found.clone()))
    }

    /// A definition of the name in the innermost scope other than `own`.
    pub fn rival(&self, name: &Symbol, own: D) -> Option<D>
    where
        D: PartialEq,
    {
        let (first, second) = self.scopes().next()?.0.get(name)?.clone();
        if first == own { second } else { Some(first) }
    }

    /// ``did you mean `x`?``, if a visible name is near to a misspelt one.
    pub fn suggest(&self, name: &Symbol) -> Option<String> {
        self.suggest_where(name, |_| true)
    }

    /// The same, among the names whose innermost definition `fits` the place.
    pub fn suggest_where(&self, name: &Symbol, fits: impl Fn(D) -> bool) -> Option<String> {
        let others = self.scopes().flat_map(|scope| scope.0.keys()).filter(|&other| other != name);
        let near = others.filter(|other| words::slips(name.text(), other.text()).is_some());
        let fitting = near.filter(|other| self.find(other).is_some_and(&fits));
        words::did_you_mean(name.text(), fitting.map(Symbol::text))
    }
}

impl<D> Env<D> {
    /// The scopes, innermost first.
    pub fn scopes(&self) -> impl Iterator<Item = &Scope<D>> {
        std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref()).map(|it| &it.0)
    }
}

impl<D> Default for Env<D> {
    fn default() -> Env<D> {
        Env(None)
    }
}

/// `{i, j} in {n, sort}`. Where it is explained, each scope has a line.
impl<D: Show> Show for Env<D> {
    fn show(&self, nodes: &Nodes) -> String {
        let room = if nodes.detail == Detail::Brief { 2 } else { nodes.room() };
        let mut scopes: Vec<String> =
            self.scopes().take(room).map(|scope| scope.show(nodes)).collect();
        scopes.extend(self.scopes().nth(room).map(|_| "…".to_owned()));
        let joint = if nodes.detail == Detail::Linked { "\nin " } else { " in " };
        if scopes.is_empty() { "{}".to_owned() } else { scopes.join(joint) }
    }
}
