//! Parses with pest, and hands the pieces of an expression to whoever builds its tree.

use minilax_ag::{Diagnostic, Source, Span};
use pest::Parser;
use pest::error::InputLocation;

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax.pest"]
struct ExampleParser;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub fn parse(rule: Rule, source: &Source) -> Result<Vec<Pair<'_>>, Vec<Diagnostic>> {
    ExampleParser::parse(rule, source.text()).map(Iterator::collect).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        vec![Diagnostic::error(Span::new(at, at), error.variant.message())]
    })
}

pub fn span(pair: &Pair) -> Span {
    let start = pair.as_span().start();
    Span::new(start, start + pair.as_str().trim_end().len())
}

/// A number's value. The grammar allows only as many digits as fit.
pub fn number(pair: &Pair) -> i64 {
    pair.as_str().parse().unwrap_or_default()
}

/// One node of an expression, whose operands have been built as `T`.
pub enum Piece<T> {
    Number(i64),
    Name(String),
    Negated(T),
    Binary(Rule, T, T),
}

/// Builds an expression bottom-up. `make` gets each node with its text and its main token.
pub fn build<T>(pair: Pair, make: &mut impl FnMut((Span, Span), Piece<T>) -> T) -> T {
    let at = span(&pair);
    let parts: Vec<Pair> = pair.clone().into_inner().collect();
    match pair.as_rule() {
        Rule::number => make((at, at), Piece::Number(number(&pair))),
        Rule::name => make((at, at), Piece::Name(pair.as_str().to_owned())),
        Rule::brackets => build(parts[0].clone(), make),
        Rule::signed if parts[0].as_rule() == Rule::plus => build(parts[1].clone(), make),
        Rule::signed => {
            let operand = build(parts[1].clone(), make);
            make((at, span(&parts[0])), Piece::Negated(operand))
        }
        _ => parts[1..].chunks(2).fold(build(parts[0].clone(), make), |left, next| {
            let (operator, right) = (&next[0], build(next[1].clone(), make));
            let text = span(&parts[0]).to(span(&next[1]));
            make((text, span(operator)), Piece::Binary(operator.as_rule(), left, right))
        }),
    }
}

/// Builds the tree of `attrs/arithmetic.ag`, with the `Ast` that is in scope.
macro_rules! arithmetic {
    ($source:expr) => {{
        use crate::parser::{Piece, Rule, build, parse};
        let mut ast = Ast::new($source);
        let root = build(parse(Rule::formula, $source)?.remove(0), &mut |at, piece| match piece {
            Piece::Number(value) => ast.make_num(at, value),
            Piece::Name(name) => ast.make_var(at, name),
            Piece::Negated(operand) => ast.make_neg(at, operand),
            Piece::Binary(Rule::plus, left, right) => ast.make_plus(at, left, right),
            Piece::Binary(Rule::minus, left, right) => ast.make_minus(at, left, right),
            Piece::Binary(Rule::times, left, right) => ast.make_mult(at, left, right),
            Piece::Binary(_, left, right) => ast.make_div(at, left, right),
        });
        (ast.finish(root), root)
    }};
}
pub(crate) use arithmetic;
