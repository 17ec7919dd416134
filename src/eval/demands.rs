//! The rules that are running. Each gets room on the stack, a step in the trace if there is one,
//! and a line in the error if the evaluation stops.

use std::cell::{Cell, RefCell};

use super::recorder::Recorder;
use super::stack::deeper;
use super::stop::Stop;
use super::{NodeId, Subject};

/// The stack is checked once in this many nested demands.
const DEMANDS_PER_CHECK: u32 = 32;

/// An attribute or check at a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instance {
    pub node: NodeId,
    pub subject: Subject,
    /// The number of its list of arguments; 0 if it has none.
    pub arguments: u32,
}

impl Instance {
    #[inline(always)]
    pub fn new(node: NodeId, subject: Subject) -> Instance {
        Instance { node, subject, arguments: 0 }
    }
}

pub struct Demands {
    /// How many more demands may nest before the slow path is taken. Always 0 when tracing, so
    /// that an untraced rule pays for no second test.
    headroom: Cell<u32>,
    pub recorder: Option<RefCell<Recorder>>,
    /// The demands that were waiting when the evaluation stopped, innermost first.
    pub unwound: RefCell<Vec<Instance>>,
    /// Whether something is there to catch a [`Stop`].
    pub guarded: Cell<bool>,
}

impl Demands {
    pub fn new(traced: bool) -> Demands {
        Demands {
            headroom: Cell::new(if traced { 0 } else { DEMANDS_PER_CHECK }),
            recorder: traced.then(RefCell::default),
            unwound: RefCell::default(),
            guarded: Cell::new(false),
        }
    }

    /// Runs the rule of an instance, whose value is bound for `slot` of its column.
    #[inline(always)]
    pub fn apply<T>(&self, instance: Instance, slot: Option<usize>, rule: impl Fn() -> T) -> T {
        let waiting = Waiting { demands: self, instance };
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
    fn apply_slowly<T>(&self, instance: Instance, slot: Option<usize>, rule: &dyn Fn() -> T) -> T {
        let mut value = None;
        self.with_care(instance, slot, &mut || value = Some(rule()));
        value.expect("the rule has run")
    }

    /// Makes room on the stack, and records the step if there is a trace.
    fn with_care(&self, instance: Instance, slot: Option<usize>, rule: &mut dyn FnMut()) {
        match &self.recorder {
            Some(recorder) => {
                recorder.borrow_mut().begin();
                deeper(rule);
                recorder.borrow_mut().end(instance, slot);
            }
            None => {
                self.headroom.set(DEMANDS_PER_CHECK);
                deeper(rule);
                self.headroom.set(0);
            }
        }
    }

    /// Tells the trace that a slot's value has been used.
    #[inline(always)]
    pub fn note_read(&self, attribute: u16, slot: usize) {
        if let Some(recorder) = &self.recorder {
            Recorder::read_slot(recorder, attribute, slot);
        }
    }

    #[cold]
    pub fn cycle(&self, again: Instance) -> ! {
        self.stop(Stop::Cycle(again))
    }

    /// Unwinds the waiting rules. So a rule can be a plain expression, without `?`.
    #[cold]
    pub fn stop(&self, stop: Stop) -> ! {
        assert!(self.guarded.get(), "{}: ask for it inside `run` to see how", stop.headline());
        std::panic::resume_unwind(Box::new(stop))
    }

    #[cold]
    #[inline(never)]
    fn note_unwound(&self, instance: Instance) {
        self.unwound.borrow_mut().push(instance);
    }
}

/// A rule that is running. It is dropped only by unwinding, and so costs nothing until then.
struct Waiting<'a> {
    demands: &'a Demands,
    instance: Instance,
}

impl Drop for Waiting<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.demands.note_unwound(self.instance);
    }
}
