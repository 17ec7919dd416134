//! Maps the report's stack code onto the machine, instruction for instruction.

use super::ops::Op;
use crate::Seq;
use crate::lang::common::Symbol;
use crate::machine::{Address, Cell, Instr, Program, Routine, Variable};

/// `ops[0]` is not part of the program.
pub fn assemble(ops: &[Op]) -> Program {
    let mut texts = Vec::new();
    // The function that the code has reached, by its number of parameters.
    let mut function = None;
    let code = ops.iter().map(|op| {
        if let Op::Enter(parameters) = *op {
            function = Some(parameters);
        }
        instruction(op, function, ops, &mut texts)
    });
    Program { code: code.collect(), start: 1, texts }
}

fn instruction(op: &Op, function: Option<u32>, ops: &[Op], texts: &mut Vec<String>) -> Instr {
    // Functions do not nest, so the main program's frame is one static link from any of them.
    let (main, arguments) = (u32::from(function.is_some()), function.unwrap_or(0));
    let end = |last: bool| if last { '\n' } else { ' ' };
    match *op {
        Op::Lit(value) => Instr::Ldc(Cell::Int(value)),
        Op::Load(slot) => Instr::Load { level: main, offset: offset(slot, 0) },
        Op::Save(slot) => Instr::Save { level: main, offset: offset(slot, 0) },
        Op::LoadLocal(slot) => Instr::Load { level: 0, offset: offset(slot, arguments) },
        Op::SaveLocal(slot) => Instr::Save { level: 0, offset: offset(slot, arguments) },
        Op::Reserve(slots) => Instr::Ent(slots),
        Op::Dup => Instr::Dup,
        Op::Pop => Instr::Pop,
        Op::Negate => Instr::Negate,
        Op::Not => Instr::Not,
        Op::Compute(operation) => Instr::Compute(operation),
        Op::Within(low, high) => Instr::Within(low, high),
        Op::Read(format) => Instr::Get(format),
        Op::Eof => Instr::Eof,
        Op::Print(format, last) => Instr::Put { format, end: end(last) },
        Op::PrintText(ref text, last) => {
            texts.push(text.to_string());
            Instr::PutText { text: texts.len() as u32 - 1, end: end(last) }
        }
        Op::Goto(target) => Instr::Jmp(target),
        Op::IfFalse(target) => Instr::Branch { when: false, target },
        Op::IfTrue(target) => Instr::Branch { when: true, target },
        Op::Call(target) => {
            Instr::Call { level: main, target, arguments: arity(target, ops), result: true }
        }
        Op::Enter(_) => Instr::Ent(0),
        Op::Return => Instr::Leave { arguments, result: true },
        Op::Stop => Instr::Ret,
    }
}

fn arity(entry: Address, ops: &[Op]) -> u32 {
    if let Some(&Op::Enter(parameters)) = ops.get(entry as usize) { parameters } else { 0 }
}

/// Where a slot is in the machine's frame: parameters lie below the three links, the rest above.
fn offset(slot: u32, parameters: u32) -> i64 {
    let number = i64::from(slot) - i64::from(parameters) - 1;
    if number < 0 { number } else { number + 3 }
}

/// A body's variables as the machine's debugging output wants them.
pub fn frame(name: Symbol, parameters: u32, slots: &Seq<Option<(Symbol, u32)>>) -> Routine {
    let variable = |(name, slot): &(Symbol, u32)| Variable::new(name, offset(*slot, parameters), 1);
    Routine { name: name.to_string(), variables: slots.iter().flatten().map(variable).collect() }
}
