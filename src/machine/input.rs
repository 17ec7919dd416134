//! A program's input as characters, decoded as it arrives.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, UTF_8};

use crate::encoding;

pub struct Input<'a> {
    reader: &'a mut dyn Read,
    ready: VecDeque<char>,
    /// Bytes that do not yet make a whole character.
    undecoded: Vec<u8>,
    decoding: Decoding,
    ended: bool,
}

enum Decoding {
    Unknown,
    Bytes,
    Utf16(Decoder),
}

impl<'a> Input<'a> {
    pub fn new(reader: &'a mut dyn Read) -> Input<'a> {
        let (ready, undecoded) = Default::default();
        Input { reader, ready, undecoded, decoding: Decoding::Unknown, ended: false }
    }

    /// Whether `peek` may have to wait.
    pub fn would_wait(&self) -> bool {
        self.ready.is_empty() && !self.ended
    }

    pub fn peek(&mut self) -> io::Result<Option<char>> {
        while self.would_wait() {
            self.fill()?;
        }
        Ok(self.ready.front().copied().filter(|&c| c != encoding::CTRL_Z))
    }

    pub fn advance(&mut self) {
        self.ready.pop_front();
    }

    fn fill(&mut self) -> io::Result<()> {
        let mut buffer = [0; 8192];
        match self.reader.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            Err(error) => return Err(error),
            Ok(0) => self.ended = true,
            Ok(length) => self.undecoded.extend(&buffer[..length]),
        }
        // A byte-order mark may arrive in pieces.
        let may_be_mark = matches!(self.undecoded[..], [_] | [0xEF, 0xBB]) && !self.ended;
        if matches!(self.decoding, Decoding::Unknown) && !may_be_mark {
            let (encoding, mark) = encoding::sniff(&self.undecoded);
            self.undecoded.drain(..mark);
            self.decoding = match encoding == UTF_8 {
                true => Decoding::Bytes,
                false => Decoding::Utf16(encoding.new_decoder_without_bom_handling()),
            };
        }
        let text = self.decode();
        self.ready.extend(text.chars());
        Ok(())
    }

    fn decode(&mut self) -> String {
        let mut text = String::new();
        match &mut self.decoding {
            Decoding::Unknown => {}
            Decoding::Bytes => {
                let tail = self.undecoded.utf8_chunks().last().map_or(&[][..], |it| it.invalid());
                let cut = std::str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
                let whole = self.undecoded.len() - if cut && !self.ended { tail.len() } else { 0 };
                text = encoding::mixed(self.undecoded.drain(..whole).as_slice());
            }
            Decoding::Utf16(decoder) => {
                text.reserve(3 * self.undecoded.len() + 8);
                // Never "last": an odd final byte is a Ctrl-Z or line end, not half a character.
                let _ = decoder.decode_to_string(&self.undecoded, &mut text, false);
                self.undecoded.clear();
            }
        }
        text
    }
}
