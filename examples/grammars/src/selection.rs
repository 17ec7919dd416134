//! Cost-driven code selection: `r := x - y` is cheapest in the accumulator.

use minilax_ag::{Diagnostic, Source};

use crate::driver::{Mode, present};
use crate::parser::{Piece, Rule, build, parse, span};

minilax_ag::include_grammar!("selection");

/// The cheapest code for an assignment, one instruction to a line.
pub fn run(source: &Source, mode: Mode) -> Result<String, Vec<Diagnostic>> {
    let (mut ast, pairs) = (Ast::new(source), parse(Rule::assignment, source)?);
    let value =
        build(pairs[2].clone(), &mut |at, piece: Piece<Result<Expr, Diagnostic>>| match piece {
            Piece::Name(name) => Ok(ast.make_var(at, name)),
            Piece::Binary(Rule::plus, left, right) => {
                Ok(ast.make_binary(at, "PLUS", left?, right?))
            }
            Piece::Binary(Rule::minus, left, right) => {
                Ok(ast.make_binary(at, "MINUS", left?, right?))
            }
            _ => Err(Diagnostic::error(at.1, "the machine only adds and subtracts variables")),
        });
    let (name, at) = (pairs[0].as_str().to_owned(), span(&pairs[0]).to(span(&pairs[2])));
    let assign = ast.make_assign(at, name, value.map_err(|error| vec![error])?);
    present!(ast.finish(assign), mode, |ev| assign
        .Code(ev)
        .iter()
        .cloned()
        .collect::<Vec<_>>()
        .join("\n"))
}
