//! The local variables at a point of a rule.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use minilax_ag::names::{Env, Scope, Symbol};
use minilax_ag::{Nodes, Seq, Show};

use super::*;

#[derive(Clone)]
pub struct Local {
    pub name: Symbol,
    /// The pattern that defines it; with alternatives, that in the first.
    pub origin: Bind,
    /// That pattern, or the alternatives that all define it.
    pub definer: Definer,
    /// Its place among the definer's variables.
    pub index: usize,
    /// Whether only some alternatives define it. It is remembered for messages.
    pub is_partial: bool,
}

impl Local {
    pub fn new(name: Symbol, origin: Bind) -> Local {
        Local { name, origin, definer: origin.into(), index: 0, is_partial: false }
    }

    /// The variables of the first alternative that are defined at the end of each.
    pub fn common(join: Alternatives, first: &Seq<Local>, ends: &[Variables]) -> Rc<[Local]> {
        let is_in = |end: &Variables, name| end.find(name).is_some_and(|it| !it.is_partial);
        let common = first
            .iter()
            .filter(|local| !local.is_partial && ends.iter().all(|end| is_in(end, &local.name)));
        let joined = |(index, local): (usize, &Local)| Local {
            definer: join.into(),
            index,
            ..local.clone()
        };
        common.enumerate().map(joined).collect()
    }

    /// The variables of the alternatives, as they are seen from outside.
    pub fn partial(defined: &[Seq<Local>]) -> Seq<Local> {
        let all = defined.iter().flat_map(Seq::iter);
        all.map(|local| Local { is_partial: true, ..local.clone() }).collect()
    }
}

impl Show for Local {
    fn show(&self, nodes: &Nodes) -> String {
        self.name.show(nodes) + if self.is_partial { "?" } else { "" }
    }
}

/// A search tree that branches on the bits of a name's hash. Adding a variable copies one path, so
/// every point of a long rule can keep its own.
#[derive(Clone, Default)]
pub struct Variables(Option<Rc<(Local, [Variables; 2])>>);

impl Variables {
    pub fn find(&self, name: &Symbol) -> Option<Local> {
        let (mut tree, mut bits) = (self, hash(name));
        loop {
            let (local, sides) = tree.0.as_deref()?;
            if local.name == *name {
                return Some(local.clone());
            }
            (tree, bits) = (&sides[bits as usize & 1], bits >> 1);
        }
    }

    /// A later variable replaces an earlier one of its name.
    pub fn with(self, added: &Seq<Local>) -> Variables {
        added.iter().fold(self, |tree, local| tree.insert(local, hash(&local.name)))
    }

    fn insert(&self, new: &Local, bits: u64) -> Variables {
        let node = match self.0.as_deref() {
            None => (new.clone(), Default::default()),
            Some((local, sides)) if local.name == new.name => (new.clone(), sides.clone()),
            Some((local, sides)) => {
                let (mut sides, side) = (sides.clone(), bits as usize & 1);
                sides[side] = sides[side].insert(new, bits >> 1);
                (local.clone(), sides)
            }
        };
        Variables(Some(Rc::new(node)))
    }

    pub fn suggest(&self, name: &Symbol) -> Option<String> {
        Env::default().enter(Scope::new(self.names())).suggest(name)
    }

    fn names(&self) -> Seq<(Symbol, ())> {
        self.0.as_deref().map_or_else(Seq::default, |(local, [left, right])| {
            Seq::one((local.name.clone(), ())) + left.names() + right.names()
        })
    }
}

impl Show for Variables {
    fn show(&self, nodes: &Nodes) -> String {
        Scope::new(self.names()).show(nodes)
    }
}

fn hash(name: &Symbol) -> u64 {
    let mut hasher = DefaultHasher::new();
    name.text().hash(&mut hasher);
    hasher.finish()
}
