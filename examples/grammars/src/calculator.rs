//! A calculator: `10 + 20 * 30` is 610.

use minilax_ag::{Diagnostic, Source};

use crate::driver::{Mode, present};
use crate::parser::arithmetic;

minilax_ag::include_grammar!("calculator");

/// The value of an expression.
pub fn run(source: &Source, mode: Mode) -> Result<String, Vec<Diagnostic>> {
    let (evaluator, root) = arithmetic!(source);
    present!(evaluator, mode, |ev| root.Value(ev).unwrap_or_default().to_string())
}
