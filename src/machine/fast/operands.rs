//! The operand stack as the translator imagines it, and the instructions written so far.
//!
//! A push emits nothing. It notes where the value can be found, and the instruction that pops it
//! reads it from there.

use rustc_hash::FxHashMap;

use super::op::{Op, Slot};
use crate::machine::Address;

#[derive(Clone, Copy)]
pub enum Operand {
    /// The value in a cell.
    Value(Slot),
    /// The address of a cell.
    Address(Slot),
}

#[derive(Default)]
pub struct Operands {
    pub ops: Vec<Op>,
    /// For each instruction, the stack code's address at which its errors are reported.
    pub origins: Vec<Address>,
    pub constants: Vec<i64>,
    constant_slots: FxHashMap<i64, Slot>,
    /// The address being translated.
    pub origin: Address,
    /// The base register of the current frame.
    pub level: u8,
    /// The height up to which the frame's cells really hold what the stack code has put there.
    settled: u32,
    pending: Vec<Operand>,
    /// Instructions before this one are in another block, and must not be merged with new ones.
    block_start: usize,
}

impl Operands {
    pub fn begin_block(&mut self, level: u8, height: u32) {
        self.pending.clear();
        (self.level, self.settled, self.block_start) = (level, height, self.ops.len());
    }

    pub fn emit(&mut self, op: Op) {
        self.ops.push(op);
        self.origins.push(self.origin);
    }

    pub fn constant(&mut self, value: i64) -> Slot {
        *self.constant_slots.entry(value).or_insert_with(|| {
            self.constants.push(value);
            Slot { base: 0, offset: self.constants.len() as i32 - 1 }
        })
    }

    /// The cell that the next push would fill.
    pub fn next(&self) -> Slot {
        Slot { base: self.level, offset: (self.settled + self.pending.len() as u32) as i32 }
    }

    pub fn push(&mut self, operand: Operand) {
        self.pending.push(operand);
    }

    /// Emits an instruction that computes a new top of the stack.
    pub fn compute(&mut self, op: impl FnOnce(Slot) -> Op) {
        let to = self.next();
        self.emit(op(to));
        self.push(Operand::Value(to));
    }

    pub fn pop(&mut self) -> Operand {
        self.pending.pop().unwrap_or_else(|| {
            self.settled -= 1;
            Operand::Value(self.next())
        })
    }

    /// Pops an operand as a value, working out an address if it is one.
    pub fn pop_value(&mut self) -> Slot {
        match self.pop() {
            Operand::Value(slot) => slot,
            Operand::Address(of) => {
                let to = self.next();
                self.emit(Op::Address { to, of });
                to
            }
        }
    }

    /// Pushes the value of a variable, which may be one of the pending operands.
    pub fn push_variable(&mut self, slot: Slot) {
        if slot.base == self.level && i64::from(slot.offset) >= i64::from(self.settled) {
            self.settle();
        }
        self.push(Operand::Value(slot));
    }

    /// Puts every pending operand into its own cell: before a jump, a call or a store.
    pub fn settle(&mut self) {
        for operand in std::mem::take(&mut self.pending) {
            let to = self.next();
            match operand {
                Operand::Value(from) if from == to => {}
                Operand::Value(from) => self.emit(Op::Move { to, from }),
                Operand::Address(of) => self.emit(Op::Address { to, of }),
            }
            self.settled += 1;
        }
    }

    /// Settles, and then moves the top by `cells`.
    pub fn adjust(&mut self, cells: i64) {
        self.settle();
        self.settled = (i64::from(self.settled) + cells) as u32;
    }

    /// The last instruction, if all it did was compute `popped`, which nothing else will read.
    pub fn producer(&mut self, popped: Slot) -> Option<&mut Op> {
        let is_temporary = popped.base == self.level && popped.offset >= self.next().offset;
        let last = self.ops[self.block_start..].last_mut().filter(|_| is_temporary)?;
        (last.destination().copied() == Some(popped)).then_some(last)
    }

    /// Takes back the last instruction, and returns its origin.
    pub fn retract(&mut self) -> Address {
        self.ops.pop();
        self.origins.pop().unwrap_or_default()
    }

    /// Emits an instruction that replaces one taken back, and reports errors where that one did.
    pub fn emit_for(&mut self, origin: Address, op: Op) {
        self.ops.push(op);
        self.origins.push(origin);
    }
}
