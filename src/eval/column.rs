//! The typed storage of one attribute.

use std::cell::Cell;

use super::table::Production;
use super::{NodeId, Tree};

/// The life of an attribute instance.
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
    slots: Vec<Cell<Slot<T>>>,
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
        let slots = (0..length).map(|_| Cell::new(Slot::Unasked)).collect();
        Column { attribute, starts, slots }
    }

    /// Where the node's slot is.
    #[inline(always)]
    pub(crate) fn index(&self, tree: &Tree, node: NodeId) -> usize {
        let (production, row) = tree.row(node);
        (self.starts[production as usize] + row) as usize
    }

    /// A copy of the slot.
    #[inline(always)]
    pub(crate) fn read(&self, index: usize) -> Slot<T> {
        // A `Cell` lends nothing out, so the value is taken, cloned and put back.
        let slot = self.slots[index].replace(Slot::Busy);
        let copy = match &slot {
            Slot::Known(value) => Slot::Known(value.clone()),
            Slot::Busy => Slot::Busy,
            Slot::Unasked => Slot::Unasked,
        };
        self.write(index, slot);
        copy
    }

    #[inline(always)]
    pub(crate) fn write(&self, index: usize, slot: Slot<T>) {
        self.slots[index].set(slot);
    }
}
