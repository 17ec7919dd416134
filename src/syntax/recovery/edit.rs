//! One change to the tokens of a broken program.

use std::ops::Range;

use super::mistakes::Match;
use crate::syntax::grammar::{Terminal, Terminals};
use crate::syntax::messages::Mistake;

/// Replaces `delete` tokens from the index `at` on.
#[derive(Clone, Default)]
pub struct Edit {
    pub at: usize,
    pub delete: usize,
    pub insert: Vec<Terminal>,
    /// The known mistake that it mends.
    pub mistake: Option<Match>,
    /// The token at which the parse was stuck...
    pub error: usize,
    /// ...and what could have come at `at`.
    pub expected: Terminals,
    /// The token that the grammar needs next at `at`, if nothing optional comes first.
    pub due: Option<Terminal>,
    /// The tokens nearby that another repair, as good as this one, would have deleted.
    pub doubted: Vec<usize>,
    /// Whether putting in a name would have done as well.
    pub may_lack_name: bool,
}

impl Edit {
    pub fn new(at: usize, delete: usize, insert: Vec<Terminal>) -> Edit {
        Edit { at, delete, insert, ..Edit::default() }
    }

    /// The mistake, if it has sequels.
    pub fn begins(&self) -> Option<&'static Mistake> {
        self.mistake.as_ref().map(|it| it.mistake).filter(|it| !it.sequels.is_empty())
    }

    /// Whether it deletes, inserts or replaces just one token.
    pub fn is_single(&self) -> bool {
        self.delete <= 1 && self.insert.len() <= 1
    }

    /// Whether it mends a known mistake in its place.
    pub fn is_known(&self) -> bool {
        self.mistake.is_some() && !self.is_move()
    }

    pub fn is_move(&self) -> bool {
        self.mistake.as_ref().is_some_and(|it| it.is_moved)
    }

    pub fn deleted(&self) -> Range<usize> {
        self.at..self.at + self.delete
    }
}
