//! Maps the Pascal computer's code onto the machine, instruction for instruction.
//!
//! A procedure's parameters lie just below its frame. To reach those of an enclosing procedure
//! one must know their size, so the nesting is first recovered from the calls.

use rustc_hash::FxHashMap;

use super::ops::{Label, Op};
use crate::machine::{Address, Cell, Format, Instr, Program};

const LINKS: u64 = 3;

struct Assembler<'a> {
    ops: &'a [Op],
    addresses: FxHashMap<Label, Address>,
    /// For the address of each procedure that can be called, that of the procedure around it.
    parents: FxHashMap<Address, Address>,
}

pub fn assemble(ops: &[Op]) -> Program {
    let labelled = (0..).zip(ops).filter_map(|(address, op)| match *op {
        Op::DefAddr(label) | Op::Procedure(_, _, label, _) => Some((label, address)),
        _ => None,
    });
    let mut assembler =
        Assembler { ops, addresses: labelled.collect(), parents: FxHashMap::default() };
    assembler.find_parents();
    let mut procedure = 0;
    let code = (0..).zip(ops).map(|(address, &op)| {
        if let Op::Procedure(..) = op {
            procedure = address;
        }
        assembler.instruction(op, procedure)
    });
    Program::new(code.collect())
}

impl Assembler<'_> {
    /// `ProcCall(steps, label)` says that the callee is declared `steps` levels out from here.
    fn find_parents(&mut self) {
        let mut waiting = vec![0];
        while let Some(caller) = waiting.pop() {
            let body = self.ops[caller as usize..].iter();
            for &op in body.take_while(|op| !matches!(op, Op::EndProc(_) | Op::EndProg)) {
                let Op::ProcCall(steps, label) = op else { continue };
                let (callee, parent) = (self.address(label), self.ancestor(caller, steps));
                if self.parents.insert(callee, parent).is_none() {
                    waiting.push(callee);
                }
            }
        }
    }

    fn address(&self, label: Label) -> Address {
        self.addresses.get(&label).copied().unwrap_or(0)
    }

    fn ancestor(&self, procedure: Address, steps: u32) -> Address {
        (0..steps).fold(procedure, |inner, _| self.parents.get(&inner).copied().unwrap_or(0))
    }

    fn parameter_size(&self, procedure: Address) -> u32 {
        if let Op::Procedure(size, ..) = self.ops[procedure as usize] { size } else { 0 }
    }

    fn instruction(&self, op: Op, procedure: Address) -> Instr {
        let parameter = |steps, displ: u64| {
            displ as i64 - i64::from(self.parameter_size(self.ancestor(procedure, steps)))
        };
        match op {
            Op::Variable(level, displ) => Instr::Lda { level, offset: displ as i64 },
            Op::ValParam(level, displ) => Instr::Lda { level, offset: parameter(level, displ) },
            Op::VarParam(level, displ) => Instr::Load { level, offset: parameter(level, displ) },
            Op::Index((lower, upper), size, _) => Instr::Index { lower, upper, size },
            Op::Field(displ) => Instr::Field(displ as u32),
            Op::Constant(value) => Instr::Ldc(Cell::Int(value)),
            Op::Value(length) => Instr::Fetch(length as u32),
            Op::Compute(operation) => Instr::Compute(operation),
            Op::Minus => Instr::Negate,
            Op::Not => Instr::Not,
            Op::Assign(length) => Instr::Assign(length as u32),
            Op::Read => Instr::ReadInto,
            Op::Write => Instr::Put { format: Format::Integer, end: '\n' },
            Op::DefAddr(_) => Instr::Nop,
            Op::Do(label) => Instr::Branch { when: false, target: self.address(label) },
            Op::Goto(label) => Instr::Jmp(self.address(label)),
            Op::Procedure(_, size, ..) => Instr::Ent(u64::from(size).saturating_sub(LINKS) as u32),
            Op::Program(size, _) => Instr::Ent(size.saturating_sub(LINKS) as u32),
            Op::EndProc(arguments) => Instr::Leave { arguments, result: false },
            Op::EndProg => Instr::Ret,
            Op::ProcCall(level, label) => {
                let target = self.address(label);
                Instr::Call { level, target, arguments: self.parameter_size(target), result: false }
            }
        }
    }
}
