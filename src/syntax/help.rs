//! Adds help to a syntax error: on spelling, on look-alikes, and from the language's hints.

use super::lexer::Token;
use super::message::Wording;
use super::network::STRAY;
use super::repair::Edit;
use super::{Hint, look_alikes};
use crate::source::{Diagnostic, words};

/// How many tokens before an error another language's keyword may be.
const FOREIGN_REACH: usize = 16;

impl Hint {
    pub(super) fn fits(&self, found: &str, wanted: &str) -> bool {
        (self.found.is_empty() || self.found.split(' ').any(|word| word == found))
            && (self.wanted.is_empty() || self.wanted == wanted.trim_matches('`'))
    }

    /// Whether the hint is about writing just this token for just that one.
    pub(super) fn confuses(&self, found: &str, wanted: &str) -> bool {
        !self.found.is_empty() && !self.wanted.is_empty() && self.fits(found, wanted)
    }
}

impl Wording<'_> {
    pub(super) fn hinted(&self, error: Diagnostic, token: &Token, wanted: &str) -> Diagnostic {
        let text = self.source.slice(token.span);
        let plain: String =
            text.chars().map(|c| look_alikes::replacement(c).unwrap_or(c.into())).collect();
        // Stray text is its own mistake, whatever the repair put in its place.
        let is_apt = |hint: &&Hint| {
            token.terminal != STRAY || !hint.found.is_empty() && !self.is_spelling(&plain)
        };
        let hint = self.hints.iter().filter(is_apt).find(|hint| hint.fits(&plain, wanted));
        let is_letter = token.terminal == STRAY && plain.starts_with(char::is_alphabetic);
        let letters = is_letter.then_some("a name has only English letters, and digits");
        error.help(look_alikes::advice(text)).help(hint.map(|hint| hint.help).or(letters))
    }

    fn is_spelling(&self, text: &str) -> bool {
        self.network.kinds.iter().any(|kind| kind.spelling.as_deref() == Some(text))
    }

    /// For a keyword that is misspelt or in the wrong case.
    pub(super) fn spelling_help(&self, edit: &Edit) -> Option<String> {
        let keyword = self.network.keyword(*edit.insert.first()?)?;
        let found = self.source.slice(self.tokens[edit.at].span);
        let slips =
            words::slips(found, keyword).filter(|_| edit.delete == 1 && found != keyword)?;
        let case = if keyword.starts_with(char::is_uppercase) { "upper" } else { "lower" };
        Some(match slips {
            0 => format!("keywords are written in {case} case: `{keyword}`"),
            _ => format!("did you mean `{keyword}`?"),
        })
    }

    /// For a keyword that stands where only a name can.
    pub(super) fn reserved_help(&self, edit: &Edit) -> Option<String> {
        let keyword = self.network.keyword(self.tokens[edit.at].terminal)?;
        let is_name =
            matches!(edit.insert[..], [it] if self.network.kinds[it as usize].sample == "a");
        (edit.delete == 1 && is_name)
            .then(|| format!("`{keyword}` is a keyword and cannot be a name"))
    }

    /// The error for a line on which a phrase begins with another language's keyword. To the
    /// parser that is a name, so the trouble shows only after it.
    pub(super) fn foreign_word(&self, error: usize) -> Option<Diagnostic> {
        let line = |at: usize| self.source.line(self.tokens[at].span);
        let text = |at: usize| self.tokens.get(at).map_or("", |it| self.source.slice(it.span));
        let begins_a_phrase = |&at: &usize| {
            let follows_keyword = self.network.keyword(self.tokens[at - 1].terminal).is_some();
            (line(at - 1) < line(at) || text(at - 1) == ";" || follows_keyword)
                && self.network.keyword(self.tokens[at].terminal).is_none()
                && ![":=", ":", "=", "[", ",", "."].contains(&text(at + 1))
        };
        let near = error.saturating_sub(FOREIGN_REACH).max(1)..=error;
        near.filter(|&at| line(at) == line(error) || at + 1 == error)
            .filter(begins_a_phrase)
            .find_map(|at| {
                let is_it = |word: &str| word.eq_ignore_ascii_case(text(at));
                let (_, help) =
                    self.foreign.iter().find(|(words, _)| words.split(' ').any(is_it))?;
                let message = format!("{} is not part of this language", words::quote(text(at)));
                Some(Diagnostic::error(self.tokens[at].span, message).help(*help))
            })
    }
}
