//! What all pest front ends share: a compact concrete tree, and recovery from syntax errors.
//!
//! A correct program is parsed once, by pest. If pest fails, the same `.pest` grammar is read as
//! data and drives a search for the smallest repairs. Each repair gives one message, and pest then
//! parses the repaired text, so lowering and the attribute rules never see a broken tree.

mod cst;
mod damage;
mod help;
mod lexer;
mod look_alikes;
mod message;
mod network;
mod pattern;
mod precedence;
mod recogniser;
mod recover;
mod repair;
mod unclosed;

pub use cst::{Cst, Node, Siblings};
pub use damage::Damage;
pub use look_alikes::advice as look_alike_advice;
pub use precedence::Operators;

use pest::error::{Error, InputLocation};
use pest::iterators::Pairs;
use pest::{Parser, RuleType};

use crate::limits;
use crate::source::{Diagnostic, Source, Span};

/// A language's grammar, and what recovery cannot read from it.
pub struct Syntax<R: 'static> {
    /// The text of the `.pest` file.
    pub grammar: &'static str,
    pub start: R,
    pub name: R,
    /// A repair silences the semantic errors of the statement that it is in.
    pub statement: R,
    /// A repair in one of these also silences errors about the names that it declares.
    pub declarations: &'static [R],
    /// How messages speak of rules. Of those that fit, the first is used.
    pub phrases: &'static [(R, &'static str)],
    pub slips: &'static [Slip<R>],
    pub hints: &'static [Hint],
    /// Other languages' keywords, which are names here, with help for those who use them.
    pub foreign: &'static [(&'static str, &'static str)],
    pub comment_openers: &'static [&'static str],
    /// The headline for text that is no token.
    pub stray: fn(&str) -> String,
}

/// A lexical mistake with a rule of its own in the grammar, which only recovery uses.
pub struct Slip<R> {
    rule: R,
    /// The token that was meant. `None` drops the text.
    stands_for: Option<R>,
    message: &'static str,
    help: &'static str,
}

/// Help for an error where one of the words in `found` stands in place of `wanted`.
/// An empty text fits anything.
pub struct Hint {
    found: &'static str,
    wanted: &'static str,
    help: &'static str,
}

impl<R: Copy> Slip<R> {
    /// A `token` that is written wrongly. A `{}` in the message stands for the text.
    pub const fn of(token: R, rule: R, message: &'static str, help: &'static str) -> Slip<R> {
        Slip { rule, stands_for: Some(token), message, help }
    }

    /// Text that was not meant as a token.
    pub const fn dropped(rule: R, message: &'static str, help: &'static str) -> Slip<R> {
        Slip { rule, stands_for: None, message, help }
    }
}

impl Hint {
    pub const fn new(found: &'static str, wanted: &'static str, help: &'static str) -> Hint {
        Hint { found, wanted, help }
    }
}

pub struct Parsed<R> {
    /// `None` if the text is beyond repair.
    pub tree: Option<Cst<R>>,
    pub errors: Vec<Diagnostic>,
    pub damage: Damage,
}

pub fn parse<P: Parser<R>, R: RuleType>(source: &Source, syntax: &Syntax<R>) -> Parsed<R> {
    let mut errors = Vec::new();
    let (tree, damage) = match P::parse(syntax.start, source.text()) {
        Ok(pairs) => (Cst::new(pairs, source, syntax.comment_openers), Damage::default()),
        Err(first) => match recover::recover(source, syntax, P::parse, &mut errors) {
            Some((tree, damage)) if !errors.is_empty() => (Ok(tree), damage),
            _ => {
                // A grammar can say things, with predicates, that recovery does not follow.
                errors.extend(errors.is_empty().then(|| plain_error(&first)));
                return Parsed { tree: None, errors, damage: Damage::default() };
            }
        },
    };
    let tree = tree.map_err(|span| errors.push(too_deep(span))).ok();
    Parsed { tree, errors, damage }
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
