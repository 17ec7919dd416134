//! What generated code calls. It changes with the generator, so nothing else may rely on it.

pub use once_cell::sync::Lazy;

use super::built::Fields;
pub use super::checks::{Failure, Here, Report};
pub use super::column::Column;
use super::column::Slot;
pub use super::evaluator::{Evaluator, Generated};
pub use super::extended::arguments::{And, Arguments};
pub use super::extended::collection::{Receive, Receivers, Survey};
use super::extended::memo::Value;
pub use super::extended::memo::{circular, ordinary};
pub use super::extended::term;
use super::links::Link;
pub use super::long_lists::catch_up;
pub use super::table::{Attribute, Kind, Origin, Production, Rule, Subject, Table};
pub use super::{At, Handle, List, NodeId, Seq, Topic, Tree};
pub use super::{Detail, Nodes, Show};
use super::{Instance, scheduler};
pub use crate::__handle as handle;
pub use crate::source::{Advice, Source, Span};

/// Declares the handle of a sort, production or role, with the attributes that every node has.
#[doc(hidden)]
#[macro_export]
macro_rules! __handle {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(rt::NodeId);

        impl rt::Handle for $name {
            fn id(self) -> rt::NodeId {
                self.0
            }

            fn from_id(id: rt::NodeId) -> Self {
                Self(id)
            }
        }

        impl rt::Show for $name {
            fn show(&self, nodes: &rt::Nodes) -> String {
                rt::describe(nodes, self.0)
            }
        }

        impl $name {
            pub fn Pos(self, ev: &Eval) -> rt::Span {
                rt::pos(ev, self.0)
            }

            pub fn Span(self, ev: &Eval) -> rt::Span {
                rt::span(ev, self.0)
            }

            pub fn Line(self, ev: &Eval) -> u32 {
                rt::line(ev, self.0)
            }
        }
    };
}

pub fn evaluator<G: Generated>(ast: G, root: NodeId) -> Evaluator<G> {
    Evaluator::new(ast, root, false)
}

#[inline]
pub fn ast<G: Generated>(ev: &Evaluator<G>) -> &G {
    &ev.ast
}

#[inline]
pub fn columns<G: Generated>(ev: &Evaluator<G>) -> &G::Columns {
    &ev.columns
}

#[inline(always)]
pub fn get<G: Generated, T: Clone>(
    ev: &Evaluator<G>,
    column: &Column<T>,
    node: NodeId,
    rule: impl Fn() -> T,
) -> T {
    scheduler::get(&ev.demands, column.attribute, column.place(ev.ast.tree(), node), node, rule)
}

/// For a grammar with a `tree`, whose built nodes have no slots.
pub fn get_anywhere<G: Generated, T: Clone + Value>(
    ev: &Evaluator<G>,
    column: &Column<T>,
    node: NodeId,
    rule: impl Fn() -> T,
) -> T {
    match ev.ast.tree().built(node) {
        Some(_) => ordinary(ev, instance(node, column.attribute), rule),
        None => get(ev, column, node, rule),
    }
}

pub fn instance(node: NodeId, attribute: u16) -> Instance {
    Instance::new(node, Subject::Attribute(attribute))
}

pub fn root<G: Generated>(ev: &Evaluator<G>) -> NodeId {
    ev.root
}

pub fn peek<G: Generated, T: Clone + Show>(
    ev: &Evaluator<G>,
    column: &Column<T>,
    node: NodeId,
    detail: Detail,
) -> Option<String> {
    match column.place(ev.ast.tree(), node).read() {
        Slot::Known(value) => Some(value.show(&Nodes { tree: ev, detail })),
        Slot::Unasked | Slot::Busy => None,
    }
}

#[inline]
pub fn check<G: Generated>(
    ev: &Evaluator<G>,
    node: NodeId,
    index: u16,
    rule: impl Fn() -> Option<Failure>,
) {
    ev.run_check(node, index, rule);
}

pub fn show<G: Generated>(ev: &Evaluator<G>, value: &dyn Show) -> String {
    value.show(&Nodes { tree: ev, detail: Detail::Brief })
}

pub fn describe(nodes: &Nodes, node: NodeId) -> String {
    nodes.link(Link::Node(node), nodes.tree.describe(node))
}

#[inline]
pub fn production<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> u16 {
    ev.ast.tree().production(node)
}

#[inline]
pub fn parent<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> (NodeId, usize) {
    ev.ast.tree().parent(node).unwrap_or_else(|| foreign_node())
}

#[inline]
pub fn items<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> &[NodeId] {
    ev.ast.tree().children(node)
}

#[inline]
pub fn child<G: Generated>(ev: &Evaluator<G>, node: NodeId, index: usize) -> NodeId {
    items(ev, node)[index]
}

#[inline]
pub fn list<G: Generated, H: Handle>(ev: &Evaluator<G>, node: NodeId) -> List<'_, H> {
    List::new(items(ev, node))
}

#[inline]
pub fn field<G: Generated, T: Clone>(ev: &Evaluator<G>, values: &[T], node: NodeId) -> T {
    values[ev.ast.tree().row(node).1 as usize].clone()
}

/// For a grammar with a `tree`. The field has this `index` among those that are not children.
pub fn field_anywhere<G: Generated, T: Clone + 'static>(
    ev: &Evaluator<G>,
    values: &[T],
    node: NodeId,
    index: usize,
) -> T {
    match ev.ast.tree().fields(node) {
        Fields::Row(row) => values[row as usize].clone(),
        Fields::Own(own) => own[index].downcast_ref().cloned().expect("a field has one type"),
    }
}

pub fn pos<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> Span {
    ev.ast.tree().pos(node)
}

pub fn span<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> Span {
    ev.ast.tree().span(node)
}

pub fn text<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> &str {
    ev.ast.tree().source().slice(span(ev, node))
}

pub fn line<G: Generated>(ev: &Evaluator<G>, node: NodeId) -> u32 {
    ev.ast.tree().source().line(span(ev, node))
}

#[cold]
pub fn failure<G: Generated>(ev: &Evaluator<G>, node: NodeId, is_error: bool) -> Report<'_> {
    Report::new(ev.ast.tree(), node, is_error, &ev.checked)
}

#[cold]
pub fn foreign_node() -> ! {
    panic!("the node is not part of this evaluator's tree")
}
