//! Runs a grammar's context conditions, and builds the errors of those that fail.

use super::evaluator::{Evaluator, Generated};
use super::{Handle, NodeId, Subject, Tree};
use crate::limits;
use crate::source::{Advice, Diagnostic, Span};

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
        errors.sort_by_key(|error| error.span.start);
        errors
    }

    #[inline]
    pub(super) fn run_check(
        &self,
        node: NodeId,
        index: u16,
        rule: impl FnOnce() -> Option<Diagnostic>,
    ) {
        if let Some(error) = self.apply(node, Subject::Check(index), 0, rule) {
            if let Some(recorder) = &self.recorder {
                recorder.borrow_mut().fail(&error);
            }
            self.failed_checks.borrow_mut().push(error);
        }
    }
}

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
pub struct Failure<'a> {
    tree: &'a Tree,
    error: Diagnostic,
    in_detail: bool,
}

impl<'a> Failure<'a> {
    #[cold]
    pub fn new<G: Generated>(ev: &'a Evaluator<G>, node: NodeId) -> Failure<'a> {
        let tree = ev.ast.tree();
        let in_detail = ev.failed_checks.borrow().len() < FAILURES_IN_DETAIL;
        Failure { tree, error: Diagnostic::error(tree.pos(node), ""), in_detail }
    }

    pub fn headline(&mut self, place: &impl Place, text: impl FnOnce() -> String) {
        self.error.span = place.span(self.tree, self.error.span).unwrap_or(self.error.span);
        self.error.message = text();
    }

    pub fn label(&mut self, place: &impl Place, text: impl FnOnce() -> String) {
        if let Some(span) = place.span(self.tree, self.error.span).filter(|_| self.in_detail) {
            self.error.labels.push((span, text()));
        }
    }

    pub fn help<A: Advice>(&mut self, text: impl FnOnce() -> A) {
        if self.in_detail {
            self.error.help.extend(text().into_text());
        }
    }

    pub fn finish(self) -> Diagnostic {
        self.error
    }
}
