//! Gives instructions their addresses, and finds what is wrong with them.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::op::{Label, Op, Pending};
use crate::machine::{Address, Instr, Program};
use crate::source::{Diagnostic, Span};

/// `O` is where an instruction or a label comes from: a node, or a piece of an ICode file.
pub struct Assembler<O> {
    code: Vec<Instr>,
    origins: Vec<O>,
    texts: IndexSet<Rc<str>, FxBuildHasher>,
    labels: FxHashMap<Label, (Address, O)>,
    /// The instructions that wait for a label's address.
    jumps: Vec<(Address, Label)>,
    flaws: Vec<(O, Flaw<O>)>,
}

enum Flaw<O> {
    Operand(Rc<str>),
    /// With the origin of the first placing.
    PlacedTwice(Label, O),
    NotPlaced(Label),
    AtZero(Label),
    AtTheEnd(Label),
    Outside(Address),
}

impl<O: Copy> Default for Assembler<O> {
    fn default() -> Assembler<O> {
        Assembler::new(0)
    }
}

impl<O: Copy> Assembler<O> {
    /// `room` is a guess at the number of instructions.
    pub fn new(room: usize) -> Assembler<O> {
        let (code, origins) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (texts, labels, jumps, flaws) = Default::default();
        Assembler { code, origins, texts, labels, jumps, flaws }
    }

    /// The address of the next instruction.
    pub fn address(&self) -> Address {
        self.code.len() as Address
    }

    /// The address of a label that has been placed.
    pub fn address_of(&self, label: Label) -> Option<Address> {
        Some(self.labels.get(&label)?.0)
    }

    #[inline]
    pub fn push(&mut self, Op { mut instr, pending }: Op, origin: O) {
        if let Some(pending) = pending {
            instr = self.complete(instr, pending, origin);
        }
        self.code.push(instr);
        self.origins.push(origin);
    }

    fn complete(&mut self, mut instr: Instr, pending: Pending, origin: O) -> Instr {
        match (pending, instr.text_mut()) {
            (Pending::Jump(label), _) => self.jumps.push((self.address(), label)),
            (Pending::Text(text), Some(number)) => *number = self.texts.insert_full(text).0 as u32,
            (Pending::Text(_), None) => {}
            (Pending::Mistake(message), _) => self.flaws.push((origin, Flaw::Operand(message))),
        }
        instr
    }

    /// Lets the label stand for the address of the next instruction.
    pub fn place(&mut self, label: Label, origin: O) {
        let address = self.address();
        match self.labels.entry(label) {
            Entry::Vacant(free) => drop(free.insert((address, origin))),
            Entry::Occupied(first) => {
                self.flaws.push((origin, Flaw::PlacedTwice(label, first.get().1)))
            }
        }
    }

    /// The program, and the origin of each instruction. `span` and `name` are for the errors.
    pub fn finish(
        mut self,
        span: impl Fn(O) -> Span,
        name: impl Fn(Label) -> String,
    ) -> Result<(Program, Vec<O>), Vec<Diagnostic>> {
        self.resolve_jumps();
        let length = self.address();
        for (instr, &origin) in self.code.iter().zip(&self.origins) {
            if let Some(target) = instr.target().filter(|&target| target >= length) {
                self.flaws.push((origin, Flaw::Outside(target)));
            }
        }
        if self.flaws.is_empty() {
            let texts = self.texts.into_iter().collect();
            return Ok((Program { code: self.code, start: 0, texts }, self.origins));
        }
        let error = |(origin, flaw): &(O, Flaw<O>)| flaw.error(span(*origin), length, &span, &name);
        Err(self.flaws.iter().map(error).collect())
    }

    fn resolve_jumps(&mut self) {
        for (at, label) in std::mem::take(&mut self.jumps) {
            let flaw = match self.address_of(label) {
                None => Flaw::NotPlaced(label),
                Some(0) => Flaw::AtZero(label),
                Some(end) if end == self.address() => Flaw::AtTheEnd(label),
                Some(address) => {
                    self.code[at as usize].target_mut().into_iter().for_each(|it| *it = address);
                    continue;
                }
            };
            self.flaws.push((self.origins[at as usize], flaw));
        }
    }
}

impl<O: Copy> Flaw<O> {
    fn error(
        &self,
        at: Span,
        length: Address,
        span: impl Fn(O) -> Span,
        name: impl Fn(Label) -> String,
    ) -> Diagnostic {
        let about = |label, what| Diagnostic::error(at, format!("label {} {what}", name(label)));
        match *self {
            Flaw::Operand(ref message) => Diagnostic::error(at, &**message),
            Flaw::PlacedTwice(label, first) => {
                about(label, "is placed twice").label(span(first), "first placed here")
            }
            Flaw::NotPlaced(label) => about(label, "is never placed"),
            Flaw::AtZero(label) => about(label, "is at address 0, and to go there is to stop")
                .help("begin the code with an instruction that is no target, such as ENT"),
            Flaw::AtTheEnd(label) => {
                about(label, "has no instruction after it").help("end the code with RET")
            }
            Flaw::Outside(target) => {
                let last = length - 1;
                Diagnostic::error(
                    at,
                    format!("address {target} is outside the code, which is 0..{last}"),
                )
            }
        }
    }
}
