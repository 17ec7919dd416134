//! The fast path's store. Cells are plain 64-bit words: `verify` has done the work of the tags.

use super::op::{Element, Slot, Small, Sum};
use super::pause::Pause;
use crate::machine::{Operation, Problem};

pub struct Memory<'a> {
    pub cells: &'a mut [i64],
    pub bases: &'a mut [usize; 256],
}

/// An address outside the store. `verify` leaves no code that produces one.
pub struct Outside;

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

/// Where an instruction gets a value from.
pub trait Operand: Copy {
    fn value(self, memory: &Memory) -> Result<i64, Outside>;
}

impl Operand for Slot {
    #[inline(always)]
    fn value(self, memory: &Memory) -> Result<i64, Outside> {
        memory.load(memory.address(self))
    }
}

impl Operand for Small {
    #[inline(always)]
    fn value(self, _: &Memory) -> Result<i64, Outside> {
        Ok(self.into())
    }
}

impl Memory<'_> {
    #[inline(always)]
    pub fn address(&self, slot: Slot) -> usize {
        self.bases[slot.base as usize].wrapping_add_signed(slot.offset as isize)
    }

    #[inline(always)]
    pub fn load(&self, address: usize) -> Result<i64, Outside> {
        self.cells.get(address).copied().ok_or(Outside)
    }

    #[inline(always)]
    pub fn store(&mut self, address: usize, value: i64) -> Result<(), Outside> {
        *self.cells.get_mut(address).ok_or(Outside)? = value;
        Ok(())
    }

    #[inline(always)]
    pub fn get(&self, operand: impl Operand) -> Result<i64, Outside> {
        operand.value(self)
    }

    #[inline(always)]
    pub fn real(&self, slot: Slot) -> Result<f64, Outside> {
        Ok(f64::from_bits(self.get(slot)? as u64))
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: i64) -> Result<(), Outside> {
        self.store(self.address(slot), value)
    }

    #[inline(always)]
    pub fn set_real(&mut self, slot: Slot, value: f64) -> Result<(), Outside> {
        self.set(slot, value.to_bits() as i64)
    }

    #[inline(always)]
    pub fn pointer(&self, slot: Slot) -> Result<usize, Outside> {
        Ok(self.get(slot)? as usize)
    }

    #[inline(always)]
    pub fn integers(
        &mut self,
        Sum { to, a, b }: Sum<impl Operand>,
        operation: Operation,
    ) -> Result<(), Pause> {
        Ok(self.set(to, operation.apply(self.get(a)?, self.get(b)?)?)?)
    }

    #[inline(always)]
    pub fn reals(&mut self, Sum { to, a, b }: Sum, operation: Operation) -> Result<(), Pause> {
        Ok(self.set_real(to, operation.apply_to_reals(self.real(a)?, self.real(b)?)?)?)
    }

    #[inline(always)]
    pub fn increase(&mut self, slot: Slot, by: impl Operand) -> Result<i64, Pause> {
        let address = self.address(slot);
        let value = Operation::Add.apply(self.load(address)?, self.get(by)?)?;
        self.store(address, value)?;
        Ok(value)
    }

    #[inline(always)]
    pub fn element(&self, element: &Element) -> Result<usize, Pause> {
        let (index, lower) = (self.get(element.index)?, i64::from(element.lower));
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
    pub fn reserve(&self, first: Slot, count: u32, room: usize) -> Result<usize, Pause> {
        let first = self.address(first);
        let top = first + count as usize - 1;
        if top > room { Err(Pause::NeedsRoom(top)) } else { Ok(first) }
    }

    #[inline(always)]
    pub fn clear(&mut self, first: usize, count: u32) -> Result<(), Outside> {
        // The cells above a frame are free, and a fixed few are cleared without calling `memset`.
        const FEW: usize = 4;
        match count as usize {
            ..=FEW => self.cells.get_mut(first..first + FEW).ok_or(Outside)?.fill(0),
            count => self.cells.get_mut(first..first + count).ok_or(Outside)?.fill(0),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn copy(&mut self, from: usize, to: usize, count: u32) -> Result<(), Outside> {
        let fits = |first: usize| {
            first.checked_add(count as usize).is_some_and(|end| end <= self.cells.len())
        };
        (fits(from) && fits(to))
            .then(|| self.cells.copy_within(from..from + count as usize, to))
            .ok_or(Outside)
    }
}
