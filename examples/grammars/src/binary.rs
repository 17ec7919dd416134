//! Knuth's binary numbers: `1101.01` is 13.25.

use std::ops::Range;

use minilax_ag::{Diagnostic, Source, Span};

use crate::driver::{Mode, present};

minilax_ag::include_grammar!("binary");

/// The value of a binary number, with or without a fraction.
pub fn run(source: &Source, mode: Mode) -> Result<String, Vec<Diagnostic>> {
    let (mut ast, text) = (Ast::new(source), source.text());
    let point = text.find('.');
    let whole = bits(&mut ast, text, 0..point.unwrap_or(text.len()))?;
    let fraction = point.map(|point| bits(&mut ast, text, point + 1..text.len())).transpose()?;
    let number = ast.make_number(0..text.len(), whole, fraction);
    present!(ast.finish(number), mode, |ev| number.Value(ev).to_string())
}

fn bits(ast: &mut Ast, text: &str, digits: Range<usize>) -> Result<Bits, Vec<Diagnostic>> {
    let expected = |at: usize| vec![Diagnostic::error(Span::new(at, at), "expected `0` or `1`")];
    let mut list = None;
    for at in digits.clone() {
        let bit = match text.as_bytes()[at] {
            b'0' => ast.make_zero(at..at + 1),
            b'1' => ast.make_one(at..at + 1),
            _ => return Err(expected(at)),
        };
        list = Some(match list {
            None => ast.make_single(at..at + 1, bit),
            Some(rest) => {
                ast.make_more((Span::new(digits.start, at + 1), Span::new(at, at + 1)), rest, bit)
            }
        });
    }
    list.ok_or_else(|| expected(digits.start))
}
