//! Splits the lines of an ICode file into words, without the comments.

use pest::Parser;

use super::text;
use crate::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "src/machine/loader/icode.pest"]
struct LineParser;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Default)]
pub struct Line<'a> {
    pub is_header: bool,
    /// The header's length, or the instruction's address.
    pub number: Option<Word<'a>>,
    pub labels: Vec<Word<'a>>,
    pub words: Vec<Word<'a>>,
}

impl<'a> Line<'a> {
    pub fn parse(text: &'a str, start: usize) -> Line<'a> {
        let mut line = Line::default();
        let Ok(pairs) = LineParser::parse(Rule::line, text) else {
            line.words.push(Word { text, span: Span::new(start, start + text.len()) });
            return line;
        };
        for pair in pairs.flatten() {
            let span = Span::new(start + pair.as_span().start(), start + pair.as_span().end());
            match pair.as_rule() {
                Rule::header => line.is_header = true,
                Rule::length => line.number = Some(Word { text: pair.as_str(), span }),
                Rule::name => line.labels.push(Word { text: pair.as_str(), span }),
                Rule::word => line.words.push(Word { text: pair.as_str(), span }),
                _ => {}
            }
        }
        line
    }
}

/// The text with spaces in place of each `(* *)`, or else the opening of one that is not closed.
pub fn blank_block_comments(text: &str) -> Result<String, Span> {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['(', ';', '#', '/', '-', '"']) {
        let tail = &rest[at..];
        let (kept, blanked) = if let Some(comment) = tail.strip_prefix("(*") {
            let opening = Span::new(plain.len() + at, plain.len() + at + 2);
            (0, comment.find("*)").ok_or(opening)? + 4)
        } else if [";", "#", "//", "--"].iter().any(|opener| tail.starts_with(opener)) {
            (tail.find('\n').unwrap_or(tail.len()), 0)
        } else if tail.starts_with('"') {
            (text::length(tail), 0)
        } else {
            (1, 0)
        };
        plain.push_str(&rest[..at + kept]);
        plain.extend(tail[..blanked].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        rest = &tail[kept + blanked..];
    }
    Ok(plain + rest)
}
