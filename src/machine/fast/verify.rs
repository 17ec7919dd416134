//! Proves that code can do without tags: no cell changes its type, no address leaves its variable.
//!
//! Anyone can write code, in a file or by rules, so none is taken on trust.

use super::flow::{self, Flow, INDEXING_LENGTH};
use super::places::{PlaceId, Places, of_type};
use crate::machine::TypeCode::{self, Boolean, Integer, Real};
use crate::machine::store::MARK_SIZE;
use crate::machine::{Cell, Instr, Program};

const MARK: i64 = MARK_SIZE as i64;

#[derive(Clone, Copy)]
enum Item {
    /// This many cells of the same type as the place.
    Values(PlaceId, u32),
    /// An address up to this many cells into the place.
    Pointer(PlaceId, u64),
    /// The address of a parameter that holds an address. It may only be loaded.
    Reference(PlaceId),
    Mark,
}

struct Prover<'a> {
    flow: &'a Flow,
    places: Places,
    /// For each procedure, the height of the part of its frame that is never popped.
    fixed: Vec<i64>,
    /// For each procedure, a place with the type of its result.
    results: Vec<PlaceId>,
    routine: usize,
    /// The cells below this height count as variables. `stack` has the operands above it.
    floor: i64,
    stack: Vec<Item>,
    /// How many more variables may be popped. One instruction could pop billions.
    patience: usize,
}

pub fn verify(program: &Program, flow: &Flow) -> Option<()> {
    let (code, mut places) = (&program.code[..], Places::new());
    let fixed = flow.routines.iter().map(|routine| fixed_height(code, routine)).collect();
    let results = flow.routines.iter().map(|_| places.add()).collect();
    let (stack, patience) = (Vec::new(), 4 * code.len());
    let mut prover = Prover { flow, places, fixed, results, routine: 0, floor: 0, stack, patience };
    // Callers go first, so that the kinds of a procedure's parameters are known in its body.
    let states = flow.states.iter().enumerate();
    let mut order: Vec<_> =
        states.filter_map(|(address, state)| Some(((*state)?.routine, address))).collect();
    order.sort();
    for body in order.chunk_by(|a, b| a.0 == b.0) {
        prover.procedure(code, body)?;
    }
    prover.places.check_frames(|routine, start, end| {
        let arguments = flow.routines[routine].exit.map_or(0, |exit| i64::from(exit.arguments));
        let fixed = prover.fixed[routine];
        start >= fixed || start >= MARK && end <= fixed || start >= -arguments && end <= 0
    })
}

/// The links, the parameters, and what the first ENT adds. A program may begin by jumping there.
fn fixed_height(code: &[Instr], routine: &flow::Routine) -> i64 {
    let first = match code[routine.entry as usize] {
        Instr::Jmp(target) => code[target as usize],
        first => first,
    };
    let locals = if let Instr::Ent(size) = first { size } else { 0 };
    MARK + i64::from(routine.parameters) + i64::from(locals)
}

impl Prover<'_> {
    fn procedure(&mut self, code: &[Instr], body: &[(u32, usize)]) -> Option<()> {
        self.routine = body[0].0 as usize;
        let mut next = 0;
        for &(_, address) in body {
            if address < next {
                continue;
            }
            if self.flow.is_target[address] {
                self.settle()?;
                self.floor = self.flow.states[address]?.height.into();
            }
            let index = flow::indexing(code, address, self.flow);
            self.instruction(index.unwrap_or(code[address]))?;
            next = address + if index.is_some() { INDEXING_LENGTH } else { 1 };
        }
        Some(())
    }

    fn instruction(&mut self, instr: Instr) -> Option<()> {
        let (operands, result): (&[TypeCode], Option<TypeCode>) = match instr {
            Instr::Nop | Instr::PutText(_) | Instr::Jmp(_) => (&[], None),
            Instr::Ldc(Cell::Int(_)) | Instr::Get | Instr::GetChar | Instr::Eof => {
                (&[], Some(Integer))
            }
            Instr::Ldc(Cell::Real(_)) => (&[], Some(Real)),
            Instr::Ldc(Cell::Bool(_)) => (&[], Some(Boolean)),
            Instr::Add(ty) | Instr::Mul(ty) => (&[ty, ty], Some(ty)),
            Instr::Operate(ty, operation) => (&[ty, ty], operation.result(ty)),
            Instr::Sub | Instr::Compute(_) => (&[Integer, Integer], Some(Integer)),
            Instr::Les(ty) => (&[ty, ty], Some(Boolean)),
            Instr::Negate(ty) => (&[ty], Some(ty)),
            Instr::Not | Instr::Within(..) => (&[Integer], Some(Integer)),
            Instr::Inv => (&[Boolean], Some(Boolean)),
            Instr::Flt => (&[Integer], Some(Real)),
            Instr::Truncate => (&[Real], Some(Integer)),
            Instr::Ordinal => (&[Boolean], Some(Integer)),
            Instr::Truth => (&[Integer], Some(Boolean)),
            Instr::Rea(ty) => (&[], Some(ty)),
            Instr::Wri(ty) | Instr::Put { ty, .. } => (&[ty], None),
            Instr::PutChar { .. } | Instr::Branch { .. } => (&[Integer], None),
            Instr::Fjp(_) => (&[Boolean], None),
            _ => return self.addressing(instr),
        };
        operands.iter().try_for_each(|&ty| self.pop_value(of_type(ty)))?;
        self.stack.extend(result.map(|ty| Item::Values(of_type(ty), 1)));
        if instr.target().is_some() { self.settle() } else { Some(()) }
    }

    fn addressing(&mut self, instr: Instr) -> Option<()> {
        let pushed = match instr {
            Instr::Lda { level, offset } => self.address(level, offset)?,
            Instr::Ldi => self.pop().and_then(|address| self.load(address, 1))?,
            Instr::Fetch(count) => self.pop().and_then(|address| self.load(address, count))?,
            Instr::Load { level, offset } => {
                self.variable(level, offset).and_then(|address| self.load(address, 1))?
            }
            Instr::Save { level, offset } => {
                let (value, address) = (self.pop()?, self.variable(level, offset)?);
                return self.store(address, value, 1);
            }
            Instr::Sti => return self.assign(1),
            Instr::Assign(count) => return self.assign(count),
            Instr::ReadInto => {
                self.stack.push(Item::Values(of_type(Integer), 1));
                return self.assign(1);
            }
            Instr::Index { lower, upper, size } => {
                self.pop_value(of_type(Integer))?;
                let last = u64::try_from(upper.checked_sub(lower)?).ok()?;
                self.advance(last.checked_mul(size.into())?)?
            }
            Instr::Field(offset) => self.advance(offset.into())?,
            Instr::Dup => self.pop_cell().inspect(|&top| self.stack.push(top))?,
            Instr::Pop => return self.pop_cell().map(drop),
            Instr::Mst(_) => Item::Mark,
            _ => return self.calling(instr),
        };
        self.stack.push(pushed);
        Some(())
    }

    fn calling(&mut self, instr: Instr) -> Option<()> {
        match instr {
            Instr::Ent(size) => self.settle().map(|()| self.floor += i64::from(size)),
            Instr::Jsr { parameters, target } => {
                let callee = self.flow.routine_at[&target];
                self.pass(callee, MARK, parameters)?;
                matches!(self.pop()?, Item::Mark).then(|| self.call(callee))?
            }
            Instr::Call { target, .. } => self.call(self.flow.routine_at[&target]),
            Instr::Ret | Instr::Leave { result: false, .. } => {
                self.stack.clear();
                Some(())
            }
            Instr::Leave { .. } => {
                self.pop_value(self.results[self.routine]).map(|()| self.stack.clear())
            }
            _ => None,
        }
    }

    fn call(&mut self, callee: usize) -> Option<()> {
        match self.flow.routines[callee].exit {
            Some(exit) => {
                self.pass(callee, -i64::from(exit.arguments), exit.arguments)?;
                self.stack.extend(exit.result.then_some(Item::Values(self.results[callee], 1)));
            }
            None => self.stack.clear(),
        }
        Some(())
    }

    /// Pops the cells that the callee will have from the offset `first` on.
    fn pass(&mut self, callee: usize, first: i64, mut cells: u32) -> Option<()> {
        while cells > 0 {
            let argument = self.pop()?;
            let size = if let Item::Values(_, size) = argument { size } else { 1 };
            cells = cells.checked_sub(size)?;
            let is_pointer = matches!(argument, Item::Pointer(..));
            match (argument, self.places.at(callee, first + i64::from(cells), is_pointer)) {
                (Item::Values(..), (parameter, false)) => {
                    self.store(Item::Pointer(parameter, 0), argument, size)?
                }
                (Item::Pointer(place, reach), (parameter, true)) => {
                    self.places.pass(place, reach, parameter)?
                }
                _ => return None,
            }
        }
        Some(())
    }

    /// The address of a cell that lives as long as its frame.
    fn address(&mut self, level: u32, offset: i64) -> Option<Item> {
        let owner = self.flow.ancestor(self.routine, level)?;
        (offset < self.fixed[owner]).then(|| match self.places.at(owner, offset, false) {
            (place, true) => Item::Reference(place),
            (place, false) => Item::Pointer(place, 0),
        })
    }

    /// The address for LOAD or SAVE. They keep it no longer, so it may be an operand's too.
    fn variable(&mut self, level: u32, offset: i64) -> Option<Item> {
        if level > 0 || offset < self.fixed[self.routine] {
            return self.address(level, offset);
        }
        if offset >= self.floor {
            self.settle()?;
        }
        (offset < self.floor).then(|| Item::Pointer(self.own_cell(offset), 0))
    }

    fn advance(&mut self, cells: u64) -> Option<Item> {
        let Item::Pointer(place, reach) = self.pop()? else { return None };
        Some(Item::Pointer(place, reach.checked_add(cells)?))
    }

    fn load(&mut self, address: Item, count: u32) -> Option<Item> {
        match address {
            Item::Reference(place) if count == 1 => Some(Item::Pointer(place, 0)),
            _ => Some(Item::Values(self.access(address, count)?, count)),
        }
    }

    fn assign(&mut self, count: u32) -> Option<()> {
        let (value, address) = (self.pop()?, self.pop()?);
        self.store(address, value, count)
    }

    fn store(&mut self, address: Item, value: Item, count: u32) -> Option<()> {
        let (place, Item::Values(like, size)) = (self.access(address, count)?, value) else {
            return None;
        };
        self.places.join(place, like).filter(|()| size == count)
    }

    /// Notes a load or store through the pointer.
    fn access(&mut self, pointer: Item, count: u32) -> Option<PlaceId> {
        let (Item::Pointer(place, reach), 1..) = (pointer, count) else { return None };
        self.places.extend(place, reach.checked_add(count.into())?);
        Some(place)
    }

    fn pop(&mut self) -> Option<Item> {
        self.stack.pop().or_else(|| {
            self.patience = self.patience.checked_sub(1)?;
            self.floor -= 1;
            (self.floor >= self.fixed[self.routine])
                .then(|| Item::Values(self.own_cell(self.floor), 1))
        })
    }

    fn pop_cell(&mut self) -> Option<Item> {
        self.pop().filter(|item| !matches!(item, Item::Values(_, 2..) | Item::Mark))
    }

    fn pop_value(&mut self, like: PlaceId) -> Option<()> {
        let Item::Values(value, 1) = self.pop()? else { return None };
        self.places.join(value, like)
    }

    /// Makes variables of the operands, so that every path to a jump's target agrees on them.
    fn settle(&mut self) -> Option<()> {
        for index in 0..self.stack.len() {
            let Item::Values(value, 1) = self.stack[index] else { return None };
            let cell = self.own_cell(self.floor);
            self.places.join(value, cell)?;
            self.floor += 1;
        }
        self.stack.clear();
        Some(())
    }

    fn own_cell(&mut self, offset: i64) -> PlaceId {
        self.places.at(self.routine, offset, false).0
    }
}
