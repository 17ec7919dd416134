//! The inner loop. It keeps its state in locals, and pauses for whatever is rare or slow.

use super::instruction::{Instr, Line, MATCHED_FIELDS, Move, Reg};
use super::store::{self, Word};
use super::{Frame, Machine};

/// The registers that a call can reach. The stack always has this many above the last call's base.
pub const WINDOW: usize = Reg::MAX as usize + 1 + MATCHED_FIELDS;

type Registers = [Word; WINDOW];

/// Why the instruction at `pc` has not been done.
pub enum Pause {
    Serve(u32),
    Overflow,
    DivisionByZero,
    /// There is no room for a term with this many fields.
    Terms(usize),
    /// There is no room, or no step left, for a call whose registers begin here.
    Call(usize),
}

impl Machine<'_> {
    pub(super) fn execute(&mut self) -> Pause {
        let (code, stack) = (&self.image.code[..], &mut self.stack[..]);
        let (frames, terms) = (&mut self.frames[..], &mut self.terms[..]);
        let (mut pc, mut base, mut depth) = (self.pc, self.base, self.depth);
        let (mut top, mut steps) = (self.top, self.steps_left);
        let last_base = stack.len() - WINDOW;
        let mut r = window(stack, base);
        let pause = loop {
            let Line { instr, otherwise } = &code[pc];
            macro_rules! compute {
                ($to:ident = $left:ident $method:ident $right:ident) => {
                    match r[at($left)].$method(r[at($right)]) {
                        Some(result) => r[at($to)] = result,
                        None if r[at($right)] == 0 => break Pause::DivisionByZero,
                        None => break Pause::Overflow,
                    }
                };
            }
            macro_rules! require {
                ($condition:expr) => {
                    if !$condition {
                        pc = *otherwise as usize;
                        continue;
                    }
                };
            }
            match *instr {
                Instr::Const { to, value } => r[at(to)] = value,
                Instr::Move(ref moves) => moves.iter().for_each(|it| copy(r, it)),
                Instr::Add { to, left, right } => compute!(to = left checked_add right),
                Instr::Subtract { to, left, right } => compute!(to = left checked_sub right),
                Instr::Multiply { to, left, right } => compute!(to = left checked_mul right),
                Instr::Divide { to, left, right } => compute!(to = left checked_div right),
                Instr::Build { to, functor, from, count } => {
                    // `Match` reads a fixed number of words, also of the last term.
                    let Some(room) = terms.get_mut(top..top + at(count) + MATCHED_FIELDS) else {
                        break Pause::Terms(at(count));
                    };
                    (0..count).for_each(|field| room[at(field)] = r[at(from.wrapping_add(field))]);
                    r[at(to)] = store::term(functor, top);
                    top += at(count);
                }
                Instr::Is { term, functor } => require!(store::functor(r[at(term)]) == functor),
                Instr::Match { term, functor, to } => {
                    require!(store::functor(r[at(term)]) == functor);
                    let fields = store::address(r[at(term)]);
                    r[at(to)..][..MATCHED_FIELDS]
                        .copy_from_slice(&terms[fields..fields + MATCHED_FIELDS]);
                }
                Instr::Unpack { term, to, count } => {
                    let fields = store::address(r[at(term)]);
                    r[at(to)..][..at(count)].copy_from_slice(&terms[fields..][..at(count)]);
                }
                Instr::Test { relation, left, right } => {
                    require!(relation.holds(r[at(left)].cmp(&r[at(right)])))
                }
                Instr::Jump => require!(false),
                Instr::Call { target, base: offset, ref moves } => {
                    let callee = base + at(offset);
                    if depth >= frames.len() || callee > last_base || steps == 0 {
                        break Pause::Call(callee);
                    }
                    moves.iter().for_each(|it| copy(r, it));
                    frames[depth] = Frame { site: pc as u32, base: base as u32 };
                    (pc, base, depth, steps) = (target as usize, callee, depth + 1, steps - 1);
                    r = window(stack, base);
                    continue;
                }
                Instr::Return(ref result) => {
                    copy(r, result);
                    depth -= 1;
                    (pc, base) = (frames[depth].site as usize, frames[depth].base as usize);
                    r = window(stack, base);
                }
                Instr::Fail => {
                    depth -= 1;
                    let caller = frames[depth];
                    (pc, base) =
                        (code[caller.site as usize].otherwise as usize, caller.base as usize);
                    r = window(stack, base);
                    continue;
                }
                Instr::Serve(service) => break Pause::Serve(service),
            }
            pc += 1;
        };
        (self.pc, self.base, self.depth) = (pc, base, depth);
        (self.top, self.steps_left) = (top, steps);
        pause
    }
}

#[inline(always)]
fn window(stack: &mut [Word], base: usize) -> &mut Registers {
    (&mut stack[base..base + WINDOW]).try_into().expect("the slice has this length")
}

#[inline(always)]
fn at(register: Reg) -> usize {
    register.into()
}

#[inline(always)]
fn copy(registers: &mut Registers, &(to, from): &Move) {
    registers[at(to)] = registers[at(from)];
}
