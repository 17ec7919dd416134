//! The stepper's stack seen as frames with named variables.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Address, Origins, Routine, Stepper, fault};

/// Looks up the procedures of a running program, each once.
pub struct Frames<'a> {
    origins: &'a dyn Origins,
    known: FxHashMap<Address, Rc<Routine>>,
}

pub struct Frame {
    /// Where its static link is.
    pub base: usize,
    pub entry: Address,
    pub routine: Rc<Routine>,
}

impl<'a> Frames<'a> {
    pub fn new(origins: &'a dyn Origins) -> Frames<'a> {
        Frames { origins, known: FxHashMap::default() }
    }

    /// The frame after `depth` calls; 0 is the main program's.
    pub fn at(&mut self, machine: &Stepper, depth: usize) -> Frame {
        let call = depth.checked_sub(1).map(|index| machine.calls[index]);
        let entry = fault::entry(call.map(|call| call.0), machine.program);
        let routine = self.known.entry(entry).or_insert_with(|| self.origins.routine(entry).into());
        Frame { base: call.map_or(1, |call| call.1), entry, routine: routine.clone() }
    }
}
