//! One change to the tokens of a broken program.

use std::ops::Range;

use super::mistakes::Match;
use crate::syntax::grammar::{Terminal, Terminals};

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
    /// Whether a repair one token further back would have done as well.
    pub is_doubtful: bool,
    /// Whether putting in a name would have done as well.
    pub may_lack_name: bool,
}

impl Edit {
    pub fn new(at: usize, delete: usize, insert: Vec<Terminal>) -> Edit {
        Edit { at, delete, insert, ..Edit::default() }
    }

    pub fn deleted(&self) -> Range<usize> {
        self.at..self.at + self.delete
    }
}
