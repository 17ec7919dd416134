//! Words pest's error for a `messages` item.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Rule;
use crate::source::{Diagnostic, Span, words};

/// `body` is the text that was parsed, and begins at `offset` in its file.
pub fn syntax_error(error: &Error<Rule>, body: &str, offset: usize) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let rest = &body[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let span = Span::new(offset + at, offset + at + found.len());
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Diagnostic::error(span, "brackets are nested too deeply");
    };
    let mut expected: Vec<String> = positives.iter().filter_map(|&rule| describe(rule)).collect();
    expected.sort();
    expected.dedup();
    let found = words::quote(if found.is_empty() { "}" } else { found });
    let lacks_tilde = positives.contains(&Rule::times) && rest.starts_with(['"', '(', '[']);
    Diagnostic::error(span, format!("expected {}, found {found}", words::list(expected, "or")))
        .help(lacks_tilde.then_some("a `~` goes between the parts of a pattern, as in pest"))
}

fn describe(matched: Rule) -> Option<String> {
    use Rule::*;
    let words = match matched {
        messages | EOI | PHRASE | STRAY | MISSING | SLIP | MISTAKE | ACCEPT => {
            "`phrase`, `stray`, `missing`, `slip`, `mistake` or `accept`"
        }
        form | marked | choice | sequence | repeated => "a pattern",
        name | rules => "a rule's name",
        text => "a text in quotes",
        semicolon => "`;`",
        comma => "`,`",
        close_round => "`)`",
        close_square => "`]`",
        COMMENT_ => "`comment`",
        AFTER | AS | ERROR | HELP | IN | MOVED | THEN | WARNING => {
            return Some(format!("`{matched:?}`").to_lowercase());
        }
        _ => return None,
    };
    Some(words.to_owned())
}
