//! A tree together with the values of its attributes.

use std::cell::{Cell, RefCell};

use once_cell::unsync::OnceCell;

use super::table::Table;
use super::trace::Recorder;
use super::{NodeId, Subject, Tree};
use crate::source::Diagnostic;

/// What the generator writes for each grammar.
pub trait Generated: Sized {
    type Columns;

    fn table() -> &'static Table;
    fn tree(&self) -> &Tree;
    fn columns(tree: &Tree) -> Self::Columns;
    /// Asks for an attribute by its number.
    fn demand(ev: &Evaluator<Self>, node: NodeId, attribute: u16);
    /// Shows an attribute's value, if it has been computed.
    fn value(ev: &Evaluator<Self>, node: NodeId, attribute: u16) -> Option<String>;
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
    /// The rules that are running, outermost first.
    pub(super) pending: RefCell<Vec<(NodeId, Subject)>>,
    pub(super) recorder: Option<RefCell<Recorder>>,
    /// Whether `run` is there to catch a cycle.
    pub(super) guarded: Cell<bool>,
    pub(super) failure: OnceCell<Diagnostic>,
    pub(super) checked: Cell<bool>,
    pub(super) failed_checks: RefCell<Vec<Diagnostic>>,
}

impl<G: Generated> Evaluator<G> {
    pub(super) fn new(ast: G, root: NodeId) -> Evaluator<G> {
        assert!(ast.tree().parent(root).is_none(), "the root is a child of another node");
        Evaluator {
            columns: G::columns(ast.tree()),
            ast,
            root,
            pending: RefCell::default(),
            recorder: None,
            guarded: Cell::new(false),
            failure: OnceCell::new(),
            checked: Cell::new(false),
            failed_checks: RefCell::default(),
        }
    }

    /// Starts afresh, and this time records every step for
    /// [`write_trace`](Self::write_trace) and [`write_dot`](Self::write_dot).
    pub fn traced(self) -> Evaluator<G> {
        let Evaluator { ast, root, columns, .. } = self;
        drop(columns);
        Evaluator { recorder: Some(RefCell::default()), ..Evaluator::new(ast, root) }
    }
}
