//! The tokens of a broken program.

use std::cmp::Ordering;
use std::ops::{Deref, Range};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::edit::Edit;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::grammar::{Terminal, Terminals};

#[derive(Clone, Copy)]
pub struct Token {
    /// The most particular of its kinds: a keyword that is not reserved is a name too.
    pub terminal: Terminal,
    /// The number of the set of all its kinds.
    pub kinds: u32,
    /// The keyword that a name would be in the right case, else the same as `terminal`.
    pub or_keyword: Terminal,
    pub span: Span,
    pub line: u32,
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

/// What the lexer finds wrong. Stray text is not among it: the repair around that knows more.
pub enum Slipped {
    Worded(Diagnostic),
    LookAlike(Span),
}

pub struct Tokens<'a> {
    pub source: &'a Source,
    /// The last is the end of the text.
    pub list: Vec<Token>,
    pub sets: IndexSet<Terminals, FxBuildHasher>,
    pub slips: Vec<Slipped>,
    /// Text that was not meant as tokens, and may have swallowed some.
    pub dropped: Vec<Span>,
}

impl Deref for Tokens<'_> {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.list
    }
}

impl<'a> Tokens<'a> {
    pub fn kinds(&self, at: usize) -> Terminals {
        self.sets[self[at].kinds as usize]
    }

    /// With the keyword that the token would be in the right case.
    pub fn kinds_in_any_case(&self, at: usize) -> Terminals {
        self.kinds(at).union(self[at].or_keyword.into())
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.source.slice(self[at].span)
    }

    pub fn same_line(&self, a: usize, b: usize) -> bool {
        self[a].line == self[b].line
    }

    /// For the first token of a line, how its indentation compares with that of the line before.
    pub fn indentation_change(&self, at: usize) -> Option<Ordering> {
        let previous = at.checked_sub(1).filter(|&it| !self.same_line(it, at))?;
        let [this, before] = [at, previous].map(|it| indentation(self.source, self[it].span));
        Some(this.cmp(&before))
    }

    /// The place of some tokens, or for none the place after those before.
    pub fn span(&self, range: Range<usize>) -> Span {
        match range.is_empty() {
            true => self.gap_before(range.start).at_start(),
            false => self[range.start].span.to(self[range.end - 1].span),
        }
    }

    pub fn gap_before(&self, at: usize) -> Span {
        let start = at.checked_sub(1).map_or(0, |previous| self[previous].span.range().end);
        // The end of the text has its place right after the last token.
        let is_last = at + 1 == self.len();
        Span::new(
            start,
            if is_last { self.source.text().len() } else { self[at].span.range().start },
        )
    }

    pub fn skipped(&self, edits: &[Edit]) -> Skipped<'a> {
        let deleted = edits.iter().map(|edit| self.span(edit.deleted()));
        let texts = deleted.chain(self.dropped.iter().copied()).map(|span| self.source.slice(span));
        let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let named = edits.iter().flat_map(|edit| {
            let rules = edit.mistake.iter().flat_map(|found| &found.notes.rules);
            rules
                .map(|(_, tokens)| tokens)
                .filter(|it| it.len() == 1 && edit.deleted().contains(&it.start))
        });
        Skipped { words: words.collect(), named: named.map(|it| self.text(it.start)).collect() }
    }
}

/// What the repaired program lacks.
pub struct Skipped<'a> {
    pub words: Vec<&'a str>,
    /// Those words that a known mistake's pattern has picked out, as `y` in `int y`.
    pub named: Vec<&'a str>,
}

/// The white space at the start of the line that `span` begins on.
pub fn indentation(source: &Source, span: Span) -> usize {
    let line = source.slice(source.line_span(source.line(span)).unwrap_or_default());
    let width = |c| if c == '\t' { 8 } else { 1 };
    line.chars().take_while(|c| c.is_whitespace()).map(width).sum()
}
