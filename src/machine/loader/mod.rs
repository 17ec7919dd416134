//! Reads an `.icode` file: a saved listing, or code written by hand or by another compiler.

mod line;
mod operands;
mod text;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::assembly::{Assembler, Label, mnemonics::NOP};
use super::{Address, Origins, Program, Routine, listing};
use crate::source::{Diagnostic, Source, Span, words};
use line::{Line, Word, blank_block_comments};
#[cfg(test)]
pub use operands::mnemonics;
use operands::{form, instruction, is_icode};

pub struct Loaded {
    pub program: Program,
    spans: Vec<Span>,
    /// The labels, which name the procedures.
    names: FxHashMap<Address, String>,
}

/// Whether a text begins like ICode: with the header or with an instruction.
pub fn recognises(text: &str) -> bool {
    let text = blank_block_comments(text).unwrap_or_default();
    let mut lines = text.split('\n').map(|line| Line::parse(line, 0));
    let first = lines.find(|line| line.is_header || !line.words.is_empty());
    first.is_some_and(|line| {
        line.is_header || is_start(line.words[0]) || form(line.words[0].text).is_some()
    })
}

fn is_start(word: Word) -> bool {
    word.text.eq_ignore_ascii_case("START")
}

pub fn load(source: &Source) -> Result<Loaded, Vec<Diagnostic>> {
    let text = blank_block_comments(source.text())
        .map_err(|opening| vec![Diagnostic::error(opening, "unclosed comment")])?;
    let (mut loader, mut start) = (Loader::default(), 0);
    for line in text.split('\n') {
        loader.add(&Line::parse(line, start));
        start += line.len() + 1;
    }
    loader.finish().map_err(|mut errors| {
        Diagnostic::sort(&mut errors);
        errors
    })
}

#[derive(Default)]
struct Loader<'a> {
    assembler: Assembler<Span>,
    labels: Labels<'a>,
    stated_length: Option<Word<'a>>,
    /// The operand of START.
    start: Option<Word<'a>>,
    /// How far the written addresses are off, so that one lost line gives one error.
    drift: i128,
    /// The lines that should hold an instruction and do not.
    refused: Vec<Span>,
    /// Whether some line holds one of Grosch's instructions.
    has_icode: bool,
    errors: Vec<Diagnostic>,
}

/// The names of the labels, by their numbers.
#[derive(Default)]
struct Labels<'a>(IndexSet<&'a str>);

impl<'a> Labels<'a> {
    fn get(&mut self, name: Word<'a>) -> Label {
        Label::numbered(self.0.insert_full(name.text).0 as u32)
    }
}

impl<'a> Loader<'a> {
    fn add(&mut self, line: &Line<'a>) {
        for &name in &line.labels {
            self.assembler.place(self.labels.get(name), name.span);
        }
        match (&line.words[..], line.number) {
            (_, length) if line.is_header => self.stated_length = length,
            ([], None) => {}
            ([], Some(address)) => self.error(address, "expected an instruction after the address"),
            (&[name, target], None) if is_start(name) && self.start.is_none() => {
                self.start = Some(target)
            }
            (&[name, ..], _) if is_start(name) => {
                self.error(name, "write `START target` once, with no address before it")
            }
            ([name, operands @ ..], address) => {
                address.into_iter().for_each(|address| self.check_address(address));
                let span = name.span.to(operands.last().unwrap_or(name).span);
                let op = instruction(*name, operands, &mut |name| self.labels.get(name));
                self.has_icode |= op.is_ok() && is_icode(name.text);
                let op = op.unwrap_or_else(|error| {
                    self.errors.push(*error);
                    self.refused.push(span);
                    NOP
                });
                self.assembler.push(op, span);
            }
        }
    }

    fn error(&mut self, word: Word, message: &str) {
        self.errors.push(Diagnostic::error(word.span, message));
    }

    fn check_address(&mut self, address: Word) {
        let actual = self.assembler.address();
        let drift = address.text.parse::<i128>().unwrap_or(-1) - i128::from(actual);
        if std::mem::replace(&mut self.drift, drift) != drift && drift != 0 {
            let message =
                format!("this is address {actual}, not {}", words::shorten(address.text, 24));
            let help = "addresses count the instructions from 0, and may be left out";
            self.errors.push(Diagnostic::error(address.span, message).help(help));
        }
    }

    fn finish(mut self) -> Result<Loaded, Vec<Diagnostic>> {
        let length = self.assembler.address() as usize;
        if let Some(error) = self.foreign_notation(length) {
            return Err(vec![error]);
        }
        let start = self.start_address();
        let named = |(number, &name): (u32, &&str)| {
            Some((self.assembler.address_of(Label::numbered(number))?, name.to_owned()))
        };
        let names = (0..).zip(&self.labels.0).filter_map(named).collect();
        let name = |label: Label| words::quote(self.labels.0[label.number as usize]);
        let (program, spans) = match self.assembler.finish(|span| span, name) {
            Ok(assembled) if self.errors.is_empty() => assembled,
            other => return Err([self.errors, other.err().unwrap_or_default()].concat()),
        };
        check_length(length, self.stated_length)?;
        Ok(Loaded { program: Program { start, ..program }, spans, names })
    }

    /// One error for a listing in another notation, where a `Not` may be right by chance.
    fn foreign_notation(&self, length: usize) -> Option<Diagnostic> {
        let is_foreign = !self.has_icode && self.refused.len() > (length / 2).max(1);
        let first = self.refused.first().filter(|_| is_foreign)?;
        let error = Diagnostic::error(*first, "no line of this file is ICode");
        Some(error.help("`compile --emit machine` saves the code of any language as ICode"))
    }

    fn start_address(&mut self) -> Address {
        let Some(target) = self.start else { return 0 };
        let labelled = self.assembler.address_of(self.labels.get(target));
        let address = labelled.or(target.text.parse().ok());
        address.filter(|&address| address < self.assembler.address()).unwrap_or_else(|| {
            self.error(target, &format!("no instruction is at {}", words::quote(target.text)));
            0
        })
    }
}

fn check_length(length: usize, stated: Option<Word>) -> Result<(), Vec<Diagnostic>> {
    let error = match stated.filter(|stated| stated.text.parse() != Ok(length)) {
        _ if length == 0 => Diagnostic::error(Span::default(), "there is no instruction"),
        Some(stated) => {
            let (says, has) =
                (words::shorten(stated.text, 24), words::count(length, "instruction"));
            Diagnostic::error(
                stated.span,
                format!("the header says {says}, but the file has {has}"),
            )
            .help("if the file is complete, correct or delete the header")
        }
        None => return Ok(()),
    };
    Err(vec![error])
}

impl Origins for Loaded {
    fn span(&self, address: Address) -> Span {
        self.spans[address as usize]
    }

    fn spell(&self, address: Address) -> String {
        listing::spell(&self.program, address)
    }

    fn routine(&self, entry: Address) -> Routine {
        match self.names.get(&entry) {
            Some(name) => Routine::new(name, []),
            None => Routine::unnamed(entry, &self.program),
        }
    }
}
