//! Splits a broken program into the tokens of its grammar, and reports the lexical slips.

use super::network::{END, Network, STRAY, Terminal, Terminals};
use super::pattern::Pattern;
use super::{Hint, Slip, look_alikes, too_deep};
use crate::source::{Diagnostic, Source, Span, words};

#[derive(Clone, Copy)]
pub struct Token {
    pub terminal: Terminal,
    /// The keyword that a name would be in the right case, else the same as `terminal`.
    pub or_keyword: Terminal,
    pub span: Span,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    None,
    /// The token is not written properly, and that has been reported.
    Misspelt,
    /// The token is fine, but the text before it was reported and dropped.
    AfterDropped,
}

impl Token {
    pub fn either(&self) -> Terminals {
        Terminals::from(self.terminal).union(self.or_keyword.into())
    }
}

/// Something that the lexer can find.
#[derive(Clone, Copy)]
enum Lexeme<'a> {
    Gap,
    Token(Terminal),
    Slip(&'a Slip),
}

pub struct Lexer<'a> {
    network: &'a Network,
    source: &'a Source,
    /// In order of preference among matches of the same length.
    lexemes: Vec<(Lexeme<'a>, Pattern)>,
    /// For each ASCII character, the lexemes that can begin with it.
    by_first: Vec<Vec<usize>>,
    headline: fn(&str) -> String,
    pub dropped: Vec<Span>,
}

impl<'a> Lexer<'a> {
    pub fn new(
        network: &'a Network,
        source: &'a Source,
        slips: &'a [Slip],
        hints: &[Hint],
        headline: fn(&str) -> String,
    ) -> Lexer<'a> {
        let rule = |name: &str| network.rules.get_index_of(name).map(Pattern::Rule);
        let text = |text: &str| Pattern::Text { text: text.to_owned(), any_case: false };
        let gaps =
            ["WHITESPACE", "COMMENT"].into_iter().filter_map(|it| Some((Lexeme::Gap, rule(it)?)));
        let mut kinds: Vec<_> = (0..).zip(&network.kinds).skip(2).collect();
        kinds.sort_by_key(|(_, kind)| kind.spelling.is_none());
        let tokens = kinds
            .into_iter()
            .map(|(terminal, kind)| (Lexeme::Token(terminal), kind.pattern.clone()));
        let slips = slips.iter().filter_map(|slip| Some((Lexeme::Slip(slip), rule(slip.rule)?)));
        // Other languages' symbols, such as `!=`, are one mistake and not two.
        let foreign = hints.iter().flat_map(|hint| hint.found.split_whitespace());
        let foreign = foreign.map(|symbol| (Lexeme::Token(STRAY), text(symbol)));
        let lexemes: Vec<_> = gaps.chain(tokens).chain(slips).chain(foreign).collect();
        let beginning = |c: char| {
            let can =
                |index: &usize| network.patterns.can_begin(&lexemes[*index].1, c) == Some(true);
            (0..lexemes.len()).filter(can).collect()
        };
        let by_first = ('\0'..='\x7F').map(beginning).collect();
        Lexer { network, source, lexemes, by_first, headline, dropped: Vec::new() }
    }

    /// The tokens, the last being the end. `None` if a comment nests too deeply.
    pub fn tokens(&mut self, errors: &mut Vec<Diagnostic>) -> Option<Vec<Token>> {
        let (text, mut tokens) = (self.source.text(), Vec::<Token>::new());
        let (mut at, mut flaw) = (0, Flaw::None);
        while let Some(c) = text[at..].chars().next() {
            let (lexeme, length, lenient) =
                self.best(&text[at..]).unwrap_or((Lexeme::Token(STRAY), c.len_utf8(), false));
            let span = Span::new(at, at + length);
            if self.network.patterns.too_deep.get() {
                errors.push(too_deep(span.at_start()));
                return None;
            }
            at += length;
            let error = self.error(lexeme, span, lenient);
            let misspelt = error.is_some();
            errors.extend(error);
            match self.terminal(lexeme) {
                Some(terminal) => {
                    let flaw = std::mem::replace(&mut flaw, Flaw::None);
                    self.push(
                        &mut tokens,
                        terminal,
                        span,
                        if misspelt { Flaw::Misspelt } else { flaw },
                    );
                }
                None if misspelt => {
                    flaw = Flaw::AfterDropped;
                    self.dropped.push(span);
                }
                None => {}
            }
        }
        let span = tokens.last().map_or(Span::default(), |last| last.span.at_end());
        tokens.push(Token { terminal: END, or_keyword: END, span, flaw });
        Some(tokens)
    }

    /// The lexeme at the start of `text`, its length, and whether it holds a look-alike.
    fn best(&self, text: &str) -> Option<(Lexeme<'a>, usize, bool)> {
        let strict = self.longest(text, false);
        let suspect = match strict {
            Some((Lexeme::Gap, _)) => false,
            Some((Lexeme::Token(_), _)) => !text.bytes().take(2).all(|byte| byte.is_ascii()),
            _ => true,
        };
        let lenient =
            suspect.then(|| self.longest(text, true)).flatten().filter(|&(lexeme, length)| {
                let longer = strict.is_none_or(|(_, strict)| length > strict);
                let proper = matches!(
                    (lexeme, strict),
                    (Lexeme::Gap | Lexeme::Token(_), Some((Lexeme::Slip(_), _)))
                );
                (longer || proper) && look_alikes::advice(&text[..length]).is_some()
            });
        lenient
            .map(|(it, length)| (it, length, true))
            .or(strict.map(|(it, length)| (it, length, false)))
    }

    fn longest(&self, text: &str, lenient: bool) -> Option<(Lexeme<'a>, usize)> {
        let first = text.chars().next().map(|c| if lenient { look_alikes::plain(c) } else { c })?;
        let mut best: Option<(Lexeme, usize)> = None;
        for &index in self.by_first.get(first as usize)? {
            let (lexeme, pattern) = &self.lexemes[index];
            match (lexeme, self.network.patterns.length(pattern, text, lenient)) {
                (Lexeme::Gap, Some(length)) => return Some((Lexeme::Gap, length)),
                (_, Some(length)) if length > best.map_or(0, |best| best.1) => {
                    best = Some((*lexeme, length))
                }
                _ => {}
            }
        }
        best
    }

    fn terminal(&self, lexeme: Lexeme) -> Option<Terminal> {
        match lexeme {
            Lexeme::Gap => None,
            Lexeme::Token(terminal) => Some(terminal),
            Lexeme::Slip(slip) => self.network.terminal_named(slip.stands_for?),
        }
    }

    /// Stray text is not reported here: the repair around it knows more.
    fn error(&self, lexeme: Lexeme, span: Span, lenient: bool) -> Option<Diagnostic> {
        let text = self.source.slice(span);
        match lexeme {
            Lexeme::Slip(slip) => {
                let opening = text.find(char::is_whitespace).unwrap_or(text.len());
                let span = Span::new(span.range().start, span.range().start + opening);
                let message = slip.message.replace("{}", &words::quote(self.source.slice(span)));
                Some(Diagnostic::error(span, message).help(slip.help))
            }
            Lexeme::Token(STRAY) => None,
            _ if lenient => {
                let is_alike = |&(_, c): &(usize, char)| look_alikes::plain(c) != c;
                // Inside a comment they do no harm, so one that closes it is the culprit.
                let opening = text.char_indices().take(2).find(is_alike);
                let (offset, c) = opening.or_else(|| text.char_indices().rfind(is_alike))?;
                let start = span.range().start + offset;
                let error = Diagnostic::error(
                    Span::new(start, start + c.len_utf8()),
                    (self.headline)(&c.to_string()),
                );
                Some(error.help(look_alikes::advice(&c.to_string())))
            }
            _ => None,
        }
    }

    fn push(&self, tokens: &mut Vec<Token>, terminal: Terminal, span: Span, flaw: Flaw) {
        let touching = |last: &&mut Token| last.terminal == STRAY && last.span.end == span.start;
        if let Some(last) = tokens.last_mut().filter(touching).filter(|_| terminal == STRAY) {
            last.span.end = span.end;
            return;
        }
        let text = self.source.slice(span);
        let keyword = |kind: &&str| kind.eq_ignore_ascii_case(text);
        let or_keyword = match self.network.spelling(terminal) {
            None => (0..self.network.kinds.len() as Terminal)
                .find(|&it| self.network.spelling(it).filter(keyword).is_some()),
            Some(_) => None,
        };
        tokens.push(Token { terminal, or_keyword: or_keyword.unwrap_or(terminal), span, flaw });
    }
}
