//! A program's code: as the machine runs it, and line for line as `compile` prints it.

#![allow(missing_docs, reason = "only generated code names these")]

use std::cell::OnceCell;
use std::fmt::Display;
use std::io::{self, Write};

use super::sequence::{Line, Sink};
use super::{Code, Emitter, Instruction, RET, Routine};
use crate::eval::runtime::Generated;
use crate::eval::{Attributed, Evaluator, Handle, NodeId, StepId};
use crate::machine::{Address, Program, listing};
use crate::source::Diagnostic;

pub struct Listing {
    pub(crate) program: Program,
    /// For each instruction, the node that it is code for.
    pub(crate) nodes: Vec<NodeId>,
    /// For each instruction, what the emitter read for it. Empty without an emitter or a trace.
    pub(crate) asked: Vec<Vec<StepId>>,
    /// `None` if the listing is ICode.
    own: Option<Box<dyn Notation>>,
}

/// Assembles the code that `code` gives for the root.
pub fn listing_of_code<G: Generated, Root: Handle, I: Instruction>(
    ev: &Evaluator<G>,
    code: impl FnOnce(Root, &Evaluator<G>) -> Code<I>,
) -> Result<Listing, Diagnostic> {
    // A language's own `Instruction::op` runs here too, and may panic like a rule.
    ev.run(|ev| assemble(ev, &code(Root::from_id(ev.root()), ev)))?
}

pub(super) fn assemble<I: Instruction>(
    tree: &dyn Attributed,
    code: &Code<I>,
) -> Result<Listing, Diagnostic> {
    let mut emitter = Emitter::new(tree, code.0.len().min(crate::limits::INSTRUCTIONS) + 1);
    if I::NUMBERED {
        // Address 0 is never reached.
        emitter.line(Line::Instruction(RET, tree.root()));
    }
    let start = emitter.address();
    emitter.append(code);
    let (program, nodes) = emitter.finish(start)?;
    let own = Own { code: code.clone(), instructions: OnceCell::new() };
    let own = (!I::IS_OP).then(|| Box::new(own) as Box<dyn Notation>);
    Ok(Listing { program, nodes, asked: Vec::new(), own })
}

/// Assembles what `emit` writes for the root.
pub fn listing_of_emitter<G: Generated, Root: Handle>(
    ev: &Evaluator<G>,
    emit: impl FnOnce(Root, &Evaluator<G>, &mut Emitter),
) -> Result<Listing, Diagnostic> {
    // Room that is never used costs nothing, and growing would copy.
    let mut emitter = Emitter::new(ev, 2 * ev.tree().len());
    ev.run(|ev| emit(Root::from_id(ev.root()), ev, &mut emitter))?;
    let asked = emitter.asked.take().map(|it| it.by_instruction).unwrap_or_default();
    let (program, nodes) = emitter.finish(0)?;
    Ok(Listing { program, nodes, asked, own: None })
}

/// The attribute `name` of the nearest node that has it, from `node` upwards. `get` reads it.
pub fn frame<G: Generated>(
    ev: &Evaluator<G>,
    node: NodeId,
    name: &str,
    get: impl FnOnce(&Evaluator<G>, NodeId) -> Routine,
) -> Option<Routine> {
    let id = ev.table().attributes.iter().position(|it| it.name == name)? as u16;
    let mut upwards = std::iter::successors(Some(node), |&it| Some(ev.tree().parent(it)?.0));
    let holder = upwards.find(|&it| ev.production(it).attributes.contains(&id))?;
    ev.run(|ev| get(ev, holder)).ok()
}

impl Listing {
    /// In the language's notation.
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match &self.own {
            Some(own) => own.write(out),
            None => self.write_icode(out),
        }
    }

    /// As an ICode file that runs the same.
    pub(crate) fn write_icode(&self, out: &mut dyn Write) -> io::Result<()> {
        listing::write(&self.program, out)
    }

    /// One instruction in the language's notation.
    pub(crate) fn spell(&self, address: Address) -> String {
        let own = self.own.as_ref().zip(address.checked_sub(self.program.start));
        match own {
            Some((own, index)) => own.instruction(index as usize).to_string(),
            None => listing::spell(&self.program, address),
        }
    }
}

/// A language's own instructions, one for each of the machine's.
trait Notation {
    fn instruction(&self, index: usize) -> &dyn Display;
    fn write(&self, out: &mut dyn Write) -> io::Result<()>;
}

struct Own<I> {
    code: Code<I>,
    /// Made only if single instructions are asked for.
    instructions: OnceCell<Vec<I>>,
}

impl<I: Instruction> Notation for Own<I> {
    fn instruction(&self, index: usize) -> &dyn Display {
        &self.instructions.get_or_init(|| self.code.instructions().cloned().collect())[index]
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut number = 0_u32;
        listing::write_lines(self.code.0.iter(), out, |line, text| {
            if let (true, Line::Instruction(..)) = (I::NUMBERED, line) {
                number += 1;
                text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
                text.extend_from_slice(b". ");
            }
            // Writing to memory cannot fail.
            let _ = match line {
                Line::Instruction(instruction, _) => write!(text, "{instruction}"),
                Line::Label(label, _) => write!(text, "{label}:"),
            };
        })
    }
}
