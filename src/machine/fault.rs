//! Why a program stops early, and how that is reported.

use std::io;

use super::{Address, Instr, Origins, Program};
use crate::source::{Diagnostic, Severity, Source};

/// The calls shown from each end of a deep call stack.
const CALLS_SHOWN: usize = 4;

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("range check error: index {index} is outside {lower}..{upper}")]
    Range { index: i64, lower: i64, upper: i64 },
    #[error("range check error: no character has the code {0}")]
    Character(i64),
    #[error("integer overflow: {0} does not fit in 64 bits")]
    Overflow(String),
    #[error("real overflow: {0} is not finite")]
    RealOverflow(String),
    #[error("division by zero: {0}")]
    Zero(String),
    #[error("the input has ended where {0} was expected")]
    NoInput(&'static str),
    #[error("bad input: expected {expected}, found {found}")]
    BadInput { expected: &'static str, found: String },
    #[error("the stack is full: the store holds at most {0} cells")]
    Stack(u64),
    #[error("the stack is full: out of memory at {0} cells")]
    Memory(usize),
    #[error("too many steps: the limit is {0}")]
    Steps(u64),
    /// The cell never got a value after the procedure at `entry` reserved it.
    #[error("an undefined value is used")]
    Undefined { entry: Address, offset: u32 },
    #[error("bad code: {0}")]
    Code(String),
    #[error(transparent)]
    CannotRead(io::Error),
    #[error(transparent)]
    CannotWrite(#[from] io::Error),
}

#[derive(Debug)]
pub enum Stop {
    Fault(Fault),
    CannotRead(io::Error),
    CannotWrite(io::Error),
}

#[derive(Debug)]
pub struct Fault {
    pub problem: Problem,
    pub address: Address,
    /// The addresses of the calls in progress, outermost first, without those in the middle.
    pub calls: Vec<Address>,
    /// How many are left out. Memory may be too short for a list of all.
    pub hidden: usize,
}

impl Stop {
    /// `calls` are those in progress, outermost first.
    pub fn new(
        problem: Problem,
        address: Address,
        mut calls: impl ExactSizeIterator<Item = Address>,
        program: &Program,
    ) -> Stop {
        let hidden = calls.len().checked_sub(2 * CALLS_SHOWN).filter(|&it| it > 1).unwrap_or(0);
        let mut shown: Vec<_> = calls.by_ref().take(CALLS_SHOWN).collect();
        shown.extend(calls.skip(hidden));
        let address = match problem {
            Problem::CannotRead(error) => return Stop::CannotRead(error),
            Problem::CannotWrite(error) => return Stop::CannotWrite(error),
            // Which instruction fills the last cell is chance. The procedure is the cause.
            Problem::Stack(_) | Problem::Memory(_) => entry(shown.last().copied(), program),
            _ => address,
        };
        Stop::Fault(Fault { problem, address, calls: shown, hidden })
    }
}

/// The procedure that a call leads to; without a call, the main program.
pub fn entry(call: Option<Address>, program: &Program) -> Address {
    match call.map(|call| program.code[call as usize]) {
        Some(Instr::Jsr { target, .. } | Instr::Call { target, .. }) => target,
        _ => program.start,
    }
}

impl Fault {
    pub fn report(&self, program: &Program, origins: &dyn Origins, source: &Source) -> Diagnostic {
        let error =
            Diagnostic::new(Severity::Fault, origins.span(self.address), self.problem.to_string());
        let error = match self.calls.is_empty() {
            true => error,
            false => error.note(self.call_stack(program, origins, source)),
        };
        error.help(match self.problem {
            Problem::Stack(_) => Some("if the recursion does end, raise `--max-store`".to_owned()),
            Problem::Memory(_) => Some("the recursion may be endless".to_owned()),
            Problem::Steps(_) => Some("if the program does end, raise `--max-steps`".to_owned()),
            Problem::Undefined { entry, offset } => {
                let routine = origins.routine(entry);
                let name = routine.variable_at(offset.into()).map(|variable| &variable.name);
                name.map(|name| {
                    format!("the value comes from `{name}`, before anything was assigned to it")
                })
            }
            _ => None,
        })
    }

    fn call_stack(&self, program: &Program, origins: &dyn Origins, source: &Source) -> String {
        let line = |&call: &Address| {
            let name = origins.routine(entry(Some(call), program)).name;
            format!("\n  in {name}, called at {}", source.place(origins.span(call)))
        };
        let lines = |calls: &[Address]| calls.iter().rev().map(line).collect::<String>();
        let calls = match self.hidden {
            0 => lines(&self.calls),
            hidden => {
                let (inner, outer) =
                    (lines(&self.calls[CALLS_SHOWN..]), lines(&self.calls[..CALLS_SHOWN]));
                format!("{inner}\n  ... {hidden} more calls ...{outer}")
            }
        };
        format!("call stack, innermost first:{calls}\n  in {}", origins.routine(program.start).name)
    }
}
