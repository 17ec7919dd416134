//! Demand-driven evaluation: an instance is computed when it is first asked for, and then kept.
//!
//! A rule that reads an attribute simply calls for it, so the order of evaluation is the order of
//! those calls. Nothing is planned beforehand.

use std::panic::{self, AssertUnwindSafe};

use super::column::{Column, Slot};
use super::evaluator::{Evaluator, Generated};
use super::{Attributed, NodeId, Subject};
use crate::source::Diagnostic;

/// A chain of demands can be as long as the program, so the stack grows in pieces of this size.
const STACK_PIECE: usize = 16 << 20;
/// The stack is checked once in this many demands...
const DEMANDS_PER_CHECK: usize = 32;
/// ...for this much room.
const STACK_RESERVE: usize = 512 << 10;

/// Unwinds the rules that wait in a cycle. It lets a rule be a plain expression, without `?`.
struct Abandoned;

impl<G: Generated> Evaluator<G> {
    /// The value of an attribute at `node`. `rule` computes it, unless that has been done.
    #[inline]
    pub(crate) fn get<T: Clone>(
        &self,
        column: &Column<T>,
        node: NodeId,
        rule: impl FnOnce(&Self, NodeId) -> T,
    ) -> T {
        let index = column.index(self.ast.tree(), node);
        let value = match column.read(index) {
            Slot::Known(value) => value,
            Slot::Unasked => self.compute(column, index, node, rule),
            Slot::Busy => self.cycle((node, Subject::Attribute(column.attribute))),
        };
        if let Some(recorder) = &self.recorder {
            recorder.borrow_mut().read(column.attribute, index);
        }
        value
    }

    #[inline(never)]
    fn compute<T: Clone>(
        &self,
        column: &Column<T>,
        index: usize,
        node: NodeId,
        rule: impl FnOnce(&Self, NodeId) -> T,
    ) -> T {
        column.write(index, Slot::Busy);
        let value =
            self.apply(node, Subject::Attribute(column.attribute), index, || rule(self, node));
        column.write(index, Slot::Known(value.clone()));
        value
    }

    /// Runs a rule as a pending demand.
    #[inline]
    pub(crate) fn apply<T>(
        &self,
        node: NodeId,
        subject: Subject,
        index: usize,
        rule: impl FnOnce() -> T,
    ) -> T {
        let depth = {
            let mut pending = self.pending.borrow_mut();
            pending.push((node, subject));
            pending.len()
        };
        if let Some(recorder) = &self.recorder {
            recorder.borrow_mut().begin();
        }
        let value = if depth % DEMANDS_PER_CHECK == 0 { deeper(rule) } else { rule() };
        if let Some(recorder) = &self.recorder {
            recorder.borrow_mut().end(node, subject, index);
        }
        self.pending.borrow_mut().pop();
        value
    }

    /// Gives up, with an error that lists every demand from `again` round to itself.
    #[cold]
    fn cycle(&self, again: (NodeId, Subject)) -> ! {
        let pending = self.pending.take();
        let start = pending.iter().position(|&demand| demand == again).unwrap_or(pending.len());
        let name =
            |(node, subject)| format!("{} of {}", self.table().name(subject), self.describe(node));
        let step = |&(node, subject): &(NodeId, Subject)| {
            let (rule, _) = self.table().rule(self.ast.tree(), node, subject);
            format!("{}  ({}) needs\n", name((node, subject)), rule.whence())
        };
        let ring: String = pending[start..].iter().map(step).collect();
        let error = Diagnostic::error(self.ast.tree().pos(again.0), "attribute depends on itself")
            .note(format!("{ring}{}", name(again)));
        assert!(self.guarded.get(), "{}", error.render(self.ast.tree().source()));
        self.failure.get_or_init(|| error);
        panic::resume_unwind(Box::new(Abandoned))
    }

    /// Runs `work`, which asks for attributes, and turns a cycle into an error.
    ///
    /// The error lists the whole ring, and is the answer to every later call too. Outside of
    /// `run` a cycle is a panic. Catching it needs `panic = "unwind"`, which is Cargo's default.
    pub fn run<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Diagnostic> {
        if let Some(failure) = self.failure.get() {
            return Err(failure.clone());
        }
        let was_guarded = self.guarded.replace(true);
        let result = panic::catch_unwind(AssertUnwindSafe(|| deeper(|| work(self))));
        self.guarded.set(was_guarded);
        result.map_err(|payload| match self.failure.get() {
            Some(failure) if payload.is::<Abandoned>() => failure.clone(),
            _ => panic::resume_unwind(payload),
        })
    }
}

/// Recurses with room on the stack: `a + b + c + ...` is a tree as deep as the sum is long.
#[inline(never)]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RESERVE, STACK_PIECE, work)
}
