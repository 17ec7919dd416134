//! Why a run stops, and the messages that say so.

use std::io;

use super::Machine;
use crate::gentle::front::Category;
use crate::limits;
use crate::source::{Diagnostic, Position, Severity, Span, words};

/// The calls that a message shows at each end of a deep stack.
const CALLS_SHOWN: usize = 5;

pub enum Problem {
    Overflow,
    DivisionByZero,
    Undefined,
    NoRule,
    /// A selected rule has failed at this member.
    Broken(Span),
    Steps,
    Depth,
    Store,
    Memory,
    /// The library cannot take these inputs.
    Misuse(String),
    /// `Error` was called.
    Rejected(String, Position),
    CannotOpen(io::Error),
    CannotWrite(io::Error),
}

pub enum Halt {
    /// The scanner or the parser has found an error in the input.
    Input(Diagnostic),
    /// The specification has found an error in its input.
    Rejected(String, Position),
    /// A run-time error, with its place in the specification.
    Fault(Diagnostic),
    /// The same for a file that `OpenOutput` does not get.
    CannotOpen(Diagnostic),
    CannotWrite(io::Error),
}

impl Machine<'_> {
    pub(super) fn halt(&self, problem: Problem) -> Halt {
        let predicate = self.program.predicates.get(self.image.predicate_at(self.pc));
        // The library's faults are those of its caller.
        let is_library = predicate.is_some_and(|it| it.library.is_some());
        let site = if is_library { self.frames[self.depth - 1].site as usize } else { self.pc };
        let span = self.image.spans[site];
        let fault =
            |message: &str| Diagnostic::new(Severity::Fault, span, message).note(self.calls());
        Halt::Fault(match problem {
            Problem::Overflow => fault("integer overflow").help("an INT has 64 bits"),
            Problem::DivisionByZero => fault("division by zero"),
            Problem::Undefined => {
                let name = words::quote(&self.files.text(span));
                fault(&format!("undefined value: {name} is read before it is set"))
            }
            Problem::NoRule => {
                let call = self.invocation(self.image.predicate_at(self.pc), self.base);
                fault(&format!("no rule applicable to {call}"))
                    .help("an action must not fail: add a rule, or declare a `'condition'`")
            }
            Problem::Broken(member) => fault(match predicate.map(|it| it.category) {
                Some(Category::Choice) => "the selected choice rule failed",
                Some(Category::Nonterm) => "the selected grammar rule failed",
                _ => "the root failed",
            })
            .label(member, "this fails, and no other rule can be tried"),
            Problem::Steps => {
                let limit = self.options.max_steps.unwrap_or(u64::MAX);
                fault(&format!("stopped at the limit of {limit} steps"))
                    .help("if the specification does end, raise `--max-steps`")
            }
            Problem::Depth => {
                let limit = limits::GENTLE_CALL_DEPTH;
                fault(&format!("recursion too deep: the limit is {limit} calls in progress"))
            }
            Problem::Store => {
                let limit = self.options.max_store;
                fault(&format!("out of memory: the store's limit is {limit} cells"))
                    .help("if the recursion does end, raise `--max-store`")
            }
            Problem::Memory => fault("out of memory: the system has no more to give"),
            Problem::Misuse(message) => fault(&message),
            Problem::Rejected(message, position) => return Halt::Rejected(message, position),
            Problem::CannotOpen(error) => return Halt::CannotOpen(fault(&error.to_string())),
            Problem::CannotWrite(error) => return Halt::CannotWrite(error),
        })
    }

    fn calls(&self) -> String {
        let lines = |depths: std::ops::Range<usize>| depths.rev().map(|it| self.call(it)).collect();
        let calls: String = match self.depth.saturating_sub(2 * CALLS_SHOWN) {
            0 | 1 => lines(0..self.depth),
            hidden => {
                let (inner, outer) =
                    (lines(CALLS_SHOWN + hidden..self.depth), lines(0..CALLS_SHOWN));
                format!("{inner}\n  ... {hidden} more calls ...{outer}")
            }
        };
        format!("calls in progress, innermost first:{calls}")
    }

    /// A line on the call that has this many others around it.
    fn call(&self, depth: usize) -> String {
        let (pc, base) = match self.frames[..self.depth].get(depth + 1) {
            Some(inner) => (inner.site as usize, inner.base as usize),
            None => (self.pc, self.base),
        };
        let name = match self.image.predicate_at(pc) {
            number if number < self.program.predicates.len() => self.invocation(number, base),
            _ => "the selection of choice rules".to_owned(),
        };
        match depth {
            0 => format!("\n  in {name}"),
            _ => {
                let site = self.image.spans[self.frames[depth].site as usize];
                format!("\n  in {name}, called at {}", self.files.place(site))
            }
        }
    }
}
