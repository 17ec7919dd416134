//! Words a repair as an error: what was found, and what is missing, in the language's own terms.

use super::edit::Edit;
use super::mistakes::Match;
use super::phrases::{Phrases, Wanted};
use super::tokens::{Flaw, Slipped, Tokens, indentation};
use crate::source::{Diagnostic, Span, words};
use crate::syntax::grammar::{Class, END, END_OF_FILE, END_OF_LINE, Network, STRAY};
use crate::syntax::look_alikes;
use crate::syntax::messages::{Shape, fill, shown};

pub struct Wording<'a> {
    pub network: &'a Network<'a>,
    pub tokens: &'a Tokens<'a>,
    pub phrases: Phrases<'a>,
    pub stray: Option<[&'a str; 2]>,
    pub missing: &'a [(Shape, &'a str)],
}

impl<'a> Wording<'a> {
    /// The errors for the lexer's slips and for the edits.
    pub fn errors(&self, edits: &[Edit]) -> Vec<Diagnostic> {
        let slips = self.tokens.slips.iter().map(|slip| match slip {
            Slipped::Worded(error) => error.clone(),
            Slipped::LookAlike(span) => self.stray_error(*span),
        });
        let known: Vec<Span> = edits.iter().filter_map(|edit| self.extent(edit)).collect();
        let is_covered = |error: &Diagnostic| {
            let next = known.partition_point(|span| span.end <= error.span.start);
            known.get(next).is_some_and(|span| span.start <= error.span.start)
        };
        let mut errors: Vec<_> = slips.filter(|error| !is_covered(error)).collect();
        let line = |error: &Diagnostic| self.tokens.source.line(error.span);
        errors.dedup_by(|a, b| a.message == b.message && line(a) == line(b));
        for edit in edits {
            match &edit.mistake {
                Some(found) if found.is_sequel => {}
                Some(_) if edit.at == edit.error && self.is_after_a_slip(edit.at) => {}
                Some(found) => errors.push(self.known_error(edit, found)),
                None if self.is_at_a_slip(edit.error) || self.is_after_a_slip(edit.error) => {}
                None => errors.extend(self.guessed_errors(edit)),
            }
        }
        Diagnostic::sort(&mut errors);
        errors
    }

    /// The text of a known mistake, whose message speaks for all the slips in it.
    fn extent(&self, edit: &Edit) -> Option<Span> {
        let (found, deleted) = (edit.mistake.as_ref()?, self.tokens.span(edit.deleted()));
        Some(found.notes.comment.map_or(deleted, |comment| comment.to(deleted)))
    }

    /// An error at a lexical slip is the same mistake. An open comment ends the text early.
    fn is_at_a_slip(&self, at: usize) -> bool {
        let token = self.tokens[at];
        token.flaw == Flaw::Misspelt || token.flaw == Flaw::AfterDropped && token.terminal == END
    }

    fn is_after_a_slip(&self, at: usize) -> bool {
        at > 0 && self.tokens[at - 1].flaw == Flaw::Misspelt
    }

    fn known_error(&self, edit: &Edit, found: &Match) -> Diagnostic {
        let first_line =
            edit.deleted().take_while(|&at| self.tokens.same_line(edit.at, at)).count();
        let span = found.notes.comment.filter(|_| edit.delete == 0);
        let span = span.unwrap_or(self.tokens.span(edit.at..edit.at + first_line));
        let lookup = |word: &str| {
            let rule = found.notes.rules.iter().find(|it| it.0 == word);
            let span = rule
                .map(|it| self.tokens.span(it.1.clone()))
                .or((word == "text").then_some(span))?;
            Some(shown(self.tokens.source.slice(span)))
        };
        let error = match found.mistake.error {
            Some(headline) => Diagnostic::error(span, fill(headline, lookup)),
            None if self.tokens[edit.at].terminal == STRAY && !self.is_plain(edit) => {
                self.stray_error(span)
            }
            None => self.headline(edit, span),
        };
        error.help(found.mistake.help.map(|help| fill(help, lookup)))
    }

    fn guessed_errors(&self, edit: &Edit) -> Vec<Diagnostic> {
        let first = self.tokens[edit.at];
        let mut errors = vec![match first.terminal {
            STRAY => self.stray_error(first.span),
            _ => self.headline(edit, first.span).help(self.help(edit)),
        }];
        // Stray text on the other lines that the edit skips is a mistake of its own.
        let mut line = first.line;
        for token in self.tokens[edit.deleted()].iter().filter(|it| it.terminal == STRAY) {
            if std::mem::replace(&mut line, token.line) < line {
                errors.push(self.stray_error(token.span));
            }
        }
        errors
    }

    /// `span` is the text that is wrong, if the edit deletes any.
    fn headline(&self, edit: &Edit, span: Span) -> Diagnostic {
        let (wanted, found) = (self.wanted(edit).words, self.found(edit.at));
        let found = if span.end > self.tokens[edit.at].span.end {
            words::quote(self.tokens.source.slice(span))
        } else {
            found
        };
        let message = if edit.delete == 0 {
            return Diagnostic::error(
                self.insertion_point(edit),
                format!("expected {wanted} before {found}"),
            );
        } else if self.is_plain(edit) {
            format!("expected {wanted}, found {found}")
        } else if edit.insert.is_empty()
            && matches!(self.tokens.source.slice(span), ")" | "]" | "}")
        {
            format!("unmatched {found}")
        } else if edit.at < edit.error {
            // It could stand here, but not before what follows.
            format!("unexpected {found} before {}", self.found(edit.at + edit.delete))
        } else if let Some(all) = self.phrases.list(edit.expected) {
            format!("expected {}, found {found}", words::list(all.iter().map(|it| &it.words), "or"))
        } else {
            format!("unexpected {}", found.trim_start_matches("the "))
        };
        Diagnostic::error(span, message)
    }

    /// What the edit puts in, or else the one thing that could come.
    pub(super) fn wanted(&self, edit: &Edit) -> Wanted<'a> {
        match edit.insert.first() {
            Some(&first) => self.phrases.of(first, edit.expected, edit.insert.len() == 1),
            None => self
                .phrases
                .list(edit.expected)
                .filter(|all| all.len() == 1)
                .and_then(|mut all| all.pop())
                .unwrap_or_default(),
        }
    }

    /// Whether a replacement is surely what was meant, and not merely a token that fits.
    fn is_plain(&self, edit: &Edit) -> bool {
        let [inserted] = edit.insert[..] else { return false };
        let is_operand = matches!(self.network.class(inserted), Class::Name | Class::Value);
        match edit.mistake {
            Some(_) => {
                self.network.class(inserted) == Class::Symbol && self.wanted(edit).rule.is_none()
            }
            None if edit.delete != 1 => false,
            None => {
                is_operand
                    || edit.due == Some(inserted) && edit.at == edit.error
                    || self.misspelling(edit).is_some()
            }
        }
    }

    fn stray_error(&self, span: Span) -> Diagnostic {
        let text = self.tokens.source.slice(span);
        let [one, several] = self
            .stray
            .unwrap_or(["unexpected character `{text}`", "unexpected characters `{text}`"]);
        let first = text.chars().next().unwrap_or_default();
        let lookup = |word: &str| match word {
            "text" => Some(shown(text)),
            "code" if first.is_ascii() => Some(format!("ascii:{}", first as u32)),
            "code" => Some(format!("U+{:04X}", first as u32)),
            _ => None,
        };
        let headline = fill(if text.len() > first.len_utf8() { several } else { one }, lookup);
        Diagnostic::error(span, headline)
            .help(look_alikes::advice(text).or_else(|| self.letter_help(first)))
    }

    /// What is missing belongs to the line before, unless this line lacks its first word.
    fn insertion_point(&self, edit: &Edit) -> Span {
        let next = self.tokens[edit.at];
        let Some(previous) = edit.at.checked_sub(1).map(|at| self.tokens[at]) else {
            return next.span;
        };
        let indentation = |span| indentation(self.tokens.source, span);
        let inserted = edit.insert.first().map(|&it| self.network.class(it));
        let belongs_before = match (next.line - previous.line, inserted) {
            _ if self.network.class(previous.terminal) == Class::LineEnd => return next.span,
            (0, _) => false,
            (_, Some(Class::Symbol | Class::LineEnd)) => true,
            (1, Some(Class::Keyword)) => indentation(next.span) > indentation(previous.span),
            (_, Some(Class::Keyword)) => indentation(next.span) < indentation(previous.span),
            _ => self.tokens.text(edit.at).starts_with(char::is_alphanumeric),
        };
        if belongs_before { previous.span.at_end() } else { next.span }
    }

    fn found(&self, at: usize) -> String {
        match self.tokens[at].terminal {
            END => END_OF_FILE.to_owned(),
            terminal if self.network.class(terminal) == Class::LineEnd => END_OF_LINE.to_owned(),
            _ => words::quote(self.tokens.text(at)),
        }
    }
}
