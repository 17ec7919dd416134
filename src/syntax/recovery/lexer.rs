//! Splits a broken program into the tokens of its grammar, and notes the lexical slips.
//!
//! The longest match wins, unless the token before rules it out: in `n-1` the `-` is an operator.

use super::tokens::{Flaw, Slipped, Token, Tokens};
use crate::source::{Diagnostic, Source, Span, words};
use crate::spec::recovery::comments;
use crate::syntax::grammar::{Class, END, Network, Pattern, STRAY, Terminal, Terminals};
use crate::syntax::look_alikes;
use crate::syntax::messages::{Slip, fill_text};

/// Something that the lexer can find.
#[derive(Clone, Copy)]
enum Lexeme<'a> {
    Gap,
    /// A token of all these kinds.
    Token(Terminals),
    Slip(&'a Slip),
    /// A comment, or a token in quotes, that lacks this end.
    Unclosed(Option<Terminal>, &'a str),
}

#[derive(Clone, Copy)]
struct Found<'a> {
    lexeme: Lexeme<'a>,
    length: usize,
    has_look_alike: bool,
}

pub struct Lexer<'a> {
    network: &'a Network<'a>,
    source: &'a Source,
    slips: Vec<(&'a Slip, Pattern)>,
    /// How comments and quoted tokens open and close.
    delimiters: Vec<(Option<Terminal>, String, String)>,
    /// For each ASCII character, the tokens that can begin with it.
    by_first: Vec<Terminals>,
}

impl<'a> Lexer<'a> {
    pub fn new(network: &'a Network<'a>, source: &'a Source, slips: &'a [Slip]) -> Lexer<'a> {
        let patterns = &network.patterns;
        let slips =
            slips.iter().filter_map(|slip| Some((slip, patterns.named(slip.rule)?))).collect();
        let comments =
            comments(patterns.rules).into_iter().map(|(open, close, _)| (None, open, close));
        let quoted = network.terminals().filter_map(|terminal| {
            let sample = &network.kind(terminal).sample;
            let quote = ["\"", "'"]
                .into_iter()
                .find(|it| sample.starts_with(it) && sample.ends_with(it))?;
            (network.class(terminal) == Class::Value)
                .then(|| (Some(terminal), quote.into(), quote.into()))
        });
        let beginning = |c| {
            network
                .terminals()
                .filter(|&it| patterns.can_begin(&network.kind(it).pattern, c))
                .collect()
        };
        let by_first = ('\0'..='\x7F').map(beginning).collect();
        Lexer { network, source, slips, delimiters: comments.chain(quoted).collect(), by_first }
    }

    /// Fails with the place where matching was given up.
    pub fn tokens(&self) -> Result<Tokens<'a>, Span> {
        let (tokens, unclosed) = self.scan(None)?;
        // Where quotes may span lines, a missing one turns all later strings inside out.
        let is_long = |it: &&Token| {
            Some(it.terminal) == unclosed && self.source.slice(it.span).contains('\n')
        };
        match tokens.iter().find(is_long) {
            Some(culprit) => Ok(self.scan(Some(culprit.span.range().start))?.0),
            None => Ok(tokens),
        }
    }

    /// The tokens, and the kind of one with an open quote. The one at `cut` ends with its line.
    fn scan(&self, cut: Option<usize>) -> Result<(Tokens<'a>, Option<Terminal>), Span> {
        let (list, sets, slips, dropped) = Default::default();
        let mut tokens = Tokens { source: self.source, list, sets, slips, dropped };
        let (mut expected, mut unclosed) = (self.network.openers(), None);
        let (text, mut at, mut flaw) = (self.source.text(), 0, Flaw::None);
        while let Some(c) = text[at..].chars().next() {
            let stray = Found::plain(Lexeme::Token(STRAY.into()), c.len_utf8());
            let found = (cut == Some(at)).then(|| self.unclosed(&text[at..], 0)).flatten();
            let found = found.or_else(|| self.best(&text[at..], expected)).unwrap_or(stray);
            if let Lexeme::Unclosed(Some(kind), _) = found.lexeme {
                unclosed = Some(kind);
            }
            let span = Span::new(at, at + found.length);
            if self.network.patterns.is_spent() {
                return Err(span.at_start());
            }
            at += found.length;
            let slipped = self.slipped(found, span);
            let is_flawed = slipped.is_some();
            tokens.slips.extend(slipped);
            if let Some(kinds) = self.kinds(found.lexeme) {
                self.push(&mut tokens, kinds, span, if is_flawed { Flaw::Misspelt } else { flaw });
                (expected, flaw) = (self.followers(kinds), Flaw::None);
            } else if is_flawed {
                flaw = Flaw::AfterDropped;
                tokens.dropped.push(span);
            }
        }
        let span = tokens.last().map_or(Span::default(), |last| last.span.at_end());
        self.push(&mut tokens, END.into(), span, flaw);
        Ok((tokens, unclosed))
    }

    fn followers(&self, kinds: Terminals) -> Terminals {
        let each = kinds.iter().map(|kind| self.network.followers[kind as usize]);
        each.fold(Terminals::default(), Terminals::union)
    }

    /// What begins `text`, if need be with its look-alikes taken for what they look like.
    fn best(&self, text: &str, expected: Terminals) -> Option<Found<'_>> {
        let strict = self.longest(text, expected, false);
        let is_suspect = match strict.map(|it| it.lexeme) {
            Some(Lexeme::Gap) => false,
            Some(Lexeme::Token(_)) => !text.bytes().take(2).all(|byte| byte.is_ascii()),
            _ => true,
        };
        let lenient =
            is_suspect.then(|| self.longest(text, expected, true)).flatten().filter(|it| {
                let is_longer = strict.is_none_or(|strict| it.length > strict.length);
                let is_better = it.is_proper() && strict.is_some_and(|strict| !strict.is_proper());
                (is_longer || is_better) && look_alikes::advice(&text[..it.length]).is_some()
            });
        lenient.map(|it| Found { has_look_alike: true, ..it }).or(strict)
    }

    fn longest(&self, text: &str, expected: Terminals, lenient: bool) -> Option<Found<'_>> {
        let patterns = &self.network.patterns;
        if let Some(length) = patterns.gap_length(text, lenient) {
            return Some(Found::plain(Lexeme::Gap, length));
        }
        let token = self.token(text, expected, lenient);
        let slips = self.slips.iter().filter_map(|(slip, pattern)| {
            Some(Found::plain(Lexeme::Slip(slip), patterns.length(pattern, text, lenient)?))
        });
        let token = token.map(|(kinds, length)| Found::plain(Lexeme::Token(kinds), length));
        let all = token.into_iter().chain(slips).filter(|found| found.length > 0);
        let best = all.min_by_key(|found| std::cmp::Reverse(found.length));
        self.unclosed(text, best.map_or(0, |it| it.length)).or(best)
    }

    fn token(&self, text: &str, expected: Terminals, lenient: bool) -> Option<(Terminals, usize)> {
        let first = text.chars().next().map(|c| if lenient { look_alikes::plain(c) } else { c })?;
        let possible = self.by_first.get(first as usize).copied();
        let possible = possible.unwrap_or_else(|| self.network.terminals().collect());
        let is_apt =
            |&it: &Terminal| self.network.class(it) != Class::FreeText || expected.contains(it);
        let longest = self.longest_of(possible.iter().filter(is_apt), text, lenient)?;
        if longest.0.meets(expected) {
            return Some(longest);
        }
        let shorter =
            self.longest_of(possible.iter().filter(|&it| expected.contains(it)), text, lenient);
        let can_go_on = |&(kinds, length): &(Terminals, usize)| {
            let (token, rest) = text.split_at(length);
            let splits_a_word =
                token.ends_with(char::is_alphanumeric) && rest.starts_with(char::is_alphanumeric);
            !splits_a_word && self.longest_of(self.followers(kinds).iter(), rest, lenient).is_some()
        };
        shorter.filter(can_go_on).or(Some(longest))
    }

    fn longest_of(
        &self,
        terminals: impl Iterator<Item = Terminal>,
        text: &str,
        lenient: bool,
    ) -> Option<(Terminals, usize)> {
        let (mut kinds, mut longest) = (Terminals::default(), 0);
        for terminal in terminals {
            match self.network.patterns.length(&self.network.kind(terminal).pattern, text, lenient)
            {
                Some(length) if length > longest => (kinds, longest) = (terminal.into(), length),
                Some(length) if length == longest => kinds = kinds.union(terminal.into()),
                _ => {}
            }
        }
        (longest > 0).then_some((kinds, longest))
    }

    /// A comment or quoted token that begins `text` and never ends, unless so much of the text is
    /// something else.
    fn unclosed(&self, text: &str, matched: usize) -> Option<Found<'_>> {
        let opens = |open: &str| open.len() > matched && text.starts_with(open);
        let (token, open, close) = self.delimiters.iter().find(|it| opens(&it.1))?;
        let is_one_line = token.is_some() || close == "\n";
        let rest = if is_one_line { text.lines().next()? } else { text };
        let is_unclosed = token.is_none() || !rest[open.len()..].contains(close);
        // What closes the phrases around it was not meant to be in the quotes.
        let inner =
            rest[open.len()..].trim_end_matches(|c| token.is_some() && ")]};, ".contains(c));
        is_unclosed.then(|| Found::plain(Lexeme::Unclosed(*token, close), open.len() + inner.len()))
    }

    fn kinds(&self, lexeme: Lexeme) -> Option<Terminals> {
        match lexeme {
            Lexeme::Gap => None,
            Lexeme::Token(kinds) => Some(kinds),
            Lexeme::Slip(slip) => self.network.terminal_of(slip.stands_for?).map(Terminals::from),
            Lexeme::Unclosed(token, _) => token.map(Terminals::from),
        }
    }

    fn slipped(&self, found: Found, span: Span) -> Option<Slipped> {
        let (text, start) = (self.source.slice(span), span.range().start);
        let opening = &text[..text.find(char::is_whitespace).unwrap_or(text.len())];
        let place = Span::new(start, start + opening.len());
        let error = match found.lexeme {
            Lexeme::Slip(slip) => {
                let line = text.lines().next().unwrap_or_default();
                let place = if slip.stands_for.is_some() {
                    Span::new(start, start + line.len())
                } else {
                    place
                };
                let fill = |template| fill_text(template, self.source.slice(place));
                Diagnostic::error(place, fill(slip.error)).help(slip.help.map(fill))
            }
            Lexeme::Unclosed(token, close) => {
                let what = if token.is_some() { "quote" } else { "comment" };
                let close = if close == "\n" { "a line end".into() } else { words::quote(close) };
                Diagnostic::error(place, format!("unclosed {what}"))
                    .help(format!("end it with {close}"))
            }
            _ if found.has_look_alike => {
                let is_alike = |&(_, c): &(usize, char)| look_alikes::plain(c) != c;
                // Inside a comment they do no harm, so one that closes it is the culprit.
                let opening = text.char_indices().take(2).find(is_alike);
                let (offset, c) = opening.or_else(|| text.char_indices().rfind(is_alike))?;
                return Some(Slipped::LookAlike(Span::new(
                    start + offset,
                    start + offset + c.len_utf8(),
                )));
            }
            _ => return None,
        };
        Some(Slipped::Worded(error))
    }

    fn push(&self, tokens: &mut Tokens, kinds: Terminals, span: Span, flaw: Flaw) {
        let network = self.network;
        let terminal = kinds.iter().min_by_key(|&it| network.class(it) as u8).unwrap_or(STRAY);
        let text = self.source.slice(span);
        // Stray characters that touch are one token, but different symbols may be different slips.
        let touches = |last: &&mut Token| {
            let before = self.source.slice(last.span);
            let is_symbol = |text: &str| text.ends_with(|c: char| c.is_ascii_punctuation());
            (last.terminal, last.span.end) == (STRAY, span.start)
                && (before.ends_with(text) || !is_symbol(before) && !is_symbol(text))
        };
        if let Some(last) = tokens.list.last_mut().filter(touches).filter(|_| terminal == STRAY) {
            last.span.end = span.end;
            return;
        }
        let is_it =
            |&it: &Terminal| network.keyword(it).is_some_and(|it| it.eq_ignore_ascii_case(text));
        let keyword = || self.by_first.get(*text.as_bytes().first()? as usize)?.iter().find(is_it);
        let (or_keyword, line) = (keyword().unwrap_or(terminal), self.source.line(span));
        let kinds = tokens.sets.insert_full(kinds).0 as u32;
        tokens.list.push(Token { terminal, kinds, or_keyword, span, line, flaw });
    }
}

impl<'a> Found<'a> {
    fn plain(lexeme: Lexeme<'a>, length: usize) -> Found<'a> {
        Found { lexeme, length, has_look_alike: false }
    }

    fn is_proper(self) -> bool {
        matches!(self.lexeme, Lexeme::Gap | Lexeme::Token(_))
    }
}
