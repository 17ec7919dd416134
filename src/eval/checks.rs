//! Runs a grammar's context conditions, and builds the errors of those that fail.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use super::evaluator::{Evaluator, Generated};
use super::{Handle, Instance, NodeId, Subject, Tree};
use crate::limits;
use crate::source::{Diagnostic, Severity, Span};

/// Later failures get a headline only. Nobody reads them, and help can be costly to work out.
const FAILURES_IN_DETAIL: usize = 3 * limits::ERRORS_SHOWN;

/// What has been checked so far, and what came of it.
#[derive(Default)]
pub struct Checked {
    checks: Cell<bool>,
    lints: Cell<bool>,
    failed: RefCell<Vec<Diagnostic>>,
    /// How many of those are errors.
    errors: Cell<usize>,
}

impl<G: Generated> Evaluator<G> {
    /// Runs every `check` and `warn` of every node, and returns the messages in source order.
    pub fn check(&self) -> Vec<Diagnostic> {
        self.once_everywhere(&self.checked.checks, G::check);
        self.messages()
    }

    /// Like [`check`](Self::check), but runs every `lint` too. From then on both return its warnings.
    pub fn lint(&self) -> Vec<Diagnostic> {
        self.once_everywhere(&self.checked.checks, G::check);
        self.once_everywhere(&self.checked.lints, G::lint);
        self.messages()
    }

    fn once_everywhere(&self, is_done: &Cell<bool>, rules: impl Fn(&Self, NodeId)) {
        if !is_done.replace(true)
            && let Err(stop) = self.run(|ev| ev.walk(|node| rules(ev, node)))
            && !self.checked.failed.borrow().contains(&stop)
        {
            self.checked.failed.borrow_mut().push(stop);
        }
    }

    fn messages(&self) -> Vec<Diagnostic> {
        let (mut all, mut seen) = (self.checked.failed.borrow().clone(), BTreeSet::new());
        // The copies of one node make one mistake.
        all.retain(|it| !G::BUILDS || seen.insert((it.span, it.message.clone())));
        Diagnostic::sort(&mut all);
        all
    }

    #[inline(always)]
    pub(super) fn run_check(&self, node: NodeId, index: u16, rule: impl Fn() -> Option<Failure>) {
        let instance = Instance::new(node, Subject::Check(index));
        if let Some(failure) = self.demands.apply(instance, None, rule) {
            self.fail(failure);
        }
    }

    #[cold]
    fn fail(&self, Failure(error): Failure) {
        if let Some(recorder) = &self.demands.recorder {
            recorder.borrow_mut().fail(&error);
        }
        self.checked.errors.update(|errors| errors + usize::from(error.is_error()));
        self.checked.failed.borrow_mut().push(*error);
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
    pub(super) fn new(
        tree: &'a Tree,
        node: NodeId,
        is_error: bool,
        checked: &Checked,
    ) -> Report<'a> {
        let (severity, earlier_failures) = match is_error {
            true => (Severity::Error, checked.errors.get()),
            false => (Severity::Warning, checked.failed.borrow().len() - checked.errors.get()),
        };
        let error = Box::new(Diagnostic::new(severity, tree.pos(node), ""));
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
