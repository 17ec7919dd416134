//! The stepper's store: a stack of cells that know what they hold.

use std::fmt;

use super::{Address, Options, Problem, listing};
use crate::memory;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    /// Reserved by the procedure at `entry` and not yet assigned. It reads as zero of any type.
    Undef {
        entry: Address,
        offset: u32,
    },
    Int(i64),
    Real(f64),
    Bool(bool),
    /// A place in the store.
    Adr(i64),
    /// A return address.
    Mark(Address),
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Cell::Undef { .. } => f.write_str("?"),
            Cell::Int(value) => write!(f, "{value}"),
            Cell::Real(value) => f.write_str(&listing::real(value)),
            Cell::Bool(value) => f.write_str(if value { "TRUE" } else { "FALSE" }),
            Cell::Adr(place) => write!(f, "@{place}"),
            Cell::Mark(address) => write!(f, "ret {address}"),
        }
    }
}

/// The cells of a frame before its data: static link, dynamic link and return address.
pub const MARK_SIZE: usize = 3;

pub struct Store {
    /// Cell 0 is not used, and the last is the one that SP points to.
    cells: Vec<Cell>,
    /// The register AP: where the current frame's static link is.
    pub ap: usize,
    options: Options,
    /// Operands may pass the limit by this much, so that it is always a frame that does not fit.
    slack: u64,
    /// The cells that the last `set` or `copy` changed.
    pub changed: std::ops::Range<usize>,
}

impl Store {
    pub fn new(options: Options, code_length: usize) -> Store {
        let cells = vec![Cell::Int(0), Cell::Adr(0), Cell::Adr(0), Cell::Mark(0)];
        Store {
            cells,
            ap: 1,
            options,
            slack: (MARK_SIZE * (code_length + 1)) as u64,
            changed: 0..0,
        }
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The register SP: the highest cell in use.
    pub fn sp(&self) -> usize {
        self.cells.len() - 1
    }

    pub fn push(&mut self, cell: Cell) -> Result<(), Problem> {
        if self.sp() as u64 >= self.options.max_store.saturating_add(self.slack) {
            return Err(Problem::Stack(self.options.max_store));
        }
        self.make_room(1)?;
        self.cells.push(cell);
        Ok(())
    }

    /// Pushes `count` cells, each made from its number and the store so far.
    pub fn extend(
        &mut self,
        count: u32,
        cell: impl Fn(usize, &[Cell]) -> Cell,
    ) -> Result<(), Problem> {
        if self.sp() as u64 + u64::from(count) > self.options.max_store {
            return Err(Problem::Stack(self.options.max_store));
        }
        self.make_room(count as usize)?;
        (0..count as usize).for_each(|number| self.cells.push(cell(number, &self.cells)));
        Ok(())
    }

    fn make_room(&mut self, count: usize) -> Result<(), Problem> {
        memory::reserve(&mut self.cells, count)
            .then_some(())
            .ok_or_else(|| Problem::Memory(self.sp()))
    }

    /// Sets SP lower.
    pub fn cut_to(&mut self, sp: usize) {
        self.cells.truncate(sp + 1);
    }

    pub fn pop(&mut self) -> Result<Cell, Problem> {
        let top = self.cells[self.top(1)?];
        self.cells.pop();
        Ok(top)
    }

    /// Where the top `count` cells begin. They must not reach into the frame's mark.
    pub fn top(&self, count: u32) -> Result<usize, Problem> {
        let first =
            self.cells.len().checked_sub(count as usize).filter(|&it| it >= self.ap + MARK_SIZE);
        first.ok_or_else(|| Problem::Code("the stack has too few operands".to_owned()))
    }

    pub fn pop_int(&mut self) -> Result<i64, Problem> {
        match self.pop()? {
            Cell::Int(value) => Ok(value),
            other => self.zero(other, "an integer"),
        }
    }

    pub fn pop_real(&mut self) -> Result<f64, Problem> {
        match self.pop()? {
            Cell::Real(value) => Ok(value),
            other => self.zero(other, "a real"),
        }
    }

    pub fn pop_bool(&mut self) -> Result<bool, Problem> {
        match self.pop()? {
            Cell::Bool(value) => Ok(value),
            other => self.zero(other, "a Boolean"),
        }
    }

    pub fn pop_adr(&mut self) -> Result<i64, Problem> {
        match self.pop()? {
            Cell::Adr(place) => Ok(place),
            other => Err(mismatch(other, "an address")),
        }
    }

    /// The value of a cell that is not of the type wanted: zero if it is undefined.
    fn zero<T: Default>(&self, cell: Cell, wanted: &str) -> Result<T, Problem> {
        match cell {
            Cell::Undef { .. } if !self.options.check_undefined => Ok(T::default()),
            Cell::Undef { entry, offset } => Err(Problem::Undefined { entry, offset }),
            _ => Err(mismatch(cell, wanted)),
        }
    }

    /// The index of `count` cells from `place` on, if they are all on the stack.
    pub fn locate(&self, place: i64, count: u32) -> Result<usize, Problem> {
        let inside = |&first: &usize| first >= 1 && first + count as usize <= self.cells.len();
        usize::try_from(place).ok().filter(inside).ok_or_else(|| {
            Problem::Code(format!(
                "address {place} is outside the stack, which is 1..{}",
                self.sp()
            ))
        })
    }

    pub fn get(&self, place: i64) -> Result<Cell, Problem> {
        Ok(self.cells[self.locate(place, 1)?])
    }

    pub fn set(&mut self, place: i64, cell: Cell) -> Result<(), Problem> {
        let index = self.locate(place, 1)?;
        self.cells[index] = cell;
        self.changed = index..index + 1;
        Ok(())
    }

    pub fn copy(&mut self, from: usize, to: usize, count: u32) {
        self.cells.copy_within(from..from + count as usize, to);
        self.changed = to..to + count as usize;
    }

    /// The report's `base(level)`: the frame that many static links away.
    pub fn base(&self, level: u32) -> Result<i64, Problem> {
        (0..level).try_fold(self.ap as i64, |frame, steps| match self.get(frame) {
            Ok(Cell::Adr(link)) if link < frame => Ok(link),
            _ => Err(Problem::Code(format!(
                "level {level} is wanted, but the static links end after {steps}"
            ))),
        })
    }
}

pub fn mismatch(cell: Cell, wanted: &str) -> Problem {
    let found = match cell {
        Cell::Undef { .. } => "an undefined cell".to_owned(),
        Cell::Int(_) => format!("the integer {cell}"),
        Cell::Real(_) => format!("the real {cell}"),
        Cell::Bool(_) => format!("the Boolean {cell}"),
        Cell::Adr(place) => format!("the address {place}"),
        Cell::Mark(address) => format!("the return address {address}"),
    };
    Problem::Code(format!("expected {wanted} on the stack, found {found}"))
}
