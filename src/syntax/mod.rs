//! What all pest front ends share: a compact concrete tree, and recovery from syntax errors.
//!
//! A correct program is parsed once, by pest. If pest fails, the same `.pest` grammar is read as
//! data and drives a search for the smallest repairs. Each repair gives one message, and pest then
//! parses the repaired text, so lowering and the attribute rules never see a broken tree.
//! Where recovery cannot follow the grammar, pest's own error gives one message.

mod cst;
mod fallback;
mod gaps;
mod grammar;
mod look_alikes;
pub mod messages;
mod recovery;
#[cfg(test)]
pub mod tests;
mod warnings;

pub use cst::{Action, Cst, Node};
pub use gaps::Gaps;
pub use look_alikes::advice as look_alike_advice;
pub use recovery::{Category, Damage, categorise};

use pest::error::Error;
use pest::iterators::Pairs;
use pest::{Parser, RuleType};

use crate::limits;
use crate::source::{Diagnostic, Source, Span};
use messages::Messages;

/// A language's grammar. All but its text and start rule is optional.
pub struct Syntax<R: 'static> {
    /// The text of the `.pest` file.
    pub grammar: &'static str,
    pub start: R,
    pub gaps: Gaps<R>,
    /// The rules for the tokens that are names.
    pub names: &'static [&'static str],
    /// The rules that declare names. A repair in one also silences errors about those names.
    pub declarations: &'static [&'static str],
    pub messages: Messages<R>,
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
    let mut parsed = match P::parse(syntax.start, source.text()) {
        Ok(pairs) => match Cst::new(pairs, source, &syntax.gaps) {
            Ok(tree) => {
                Parsed { tree: Some(tree), diagnostics: Vec::new(), damage: Damage::default() }
            }
            Err(span) => Parsed::failed(Some(too_deep(span))),
        },
        Err(error) => {
            let (rules, reached) = (grammar::read(syntax.grammar), fallback::position(&error));
            let parse: Parse<R> = &|text| P::parse(syntax.start, text);
            let mut parsed = recovery::recover(source, syntax, &rules, parse, reached)
                .unwrap_or_else(|| Parsed::failed(fallback::error(source, &rules, parse)));
            parsed.diagnostics.iter_mut().for_each(|error| note_encoding(error, source));
            parsed
        }
    };
    if let Some(tree) = &parsed.tree {
        let warnings = warnings::warnings(tree, source, syntax);
        parsed.diagnostics.extend(warnings.into_iter().filter(|it| !parsed.damage.hides(it.span)));
    }
    parsed
}

impl<R> Parsed<R> {
    fn failed(errors: impl IntoIterator<Item = Diagnostic>) -> Parsed<R> {
        Parsed { tree: None, diagnostics: errors.into_iter().collect(), damage: Damage::default() }
    }
}

/// The language's pest parser, from its start rule.
type Parse<'p, R> = &'p dyn for<'a> Fn(&'a str) -> Result<Pairs<'a, R>, Error<R>>;

/// A character that is refused may not be the one that its author saw.
fn note_encoding(error: &mut Diagnostic, source: &Source) {
    if source.is_windows_1252() && !source.slice(error.span).is_ascii() {
        let note = "this file is not UTF-8, so it was read as Windows-1252; \
                    if the character is not what you typed, save the file as UTF-8";
        error.notes.push(note.to_owned());
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("nested too deeply: the limit is {} levels of syntax", limits::NESTING);
    Diagnostic::error(span, message).help(
        "a bracket or an inner statement takes up to three levels; use variables or procedures",
    )
}
