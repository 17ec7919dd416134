//! The machine's definition, one instruction at a time. Read it beside Grosch's section 3.

use super::Cell::{self, Adr, Bool, Int, Mark, Real, Undef};
use super::arithmetic::{check_range, truncate};
use super::store::{MARK_SIZE, Store, mismatch};
use super::{Address, Console, Instr, Operation, Options, Problem, Program, Stop, TypeCode, fault};
use crate::memory;

pub struct Stepper<'a> {
    pub program: &'a Program,
    /// The register PC: the next instruction. SP and AP are with the store.
    pub pc: Address,
    pub store: Store,
    pub steps: u64,
    max_steps: u64,
    /// The calls in progress with their frames, apart from the links, which bad code can spoil.
    pub calls: Vec<(Address, usize)>,
}

impl<'a> Stepper<'a> {
    pub fn new(program: &'a Program, options: Options) -> Stepper<'a> {
        let store = Store::new(options, program.code.len());
        let max_steps = options.max_steps.unwrap_or(u64::MAX);
        Stepper { program, pc: program.start, store, steps: 0, max_steps, calls: Vec::new() }
    }

    pub fn run(&mut self, console: &mut Console) -> Result<(), Stop> {
        while self.step(console)? {}
        Ok(())
    }

    /// Executes one instruction, and tells whether the program goes on: it stops when PC is 0.
    pub fn step(&mut self, console: &mut Console) -> Result<bool, Stop> {
        let address = self.pc;
        self.fetch_and_execute(console).map(|()| self.pc != 0).map_err(|problem| {
            Stop::new(problem, address, self.calls.iter().map(|call| call.0), self.program)
        })
    }

    fn fetch_and_execute(&mut self, console: &mut Console) -> Result<(), Problem> {
        if self.steps == self.max_steps {
            return Err(Problem::Steps(self.max_steps));
        }
        let instr = self.program.code[self.pc as usize];
        self.steps += 1;
        self.pc += 1;
        self.execute(instr, console)?;
        match (self.pc as usize) < self.program.code.len() {
            true => Ok(()),
            false => Err(Problem::Code(
                "execution runs past the last instruction; is a RET missing?".into(),
            )),
        }
    }

    /// ICode, in the order of the report.
    fn execute(&mut self, instr: Instr, console: &mut Console) -> Result<(), Problem> {
        let s = &mut self.store;
        let pushed = match instr {
            Instr::Lda { level, offset } => Adr(s.base(level)?.saturating_add(offset)),
            Instr::Ldc(constant) => constant,
            Instr::Ldi => s.pop_adr().and_then(|place| s.get(place))?,
            Instr::Sti => {
                let (value, place) = (s.pop()?, s.pop_adr()?);
                return s.set(place, value);
            }
            Instr::Jmp(target) => return self.jump_if(true, target),
            Instr::Fjp(target) => return s.pop_bool().and_then(|top| self.jump_if(!top, target)),
            Instr::Add(TypeCode::Real) => Real(on_reals(s, Operation::Add)?),
            Instr::Add(_) => Int(on_integers(s, Operation::Add)?),
            Instr::Sub => Int(on_integers(s, Operation::Subtract)?),
            Instr::Mul(TypeCode::Real) => Real(on_reals(s, Operation::Multiply)?),
            Instr::Mul(_) => Int(on_integers(s, Operation::Multiply)?),
            Instr::Inv => Bool(!s.pop_bool()?),
            Instr::Les(TypeCode::Integer) => Bool(on_two(s, Store::pop_int, |a, b| Ok(a < b))?),
            Instr::Les(TypeCode::Real) => Bool(on_two(s, Store::pop_real, |a, b| Ok(a < b))?),
            Instr::Les(TypeCode::Boolean) => Bool(on_two(s, Store::pop_bool, |a, b| Ok(!a && b))?),
            Instr::Ixa(size) => Adr(size.saturating_mul(s.pop_int()?).saturating_add(s.pop_adr()?)),
            Instr::Flt => Real(s.pop_int()? as f64),
            Instr::Wri(TypeCode::Integer) => return console.write_integer(s.pop_int()?),
            Instr::Wri(TypeCode::Real) => return console.write_real(s.pop_real()?),
            Instr::Wri(TypeCode::Boolean) => return console.write_integer(s.pop_bool()?.into()),
            Instr::Rea(TypeCode::Integer) => Int(console.read_integer()?),
            Instr::Rea(TypeCode::Real) => Real(console.read_real()?),
            Instr::Rea(TypeCode::Boolean) => Bool(console.read_boolean()?),
            Instr::Mst(level) => return self.mark_stack(level),
            Instr::Jsr { parameters, target } => {
                return self.jump_to_subroutine(parameters, target);
            }
            Instr::Ent(size) => return self.enter(size),
            Instr::Ret => return self.leave(0),
            Instr::Chk(lower, upper) => Int(check_range(s.pop_int()?, lower, upper)?),
            addition => return self.execute_addition(addition, console),
        };
        s.push(pushed)
    }

    /// The instructions that are not ICode's.
    fn execute_addition(&mut self, instr: Instr, console: &mut Console) -> Result<(), Problem> {
        let (s, text) = (&mut self.store, |number: u32| &*self.program.texts[number as usize]);
        let pushed = match instr {
            Instr::Dup => s.cells()[s.top(1)?],
            Instr::Pop => return s.pop().map(drop),
            Instr::Load { level, offset } => s.get(s.base(level)?.saturating_add(offset))?,
            Instr::Save { level, offset } => {
                let value = s.pop()?;
                return s.set(s.base(level)?.saturating_add(offset), value);
            }
            Instr::Fetch(1) => return self.execute(Instr::Ldi, console),
            Instr::Fetch(count) => {
                let from = s.pop_adr().and_then(|place| s.locate(place, count))?;
                return s.extend(count, |number, cells| cells[from + number]);
            }
            Instr::Assign(count) => return assign(s, count),
            Instr::Index { lower, upper, size } => {
                let steps = check_range(s.pop_int()?, lower, upper)?.saturating_sub(lower);
                Adr(steps.saturating_mul(size.into()).saturating_add(s.pop_adr()?))
            }
            Instr::Field(offset) => Adr(s.pop_adr()?.saturating_add(offset.into())),
            Instr::Operate(ty, operation) => operate(s, ty, operation)?,
            Instr::Negate(TypeCode::Real) => Real(-s.pop_real()?),
            Instr::Negate(_) => Int(Operation::Subtract.apply(0, s.pop_int()?)?),
            Instr::Truncate => Int(truncate(s.pop_real()?)?),
            Instr::Ordinal => Int(s.pop_bool()?.into()),
            Instr::Truth => Bool(s.pop_int()? != 0),
            Instr::Compute(operation) => Int(on_integers(s, operation)?),
            Instr::Not => Int((s.pop_int()? == 0).into()),
            Instr::Within(lower, upper) => Int((lower..=upper).contains(&s.pop_int()?).into()),
            Instr::Branch { when, target } => {
                return s.pop_int().and_then(|top| self.jump_if((top != 0) == when, target));
            }
            Instr::Call { level, target } => {
                return self.mark_stack(level).and_then(|()| self.jump_to_subroutine(0, target));
            }
            Instr::Leave { arguments, result } => {
                let result = if result { Some(s.pop()?) } else { None };
                self.leave(arguments)?;
                return result.map_or(Ok(()), |result| self.store.push(result));
            }
            Instr::ReadInto => {
                return s.pop_adr().and_then(|place| s.set(place, Int(console.read_integer()?)));
            }
            Instr::Get => Int(console.get()?),
            Instr::GetChar => Int(console.get_char()?),
            Instr::Eof => Int(console.at_end()?.into()),
            Instr::Put { ty, end } => {
                return match ty {
                    TypeCode::Integer => console.put(s.pop_int()?, text(end)),
                    TypeCode::Real => console.put_real(s.pop_real()?, text(end)),
                    TypeCode::Boolean => console.put(s.pop_bool()?, text(end)),
                };
            }
            Instr::PutChar { end } => return console.put_char(s.pop_int()?, text(end)),
            Instr::PutText(number) => return console.put(text(number), ""),
            _ => return Ok(()),
        };
        s.push(pushed)
    }

    fn jump_if(&mut self, condition: bool, target: Address) -> Result<(), Problem> {
        if condition {
            self.pc = target;
        }
        Ok(())
    }

    /// MST: the static link, the dynamic link, and room for the return address.
    fn mark_stack(&mut self, level: u32) -> Result<(), Problem> {
        let mark = [Adr(self.store.base(level)?), Adr(self.store.ap as i64), Mark(0)];
        mark.into_iter().try_for_each(|cell| self.store.push(cell))
    }

    /// JSR: the new frame begins at the mark below the parameters.
    fn jump_to_subroutine(&mut self, parameters: u32, target: Address) -> Result<(), Problem> {
        let frame = self.store.top(parameters.saturating_add(MARK_SIZE as u32)).ok();
        let Some(frame) = frame.filter(|&frame| matches!(self.store.cells()[frame + 2], Mark(_)))
        else {
            return Err(Problem::Code(format!(
                "no MST lies below the {parameters} cells of parameters"
            )));
        };
        if !memory::reserve(&mut self.calls, 1) {
            return Err(Problem::Memory(frame));
        }
        self.store.ap = frame;
        self.store.set(frame as i64 + 2, Mark(self.pc))?;
        self.calls.push((self.pc - 1, frame));
        self.jump_if(true, target)
    }

    /// ENT: room for the local variables.
    fn enter(&mut self, size: u32) -> Result<(), Problem> {
        let (entry, ap) =
            (fault::entry(self.calls.last().map(|call| call.0), self.program), self.store.ap);
        self.store.extend(size, |_, cells| Undef { entry, offset: (cells.len() - ap) as u32 })
    }

    /// RET: drops the frame, and `below` more cells.
    fn leave(&mut self, below: u32) -> Result<(), Problem> {
        let frame = self.store.ap;
        let sp = (frame - 1).saturating_sub(below as usize);
        match self.store.cells()[frame + 1..frame + MARK_SIZE] {
            [_, Mark(0)] => self.pc = 0,
            [Adr(caller), Mark(address)] if (1..=sp as i64 - 2).contains(&caller) => {
                (self.store.ap, self.pc) = (caller as usize, address);
                self.store.cut_to(sp);
                while self.calls.pop_if(|call| call.1 > caller as usize).is_some() {}
            }
            [link, Mark(_)] => return Err(mismatch(link, "the dynamic link")),
            _ => return Err(mismatch(self.store.cells()[frame + 2], "the return address")),
        }
        Ok(())
    }
}

/// Pops the right operand, then the left, and applies `operation`.
fn on_two<T, R>(
    store: &mut Store,
    pop: fn(&mut Store) -> Result<T, Problem>,
    operation: impl FnOnce(T, T) -> Result<R, Problem>,
) -> Result<R, Problem> {
    let right = pop(store)?;
    operation(pop(store)?, right)
}

fn on_integers(store: &mut Store, operation: Operation) -> Result<i64, Problem> {
    on_two(store, Store::pop_int, |a, b| operation.apply(a, b))
}

fn on_reals(store: &mut Store, operation: Operation) -> Result<f64, Problem> {
    on_two(store, Store::pop_real, |a, b| operation.apply_to_reals(a, b))
}

/// OPR
fn operate(store: &mut Store, ty: TypeCode, operation: Operation) -> Result<Cell, Problem> {
    Ok(match (ty, operation.is_comparison()) {
        (TypeCode::Integer, false) => Int(on_integers(store, operation)?),
        (TypeCode::Integer, true) => Bool(on_integers(store, operation)? != 0),
        (TypeCode::Real, false) => Real(on_reals(store, operation)?),
        (TypeCode::Real, true) => {
            Bool(on_two(store, Store::pop_real, |a, b| Ok(operation.compare_reals(a, b)))?)
        }
        (TypeCode::Boolean, _) => {
            Bool(on_two(store, Store::pop_bool, |a, b| operation.apply(a.into(), b.into()))? != 0)
        }
    })
}

/// Moves the top `count` cells to the address below them.
fn assign(store: &mut Store, count: u32) -> Result<(), Problem> {
    let address = store.top(count.saturating_add(1))?;
    let place = match store.cells()[address] {
        Adr(place) => store.locate(place, count)?,
        other => return Err(mismatch(other, "an address")),
    };
    store.copy(address + 1, place, count);
    store.cut_to(address - 1);
    Ok(())
}
