//! Higher-order attributes. A rule gives a term, which is a value that describes a tree. Only
//! when that is the value of a `tree` are its nodes made, and hung below the rule's node.

use std::any::Any;
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::rc::Rc;

use crate::eval::built::{Built, Fields};
use crate::eval::checks::Place;
use crate::eval::evaluator::{Evaluator, Generated};
use crate::eval::stop::Stop;
use crate::eval::{At, Handle, List, NodeId, Nodes, Seq, Show, Tree, deeper, runtime};
use crate::limits;

/// A tree of the sort `S` as a value, for a `tree` to be built from.
///
/// In a rule, `Plus { left: a, right: b }` is one. So is `node.into()`, which stands for a copy
/// of that node with all below it.
pub struct Term<S>(Shape, PhantomData<S>);

#[derive(Clone)]
pub enum Shape {
    Copy(NodeId),
    New(Rc<New>, Option<Rc<dyn Place>>),
}

pub struct New {
    /// The node whose rule has made the term.
    maker: NodeId,
    production: u16,
    values: Rc<[Box<dyn Any>]>,
    children: Vec<Shape>,
}

impl<S> Term<S> {
    /// Lets messages about the term's new nodes point at `place`: a node, a `Span`, or an `Option`
    /// of either. Without this they point at the node whose rule has made them.
    pub fn at(self, place: impl Place + 'static) -> Term<S> {
        match self.0 {
            Shape::New(new, _) => Term(Shape::New(new, Some(Rc::new(place))), PhantomData),
            Shape::Copy(_) => self,
        }
    }
}

impl<S> Clone for Term<S> {
    fn clone(&self) -> Term<S> {
        Term(self.0.clone(), PhantomData)
    }
}

impl<S, N: Handle + Into<S>> From<N> for Term<S> {
    fn from(node: N) -> Term<S> {
        Term(Shape::Copy(node.id()), PhantomData)
    }
}

/// A term can be as deep as the program is long.
impl Drop for New {
    fn drop(&mut self) {
        deeper(|| self.children.clear());
    }
}

impl<S> Show for Term<S> {
    fn show(&self, nodes: &Nodes) -> String {
        self.0.show(nodes, 3)
    }
}

impl Shape {
    /// `While(Less(…), [Assign@3:5])`
    fn show(&self, nodes: &Nodes, levels: usize) -> String {
        let new = match self {
            Shape::Copy(node) => return runtime::describe(nodes, *node),
            Shape::New(new, _) => new,
        };
        let production = &nodes.tree.table().productions[new.production as usize];
        let parts = match levels {
            0 if !new.children.is_empty() => "…".to_owned(),
            _ => nodes.list(new.children.iter().map(|child| child.show(nodes, levels - 1))),
        };
        match production.name {
            _ if production.is_list => format!("[{parts}]"),
            name if parts.is_empty() => name.to_owned(),
            name => format!("{name}({parts})"),
        }
    }
}

/// What may stand for one child of the sort `S`.
#[diagnostic::on_unimplemented(
    message = "expected one node of the sort `{S}`, found `{Self}`",
    label = "this cannot be the child"
)]
pub trait Child<S> {
    fn term(self) -> Term<S>;
}

#[diagnostic::do_not_recommend]
impl<S> Child<S> for Term<S> {
    fn term(self) -> Term<S> {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<S, N: Handle + Into<S>> Child<S> for N {
    fn term(self) -> Term<S> {
        Term::from(self)
    }
}

/// What may stand for any number of items of the sort `S`.
#[diagnostic::on_unimplemented(
    message = "expected nodes of this list's sort, found `{Self}`",
    label = "these cannot be the items",
    note = "items are a node, a new node, or an `Option`, `Vec`, `Seq` or list of those"
)]
pub trait Items<S> {
    fn terms(self) -> Vec<Term<S>>;
}

macro_rules! items {
    ($([$($bounds:tt)*] $many:ty: |$it:ident| $terms:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S, $($bounds)*> Items<S> for $many {
            fn terms(self) -> Vec<Term<S>> {
                let $it = self;
                $terms
            }
        }
    )*};
}

items! {
    [] Term<S>: |term| vec![term];
    [N: Handle + Into<S>] N: |node| vec![node.term()];
    [N: Handle + Into<S>] List<'_, N>: |list| list.iter().map(Child::term).collect();
    [C: Child<S>] Option<C>: |child| child.into_iter().map(Child::term).collect();
    [I: Items<S>] Vec<I>: |all| all.into_iter().flat_map(Items::terms).collect();
    [I: Items<S> + Clone] Seq<I>: |all| all.iter().cloned().flat_map(Items::terms).collect();
}

pub fn child<S>(child: impl Child<S>) -> Term<S> {
    child.term()
}

pub fn items<S>(items: impl Items<S>) -> Vec<Term<S>> {
    items.terms()
}

/// `[a, b]`, where each may be several items
pub fn splice<S, const N: usize>(parts: [Vec<Term<S>>; N]) -> Vec<Term<S>> {
    parts.into_iter().flatten().collect()
}

pub fn shape<S>(term: Term<S>) -> Shape {
    term.0
}

pub fn node<S>(
    maker: NodeId,
    production: u16,
    values: Vec<Box<dyn Any>>,
    children: Vec<Shape>,
) -> Term<S> {
    let new = New { maker, production, values: values.into(), children };
    Term(Shape::New(Rc::new(new), None), PhantomData)
}

pub fn list<S>(maker: NodeId, production: u16, is_optional: bool, items: Vec<Term<S>>) -> Shape {
    assert!(!is_optional || items.len() < 2, "an optional child is given {} nodes", items.len());
    node::<S>(maker, production, Vec::new(), items.into_iter().map(shape).collect()).0
}

/// The value of a `tree`: the top of what has been built.
#[derive(Clone, Copy)]
pub struct Top(pub NodeId);

impl Show for Top {
    fn show(&self, nodes: &Nodes) -> String {
        runtime::describe(nodes, self.0)
    }
}

/// Makes the nodes of `shape`, as the child of `builder` with the number `place`.
pub fn build<G: Generated>(ev: &Evaluator<G>, builder: NodeId, place: usize, shape: Shape) -> Top {
    let tree = ev.ast.tree();
    let depth = tree.built(builder).map_or(0, |built| built.depth) + 1;
    if ev.extended().is_tentative() {
        ev.demands.stop(Stop::UnfinishedTree);
    } else if depth > limits::NESTED_TREES {
        ev.demands.stop(Stop::TreeTooDeep);
    }
    let top = NodeId(tree.len() as u32);
    // Nodes are made level by level, so the numbers of a node's children are known beforehand.
    let mut waiting = VecDeque::from([(shape, (builder, place), None, false)]);
    while let Some((shape, parent, chosen, is_in_copy)) = waiting.pop_front() {
        if tree.built_nodes() >= limits::BUILT_NODES {
            ev.demands.stop(Stop::TreesTooLarge);
        }
        if let (Shape::Copy(original), false) = (&shape, is_in_copy) {
            tree.note_copy(*original, builder);
        }
        let is_copy = matches!(shape, Shape::Copy(_));
        let (production, fields, below, at, chosen) = take_apart(shape, chosen, tree);
        let (id, first) = (NodeId(tree.len() as u32), tree.len() + 1 + waiting.len());
        let children = (first..first + below.len()).map(|it| NodeId(it as u32)).collect();
        waiting
            .extend((0..).zip(below).map(|(place, child)| (child, (id, place), chosen, is_copy)));
        tree.add_built(Built { production, parent, children, at, fields, builder, depth });
    }
    Top(top)
}

/// The top of a shape. `chosen` is the place that an `at` above it has given.
fn take_apart(
    shape: Shape,
    chosen: Option<At>,
    tree: &Tree,
) -> (u16, Fields, Vec<Shape>, At, Option<At>) {
    match shape {
        Shape::Copy(node) => {
            let below = tree.children(node).iter().copied().map(Shape::Copy).collect();
            (tree.production(node), tree.fields(node), below, tree.at(node), None)
        }
        Shape::New(new, place) => {
            let usual = tree.at(new.maker);
            let chosen = place.and_then(|it| it.span(tree, usual.pos)).map(At::from).or(chosen);
            let fields = Fields::Own(new.values.clone());
            (new.production, fields, new.children.clone(), chosen.unwrap_or(usual), chosen)
        }
    }
}
