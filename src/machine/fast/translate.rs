//! Translates well-formed stack code into the register form, one instruction at a time.

use super::flow::{self, Flow, INDEXING_LENGTH};
use super::op::{Element, Op, Slot, Sum, Target, Test};
use super::operands::{Operand, Operands};
use crate::machine::store::MARK_SIZE;
use crate::machine::{Address, Cell, Instr, Operation, Program, TypeCode};

pub struct Translated {
    pub ops: Vec<Op>,
    /// For each instruction, the stack code's address at which its errors are reported.
    pub origins: Vec<Address>,
    pub constants: Vec<i64>,
    pub start: Target,
    /// The most cells that operands can take up beyond the last check of the store.
    pub margin: usize,
}

struct Translator<'a> {
    flow: &'a Flow,
    out: Operands,
    routine: usize,
    /// Whether steps are counted.
    metered: bool,
}

/// `None` if some offset or array is too large for the register form.
pub fn translate(program: &Program, flow: &Flow, metered: bool) -> Option<Translated> {
    let code = &program.code[..];
    let mut translator = Translator { flow, out: Operands::default(), routine: 0, metered };
    // Until all is translated, jumps hold the stack code's addresses.
    let mut targets = vec![0; code.len()];
    let mut address = 0;
    while address < code.len() {
        let ends =
            |&last: &usize| ends_block(code[last]) || flow.is_target.get(last + 1) != Some(&false);
        let end = (address..).find(ends)? + 1;
        targets[address] = translator.out.ops.len() as Target;
        translator.block(code, address..end)?;
        address = end;
    }
    let Operands { mut ops, origins, constants, .. } = translator.out;
    ops.iter_mut().for_each(|op| op.redirect(|address| targets[address as usize]));
    let highest = flow.states.iter().flatten().map(|state| state.height as usize).max()?;
    let margin = highest.min(MARK_SIZE * code.len()) + 2 * MARK_SIZE;
    Some(Translated { ops, origins, constants, start: targets[program.start as usize], margin })
}

fn ends_block(instr: Instr) -> bool {
    use Instr::*;
    matches!(instr, Jmp(_) | Fjp(_) | Branch { .. } | Jsr { .. } | Call { .. } | Ret | Leave { .. })
}

impl Translator<'_> {
    /// Translates a straight run of code, which is entered only at its start.
    fn block(&mut self, code: &[Instr], mut addresses: std::ops::Range<usize>) -> Option<()> {
        let Some(state) = self.flow.states[addresses.start] else { return Some(()) };
        self.routine = state.routine as usize;
        self.out.origin = addresses.start as Address;
        if self.metered {
            self.out.emit(Op::Charge(addresses.len() as u32));
        }
        self.out.begin_block(self.flow.routines[self.routine].level, state.height);
        while let Some(address) = addresses.next() {
            self.out.origin = address as Address;
            let index = flow::indexing(code, address, self.flow);
            addresses.start += index.map_or(0, |_| INDEXING_LENGTH - 1);
            self.instruction(index.unwrap_or(code[address]))?;
        }
        self.out.settle();
        Some(())
    }

    fn instruction(&mut self, instr: Instr) -> Option<()> {
        match instr {
            Instr::Nop | Instr::Ordinal => {}
            Instr::Lda { level, offset } => {
                self.out.push(Operand::Address(self.variable(level, offset)?))
            }
            Instr::Load { level, offset } => self.out.push_variable(self.variable(level, offset)?),
            Instr::Ldc(Cell::Int(value)) => self.push_constant(value),
            Instr::Ldc(Cell::Real(value)) => self.push_constant(value.to_bits() as i64),
            Instr::Ldc(Cell::Bool(value)) => self.push_constant(value.into()),
            Instr::Ldc(_) | Instr::Chk(..) | Instr::Ixa(_) => return None,
            Instr::Ldi | Instr::Fetch(1) => self.load(),
            Instr::Sti | Instr::Assign(1) => self.store(),
            Instr::Save { level, offset } => {
                let value = self.out.pop_value();
                self.store_in(self.variable(level, offset)?, value);
            }
            Instr::Fetch(count) => self.fetch(count),
            Instr::Assign(count) => self.assign(count),
            Instr::Index { lower, upper, size } => self.index(lower, upper, size)?,
            Instr::Field(offset) => self.field(offset)?,
            Instr::Pop => drop(self.out.pop()),
            Instr::Dup => {
                let top = self.out.pop();
                (0..2).for_each(|_| self.out.push(top));
            }
            Instr::Jmp(target) => self.transfer(Op::Jump(target)),
            Instr::Fjp(target) => self.branch(false, target),
            Instr::Branch { when, target } => self.branch(when, target),
            Instr::Mst(_) => self.out.adjust(MARK_SIZE as i64),
            Instr::Jsr { parameters, target } => {
                self.call(target, i64::from(parameters) + MARK_SIZE as i64)
            }
            Instr::Call { target, .. } => self.call(target, 0),
            Instr::Ent(count) => {
                self.transfer(Op::Enter { first: self.out.next(), count });
                self.out.adjust(count.into());
            }
            Instr::Ret | Instr::Leave { result: false, .. } => self.leave(),
            Instr::Leave { arguments, .. } => {
                let value = self.out.pop_value();
                self.store_in(self.variable(0, -i64::from(arguments))?, value);
                self.leave();
            }
            _ => self.computation(instr),
        }
        Some(())
    }

    /// Arithmetic, input and output.
    fn computation(&mut self, instr: Instr) {
        match instr {
            Instr::Add(ty) => self.operate(ty, Operation::Add),
            Instr::Sub => self.operate(TypeCode::Integer, Operation::Subtract),
            Instr::Mul(ty) => self.operate(ty, Operation::Multiply),
            Instr::Les(ty) => self.operate(ty, Operation::Less),
            Instr::Operate(ty, operation) => self.operate(ty, operation),
            Instr::Compute(operation) => self.operate(TypeCode::Integer, operation),
            Instr::Truth => {
                self.push_constant(0);
                self.operate(TypeCode::Integer, Operation::NotEqual);
            }
            Instr::Truncate => self.unary(|to, from| Op::Truncate { to, from }),
            Instr::Negate(TypeCode::Real) => self.unary(|to, from| Op::NegateReal { to, from }),
            Instr::Inv | Instr::Not => self.not(),
            Instr::Flt => self.unary(|to, from| Op::Float { to, from }),
            Instr::Within(lower, upper) => {
                let (lower, upper) = (self.out.constant(lower), self.out.constant(upper));
                self.unary(|to, from| Op::Within { to, from, lower, upper });
            }
            Instr::Negate(_) => {
                let a = self.out.constant(0);
                self.unary(|to, b| Op::Subtract(Sum { to, a, b }));
            }
            Instr::Rea(ty) => self.out.compute(|to| Op::Read(to, ty)),
            Instr::Get => self.out.compute(Op::Get),
            Instr::GetChar => self.out.compute(Op::GetChar),
            Instr::Eof => self.out.compute(Op::Eof),
            Instr::ReadInto => {
                self.out.compute(|to| Op::Read(to, TypeCode::Integer));
                self.store();
            }
            Instr::Wri(ty) => self.consume(|from| Op::Write(from, ty)),
            Instr::Put { ty, end } => self.consume(|from| Op::Put(from, ty, end)),
            Instr::PutChar { end } => self.consume(|from| Op::PutChar(from, end)),
            Instr::PutText(text) => self.out.emit(Op::PutText(text)),
            _ => unreachable!("`instruction` translates {instr:?}"),
        }
    }

    fn variable(&self, level: u32, offset: i64) -> Option<Slot> {
        let owner = self.flow.ancestor(self.routine, level)?;
        Some(Slot { base: self.flow.routines[owner].level, offset: offset.try_into().ok()? })
    }

    fn push_constant(&mut self, value: i64) {
        let slot = self.out.constant(value);
        self.out.push(Operand::Value(slot));
    }

    fn consume(&mut self, op: impl FnOnce(Slot) -> Op) {
        let from = self.out.pop_value();
        self.out.emit(op(from));
    }

    fn unary(&mut self, op: impl FnOnce(Slot, Slot) -> Op) {
        let from = self.out.pop_value();
        self.out.compute(|to| op(to, from));
    }

    fn operate(&mut self, ty: TypeCode, operation: Operation) {
        let (b, a) = (self.out.pop_value(), self.out.pop_value());
        self.out.compute(|to| Op::binary(ty, operation, Sum { to, a, b }));
    }

    /// Turns a comparison round where it can.
    fn not(&mut self) {
        let a = self.out.pop_value();
        match self.out.producer(a) {
            Some(Op::LessReal(_, holds)) => *holds = !*holds,
            Some(Op::Compute(_, test)) if test.is_comparison() => {
                *test = test.opposite().unwrap_or(*test)
            }
            _ => {
                let b = self.out.constant(0);
                return self.out.compute(|to| Op::Compute(Sum { to, a, b }, Operation::Equal));
            }
        }
        self.out.push(Operand::Value(a));
    }

    fn load(&mut self) {
        match self.out.pop() {
            Operand::Address(slot) => self.out.push_variable(slot),
            Operand::Value(pointer) => match self.out.producer(pointer) {
                Some(op @ &mut Op::ElementAddress { to, element }) => {
                    *op = Op::LoadElement { to, element };
                    self.out.push(Operand::Value(to));
                }
                _ => self.out.compute(|to| Op::Load { to, pointer }),
            },
        }
    }

    fn store(&mut self) {
        let from = self.out.pop_value();
        match self.out.pop() {
            Operand::Address(to) => self.store_in(to, from),
            Operand::Value(pointer) => {
                self.out.settle();
                match self.out.producer(pointer) {
                    Some(op @ &mut Op::ElementAddress { element, .. }) => {
                        *op = Op::StoreElement { from, element }
                    }
                    _ => self.out.emit(Op::Store { pointer, from }),
                }
            }
        }
    }

    /// Stores in a variable, if possible by having the value computed there in the first place.
    fn store_in(&mut self, to: Slot, from: Slot) {
        // A pending operand may stand for the variable's old value.
        self.out.settle();
        match self.out.producer(from).and_then(Op::destination) {
            Some(destination) => *destination = to,
            None if to == from => {}
            None => self.out.emit(Op::Move { to, from }),
        }
    }

    fn fetch(&mut self, count: u32) {
        let pointer = self.out.pop_value();
        self.transfer(Op::Fetch { to: self.out.next(), pointer, count });
        self.out.adjust(count.into());
    }

    fn assign(&mut self, count: u32) {
        self.out.adjust(-i64::from(count));
        let from = self.out.next();
        self.consume(|pointer| Op::Assign { pointer, from, count });
    }

    fn index(&mut self, lower: i64, upper: i64, size: u32) -> Option<()> {
        let (index, last) = (self.out.pop_value(), upper.checked_sub(lower)?.try_into().ok()?);
        let (array, indirect) = match self.out.pop() {
            Operand::Address(array) => (array, false),
            Operand::Value(pointer) => (pointer, true),
        };
        let element = Element { lower: lower.try_into().ok()?, last, size, array, indirect, index };
        self.out.compute(|to| Op::ElementAddress { to, element });
        Some(())
    }

    fn field(&mut self, offset: u32) -> Option<()> {
        match self.out.pop() {
            Operand::Address(record) => {
                let offset = record.offset.checked_add_unsigned(offset)?;
                self.out.push(Operand::Address(Slot { offset, ..record }));
            }
            pointer if offset == 0 => self.out.push(pointer),
            Operand::Value(a) => {
                let b = self.out.constant(offset.into());
                self.out.compute(|to| Op::Add(Sum { to, a, b }));
            }
        }
        Some(())
    }

    /// Emits an instruction that needs the stack as it really is.
    fn transfer(&mut self, op: Op) {
        self.out.settle();
        self.out.emit(op);
    }

    /// Joins the jump with the comparison or array access that it tests.
    fn branch(&mut self, when: bool, target: Address) {
        let next = self.out.origin + 1;
        let (yes, no) = if when { (target, next) } else { (next, target) };
        let condition = self.out.pop_value();
        let test = |Sum { a, b, .. }: Sum, holds: bool| match holds {
            true => Test { a, b, yes, no },
            false => Test { a, b, yes: no, no: yes },
        };
        let joined = match self.out.producer(condition).copied() {
            Some(Op::LessReal(sum, holds)) => Op::IfLessReal(test(sum, holds)),
            Some(Op::Compute(sum, Operation::Less)) => Op::IfLess(test(sum, true)),
            Some(Op::Compute(sum, Operation::GreaterOrEqual)) => Op::IfLess(test(sum, false)),
            Some(Op::Compute(sum, Operation::Greater)) => Op::IfLess(test(sum.swapped(), true)),
            Some(Op::Compute(sum, Operation::LessOrEqual)) => {
                Op::IfLess(test(sum.swapped(), false))
            }
            Some(Op::Compute(sum, Operation::Equal)) => Op::IfEqual(test(sum, true)),
            Some(Op::Compute(sum, Operation::NotEqual)) => Op::IfEqual(test(sum, false)),
            // The steps could run out between the access and the jump.
            Some(Op::LoadElement { element, .. }) if !self.metered => {
                let origin = self.out.retract();
                self.out.settle();
                return self.out.emit_for(origin, Op::IfElement { element, yes, no });
            }
            _ => {
                let zero = self.out.constant(0);
                return self
                    .transfer(Op::IfEqual(test(Sum { to: zero, a: condition, b: zero }, false)));
            }
        };
        self.out.retract();
        self.transfer(joined);
    }

    /// The new frame begins `below` cells under the top.
    fn call(&mut self, target: Address, below: i64) {
        self.out.adjust(-below);
        let level = self.flow.routines[self.flow.routine_at[&target]].level;
        self.out.emit(Op::Call { frame: self.out.next(), level, target });
    }

    fn leave(&mut self) {
        self.out.emit(if self.routine == 0 {
            Op::Halt
        } else {
            Op::Return { level: self.out.level }
        });
    }
}
