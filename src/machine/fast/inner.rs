//! The inner loop, where a program spends its time.

use std::slice::Iter;

use super::memory::{Memory, Outside};
use super::op::{Op, Slot, Sum, Target, Test};
use super::pause::Pause;
use crate::machine::Operation::{Add, Divide, Modulo, Multiply, Subtract};
use crate::machine::Problem;
use crate::machine::arithmetic::truncate;

pub struct Registers {
    pub bases: [usize; 256],
    /// For each call in progress, how many instructions follow it, and the base that it replaced.
    pub calls: Vec<(usize, usize)>,
    /// The next instruction; after a pause, the one that caused it.
    pub next: usize,
    /// The highest cell that a frame may reach before the store must grow.
    pub room: usize,
    pub steps_left: u64,
}

/// Runs until something unusual is needed.
#[inline(never)]
pub fn run(ops: &[Op], cells: &mut [i64], registers: &mut Registers) -> Pause {
    let Registers { bases, calls, next, room, steps_left } = registers;
    let mut core = Core {
        ops,
        rest: ops[*next..].iter(),
        m: Memory { cells, bases },
        calls,
        room,
        steps_left,
    };
    let pause = loop {
        if let Err(pause) = core.step() {
            break pause;
        }
    };
    *next = ops.len() - core.rest.len() - 1;
    pause
}

struct Core<'a> {
    ops: &'a [Op],
    /// The program counter, as the instructions from there on. Fetching is then only an addition.
    rest: Iter<'a, Op>,
    m: Memory<'a>,
    calls: &'a mut Vec<(usize, usize)>,
    room: &'a usize,
    steps_left: &'a mut u64,
}

impl Core<'_> {
    #[inline(always)]
    fn step(&mut self) -> Result<(), Pause> {
        let m = &mut self.m;
        match *self.rest.next().ok_or(Outside)? {
            Op::Move { to, from } => m.set(to, m.get(from)?)?,
            Op::Address { to, of } => m.set(to, m.address(of) as i64)?,
            Op::Load { to, pointer } => m.set(to, m.load(m.pointer(pointer)?)?)?,
            Op::Store { pointer, from } => m.store(m.pointer(pointer)?, m.get(from)?)?,
            Op::ElementAddress { to, ref element } => m.set(to, m.element(element)? as i64)?,
            Op::LoadElement { to, ref element } => m.set(to, m.load(m.element(element)?)?)?,
            Op::StoreElement { from, ref element } => m.store(m.element(element)?, m.get(from)?)?,
            Op::Fetch { to, pointer, count } => {
                m.copy(m.pointer(pointer)?, m.reserve(to, count, *self.room)?, count)?
            }
            Op::Assign { pointer, from, count } => {
                m.copy(m.address(from), m.pointer(pointer)?, count)?
            }

            Op::Add(sum) => m.integers(sum, Add)?,
            Op::AddSmall(sum) => m.integers(sum, Add)?,
            Op::Subtract(sum) => m.integers(sum, Subtract)?,
            Op::SubtractSmall(sum) => m.integers(sum, Subtract)?,
            Op::Multiply(sum) => m.integers(sum, Multiply)?,
            Op::Divide(sum) => m.integers(sum, Divide)?,
            Op::Modulo(sum) => m.integers(sum, Modulo)?,
            Op::Compute(sum, operation) => m.integers(sum, operation)?,
            Op::AddReal(sum) => m.reals(sum, Add)?,
            Op::SubtractReal(sum) => m.reals(sum, Subtract)?,
            Op::MultiplyReal(sum) => m.reals(sum, Multiply)?,
            Op::DivideReal(sum) => m.reals(sum, Divide)?,
            Op::MultiplyAdd { product: Sum { to: place, a, b }, addend, to } => {
                let product = Multiply.apply(m.get(a)?, m.get(b)?)?;
                m.set(place, product)?;
                // A sum that fails is left to the addition itself, which knows how to report it.
                if let Some(sum) = product.checked_add(m.get(addend)?) {
                    m.set(to, sum)?;
                    self.rest.next();
                }
            }
            Op::MultiplyAddReal { product: Sum { to: place, a, b }, addend, to } => {
                let product = Multiply.apply_to_reals(m.real(a)?, m.real(b)?)?;
                m.set_real(place, product)?;
                let sum = product + m.real(addend)?;
                if sum.is_finite() {
                    m.set_real(to, sum)?;
                    self.rest.next();
                }
            }
            Op::LessReal(Sum { to, a, b }, holds) => {
                m.set(to, ((m.real(a)? < m.real(b)?) == holds).into())?
            }
            Op::CompareReal(Sum { to, a, b }, test) => {
                m.set(to, test.compare_reals(m.real(a)?, m.real(b)?).into())?
            }
            Op::NegateReal { to, from } => m.set_real(to, -m.real(from)?)?,
            Op::Truncate { to, from } => m.set(to, truncate(m.real(from)?)?)?,
            Op::Float { to, from } => m.set_real(to, m.get(from)? as f64)?,
            Op::Within { to, from, lower, upper } => {
                m.set(to, (m.get(lower)?..=m.get(upper)?).contains(&m.get(from)?).into())?
            }

            Op::Jump(target) => self.jump(target as usize)?,
            Op::IfLess(t) => self.branch(|m| Ok(m.get(t.a)? < m.get(t.b)?), t)?,
            Op::IfLessSmall(t) => self.branch(|m| Ok(m.get(t.a)? < m.get(t.b)?), t)?,
            Op::IfEqual(t) => self.branch(|m| Ok(m.get(t.a)? == m.get(t.b)?), t)?,
            Op::IfEqualSmall(t) => self.branch(|m| Ok(m.get(t.a)? == m.get(t.b)?), t)?,
            Op::IfLessReal(t) => self.branch(|m| Ok(m.real(t.a)? < m.real(t.b)?), t)?,
            Op::StepIfLess(t, by) => self.branch(|m| Ok(m.increase(t.a, by)? < m.get(t.b)?), t)?,
            Op::StepIfLessSmall(t, by) => {
                self.branch(|m| Ok(m.increase(t.a, by)? < m.get(t.b)?), t)?
            }
            Op::SmallStepIfLess(t, by) => {
                self.branch(|m| Ok(m.increase(t.a, by)? < m.get(t.b)?), t)?
            }
            Op::SmallStepIfLessSmall(t, by) => {
                self.branch(|m| Ok(m.increase(t.a, by)? < m.get(t.b)?), t)?
            }
            Op::StepIfAbove(t, by) => self.branch(|m| Ok(m.increase(t.b, by)? > m.get(t.a)?), t)?,
            Op::SmallStepIfAbove(t, by) => {
                self.branch(|m| Ok(m.increase(t.b, by)? > m.get(t.a)?), t)?
            }
            Op::IfElement { ref element, yes, no } => {
                let value = m.load(m.element(element)?)?;
                self.choose(value != 0, yes, no)?;
            }

            Op::Call { frame, level, target } => {
                self.call(frame, level)?;
                self.jump(target as usize)?;
            }
            Op::CallAndEnter { frame, level, target, first, count } => {
                let first = self.call(frame, level)? + first as usize;
                // If the store must grow, that is left to the `Enter` itself.
                let fits = first + count as usize <= *self.room;
                if fits {
                    self.m.clear(first, count)?;
                }
                self.choose(fits, target + 1, target)?;
            }
            Op::Enter { first, count } => m.clear(m.reserve(first, count, *self.room)?, count)?,
            Op::Return { level } => {
                let (left, base) = self.calls.pop().ok_or(Pause::Halted)?;
                m.bases[level as usize] = base;
                self.jump(self.ops.len() - left)?;
            }
            Op::Halt => return Err(Pause::Halted),

            Op::Write(..)
            | Op::Read(..)
            | Op::Get(_)
            | Op::GetChar(_)
            | Op::Eof(_)
            | Op::Put(..)
            | Op::PutChar(..)
            | Op::PutText(_) => {
                return Err(Pause::Console);
            }
            Op::Charge(cost) => {
                *self.steps_left =
                    self.steps_left.checked_sub(cost.into()).ok_or(Pause::LastBlock)?
            }
            Op::Exhausted => return Err(Problem::Steps(0).into()),
        }
        Ok(())
    }

    #[inline(always)]
    fn jump(&mut self, target: usize) -> Result<(), Outside> {
        self.rest = self.ops.get(target..).ok_or(Outside)?.iter();
        Ok(())
    }

    #[inline(always)]
    fn branch<B>(
        &mut self,
        condition: impl FnOnce(&mut Memory) -> Result<bool, Pause>,
        test: Test<B>,
    ) -> Result<(), Pause> {
        let holds = condition(&mut self.m)?;
        Ok(self.choose(holds, test.yes, test.no)?)
    }

    #[inline(always)]
    fn choose(&mut self, condition: bool, yes: Target, no: Target) -> Result<(), Outside> {
        if condition {
            return self.jump(yes as usize);
        }
        // This keeps the choice a branch, which the processor predicts. As a conditional move, it
        // would make every later instruction wait for the comparison.
        std::hint::black_box(());
        self.jump(no as usize)
    }

    /// Starts a frame, and returns its base.
    #[inline(always)]
    fn call(&mut self, frame: Slot, level: u8) -> Result<usize, Pause> {
        // Growing can fail, and so it is not left to `push`.
        if self.calls.len() == self.calls.capacity() {
            return Err(Pause::NeedsCalls);
        }
        let base = self.m.address(frame);
        self.calls
            .push((self.rest.len(), std::mem::replace(&mut self.m.bases[level as usize], base)));
        Ok(base)
    }
}
