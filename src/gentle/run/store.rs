//! Values. Each is one word, and its type says how to read it.
//!
//! A term's word has its functor in the upper half and the address of its fields in the lower, so a
//! pattern is tested without a look at memory. Like Gentle 97, this never frees a term.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::source::Position;

pub type Word = i64;

#[inline]
pub fn term(functor: u32, address: usize) -> Word {
    Word::from(functor) << 32 | address as Word
}

#[inline]
pub fn functor(term: Word) -> u32 {
    (term >> 32) as u32
}

#[inline]
pub fn address(term: Word) -> usize {
    term as u32 as usize
}

pub fn coordinate(position: Position) -> Word {
    Word::from(position.line) << 32 | Word::from(position.column)
}

pub fn position(coordinate: Word) -> Position {
    Position { line: (coordinate >> 32) as u32, column: coordinate as u32 }
}

/// Strings and identifiers. Each text is kept once, so equal texts are the same word.
#[derive(Clone, Default)]
pub struct Texts {
    all: IndexSet<Box<[u8]>, FxBuildHasher>,
    bytes: usize,
}

/// The first text's word. It keeps identifiers apart from the other abstract values, which count up.
const FIRST_TEXT: Word = 1 << 40;

/// What the table needs for a text, besides its bytes.
const BYTES_PER_TEXT: usize = 56;

impl Texts {
    pub fn word(&mut self, text: &[u8]) -> Word {
        let index = self.all.get_index_of(text).unwrap_or_else(|| {
            self.bytes += text.len() + BYTES_PER_TEXT;
            self.all.insert_full(text.into()).0
        });
        FIRST_TEXT + index as Word
    }

    /// `None` for an abstract value that is no identifier.
    pub fn get(&self, word: Word) -> Option<&[u8]> {
        let index = usize::try_from(word.checked_sub(FIRST_TEXT)?).ok()?;
        self.all.get_index(index).map(|text| &**text)
    }

    pub fn string(&self, word: Word) -> &[u8] {
        self.get(word).unwrap_or_default()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
