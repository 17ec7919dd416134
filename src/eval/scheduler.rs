//! Demand-driven evaluation: an instance is computed when it is first asked for, and then kept.
//!
//! A rule that reads an attribute simply calls for it, so the order of evaluation is the order of
//! those calls. Nothing is planned beforehand.

use std::cell::{Cell, RefCell};
use std::panic;

use super::column::{Column, Slot};
use super::trace::Recorder;
use super::{NodeId, Subject};

/// A chain of demands can be as long as the program, so the stack grows in pieces of this size.
const STACK_PIECE: usize = 16 << 20;
/// The stack is checked once in this many nested demands...
const DEMANDS_PER_CHECK: u32 = 32;
/// ...for this much room.
const STACK_RESERVE: usize = 512 << 10;

/// An attribute or check at a node.
pub type Instance = (NodeId, Subject);

/// Unwinds the rules that wait in a cycle. It lets a rule be a plain expression, without `?`.
pub struct Cycle(pub Instance);

pub struct Scheduler {
    /// How many more demands may nest before the slow path is taken. Always 0 when tracing, so
    /// that an untraced rule pays for no second test.
    headroom: Cell<u32>,
    pub recorder: Option<RefCell<Recorder>>,
    /// The demands that were waiting when a cycle unwound them, innermost first.
    pub unwound: RefCell<Vec<Instance>>,
    /// Whether something is there to catch a [`Cycle`].
    pub guarded: Cell<bool>,
}

impl Scheduler {
    pub fn new(traced: bool) -> Scheduler {
        Scheduler {
            headroom: Cell::new(if traced { 0 } else { DEMANDS_PER_CHECK }),
            recorder: traced.then(RefCell::default),
            unwound: RefCell::default(),
            guarded: Cell::new(false),
        }
    }

    /// The value in a slot of `node`. `rule` computes it, unless that has been done.
    #[inline(always)]
    pub fn get<T: Clone>(
        &self,
        column: &Column<T>,
        slot: usize,
        node: NodeId,
        rule: impl Fn() -> T,
    ) -> T {
        let instance = (node, Subject::Attribute(column.attribute));
        let value = match column.read(slot) {
            Slot::Known(value) => value,
            Slot::Busy => self.cycle(instance),
            Slot::Unasked => {
                column.write(slot, Slot::Busy);
                let value = self.apply(instance, slot, rule);
                column.write(slot, Slot::Known(value.clone()));
                value
            }
        };
        if let Some(recorder) = &self.recorder {
            Recorder::read(recorder, column.attribute, slot);
        }
        value
    }

    /// Runs the rule of an instance.
    #[inline(always)]
    pub fn apply<T>(&self, instance: Instance, slot: usize, rule: impl Fn() -> T) -> T {
        let waiting = Waiting { scheduler: self, instance };
        let value = match self.headroom.get() {
            0 => self.apply_slowly(instance, slot, &rule),
            headroom => {
                self.headroom.set(headroom - 1);
                let value = rule();
                self.headroom.set(headroom);
                value
            }
        };
        std::mem::forget(waiting);
        value
    }

    #[cold]
    #[inline(never)]
    fn apply_slowly<T>(&self, instance: Instance, slot: usize, rule: &dyn Fn() -> T) -> T {
        let mut value = None;
        self.with_care(instance, slot, &mut || value = Some(rule()));
        value.expect("the rule has run")
    }

    /// Makes room on the stack, and records the step if there is a trace.
    fn with_care(&self, (node, subject): Instance, slot: usize, rule: &mut dyn FnMut()) {
        match &self.recorder {
            Some(recorder) => {
                recorder.borrow_mut().begin();
                deeper(rule);
                recorder.borrow_mut().end(node, subject, slot);
            }
            None => {
                self.headroom.set(DEMANDS_PER_CHECK);
                deeper(rule);
                self.headroom.set(0);
            }
        }
    }

    #[cold]
    fn cycle(&self, instance: Instance) -> ! {
        assert!(
            self.guarded.get(),
            "an attribute depends on itself: ask for it inside `run` to see how"
        );
        panic::resume_unwind(Box::new(Cycle(instance)))
    }
}

/// A rule that is running. It is dropped only by unwinding, and so notes the ring at no other cost.
struct Waiting<'a> {
    scheduler: &'a Scheduler,
    instance: Instance,
}

impl Drop for Waiting<'_> {
    #[cold]
    #[inline(never)]
    fn drop(&mut self) {
        self.scheduler.unwound.borrow_mut().push(self.instance);
    }
}

/// Recurses with room on the stack: `a + b + c + ...` is a tree as deep as the sum is long.
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_RESERVE, STACK_PIECE, work)
}
