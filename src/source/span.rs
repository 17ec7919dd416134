//! Places in a source text.

use std::fmt;
use std::ops::Range;

/// A range of bytes in a [`Source`](super::Source).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The bytes from `start` up to, but not including, `end`.
    pub fn new(start: usize, end: usize) -> Span {
        let clamp = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: clamp(start), end: clamp(end.max(start)) }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span as a range of byte offsets.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether this ends before `other` begins.
    pub fn precedes(self, other: Span) -> bool {
        self.end <= other.start
    }

    pub(crate) fn covers(self, other: Span) -> bool {
        self.to(other) == self
    }

    /// Whether a cursor at `offset` is in the span, or at either end of it.
    pub(crate) fn touches(self, offset: usize) -> bool {
        self.covers(Span::new(offset, offset))
    }

    pub(crate) fn at_start(self) -> Span {
        Span { end: self.start, ..self }
    }

    pub(crate) fn at_end(self) -> Span {
        Span { start: self.end, ..self }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }
}

/// A line and a column. Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
