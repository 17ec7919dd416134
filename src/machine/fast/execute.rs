//! Runs the register form. Cells are plain 64-bit words: `verify` has done the work of the tags.

use super::op::{Element, Op, Slot, Sum, Target, Test};
use super::translate::Translated;
use crate::machine::arithmetic::{add_reals, multiply_reals};
use crate::machine::store::MARK_SIZE;
use crate::machine::{Address, Console, Operation, Options, Problem, Program, Stop, Type};

/// Why the inner loop hands back control.
enum Pause {
    Halted,
    /// The instruction needs the store to reach this cell.
    NeedsRoom(usize),
    /// The block costs more steps than are left.
    LastBlock,
    /// The instruction does input or output.
    Console,
    Failed(Box<Problem>),
}

impl From<Problem> for Pause {
    #[cold]
    fn from(problem: Problem) -> Pause {
        Pause::Failed(Box::new(problem))
    }
}

struct Machine {
    /// The constants, then the stack.
    cells: Vec<i64>,
    bases: [usize; 256],
    /// For each call in progress, where it returns to and the base that it has replaced.
    calls: Vec<(usize, usize)>,
    next: usize,
    /// The highest cell that a frame may reach before the store must grow.
    room: usize,
    steps_left: u64,
}

pub fn execute(
    mut code: Translated,
    program: &Program,
    options: Options,
    console: &mut Console,
) -> Result<(), Stop> {
    let stack = code.constants.len();
    let mut machine = Machine::new(&code, options);
    // Once the last block is reached: the address of the first step too many.
    let mut last_step = None;
    let problem = loop {
        let result = match machine.run(&code.ops) {
            Pause::Halted => return Ok(()),
            Pause::NeedsRoom(top) => machine.grow(top, stack, code.margin, options.max_store),
            Pause::Console => machine.input_or_output(code.ops[machine.next], program, console),
            Pause::LastBlock => {
                last_step = Some(machine.cut_block_short(&mut code));
                Ok(())
            }
            Pause::Failed(problem) => Err(*problem),
        };
        if let Err(problem) = result {
            break problem;
        }
    };
    let (problem, address) = match (problem, last_step) {
        (Problem::Steps(_), Some(address)) => {
            (Problem::Steps(options.max_steps.unwrap_or(0)), address)
        }
        (problem, _) => (problem, code.origins[machine.next]),
    };
    let calls = machine.calls.iter().map(|&(back, _)| code.origins[back - 1]).collect();
    Err(Stop::new(problem, address, calls, program))
}

impl Machine {
    fn new(code: &Translated, options: Options) -> Machine {
        let stack = code.constants.len();
        let mut cells = code.constants.clone();
        cells.resize(stack + 1 + MARK_SIZE + code.margin, 0);
        let mut bases = [0; 256];
        bases[1] = stack + 1;
        let steps_left = options.max_steps.unwrap_or(0);
        Machine { cells, bases, calls: Vec::new(), next: code.start as usize, room: 0, steps_left }
    }

    /// Makes room up to the cell `top`. The stepper's cell 0 is at `stack`.
    fn grow(
        &mut self,
        top: usize,
        stack: usize,
        margin: usize,
        max_store: u64,
    ) -> Result<(), Problem> {
        let limit = stack.saturating_add(usize::try_from(max_store).unwrap_or(usize::MAX));
        if top > limit {
            return Err(Problem::Stack(max_store));
        }
        self.room = (2 * self.room).max(top + 1024).min(limit);
        let more = (self.room + 1 + margin).saturating_sub(self.cells.len());
        self.cells.try_reserve_exact(more).map_err(|_| Problem::Stack((top - stack) as u64))?;
        self.cells.resize(self.cells.len() + more, 0);
        Ok(())
    }

    /// Lets the block run just as far as the steps that are left would take the stepper.
    fn cut_block_short(&mut self, code: &mut Translated) -> Address {
        let stop = code.origins[self.next] + self.steps_left as Address;
        self.next += 1;
        let too_late = |&at: &usize| code.origins[at] >= stop;
        let at = (self.next..code.ops.len()).find(too_late).unwrap_or(self.next);
        code.ops[at] = Op::Exhausted;
        stop
    }

    fn input_or_output(
        &mut self,
        op: Op,
        program: &Program,
        console: &mut Console,
    ) -> Result<(), Problem> {
        let mut m = Memory { cells: &mut self.cells, bases: &mut self.bases };
        let stored = match op {
            Op::Read(to, Type::Integer) => m.set(to, console.read_integer()?),
            Op::Read(to, Type::Real) => m.set(to, console.read_real()?.to_bits() as i64),
            Op::Read(to, Type::Boolean) => m.set(to, console.read_boolean()?.into()),
            Op::Get(to, format) => m.set(to, console.get(format)?),
            Op::Eof(to) => m.set(to, console.at_end()?.into()),
            Op::Write(from, Type::Real) => Ok(console.write_real(m.real(from)?)?),
            Op::Write(from, _) => Ok(console.write_integer(m.get(from)?)?),
            Op::Put(from, format, end) => Ok(console.put(format, m.get(from)?, end)?),
            Op::PutText(text, end) => Ok(console.put_text(&program.texts[text as usize], end)?),
            _ => Ok(()),
        };
        stored?;
        self.next += 1;
        Ok(())
    }

    /// Runs until something unusual is needed, and leaves `next` at the instruction that needs it.
    #[inline(never)]
    fn run(&mut self, ops: &[Op]) -> Pause {
        let mut m = Memory { cells: &mut self.cells, bases: &mut self.bases };
        let mut pc = self.next;
        let pause = loop {
            match step(&ops[pc], pc + 1, &mut m, &mut self.calls, self.room, &mut self.steps_left) {
                Ok(next) => pc = next,
                Err(pause) => break pause,
            }
        };
        self.next = pc;
        pause
    }
}

/// Executes one instruction, and tells which is next.
#[inline(always)]
fn step(
    op: &Op,
    next: usize,
    m: &mut Memory,
    calls: &mut Vec<(usize, usize)>,
    room: usize,
    steps_left: &mut u64,
) -> Result<usize, Pause> {
    match *op {
        Op::Move { to, from } => m.set(to, m.get(from)?)?,
        Op::Address { to, of } => m.set(to, m.address(of) as i64)?,
        Op::Load { to, pointer } => m.set(to, m.load(m.get(pointer)? as usize)?)?,
        Op::Store { pointer, from } => m.store(m.get(pointer)? as usize, m.get(from)?)?,
        Op::ElementAddress { to, ref element } => m.set(to, m.element(element)? as i64)?,
        Op::LoadElement { to, ref element } => m.set(to, m.load(m.element(element)?)?)?,
        Op::StoreElement { from, ref element } => m.store(m.element(element)?, m.get(from)?)?,
        Op::Fetch { to, pointer, count } => {
            m.copy(m.get(pointer)? as usize, m.reserve(to, count, room)?, count)?
        }
        Op::Assign { pointer, from, count } => {
            m.copy(m.address(from), m.get(pointer)? as usize, count)?
        }

        Op::Add(sum) => m.integers(sum, Operation::Add)?,
        Op::Subtract(sum) => m.integers(sum, Operation::Subtract)?,
        Op::Multiply(sum) => m.integers(sum, Operation::Multiply)?,
        Op::Divide(sum) => m.integers(sum, Operation::Divide)?,
        Op::Modulo(sum) => m.integers(sum, Operation::Modulo)?,
        Op::Compute(sum, operation) => m.integers(sum, operation)?,
        Op::AddReal(Sum { to, a, b }) => {
            m.set(to, add_reals(m.real(a)?, m.real(b)?)?.to_bits() as i64)?
        }
        Op::MultiplyReal(Sum { to, a, b }) => {
            m.set(to, multiply_reals(m.real(a)?, m.real(b)?)?.to_bits() as i64)?
        }
        Op::LessReal(Sum { to, a, b }, holds) => {
            m.set(to, ((m.real(a)? < m.real(b)?) == holds).into())?
        }
        Op::Float { to, from } => m.set(to, (m.get(from)? as f64).to_bits() as i64)?,
        Op::Within { to, from, lower, upper } => {
            m.set(to, (lower..=upper).contains(&m.get(from)?).into())?
        }

        Op::Jump(target) => return Ok(target as usize),
        Op::IfLess(Test { a, b, yes, no }) => return Ok(choose(m.get(a)? < m.get(b)?, yes, no)),
        Op::IfEqual(Test { a, b, yes, no }) => return Ok(choose(m.get(a)? == m.get(b)?, yes, no)),
        Op::IfLessReal(Test { a, b, yes, no }) => {
            return Ok(choose(m.real(a)? < m.real(b)?, yes, no));
        }
        Op::IfElement { ref element, yes, no } => {
            return Ok(choose(m.load(m.element(element)?)? != 0, yes, no));
        }
        Op::StepIfLess(Test { a, b, yes, no }, by) => {
            return Ok(choose(m.increase(a, by)? < m.get(b)?, yes, no));
        }
        Op::StepIfAbove(Test { a, b, yes, no }, by) => {
            return Ok(choose(m.increase(b, by)? > m.get(a)?, yes, no));
        }

        Op::Call { frame, level, target } => {
            let base = m.address(frame);
            calls.push((next, std::mem::replace(&mut m.bases[level as usize], base)));
            return Ok(target as usize);
        }
        Op::Enter { first, count } => m.clear(m.reserve(first, count, room)?, count)?,
        Op::Return { level } => {
            let (back, base) = calls.pop().ok_or(Pause::Halted)?;
            m.bases[level as usize] = base;
            return Ok(back);
        }
        Op::Halt => return Err(Pause::Halted),

        Op::Write(..) | Op::Read(..) | Op::Get(..) | Op::Eof(_) | Op::Put(..) | Op::PutText(..) => {
            return Err(Pause::Console);
        }
        Op::Charge(cost) => {
            *steps_left = steps_left.checked_sub(cost.into()).ok_or(Pause::LastBlock)?
        }
        Op::Exhausted => return Err(Problem::Steps(0).into()),
    }
    Ok(next)
}

#[inline(always)]
fn choose(condition: bool, yes: Target, no: Target) -> usize {
    if condition {
        return yes as usize;
    }
    // This keeps the choice a branch, which the processor predicts. As a conditional move, it
    // would make every later instruction wait for the comparison.
    std::hint::black_box(());
    no as usize
}

struct Memory<'a> {
    cells: &'a mut [i64],
    bases: &'a mut [usize; 256],
}

/// An address outside the store. Only a compiler whose rules are wrong produces one.
struct Outside;

impl From<Outside> for Problem {
    #[cold]
    fn from(_: Outside) -> Problem {
        Problem::Code("an address is outside the stack".to_owned())
    }
}

impl From<Outside> for Pause {
    #[cold]
    fn from(outside: Outside) -> Pause {
        Problem::from(outside).into()
    }
}

impl Memory<'_> {
    #[inline(always)]
    fn address(&self, slot: Slot) -> usize {
        self.bases[slot.base as usize].wrapping_add_signed(slot.offset as isize)
    }

    #[inline(always)]
    fn load(&self, address: usize) -> Result<i64, Outside> {
        self.cells.get(address).copied().ok_or(Outside)
    }

    #[inline(always)]
    fn store(&mut self, address: usize, value: i64) -> Result<(), Outside> {
        *self.cells.get_mut(address).ok_or(Outside)? = value;
        Ok(())
    }

    #[inline(always)]
    fn get(&self, slot: Slot) -> Result<i64, Outside> {
        self.load(self.address(slot))
    }

    #[inline(always)]
    fn real(&self, slot: Slot) -> Result<f64, Outside> {
        Ok(f64::from_bits(self.get(slot)? as u64))
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, value: i64) -> Result<(), Outside> {
        self.store(self.address(slot), value)
    }

    #[inline(always)]
    fn integers(&mut self, Sum { to, a, b }: Sum, operation: Operation) -> Result<(), Pause> {
        Ok(self.set(to, operation.apply(self.get(a)?, self.get(b)?)?)?)
    }

    #[inline(always)]
    fn increase(&mut self, slot: Slot, by: Slot) -> Result<i64, Pause> {
        let address = self.address(slot);
        let value = Operation::Add.apply(self.load(address)?, self.get(by)?)?;
        self.store(address, value)?;
        Ok(value)
    }

    #[inline(always)]
    fn element(&self, element: &Element) -> Result<usize, Pause> {
        let (index, lower) = (self.get(element.index)?, element.lower);
        // One comparison does for both bounds: below the lower one, the difference wraps round.
        let steps = index.wrapping_sub(lower) as u64;
        if steps > u64::from(element.last) {
            return Err(
                Problem::Range { index, lower, upper: lower + i64::from(element.last) }.into()
            );
        }
        let first = if element.indirect {
            self.get(element.array)? as usize
        } else {
            self.address(element.array)
        };
        Ok(first.wrapping_add(steps as usize * element.size as usize))
    }

    /// The address of `first`, if there is room for `count` cells from there.
    #[inline(always)]
    fn reserve(&self, first: Slot, count: u32, room: usize) -> Result<usize, Pause> {
        let first = self.address(first);
        let top = first + count as usize - 1;
        if top > room { Err(Pause::NeedsRoom(top)) } else { Ok(first) }
    }

    #[inline(always)]
    fn clear(&mut self, first: usize, count: u32) -> Result<(), Outside> {
        // The cells above a frame are free, and a fixed few are cleared without calling `memset`.
        const FEW: usize = 4;
        match count as usize {
            ..=FEW => self.cells.get_mut(first..first + FEW).ok_or(Outside)?.fill(0),
            count => self.cells.get_mut(first..first + count).ok_or(Outside)?.fill(0),
        }
        Ok(())
    }

    #[inline(always)]
    fn copy(&mut self, from: usize, to: usize, count: u32) -> Result<(), Outside> {
        let fits = |first: usize| {
            first.checked_add(count as usize).is_some_and(|end| end <= self.cells.len())
        };
        (fits(from) && fits(to))
            .then(|| self.cells.copy_within(from..from + count as usize, to))
            .ok_or(Outside)
    }
}
