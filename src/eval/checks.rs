//! Runs a grammar's context conditions, and builds the errors of those that fail.

use super::evaluator::{Evaluator, Generated};
use super::{Handle, NodeId, Subject, Tree};
use crate::limits;
use crate::source::{Diagnostic, Span};

/// Later failures get a headline only. Nobody reads them, and help can be costly to work out.
const FAILURES_IN_DETAIL: usize = 3 * limits::ERRORS_SHOWN;

impl<G: Generated> Evaluator<G> {
    /// Runs every `check` of every node, and returns the errors in source order.
    pub fn check(&self) -> Vec<Diagnostic> {
        if !self.checked.replace(true) {
            let nodes = self.ast.tree().preorder(self.root);
            let cycle = self.run(|ev| nodes.for_each(|(node, _)| G::check(ev, node))).err();
            self.failed_checks.borrow_mut().extend(cycle);
        }
        let mut errors = self.failed_checks.borrow().clone();
        Diagnostic::sort(&mut errors);
        errors
    }

    #[inline(always)]
    pub(super) fn run_check(&self, node: NodeId, index: u16, rule: impl Fn() -> Option<Failure>) {
        if let Some(failure) = self.scheduler.apply((node, Subject::Check(index)), 0, rule) {
            self.fail(failure);
        }
    }

    #[cold]
    fn fail(&self, failure: Failure) {
        if let Some(recorder) = &self.scheduler.recorder {
            recorder.borrow_mut().fail(&failure.0);
        }
        self.failed_checks.borrow_mut().push(*failure.0);
    }
}

/// The error of a check. It is boxed so that a check that holds returns only a word.
pub struct Failure(Box<Diagnostic>);

/// What a message can point at. A label with no place is left out.
pub trait Place {
    /// `usual` is the check's node, or for a label the error's place.
    fn span(&self, tree: &Tree, usual: Span) -> Option<Span>;
}

/// The usual place.
pub struct Here;

impl Place for Here {
    fn span(&self, _: &Tree, usual: Span) -> Option<Span> {
        Some(usual)
    }
}

impl Place for Span {
    fn span(&self, _: &Tree, _: Span) -> Option<Span> {
        // A predefined name is a node without any text.
        (*self != Span::default()).then_some(*self)
    }
}

impl<H: Handle> Place for H {
    fn span(&self, tree: &Tree, usual: Span) -> Option<Span> {
        tree.pos(self.id()).span(tree, usual)
    }
}

impl<P: Place> Place for Option<P> {
    fn span(&self, tree: &Tree, usual: Span) -> Option<Span> {
        self.as_ref()?.span(tree, usual)
    }
}

/// The error of a failed check, while its parts are added.
pub struct Report<'a> {
    tree: &'a Tree,
    error: Box<Diagnostic>,
    in_detail: bool,
}

impl<'a> Report<'a> {
    pub(super) fn new(tree: &'a Tree, node: NodeId, earlier_failures: usize) -> Report<'a> {
        let error = Box::new(Diagnostic::error(tree.pos(node), ""));
        Report { tree, error, in_detail: earlier_failures < FAILURES_IN_DETAIL }
    }

    #[inline(never)]
    pub fn headline(&mut self, place: &dyn Place, text: &dyn Fn() -> String) {
        self.error.span = place.span(self.tree, self.error.span).unwrap_or(self.error.span);
        self.error.message = text();
    }

    #[inline(never)]
    pub fn label(&mut self, place: &dyn Place, text: &dyn Fn() -> String) {
        if let Some(span) = place.span(self.tree, self.error.span).filter(|_| self.in_detail) {
            self.error.labels.push((span, text()));
        }
    }

    #[inline(never)]
    pub fn help(&mut self, text: &dyn Fn() -> Option<String>) {
        if self.in_detail {
            self.error.help.extend(text());
        }
    }

    pub fn finish(self) -> Failure {
        Failure(self.error)
    }
}
