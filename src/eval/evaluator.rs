//! A tree together with the values of its attributes.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};

use once_cell::unsync::OnceCell;

use super::scheduler::{Cycle, Instance, Scheduler, deeper};
use super::table::Table;
use super::{Attributed, Detail, NodeId, Topic, Tree};
use crate::source::Diagnostic;

/// What the generator writes for each grammar.
pub trait Generated: Sized {
    type Columns;
    const TOPICS: &'static [Topic];

    fn table() -> &'static Table;
    fn tree(&self) -> &Tree;
    fn columns(tree: &Tree) -> Self::Columns;
    /// Asks for an attribute by its number.
    fn demand(ev: &Evaluator<Self>, node: NodeId, attribute: u16);
    /// Shows an attribute's value, if it has been computed.
    fn value(ev: &Evaluator<Self>, node: NodeId, attribute: u16, detail: Detail) -> Option<String>;
    /// Shows one of the fields that are not children.
    fn field(ev: &Evaluator<Self>, node: NodeId, index: usize) -> Option<String>;
    /// Runs the node's checks.
    fn check(ev: &Evaluator<Self>, node: NodeId);
}

/// A finished tree whose attributes are computed as they are asked for.
///
/// The generated `Ast::finish` makes one, and the generated alias `Eval` names its type. Read an
/// attribute through its node, as `node.Value(ev)`, inside [`run`](Self::run).
pub struct Evaluator<G: Generated> {
    pub(super) ast: G,
    pub(super) columns: G::Columns,
    pub(super) root: NodeId,
    pub(super) scheduler: Scheduler,
    /// The cycle that ended the evaluation.
    failure: OnceCell<Diagnostic>,
    pub(super) checked: Cell<bool>,
    pub(super) failed_checks: RefCell<Vec<Diagnostic>>,
}

impl<G: Generated> Evaluator<G> {
    pub(super) fn new(ast: G, root: NodeId, traced: bool) -> Evaluator<G> {
        assert!(ast.tree().parent(root).is_none(), "the root is a child of another node");
        let (columns, scheduler) = (G::columns(ast.tree()), Scheduler::new(traced));
        let (failure, checked, failed_checks) = Default::default();
        Evaluator { ast, columns, root, scheduler, failure, checked, failed_checks }
    }

    /// Starts afresh, and this time records every step for
    /// [`write_trace`](Self::write_trace) and [`write_dot`](Self::write_dot).
    pub fn traced(self) -> Evaluator<G> {
        let Evaluator { ast, root, columns, .. } = self;
        drop(columns);
        Evaluator::new(ast, root, true)
    }

    /// Runs `work`, which asks for attributes, and turns a cycle into an error.
    ///
    /// The error lists the whole ring, and is the answer to every later call too. Outside of
    /// `run` a cycle is a panic. Catching it needs `panic = "unwind"`, which is Cargo's default.
    pub fn run<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Diagnostic> {
        if let Some(failure) = self.failure.get() {
            return Err(failure.clone());
        }
        let was_guarded = self.scheduler.guarded.replace(true);
        let result = panic::catch_unwind(AssertUnwindSafe(|| deeper(|| work(self))));
        self.scheduler.guarded.set(was_guarded);
        result.map_err(|payload| match payload.downcast_ref() {
            Some(&Cycle(again)) => self
                .failure
                .get_or_init(|| ring(self, again, &self.scheduler.unwound.take()))
                .clone(),
            None => panic::resume_unwind(payload),
        })
    }
}

/// The error that lists every demand from `again` round to itself.
fn ring(tree: &dyn Attributed, again: Instance, unwound: &[Instance]) -> Diagnostic {
    let name =
        |(node, subject)| format!("{} of {}", tree.table().name(subject), tree.describe(node));
    let step = |&(node, subject): &Instance| {
        let (rule, _) = tree.table().rule(tree.tree(), node, subject);
        format!("{}  ({}) needs\n", name((node, subject)), rule.whence())
    };
    let steps: String =
        unwound.iter().rev().skip_while(|&&waiting| waiting != again).map(step).collect();
    Diagnostic::error(tree.tree().pos(again.0), "attribute depends on itself")
        .note(steps + &name(again))
}
