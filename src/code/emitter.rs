//! Writing code in one walk of the tree, as the other way to a listing.

use super::sequence::{Line, Sink};
use super::{Code, Instruction, Label, Op, Piece, mismatch};
use crate::eval::{self, Attributed, Handle, NodeId, StepId};
use crate::limits;
use crate::machine::Program;
use crate::machine::assembly::Assembler;
use crate::source::Diagnostic;

/// Takes the instructions from a language's emitter function, `fn(Root, &Eval, &mut Emitter)`.
pub struct Emitter<'a> {
    tree: &'a dyn Attributed,
    assembler: Assembler<NodeId>,
    pub(super) asked: Option<Asked>,
    /// The first thing that went wrong.
    error: Option<Diagnostic>,
}

impl<'a> Emitter<'a> {
    /// `room` is a guess at the number of instructions.
    pub(super) fn new(tree: &'a dyn Attributed, room: usize) -> Emitter<'a> {
        Emitter { tree, assembler: Assembler::new(room), asked: Asked::new(tree), error: None }
    }

    /// Appends instructions or labels, as code for `node`.
    #[inline]
    pub fn emit(&mut self, node: impl Handle, piece: impl Piece<Op>) {
        piece.add_to(node.id(), self);
        self.note_reads();
    }

    #[inline]
    fn note_reads(&mut self) {
        if let Some(asked) = &mut self.asked {
            asked.note(self.tree, self.assembler.address());
        }
    }

    /// The address of the next instruction.
    #[inline]
    pub fn address(&self) -> u32 {
        self.assembler.address()
    }

    /// Holds the rules to the code: `value` is that of `attribute` at `node`, and must be `actual`.
    ///
    /// The first disagreement fails the compilation, with an error that names the rule.
    #[inline]
    pub fn confirm(&mut self, node: impl Handle, attribute: &str, value: u32, actual: u32) {
        self.note_reads();
        if value != actual && self.error.is_none() {
            self.error = Some(mismatch::error(self.tree, node.id(), attribute, value, actual));
        }
    }

    /// Runs `work` with room on the stack. A chain of operators is a tree as deep as it is long.
    pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
        eval::deeper(work)
    }

    /// Appends code in any notation.
    pub(super) fn append<I: Instruction>(&mut self, code: &Code<I>) {
        if code.0.len().saturating_add(self.address() as usize) > limits::INSTRUCTIONS {
            let limit = limits::INSTRUCTIONS;
            let error = self.error_at_root(format!("the code has more than {limit} instructions"));
            self.error.get_or_insert(error);
            return;
        }
        for line in code.0.iter() {
            match line {
                Line::Instruction(instruction, node) => {
                    instruction.label().into_iter().for_each(|it| self.assembler.place(it, *node));
                    self.assembler.push(instruction.op(), *node);
                }
                Line::Label(label, node) => self.assembler.place(*label, *node),
            }
        }
    }

    /// The program that begins at `start`, and the node of each instruction.
    pub(super) fn finish(self, start: u32) -> Result<(Program, Vec<NodeId>), Diagnostic> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if self.address() == start {
            let error = self.error_at_root("the code has no instruction".to_owned());
            return Err(error.help("even an empty program needs a RET"));
        }
        let tree = self.tree;
        let name = |label: Label| match label.name {
            Some(name) => format!("`{name}` of {}", tree.describe(NodeId(label.number))),
            None => label.to_string(),
        };
        // One wrong rule makes the same mistake at many nodes.
        let (program, nodes) =
            self.assembler.finish(|node| tree.tree().pos(node), name).map_err(|mut errors| {
                errors
                    .swap_remove(0)
                    .note("the language's rules made this code; the program is not at fault")
            })?;
        Ok((Program { start, ..program }, nodes))
    }

    fn error_at_root(&self, message: String) -> Diagnostic {
        Diagnostic::error(self.tree.tree().pos(self.tree.root()).at_start(), message)
    }
}

impl Sink<Op> for Emitter<'_> {
    #[inline]
    fn line(&mut self, line: Line<Op>) {
        match line {
            Line::Instruction(op, node) => self.assembler.push(op, node),
            Line::Label(label, node) => self.assembler.place(label, node),
        }
    }

    fn code(&mut self, code: Code) {
        self.append(&code);
    }
}

/// Which attributes were read for each instruction, so that an operand can be explained.
pub(super) struct Asked {
    /// How many of the trace's reads from outside a rule have been dealt with.
    seen: usize,
    pub by_instruction: Vec<Vec<StepId>>,
}

impl Asked {
    /// `None` unless the evaluation is traced.
    fn new(tree: &dyn Attributed) -> Option<Asked> {
        Some(Asked { seen: tree.trace()?.asked.len(), by_instruction: Vec::new() })
    }

    /// What has been read since the last note was for the instructions up to `address`.
    #[cold]
    fn note(&mut self, tree: &dyn Attributed, address: u32) {
        let Some(trace) = tree.trace() else { return };
        self.by_instruction.resize(address as usize, trace.asked[self.seen..].to_vec());
        self.seen = trace.asked.len();
    }
}
