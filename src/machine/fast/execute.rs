//! Runs the register form, and does for its inner loop all that is rare: growth, I/O and errors.

use super::inner::{self, Registers};
use super::memory::Memory;
use super::op::Op;
use super::pause::Pause;
use super::translate::Translated;
use crate::machine::store::MARK_SIZE;
use crate::machine::{Address, Console, Options, Problem, Program, Stop, TypeCode};
use crate::memory;

/// The cells that are made ready at a time.
const STRIDE: usize = 1 << 14;

struct Machine {
    /// The constants, then the stack.
    cells: Vec<i64>,
    registers: Registers,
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
        let result = match inner::run(&code.ops, &mut machine.cells, &mut machine.registers) {
            Pause::Halted => return Ok(()),
            Pause::NeedsRoom(top) => machine.grow(top, stack, code.margin, options.max_store),
            Pause::NeedsCalls => machine.grow_calls(stack),
            Pause::Console => {
                machine.input_or_output(code.ops[machine.registers.next], program, console)
            }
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
        (problem, _) => (problem, code.origins[machine.registers.next]),
    };
    let calls =
        machine.registers.calls.iter().map(|&(left, _)| code.origins[code.ops.len() - left - 1]);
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
        Machine {
            cells,
            registers: Registers {
                bases,
                calls: Vec::new(),
                next: code.start as usize,
                room: 0,
                steps_left,
            },
        }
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
        self.registers.room = (top + STRIDE).min(limit);
        let more = (self.registers.room + 1 + margin).saturating_sub(self.cells.len());
        if !memory::reserve(&mut self.cells, more) {
            return Err(Problem::Memory(top - stack));
        }
        self.cells.resize(self.cells.len() + more, 0);
        Ok(())
    }

    fn grow_calls(&mut self, stack: usize) -> Result<(), Problem> {
        let fits = memory::reserve(&mut self.registers.calls, 1);
        fits.then_some(()).ok_or(Problem::Memory(self.cells.len() - stack))
    }

    /// Lets the block run just as far as the steps that are left would take the stepper.
    fn cut_block_short(&mut self, code: &mut Translated) -> Address {
        let stop = code.origins[self.registers.next] + self.registers.steps_left as Address;
        self.registers.next += 1;
        let too_late = |&at: &usize| code.origins[at] >= stop;
        let at =
            (self.registers.next..code.ops.len()).find(too_late).unwrap_or(self.registers.next);
        code.ops[at] = Op::Exhausted;
        stop
    }

    fn input_or_output(
        &mut self,
        op: Op,
        program: &Program,
        console: &mut Console,
    ) -> Result<(), Problem> {
        let mut m = Memory { cells: &mut self.cells, bases: &mut self.registers.bases };
        let text = |number: u32| &*program.texts[number as usize];
        let stored = match op {
            Op::Read(to, TypeCode::Integer) => m.set(to, console.read_integer()?),
            Op::Read(to, TypeCode::Real) => m.set_real(to, console.read_real()?),
            Op::Read(to, TypeCode::Boolean) => m.set(to, console.read_boolean()?.into()),
            Op::Get(to) => m.set(to, console.get()?),
            Op::GetChar(to) => m.set(to, console.get_char()?),
            Op::Eof(to) => m.set(to, console.at_end()?.into()),
            Op::Write(from, TypeCode::Real) => Ok(console.write_real(m.real(from)?)?),
            Op::Write(from, _) => Ok(console.write_integer(m.get(from)?)?),
            Op::Put(from, TypeCode::Integer, end) => Ok(console.put(m.get(from)?, text(end))?),
            Op::Put(from, TypeCode::Real, end) => Ok(console.put_real(m.real(from)?, text(end))?),
            Op::Put(from, TypeCode::Boolean, end) => Ok(console.put(m.get(from)? != 0, text(end))?),
            Op::PutChar(from, end) => Ok(console.put_char(m.get(from)?, text(end))?),
            Op::PutText(number) => Ok(console.put(text(number), "")?),
            _ => Ok(()),
        };
        stored?;
        self.registers.next += 1;
        Ok(())
    }
}
