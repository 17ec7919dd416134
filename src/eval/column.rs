//! The typed storage of one attribute.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use super::table::Production;
use super::{NodeId, Tree};

/// The life of an attribute instance.
#[derive(Clone)]
pub enum Slot<T> {
    Unasked,
    /// Its rule is running. To be asked for it now is a cycle.
    Busy,
    Known(T),
}

/// A slot for each node that has the attribute.
pub struct Column<T> {
    pub(crate) attribute: u16,
    /// One for each production.
    groups: Vec<Group<T>>,
}

/// The slots of one production's nodes. They take no memory until one of them is needed.
struct Group<T> {
    /// Their numbers in the column.
    numbers: Range<u32>,
    slots: OnceCell<Box<[Cell<Slot<T>>]>>,
}

/// Where the slot of one instance is.
pub struct Place<'a, T> {
    slot: &'a Cell<Slot<T>>,
    /// Its number in the column, by which a trace knows it.
    pub number: usize,
}

impl<T> Column<T> {
    pub fn new(attribute: u16, tree: &Tree, productions: &[Production]) -> Column<T> {
        let mut length = 0;
        let group = |(id, production): (usize, &Production)| {
            let start = length;
            if production.attributes.contains(&attribute) {
                length += tree.rows(id);
            }
            Group { numbers: start..length, slots: OnceCell::new() }
        };
        Column { attribute, groups: productions.iter().enumerate().map(group).collect() }
    }

    #[inline(always)]
    pub(crate) fn place(&self, tree: &Tree, node: NodeId) -> Place<'_, T> {
        let (production, row) = tree.row(node);
        let Group { numbers, slots } = &self.groups[production as usize];
        let slots = slots.get_or_init(|| unasked(numbers.len()));
        Place { slot: &slots[row as usize], number: (numbers.start + row) as usize }
    }
}

#[cold]
fn unasked<T>(count: usize) -> Box<[Cell<Slot<T>>]> {
    (0..count).map(|_| Cell::new(Slot::Unasked)).collect()
}

impl<T: Clone> Place<'_, T> {
    /// A copy of the slot.
    #[inline(always)]
    pub fn read(&self) -> Slot<T> {
        // A `Cell` lends nothing out, so the value is taken, cloned and put back.
        let slot = self.slot.replace(Slot::Busy);
        let copy = slot.clone();
        self.write(slot);
        copy
    }

    #[inline(always)]
    pub fn write(&self, slot: Slot<T>) {
        self.slot.set(slot);
    }
}
