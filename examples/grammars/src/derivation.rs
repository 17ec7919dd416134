//! Symbolic derivation: `x + 3` becomes `plus(num(1), num(0))`.

use minilax_ag::{Diagnostic, Source};

use crate::driver::{Mode, present};
use crate::parser::arithmetic;
use crate::term::Term;

minilax_ag::include_grammar!("derivation");

/// The derivative of an expression with respect to `x`, not simplified.
pub fn run(source: &Source, mode: Mode) -> Result<String, Vec<Diagnostic>> {
    let (evaluator, root) = arithmetic!(source);
    present!(evaluator, mode, |ev| root.Derivative(ev).to_string())
}
