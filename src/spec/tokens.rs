//! Splits an `.ag` text into words, strings and symbols, whatever its syntax errors.

use pest::Parser;

use super::read::{AgParser, Rule};
use crate::source::Span;

pub const ATTRIBUTE_KEYWORDS: [&str; 4] = ["syn", "inh", "thread", "collect"];

/// Comments are left out. The tokens in a message's holes stand for the message.
pub fn tokens(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    for pair in
        AgParser::parse(Rule::tokens, text).into_iter().flatten().flat_map(|it| it.into_inner())
    {
        let inner = pair.clone().into_inner().filter(|it| it.as_rule() == Rule::code);
        let holes: Vec<_> = inner.map(|hole| hole.as_span()).collect();
        if holes.is_empty() {
            spans.push(Span::new(pair.as_span().start(), pair.as_span().end()));
        }
        for hole in holes {
            let shift = |it: Span| {
                Span::new(hole.start() + it.range().start, hole.start() + it.range().end)
            };
            spans.extend(tokens(hole.as_str()).into_iter().map(shift));
        }
    }
    spans
}

/// As the names of classes and attributes are.
pub fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}
