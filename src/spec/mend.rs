//! Goes on after a syntax error: the rule or the item that holds it is blanked out.

use pest::Parser;
use pest::error::ErrorVariant;
use pest::iterators::Pair;

use super::read::{AgParser, Rule};
use super::syntax_error::syntax_error;
use crate::limits;
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub struct Mended {
    /// What is left of the text, with everything in its place. `None` if it is beyond repair.
    pub text: Option<String>,
    /// The items that have lost something, each from its start to the end of the loss.
    pub damaged: Vec<Span>,
    /// Some come with an offset: any other error from there on explains them.
    errors: Vec<(Diagnostic, Option<usize>)>,
}

/// How an item is made readable.
enum Repair {
    Blank(Span),
    /// A block lacks its `}`, which can take the place of the white space here.
    Close(usize),
}

impl Mended {
    /// Adds its errors to those that have been found in the Rust of what is left.
    pub fn report(self, found: &mut Vec<Diagnostic>) {
        for (error, since) in self.errors {
            let before = since.map(|since| since..=error.span.range().start);
            let explains = |other: &Diagnostic| {
                before.as_ref().is_some_and(|it| it.contains(&other.span.range().start))
            };
            if !found.iter().any(explains) {
                found.push(error);
            }
        }
    }
}

pub fn mend(original: &str) -> Mended {
    // The spare byte is room for a last `}`.
    let (mut text, mut mended) = (format!("{original} "), Mended::default());
    while let Err(error) = AgParser::parse(Rule::module, &text) {
        let is_too_deep = matches!(error.variant, ErrorVariant::CustomError { .. });
        let goes_on = !is_too_deep && mended.errors.len() + 1 < limits::ERRORS_SHOWN;
        let whole = || error_in(&text, original.len(), original);
        let Some((item, repair)) = goes_on.then(|| repair(&text)).flatten() else {
            mended.errors.extend(whole().map(|error| (error, None)));
            return mended;
        };
        let since = aftermath(&text, item, &repair);
        let (place, new) = match repair {
            Repair::Blank(lost) => (lost.range(), " ".repeat(lost.range().len())),
            Repair::Close(at) => (at..at + 1, "}".to_owned()),
        };
        // With a bracket left open, pest may fail far away. So it is shown only this much.
        let end = text.len() - text[place.end..].trim_start().len();
        mended.errors.extend(error_in(&text, end, original).or_else(whole).map(|it| (it, since)));
        mended.damaged.push(Span::new(item, place.end.min(original.len())));
        text.replace_range(place, &new);
    }
    Mended { text: Some(text), ..mended }
}

/// One wrong bracket or `;` makes a rule or a block end too early or too late. If this repair looks
/// like the aftermath of that, gives the start of the item in which the cause would be.
fn aftermath(text: &str, item: usize, repair: &Repair) -> Option<usize> {
    let Repair::Blank(lost) = repair else { return Some(item) };
    let (before, rest) = text.split_at(lost.range().start);
    if before.len() > item {
        return (!rest.starts_with(char::is_alphabetic)).then_some(item);
    }
    let begins_item = |&at: &usize| text[at..].starts_with(char::is_alphabetic);
    let last = before.rmatch_indices('\n').map(|(at, _)| at + 1).find(begins_item).unwrap_or(0);
    let is_new = before.ends_with('\n') && !rest.starts_with('}')
        || AgParser::parse(Rule::opening, rest).is_ok();
    (!is_new).then_some(last)
}

/// The error in the text up to `end`.
fn error_in(text: &str, end: usize, original: &str) -> Option<Diagnostic> {
    let error = AgParser::parse(Rule::module, &text[..end.min(original.len())]).err()?;
    Some(syntax_error(&error, original))
}

/// Where the first item with an error begins, and what to do about it.
fn repair(text: &str) -> Option<(usize, Repair)> {
    let mut parts = AgParser::parse(Rule::readable, text).ok()?.next()?.into_inner();
    let rest = parts.next_back()?.as_span().start();
    let matched = |rule, start: usize| {
        let length = AgParser::parse(rule, &text[start..]).ok()?.next()?.as_span().end();
        Some(Span::new(start, start + length))
    };
    let item = match parts.next_back() {
        Some(block) if block.as_rule() == Rule::open_block => {
            let (item, last) = (block.as_span().start(), block.into_inner().next_back()?);
            let (end, rule) = (last.as_span().end(), unended(Some(last)).unwrap_or(rest));
            let is_over = rule == text.len() || matched(Rule::opening, rule).is_some();
            match matched(Rule::lost_rule, rule) {
                _ if is_over && text[end..].starts_with([' ', '\n']) => {
                    return Some((item, Repair::Close(end)));
                }
                Some(lost) => return Some((item, Repair::Blank(lost))),
                None => item,
            }
        }
        last => unended(last).unwrap_or(rest),
    };
    Some((item, Repair::Blank(matched(Rule::lost_item, item)?)))
}

/// The start of something that ends in Rust with no `;`. What follows that belongs to it.
fn unended(last: Option<Pair<Rule>>) -> Option<usize> {
    let is_unended = |it: &Pair<Rule>| {
        it.clone().into_inner().next_back().is_some_and(|it| it.as_rule() == Rule::code)
    };
    last.filter(is_unended).map(|it| it.as_span().start())
}
