//! The stack machine that runs the code of every language.
//!
//! `stepper` is its definition. `fast` gives the same results sooner, for the code that it accepts.

mod arithmetic;
pub mod assembly;
mod console;
mod fast;
mod fault;
mod input;
mod instruction;
pub mod listing;
pub mod loader;
mod routine;
mod stepper;
mod store;
#[cfg(test)]
mod tests;
mod trace;

pub use console::Console;
pub use fault::{Problem, Stop, entry};
pub use instruction::{Address, Instr, Operation, Program, TypeCode};
pub use routine::{Routine, Shape, Variable};
pub use stepper::Stepper;
pub use store::Cell;
pub use trace::run_traced;

use crate::limits;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Options {
    pub max_steps: Option<u64>,
    pub max_store: u64,
    pub check_undefined: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { max_steps: None, max_store: limits::STORE_CELLS, check_undefined: false }
    }
}

/// Runs a program to its end, on the fast path if it can.
pub fn run(program: &Program, options: Options, console: &mut Console) -> Result<(), Stop> {
    match fast::translate(program, options) {
        Some(translated) => fast::execute(translated, program, options, console),
        None => Stepper::new(program, options).run(console),
    }
}

/// What error messages and traces need to know about a program, beyond its instructions.
pub trait Origins {
    /// The source text that an instruction comes from.
    fn span(&self, address: Address) -> Span;
    /// The instruction as the listing spells it.
    fn spell(&self, address: Address) -> String;
    /// The procedure that begins at `entry`.
    fn routine(&self, entry: Address) -> Routine;
}
