//! A tree together with the values of its attributes.

use std::cell::RefCell;

use once_cell::unsync::OnceCell;

use super::built::Annex;
use super::checks::Checked;
use super::demands::Demands;
use super::extended::memo::Memo;
use super::panics::catch;
use super::table::Table;
use super::{Detail, NodeId, Topic, Tree, deeper, stop};
use crate::source::Diagnostic;

/// What the generator writes for each grammar.
pub trait Generated: Sized {
    type Columns;
    /// The generated file, as a panic names it.
    const FILE: &'static str;
    /// Whether the grammar has a `tree`.
    const BUILDS: bool;
    const TOPICS: &'static [Topic];

    fn table() -> &'static Table;
    fn tree(&self) -> &Tree;
    fn tree_mut(&mut self) -> &mut Tree;
    fn columns(tree: &Tree) -> Self::Columns;
    /// Asks for an attribute by its number.
    fn demand(ev: &Evaluator<Self>, node: NodeId, attribute: u16);
    /// Shows an attribute's value, if it has been computed.
    fn value(ev: &Evaluator<Self>, node: NodeId, attribute: u16, detail: Detail) -> Option<String>;
    /// Shows one of the fields that are not children.
    fn field(ev: &Evaluator<Self>, node: NodeId, index: usize) -> Option<String>;
    /// Runs the node's checks and warnings.
    fn check(ev: &Evaluator<Self>, node: NodeId);
    fn lint(ev: &Evaluator<Self>, node: NodeId);
    /// Asks for each `tree` of the node.
    fn build(ev: &Evaluator<Self>, node: NodeId);
}

/// A finished tree whose attributes are computed as they are asked for.
///
/// The generated `Ast::finish` makes one, and the generated alias `Eval` names its type. Read an
/// attribute through its node, as `node.Value(ev)`, inside [`run`](Self::run).
pub struct Evaluator<G: Generated> {
    pub(super) ast: G,
    pub(super) columns: G::Columns,
    pub(super) root: NodeId,
    pub(super) demands: Demands,
    pub(super) memo: RefCell<Memo>,
    /// What has ended the evaluation.
    failure: OnceCell<Diagnostic>,
    pub(super) checked: Checked,
}

impl<G: Generated> Evaluator<G> {
    pub(super) fn new(ast: G, root: NodeId, traced: bool) -> Evaluator<G> {
        assert!(ast.tree().parent(root).is_none(), "the root is a child of another node");
        let (columns, demands) = (G::columns(ast.tree()), Demands::new(traced));
        let (memo, failure, checked) = Default::default();
        Evaluator { ast, columns, root, demands, memo, failure, checked }
    }

    /// Starts afresh, and this time records every step for
    /// [`write_trace`](Self::write_trace) and [`write_dot`](Self::write_dot).
    pub fn traced(self) -> Evaluator<G> {
        let Evaluator { mut ast, root, columns, .. } = self;
        drop(columns);
        ast.tree_mut().annex = Annex::default();
        Evaluator::new(ast, root, true)
    }

    /// Runs `work`, which asks for attributes, and turns a cycle, a limit or a panic in a rule
    /// into an error.
    ///
    /// The error lists the demands that were waiting, and is the answer to every later call too.
    /// The trace so far is kept. Outside of `run` each of these is a panic. Catching them needs
    /// `panic = "unwind"`, which is Cargo's default.
    pub fn run<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Diagnostic> {
        if let Some(failure) = self.failure.get() {
            return Err(failure.clone());
        }
        let was_guarded = self.demands.guarded.replace(true);
        let result = catch(|| deeper(|| work(self)));
        self.demands.guarded.set(was_guarded);
        result.map_err(|panic| {
            let error = stop::error(self, panic, &self.demands.unwound.take(), G::FILE);
            self.failure.get_or_init(|| error).clone()
        })
    }

    /// Visits the nodes in preorder. Each `tree` is built, and stands for what is copied into it.
    pub(super) fn walk(&self, mut visit: impl FnMut(NodeId)) {
        let (tree, mut waiting) = (self.ast.tree(), vec![self.root]);
        while let Some(node) = waiting.pop() {
            visit(node);
            if G::BUILDS {
                G::build(self, node);
                waiting.extend(tree.all_children(node).rev().filter(|&it| !tree.is_replaced(it)));
            } else {
                waiting.extend(tree.children(node).iter().rev());
            }
        }
    }
}
