//! Builds the trace while the rules run.

use std::cell::RefCell;
use std::rc::Rc;

use super::extended::memo::Value;
use super::{Instance, Round, Step, StepId, Subject, Trace};
use crate::source::Diagnostic;

#[derive(Default)]
pub struct Recorder {
    pub trace: Trace,
    /// For each attribute and slot, the step that filled it.
    filled_by: Vec<Vec<StepId>>,
    /// The reads of all running rules, outermost first.
    open_reads: Vec<StepId>,
    /// The steps that the running rules have caused, outermost first.
    open_effects: Vec<StepId>,
    /// For each running rule, where its reads and its effects begin.
    running: Vec<(usize, usize)>,
    /// For each step, the last step that read it. This spots a value read twice.
    last_reader: Vec<StepId>,
}

impl Recorder {
    pub fn begin(&mut self) {
        self.running.push((self.open_reads.len(), self.open_effects.len()));
    }

    #[inline(never)]
    #[cold]
    pub fn read_slot(recorder: &RefCell<Recorder>, attribute: u16, slot: usize) {
        let recorder = &mut *recorder.borrow_mut();
        recorder.read(recorder.filled_by[attribute as usize][slot]);
    }

    pub fn read(&mut self, step: StepId) {
        match self.running.is_empty() {
            true => self.trace.asked.push(step),
            false => self.open_reads.push(step),
        }
    }

    pub fn end(&mut self, Instance { node, subject, arguments }: Instance, slot: Option<usize>) {
        let id = self.trace.steps.len() as StepId;
        let (first_read, first_effect) = self.running.pop().unwrap_or_default();
        let start = self.trace.reads.len() as u32;
        for read in self.open_reads.drain(first_read..) {
            if std::mem::replace(&mut self.last_reader[read as usize], id) != id {
                self.trace.reads.push(read);
            }
        }
        for effect in self.open_effects.drain(first_effect..) {
            self.trace.steps[effect as usize].cause = Some(id);
        }
        let (depth, reads) = (self.running.len() as u32, start..self.trace.reads.len() as u32);
        self.trace.steps.push(Step { node, subject, arguments, depth, cause: None, reads });
        self.last_reader.push(id);
        self.open_effects.extend((depth > 0).then_some(id));
        if let (Subject::Attribute(attribute), Some(slot)) = (subject, slot) {
            *grown(grown(&mut self.filled_by, attribute as usize), slot) = id;
        }
    }

    /// The step that has just ended.
    fn last(&self) -> StepId {
        self.trace.steps.len() as StepId - 1
    }

    /// Keeps the value of the last step, which has no column.
    pub fn keep(&mut self, value: Rc<dyn Value>) -> StepId {
        self.trace.values.insert(self.last(), value);
        self.last()
    }

    /// The same for a step on a ring. Which round it is in is settled when that ends.
    pub fn keep_in_round(
        &mut self,
        value: Rc<dyn Value>,
        changed: Option<bool>,
        previous: Option<StepId>,
    ) -> StepId {
        let number = previous.and_then(|it| self.trace.round(it)).map_or(0, |it| it.number) + 1;
        self.trace
            .rounds
            .insert(self.last(), Round { number, changed, previous, end: None, is_final: false });
        self.keep(value)
    }

    /// A step in which a circular attribute gets its start value.
    pub fn start(&mut self, instance: Instance, value: Rc<dyn Value>) -> StepId {
        self.begin();
        self.end(instance, None);
        let round = Round { number: 0, changed: None, previous: None, end: None, is_final: false };
        self.trace.rounds.insert(self.last(), round);
        self.keep(value)
    }

    /// Notes that the round of a step has ended with the last step.
    pub fn end_round(&mut self, step: StepId, number: u32, is_final: bool) {
        let end = Some(self.last());
        self.trace.rounds.entry(step).and_modify(|it| *it = Round { number, end, is_final, ..*it });
    }

    /// Marks the last step as a check that failed.
    pub fn fail(&mut self, error: &Diagnostic) {
        self.trace.failures.insert(self.last(), error.clone());
    }
}

fn grown<T: Clone + Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if index >= items.len() {
        items.resize(index + 1, T::default());
    }
    &mut items[index]
}
