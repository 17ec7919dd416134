//! One message from pest's own error, for what recovery cannot follow.

use std::sync::Mutex;

use pest::RuleType;
use pest::error::{Error, ErrorVariant, InputLocation};

use super::grammar::{END_OF_FILE, END_OF_LINE, Patterns, Rules, called, find, is_token};
use super::{Parse, look_alikes, too_deep};
use crate::source::{Diagnostic, Source, Span, words};
use crate::spec::recovery::comments;

/// Longer lists of what was expected help nobody.
pub const LONGEST_LIST: usize = 4;

/// pest has one switch for the whole process, so those who turn it on take turns.
static DETAIL: Mutex<()> = Mutex::new(());

/// Where pest's error is. It may have read some literals beyond this.
pub fn position<R>(error: &Error<R>) -> usize {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    at
}

/// Parses the text again, this time with pest noting each literal that it tries.
pub fn error<R: RuleType>(source: &Source, rules: &Rules, parse: Parse<R>) -> Option<Diagnostic> {
    let turn = DETAIL.lock();
    pest::set_error_detail(true);
    let error = parse(source.text()).err();
    pest::set_error_detail(false);
    drop(turn);
    let error = error?;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Some(too_deep(Span::new(position(&error), position(&error))));
    };
    let attempts = error.parse_attempts();
    let at = attempts.as_ref().map_or(0, |it| it.max_position).max(position(&error));
    let (patterns, mut expected) = (&Patterns::new(rules, 0), Vec::new());
    if at == position(&error) {
        expected.extend(positives.iter().map(|rule| rule_words(&format!("{rule:?}"), patterns)));
    }
    if let Some(attempts) = attempts.filter(|it| it.max_position == at) {
        let literals = attempts.expected_tokens().into_iter().map(|token| token.to_string());
        expected.extend(literals.map(|text| literal_words(&text, patterns)));
    }
    Some(worded(source, at, expected.into_iter().flatten().collect()))
}

/// `None` for a phrase, for which its first tokens speak.
fn rule_words(name: &str, patterns: &Patterns) -> Option<String> {
    match (name, patterns.named(name).and_then(|it| patterns.spelling(&it))) {
        ("WHITESPACE" | "COMMENT", _) => None,
        ("EOI", _) => Some(END_OF_FILE.to_owned()),
        (_, Some(spelling)) => literal_words(&spelling, patterns),
        (_, None) => is_token(find(patterns.rules, name)?, patterns.rules).then(|| called(name)),
    }
}

/// `None` for what may stand anywhere, and for pest's descriptions of character classes.
fn literal_words(text: &str, patterns: &Patterns) -> Option<String> {
    let is_comment = || comments(patterns.rules).iter().any(|(open, ..)| open == text);
    if !patterns.has_literal(text) || patterns.gap_length(text, false).is_some() || is_comment() {
        return None;
    }
    Some(if text.contains(['\n', '\r']) { END_OF_LINE.to_owned() } else { words::quote(text) })
}

fn worded(source: &Source, at: usize, mut expected: Vec<String>) -> Diagnostic {
    let rest = source.text().get(at..).unwrap_or_default();
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let text = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let (span, found) = match text {
        "" => (Span::new(source.text().trim_end().len(), 0), END_OF_FILE.to_owned()),
        "\n" | "\r" => (Span::new(at, at), END_OF_LINE.to_owned()),
        _ => (Span::new(at, at + text.len()), words::quote(text)),
    };
    expected.sort();
    expected.dedup();
    let message = match expected.len() {
        1..=LONGEST_LIST => format!("expected {}, found {found}", words::list(expected, "or")),
        _ => format!("unexpected {}", found.trim_start_matches("the ")),
    };
    Diagnostic::error(span, message).help(look_alikes::advice(text))
}
