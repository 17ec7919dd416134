//! The typed storage of one attribute.

use std::cell::{Cell, OnceCell};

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

/// A slot for each node that has the attribute, grouped by production.
pub struct Column<T> {
    pub(crate) attribute: u16,
    starts: Vec<u32>,
    length: u32,
    /// Made at the first demand, so that an attribute that nobody asks for costs nothing.
    slots: OnceCell<Box<[Cell<Slot<T>>]>>,
}

impl<T: Clone> Column<T> {
    pub fn new(attribute: u16, tree: &Tree, productions: &[Production]) -> Column<T> {
        let (mut starts, mut length) = (Vec::new(), 0);
        for (id, production) in productions.iter().enumerate() {
            starts.push(length);
            if production.attributes.contains(&attribute) {
                length += tree.rows(id);
            }
        }
        Column { attribute, starts, length, slots: OnceCell::new() }
    }

    /// Where the node's slot is.
    #[inline(always)]
    pub(crate) fn index(&self, tree: &Tree, node: NodeId) -> usize {
        let (production, row) = tree.row(node);
        (self.starts[production as usize] + row) as usize
    }

    #[inline(always)]
    pub(crate) fn cell(&self, index: usize) -> &Cell<Slot<T>> {
        &self.slots.get_or_init(|| (0..self.length).map(|_| Cell::new(Slot::Unasked)).collect())
            [index]
    }

    /// A copy of a slot, for those who only look.
    pub(crate) fn read(&self, index: usize) -> Slot<T> {
        self.slots.get().map_or(Slot::Unasked, |slots| Slot::copy_of(&slots[index]))
    }
}

impl<T: Clone> Slot<T> {
    #[inline(always)]
    pub fn copy_of(cell: &Cell<Slot<T>>) -> Slot<T> {
        // A `Cell` lends nothing out, so the value is taken, cloned and put back.
        let slot = cell.replace(Slot::Busy);
        let copy = slot.clone();
        cell.set(slot);
        copy
    }
}
