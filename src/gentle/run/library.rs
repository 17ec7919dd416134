//! The library: errors, identifiers, strings and output.

use rustc_hash::FxHashMap;

use super::Machine;
use super::fault::Problem;
use super::icode::Listing;
use super::store::{self, Word};
use super::streams::Channel;
use crate::gentle::front::{Kind, Library};

#[derive(Default)]
pub struct State {
    meanings: FxHashMap<Word, Word>,
    /// The string that `AppendToString` extends.
    buffer: Vec<u8>,
    listing: Listing,
}

impl State {
    pub fn bytes(&self) -> usize {
        self.meanings.len() * 4 * size_of::<Word>() + self.buffer.len() + self.listing.bytes()
    }
}

impl Machine<'_> {
    /// The value of a string token. The scanner shares the buffer with the rules.
    pub fn scanned_string(&mut self, text: &str) -> Word {
        self.library.buffer.extend(text.bytes());
        self.take_string()
    }

    /// As in C, a string ends at its first zero.
    fn take_string(&mut self) -> Word {
        let buffer = std::mem::take(&mut self.library.buffer);
        self.texts.word(buffer.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    /// Whether the call succeeds. No predicate has more than one output.
    pub(super) fn library(&mut self, library: Library) -> Result<bool, Problem> {
        let predicate = &self.program.predicates[self.image.predicate_at(self.pc)];
        let [a, b, c, d] = [0, 1, 2, 3].map(|input| self.get(predicate.outputs.len() + input));
        match library {
            Library::Error => return Err(Problem::Rejected(self.lossy(a)?, store::position(b))),
            Library::ErrorI => {
                let message = self.lossy(a)? + &self.lossy(b)? + &self.lossy(c)?;
                return Err(Problem::Rejected(message, store::position(d)));
            }
            Library::StringToId => self.set(0, a),
            Library::IdToString => self.bytes(a).map(drop).map(|()| self.set(0, a))?,
            // In C, no meaning is a zero.
            Library::DefMeaning if predicate.inputs[1] != Kind::Int || b != 0 => {
                self.library.meanings.insert(a, b);
            }
            Library::DefMeaning | Library::UndefMeaning => drop(self.library.meanings.remove(&a)),
            Library::HasMeaning => match self.library.meanings.get(&a) {
                Some(&meaning) => self.set(0, meaning),
                None => return Ok(false),
            },
            Library::AppendToString => self.library.buffer.push(a as u8),
            Library::GetStringRef => {
                let string = self.take_string();
                self.set(0, string);
            }
            Library::OpenOutput => {
                let name = self.lossy(a)?;
                self.outputs.open(&name).map_err(Problem::CannotOpen)?;
            }
            Library::CloseOutput => self.outputs.close().map_err(Problem::CannotWrite)?,
            Library::Put => {
                let written = self.outputs.write(Channel::Target, self.texts.string(a));
                written.map_err(Problem::CannotWrite)?;
            }
            Library::PutI => self.write(Channel::Target, a.to_string().as_bytes())?,
            Library::Nl => self.write(Channel::Target, b"\n")?,
            Library::NewLabel => {
                let label = self.library.listing.new_label();
                self.set(0, label);
            }
            Library::Lab => self.library.listing.place(a).map_err(Problem::Misuse)?,
            Library::Instruction => {
                let text = self.texts.get(a).map(String::from_utf8_lossy);
                let added = self.library.listing.add(&predicate.name, [a, b], text.as_deref());
                added.map_err(Problem::Misuse)?;
            }
            Library::Emit => {
                let listing = self.library.listing.text().map_err(Problem::Misuse)?;
                self.write(Channel::Out, &listing)?;
            }
        }
        Ok(true)
    }

    /// The text of a string or an identifier. Another abstract value may have the same type.
    fn bytes(&self, word: Word) -> Result<&[u8], Problem> {
        self.texts.get(word).ok_or_else(|| Problem::Misuse(format!("<<{word}>> is no identifier")))
    }

    fn lossy(&self, word: Word) -> Result<String, Problem> {
        Ok(String::from_utf8_lossy(self.bytes(word)?).into_owned())
    }
}
