//! Splits the input into tokens as lex would: the longest match wins, and then the earliest rule.

mod action;
mod matcher;
mod pattern;
mod reflex;

pub use reflex::lexicon;

use action::Attribute;
use matcher::Matcher;

use super::parser::END;
use super::run::{Halt, Machine, Word};
use crate::source::{Diagnostic, Position, Source, Span, words};

pub struct Lexicon {
    /// It has a pattern for each rule.
    matcher: Matcher,
    rules: Vec<Rule>,
}

struct Rule {
    effect: Effect,
    /// For a pattern `a/b`, the matchers of `a` and of `b`.
    context: Option<[Matcher; 2]>,
}

#[derive(Clone)]
enum Effect {
    Skip,
    Refuse(String),
    Token(usize, Option<Attribute>),
}

impl Lexicon {
    /// The end of the text that begins at `start`, and what to do with it.
    fn scan(&mut self, text: &str, start: usize) -> Option<(usize, &Effect)> {
        let (end, rule) = self.matcher.longest(text, start).filter(|&(end, _)| end > start)?;
        let Rule { effect, context } = &mut self.rules[rule];
        let Some([token, context]) = context else { return Some((end, effect)) };
        let (text, mut cuts) = (&text[..end], Vec::new());
        token.each(text, start, |cut, _| cuts.extend((cut > start).then_some(cut)));
        let is_followed = |cut: &usize| context.longest(text, *cut).is_some_and(|it| it.0 == end);
        Some((cuts.into_iter().rfind(is_followed)?, effect))
    }

    pub fn end_of_token(&mut self, text: &str, start: usize) -> Option<usize> {
        self.scan(text, start).map(|(end, _)| end)
    }
}

#[derive(Clone, Copy)]
pub struct Token {
    pub terminal: usize,
    pub span: Span,
    pub position: Position,
    pub value: Option<Word>,
}

pub struct Scanner<'a> {
    lexicon: &'a mut Lexicon,
    source: &'a Source,
    offset: usize,
    position: Position,
}

impl<'a> Scanner<'a> {
    pub fn new(lexicon: &'a mut Lexicon, source: &'a Source) -> Scanner<'a> {
        Scanner { lexicon, source, offset: 0, position: Position { line: 1, column: 1 } }
    }

    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// The last character scanned. After a line end, that is column 0 of the next line.
    pub fn last(&self) -> Position {
        Position { column: self.position.column - 1, ..self.position }
    }

    pub fn next(&mut self, machine: &mut Machine) -> Result<Token, Halt> {
        loop {
            let (text, start, position) = (self.source.text(), self.offset, self.position);
            let Some(first) = text[start..].chars().next() else {
                return Ok(Token {
                    terminal: END,
                    span: Span::new(start, start),
                    position,
                    value: None,
                });
            };
            let illegal = Effect::Refuse(String::new());
            let (end, effect) =
                self.lexicon.scan(text, start).unwrap_or((start + first.len_utf8(), &illegal));
            let (span, text) = (Span::new(start, end), &text[start..end]);
            let error = |message: String| Halt::Input(Diagnostic::error(span, message));
            (self.offset, self.position) = (end, text.chars().fold(position, after));
            match *effect {
                Effect::Skip => {}
                Effect::Refuse(ref message) if !message.is_empty() => {
                    return Err(error(message.clone()));
                }
                Effect::Refuse(_) => {
                    return Err(error(format!("illegal token {}", words::quote(text))));
                }
                Effect::Token(terminal, attribute) => {
                    let value =
                        attribute.map(|it| value(it, text, machine)).transpose().map_err(error)?;
                    return Ok(Token { terminal, span, position, value });
                }
            }
        }
    }
}

fn after(position: Position, c: char) -> Position {
    match c {
        '\n' => Position { line: position.line + 1, column: 1 },
        _ => Position { column: position.column + 1, ..position },
    }
}

fn value(attribute: Attribute, text: &str, machine: &mut Machine) -> Result<Word, String> {
    match attribute {
        Attribute::Integer => {
            atoi(text).ok_or_else(|| "integer too large: an INT has 64 bits".into())
        }
        Attribute::Identifier => Ok(machine.text(text)),
        Attribute::Inside => {
            let mut inside = text.chars();
            inside.next();
            inside.next_back();
            Ok(machine.scanned_string(inside.as_str()))
        }
    }
}

/// The number at the start of the text, or 0. `None` if it is too large.
fn atoi(text: &str) -> Option<Word> {
    let text = text.trim_start();
    let sign = usize::from(text.starts_with(['+', '-']));
    match text[sign..].bytes().take_while(u8::is_ascii_digit).count() {
        0 => Some(0),
        digits => text[..sign + digits].parse().ok(),
    }
}
