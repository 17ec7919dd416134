//! Code together with the tree that it comes from.

use super::{Listing, Unit};
use crate::machine::{Address, Origins, Routine};
use crate::source::Span;

pub struct Compiled<'a> {
    pub unit: &'a dyn Unit,
    pub listing: &'a Listing,
}

impl Origins for Compiled<'_> {
    fn span(&self, address: Address) -> Span {
        self.unit.attributed().tree().pos(self.listing.nodes[address as usize])
    }

    fn spell(&self, address: Address) -> String {
        self.listing.spell(address)
    }

    fn routine(&self, entry: Address) -> Routine {
        let routine = self.unit.routine(self.listing.nodes[entry as usize]);
        routine.unwrap_or_else(|| Routine::unnamed(entry, &self.listing.program))
    }
}
