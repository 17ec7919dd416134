//! Words a repair as an error: what was found, and what is missing, in the language's own terms.

use super::Hint;
use super::lexer::Token;
use super::network::{END, Network, STRAY, Terminal, Terminals};
use super::recogniser::Progress;
use super::repair::Edit;
use crate::source::{Diagnostic, Source, Span, words};

/// Longer lists of what was expected help nobody.
const LONGEST_LIST: usize = 4;

/// A rule that messages call by a name.
pub struct Phrase {
    words: &'static str,
    /// The tokens that can begin it...
    first: Terminals,
    /// ...and those that can be all of it.
    whole: Terminals,
}

impl Phrase {
    pub fn new(network: &Network, rule: &str, words: &'static str) -> Phrase {
        let Some(start) = network.start_of(rule) else {
            let token = network.terminal_named(rule).map(Terminals::from).unwrap_or_default();
            return Phrase { words, first: token, whole: token };
        };
        let (first, progress) = (network.first[start], Progress::new(network, start));
        let ends = |&token: &Terminal| progress.after(token).is_some_and(|after| after.can_end());
        let whole = first
            .iter()
            .filter(ends)
            .map(Terminals::from)
            .fold(Terminals::default(), Terminals::union);
        Phrase { words, first, whole }
    }
}

pub struct Wording<'a> {
    pub network: &'a Network,
    pub source: &'a Source,
    pub tokens: &'a [Token],
    pub hints: &'a [Hint],
    pub foreign: &'a [(&'static str, &'static str)],
    pub phrases: Vec<Phrase>,
    pub stray: fn(&str) -> String,
}

impl Wording<'_> {
    /// The errors for an edit, made at a place where `expected` could have come.
    pub fn errors(&self, edit: &Edit, expected: Terminals) -> Vec<Diagnostic> {
        let mut errors = vec![self.error(edit, expected)];
        // Stray text on the other lines that the edit skips is a mistake of its own.
        let mut line = self.source.line(self.tokens[edit.at].span);
        for token in self.tokens[edit.at..][..edit.delete].iter().filter(|it| it.terminal == STRAY)
        {
            if std::mem::replace(&mut line, self.source.line(token.span)) < line {
                errors.push(self.hinted(self.stray_error(token), token, ""));
            }
        }
        errors
    }

    fn error(&self, edit: &Edit, expected: Terminals) -> Diagnostic {
        let token = &self.tokens[edit.at];
        let first = edit.insert.first().copied();
        let wanted = first
            .map(|terminal| self.phrase(terminal, expected, edit.insert.len() == 1).1)
            .or_else(|| self.list(expected).filter(|list| !list.contains(" or ")))
            .unwrap_or_default();
        let (found, text) = (self.found(token), self.source.slice(token.span));
        let is_known_slip = |hint: &Hint| hint.confuses(text, &wanted);
        let error = if token.terminal == STRAY && !self.hints.iter().any(is_known_slip) {
            self.stray_error(token)
        } else if edit.delete == 0 {
            let span = self.insertion_point(edit.at, first);
            Diagnostic::error(span, format!("expected {wanted} before {found}"))
        } else if (edit.delete, edit.insert.len()) == (1, 1) && self.is_plain(text, first, &wanted)
        {
            Diagnostic::error(token.span, format!("expected {wanted}, found {found}"))
        } else if expected.contains(token.terminal) {
            // It could stand here, but not before what follows.
            let next = self.found(&self.tokens[edit.at + 1]);
            Diagnostic::error(token.span, format!("unexpected {found} before {next}"))
        } else {
            let message = match self.list(expected) {
                Some(expected) => format!("expected {expected}, found {found}"),
                None => format!("unexpected {found}"),
            };
            Diagnostic::error(token.span, message)
        };
        match self.spelling_help(edit) {
            Some(help) => error.help(help),
            None => self.hinted(error, token, &wanted).help(self.reserved_help(edit)),
        }
    }

    /// Whether a replacement is surely what was meant. `a < b < c` is not mended by "an operator".
    fn is_plain(&self, found: &str, inserted: Option<Terminal>, wanted: &str) -> bool {
        let is_symbol = |text: &str| !text.starts_with(char::is_alphanumeric);
        let spelling = inserted.and_then(|terminal| self.network.spelling(terminal));
        wanted.starts_with('`') || !(is_symbol(found) && spelling.is_some_and(is_symbol))
    }

    fn stray_error(&self, token: &Token) -> Diagnostic {
        Diagnostic::error(token.span, (self.stray)(self.source.slice(token.span)))
    }

    /// What is missing belongs to the line before, unless this line lacks its first word.
    fn insertion_point(&self, at: usize, inserted: Option<Terminal>) -> Span {
        let next = self.tokens[at].span;
        let Some(previous) = at.checked_sub(1).map(|at| self.tokens[at].span) else { return next };
        let indentation = |span: Span| {
            let line = self.source.line_span(self.source.line(span)).unwrap_or_default();
            self.source.slice(line).chars().take_while(|c| c.is_whitespace()).count()
        };
        let spelling = inserted.and_then(|terminal| self.network.spelling(terminal));
        let belongs_before = match (self.source.line(next) - self.source.line(previous), spelling) {
            (0, _) => false,
            (_, Some(symbol)) if !symbol.starts_with(char::is_alphabetic) => true,
            (1, Some(_)) => indentation(next) > indentation(previous),
            (_, Some(_)) => false,
            (_, None) => self.source.slice(next).starts_with(char::is_alphanumeric),
        };
        if belongs_before { previous.at_end() } else { next }
    }

    fn found(&self, token: &Token) -> String {
        match token.terminal {
            END => "the end of the file".to_owned(),
            _ => words::quote(self.source.slice(token.span)),
        }
    }

    /// The phrase that a token would begin here, or with `alone` be, and the tokens that it covers.
    /// Failing that, the token itself.
    fn phrase(&self, terminal: Terminal, expected: Terminals, alone: bool) -> (Terminals, String) {
        let fits = |phrase: &&Phrase| {
            (if alone { phrase.whole } else { phrase.first }).contains(terminal)
                && phrase.first.without(expected) == Terminals::default()
        };
        match (self.phrases.iter().find(fits), self.network.spelling(terminal)) {
            (Some(phrase), _) => (phrase.first, phrase.words.to_owned()),
            (None, Some(spelling)) => (terminal.into(), format!("`{spelling}`")),
            (None, None) if terminal == END => (terminal.into(), "the end of the file".to_owned()),
            (None, None) => (terminal.into(), self.network.kinds[terminal as usize].name.clone()),
        }
    }

    fn list(&self, expected: Terminals) -> Option<String> {
        let (mut left, mut names) = (expected, Vec::new());
        while let Some(terminal) = left.iter().next() {
            let (covered, name) = self.phrase(terminal, expected, false);
            left = left.without(covered);
            names.extend((!names.contains(&name)).then_some(name));
        }
        (names.len() <= LONGEST_LIST).then(|| words::list(names, "or"))
    }
}
