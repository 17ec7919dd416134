//! What all pest front ends share: a compact concrete tree, and recovery from syntax errors.
//!
//! A correct program is parsed once, by pest. If pest fails, the same `.pest` grammar is read as
//! data and drives a search for the smallest repairs. Each repair gives one message, and pest then
//! parses the repaired text, so lowering and the attribute rules never see a broken tree.

mod cst;
mod damage;
mod gaps;
mod help;
mod lexer;
mod look_alikes;
mod message;
pub mod messages;
mod network;
mod pattern;
mod precedence;
mod recogniser;
mod recover;
mod repair;
mod unclosed;

pub use cst::{Cst, Node, Siblings};
pub use damage::Damage;
pub use gaps::Gaps;
pub use look_alikes::advice as look_alike_advice;
pub use precedence::Operators;

use pest::error::{Error, InputLocation};
use pest::iterators::Pairs;
use pest::{Parser, RuleType};

use crate::limits;
use crate::source::{Diagnostic, Source, Span};
use messages::{Hint, Messages, Slip};

/// A language's grammar. All but its text and start rule is optional.
pub struct Syntax<R> {
    /// The text of the `.pest` file.
    pub grammar: &'static str,
    pub start: R,
    pub gaps: Gaps<R>,
    /// The rules for the tokens that are names.
    pub names: &'static [&'static str],
    /// The rules that declare names. A repair in one also silences errors about those names.
    pub declarations: &'static [&'static str],
    pub messages: Messages,
}

impl<R> Syntax<R> {
    pub const fn new(grammar: &'static str, start: R) -> Syntax<R> {
        let (gaps, messages) = (Gaps::NONE, Messages::NONE);
        Syntax { grammar, start, gaps, names: &[], declarations: &[], messages }
    }
}

pub struct Parsed<R> {
    /// `None` if the text is beyond repair.
    pub tree: Option<Cst<R>>,
    /// The syntax errors, and the warnings that the language's messages ask for.
    pub diagnostics: Vec<Diagnostic>,
    pub damage: Damage,
}

pub fn parse<P: Parser<R>, R: RuleType>(source: &Source, syntax: &Syntax<R>) -> Parsed<R> {
    let mut errors = Vec::new();
    let (tree, damage) = match P::parse(syntax.start, source.text()) {
        Ok(pairs) => (Cst::new(pairs, source, &syntax.gaps), Damage::default()),
        Err(first) => match recover::recover(source, syntax, P::parse, &mut errors) {
            Some((tree, damage)) if !errors.is_empty() => (Ok(tree), damage),
            _ => {
                // A grammar can say things, with predicates, that recovery does not follow.
                errors.extend(errors.is_empty().then(|| plain_error(&first)));
                return Parsed { tree: None, diagnostics: errors, damage: Damage::default() };
            }
        },
    };
    let tree = tree.map_err(|span| errors.push(too_deep(span))).ok();
    Parsed { tree, diagnostics: errors, damage }
}

type Parse<R> = for<'a> fn(R, &'a str) -> Result<Pairs<'a, R>, Error<R>>;

fn plain_error<R>(error: &Error<R>) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    Diagnostic::error(Span::new(at, at), "syntax error")
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nested too deeply: the limit is {} levels of syntax", limits::NESTING);
    Diagnostic::error(span, message).help(
        "a bracket or an inner statement takes up to three levels; use variables or procedures",
    )
}
