//! The help for a syntax error that is no known mistake.

use super::edit::Edit;
use super::message::Wording;
use super::mistakes::is_token;
use crate::source::words;
use crate::syntax::grammar::Class;
use crate::syntax::messages::Shape;

impl Wording<'_> {
    pub(super) fn help(&self, edit: &Edit) -> Option<String> {
        self.spelling_help(edit)
            .or_else(|| self.reserved_help(edit))
            .or_else(|| self.missing_help(edit))
    }

    /// The keyword that the edit puts in place of a near miss, and how many slips away it is.
    pub(super) fn misspelling(&self, edit: &Edit) -> Option<(&str, usize)> {
        let (keyword, found) =
            (self.network.keyword(*edit.insert.first()?)?, self.tokens.text(edit.at));
        Some((
            keyword,
            words::slips(found, keyword).filter(|_| edit.delete == 1 && found != keyword)?,
        ))
    }

    fn spelling_help(&self, edit: &Edit) -> Option<String> {
        let (keyword, slips) = self.misspelling(edit)?;
        let case = if keyword.contains(char::is_uppercase) { "upper" } else { "lower" };
        Some(match slips {
            0 => format!("keywords are written in {case} case: `{keyword}`"),
            _ => format!("did you mean `{keyword}`?"),
        })
    }

    /// For a keyword that stands where only a name can.
    fn reserved_help(&self, edit: &Edit) -> Option<String> {
        let keyword = self.network.keyword(self.tokens[edit.at].terminal)?;
        let is_name = matches!(edit.insert[..], [it] if self.network.class(it) == Class::Name);
        (edit.delete == 1 && is_name)
            .then(|| format!("`{keyword}` is a keyword and cannot be a name"))
    }

    fn missing_help(&self, edit: &Edit) -> Option<String> {
        let (&first, wanted) =
            (edit.insert.first().filter(|_| edit.delete == 0)?, self.wanted(edit));
        let fits = |shape: &Shape| match (shape, wanted.rule) {
            (Shape::Rule(rule), Some(wanted)) => *rule == wanted,
            _ => is_token(self.network, shape, first),
        };
        self.missing.iter().find(|(shape, _)| fits(shape)).map(|(_, help)| help.to_string())
    }

    /// For a letter that is no token, in a language with names.
    pub(super) fn letter_help(&self, letter: char) -> Option<String> {
        let has_names = self.network.terminals().any(|it| self.network.class(it) == Class::Name);
        (has_names && letter.is_alphabetic() && !letter.is_ascii())
            .then(|| "the letters in a name are the English letters, `a` to `z`".to_owned())
    }
}
