//! Reads an `.icode` file: a saved listing, or code written by hand or by another compiler.

mod line;
mod operands;

use super::{Address, Instr, Origins, Program, Routine, listing};
use crate::source::{Diagnostic, Source, Span, words};
use line::{Line, Word, blank_block_comments};
use operands::{form, instruction};

pub struct Loaded {
    pub program: Program,
    spans: Vec<Span>,
}

/// Whether a text begins like ICode: with the header or with an instruction.
pub fn recognises(text: &str) -> bool {
    let text = blank_block_comments(text).unwrap_or_default();
    let mut lines = text.split('\n').map(|line| Line::parse(line, 0));
    let first = lines.find(|line| line.is_header || !line.words.is_empty());
    first.is_some_and(|line| line.is_header || form(line.words[0].text).is_some())
}

pub fn load(source: &Source) -> Result<Loaded, Vec<Diagnostic>> {
    let text = blank_block_comments(source.text())
        .map_err(|opening| vec![Diagnostic::error(opening, "unclosed comment")])?;
    let (mut loader, mut start) = (Loader::default(), 0);
    for line in text.split('\n') {
        loader.add(&Line::parse(line, start));
        start += line.len() + 1;
    }
    loader.finish()
}

#[derive(Default)]
struct Loader {
    code: Vec<Instr>,
    spans: Vec<Span>,
    stated_length: Option<(String, Span)>,
    /// How far the written addresses are off, so that one lost line gives one error.
    drift: i128,
    errors: Vec<Diagnostic>,
}

impl Loader {
    fn add(&mut self, line: &Line) {
        if line.is_header {
            self.stated_length = line.number.map(|length| (length.text.to_owned(), length.span));
        } else if let [name, operands @ ..] = &line.words[..] {
            line.number.into_iter().for_each(|address| self.check_address(address));
            let instr = instruction(*name, operands).unwrap_or_else(|error| {
                self.errors.push(*error);
                Instr::Nop
            });
            self.code.push(instr);
            self.spans.push(name.span.to(operands.last().unwrap_or(name).span));
        } else if let Some(address) = line.number {
            self.errors
                .push(Diagnostic::error(address.span, "expected an instruction after the address"));
        }
    }

    fn check_address(&mut self, address: Word) {
        let drift = address.text.parse::<i128>().unwrap_or(-1) - self.code.len() as i128;
        if std::mem::replace(&mut self.drift, drift) != drift && drift != 0 {
            let message = format!(
                "this is address {}, not {}",
                self.code.len(),
                words::shorten(address.text, 24)
            );
            let help = "addresses count the instructions from 0, and may be left out";
            self.errors.push(Diagnostic::error(address.span, message).help(help));
        }
    }

    fn finish(mut self) -> Result<Loaded, Vec<Diagnostic>> {
        let length = self.code.len();
        for (instr, &span) in self.code.iter().zip(&self.spans) {
            if let Instr::Jmp(target) | Instr::Fjp(target) | Instr::Jsr { target, .. } = *instr
                && target as usize >= length
            {
                let message =
                    format!("address {target} is outside the code, which is 0..{}", length - 1);
                self.errors.push(Diagnostic::error(span, message));
            }
        }
        match self.stated_length.filter(|(stated, _)| stated.parse() != Ok(length)) {
            _ if length > 1 && self.code.iter().all(|instr| matches!(instr, Instr::Nop)) => {
                let error = Diagnostic::error(self.spans[0], "no line of this file is ICode");
                let help = "a listing in another machine's notation runs only from its source";
                return Err(vec![error.help(help)]);
            }
            _ if !self.errors.is_empty() => {}
            _ if length == 0 => {
                self.errors.push(Diagnostic::error(Span::default(), "there is no instruction"))
            }
            Some((stated, span)) => {
                let (stated, found) =
                    (words::shorten(&stated, 24), words::count(length, "instruction"));
                let error = Diagnostic::error(
                    span,
                    format!("the header says {stated}, but the file has {found}"),
                );
                self.errors
                    .push(error.help("if the file is complete, correct or delete the header"));
            }
            None => return Ok(Loaded { program: Program::new(self.code), spans: self.spans }),
        }
        Diagnostic::sort(&mut self.errors);
        Err(self.errors)
    }
}

impl Origins for Loaded {
    fn span(&self, address: Address) -> Span {
        self.spans[address as usize]
    }

    fn spell(&self, address: Address) -> String {
        listing::spell(self.program.code[address as usize])
    }

    fn routine(&self, entry: Address) -> Routine {
        let name =
            if entry == 0 { "the main program".into() } else { format!("procedure {entry}") };
        Routine { name, variables: Vec::new() }
    }
}
