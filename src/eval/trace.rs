//! The record of an evaluation: which rule ran when, for whom, and what it read.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{NodeId, Subject};
use crate::source::Diagnostic;

/// A step's number, from 0. Users see it from 1.
pub type StepId = u32;

/// One application of a rule. Steps are numbered in the order in which they get their values.
pub struct Step {
    pub node: NodeId,
    pub subject: Subject,
    /// How many demands were waiting for this one.
    pub depth: u32,
    /// The step whose rule first asked for this value.
    pub cause: Option<StepId>,
    reads: Range<u32>,
}

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    reads: Vec<StepId>,
    /// The errors of the checks that failed.
    pub failures: BTreeMap<StepId, Diagnostic>,
}

impl Trace {
    pub fn step(&self, id: StepId) -> &Step {
        &self.steps[id as usize]
    }

    /// The steps whose values a step used, each once.
    pub fn reads(&self, step: &Step) -> &[StepId] {
        &self.reads[step.reads.start as usize..step.reads.end as usize]
    }

    pub fn numbered(&self) -> impl Iterator<Item = (StepId, &Step)> {
        (0..).zip(&self.steps)
    }
}

#[derive(Default)]
pub struct Recorder {
    pub trace: Trace,
    /// For each attribute and slot, the step that filled it.
    filled_by: Vec<Vec<StepId>>,
    /// The reads of all running rules, outermost first.
    open_reads: Vec<StepId>,
    /// For each running rule, where its reads begin and which steps came before it.
    running: Vec<(usize, StepId)>,
    /// For each step, the last step that read it. This spots a value read twice.
    last_reader: Vec<StepId>,
}

impl Recorder {
    pub fn begin(&mut self) {
        self.running.push((self.open_reads.len(), self.trace.steps.len() as StepId));
    }

    #[inline(never)]
    #[cold]
    pub fn read(recorder: &RefCell<Recorder>, attribute: u16, slot: usize) {
        let Recorder { running, open_reads, filled_by, .. } = &mut *recorder.borrow_mut();
        if !running.is_empty() {
            open_reads.push(filled_by[attribute as usize][slot]);
        }
    }

    pub fn end(&mut self, node: NodeId, subject: Subject, slot: usize) {
        let id = self.trace.steps.len() as StepId;
        let (first_read, first_step) = self.running.pop().unwrap_or_default();
        let start = self.trace.reads.len() as u32;
        for read in self.open_reads.drain(first_read..) {
            if std::mem::replace(&mut self.last_reader[read as usize], id) != id {
                self.trace.reads.push(read);
            }
            let step = &mut self.trace.steps[read as usize];
            if read >= first_step && step.depth as usize == self.running.len() + 1 {
                step.cause = Some(id);
            }
        }
        let (depth, reads) = (self.running.len() as u32, start..self.trace.reads.len() as u32);
        self.trace.steps.push(Step { node, subject, depth, cause: None, reads });
        self.last_reader.push(id);
        if let Subject::Attribute(attribute) = subject {
            *grown(grown(&mut self.filled_by, attribute as usize), slot) = id;
        }
    }

    /// Marks the last step as a check that failed.
    pub fn fail(&mut self, error: &Diagnostic) {
        self.trace.failures.insert(self.trace.steps.len() as StepId - 1, error.clone());
    }
}

fn grown<T: Clone + Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if index >= items.len() {
        items.resize(index + 1, T::default());
    }
    &mut items[index]
}
