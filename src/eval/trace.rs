//! The record of an evaluation: which rule ran when, for whom, and what it read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::extended::memo::Value;
use super::{Instance, NodeId, Show, Subject};
use crate::source::Diagnostic;

/// A step's number, from 0. Users see it from 1.
pub type StepId = u32;

/// One application of a rule. Steps are numbered in the order in which they get their values.
pub struct Step {
    pub node: NodeId,
    pub subject: Subject,
    pub(super) arguments: u32,
    /// How many demands were waiting for this one.
    pub depth: u32,
    /// The step whose rule first asked for this value.
    pub cause: Option<StepId>,
    pub(super) reads: Range<u32>,
}

impl Step {
    pub fn instance(&self) -> Instance {
        Instance { node: self.node, subject: self.subject, arguments: self.arguments }
    }
}

/// The part that a step has in an iteration.
#[derive(Clone, Copy)]
pub struct Round {
    /// From 1. In round 0 no rule runs: a circular attribute gets its start value.
    pub number: u32,
    /// Whether the value differs from the one before. Only circular attributes are compared.
    pub changed: Option<bool>,
    /// The step that gave this instance the value before.
    pub previous: Option<StepId>,
    /// The last step of the round, unless the evaluation stopped before it.
    pub end: Option<StepId>,
    /// Whether this is the value that is kept.
    pub is_final: bool,
}

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub(super) reads: Vec<StepId>,
    /// The values that were asked for from outside any rule, in order and with repeats.
    pub asked: Vec<StepId>,
    /// The errors of the checks that failed.
    pub failures: BTreeMap<StepId, Diagnostic>,
    /// The values that no column holds.
    pub(super) values: BTreeMap<StepId, Rc<dyn Value>>,
    pub(super) rounds: BTreeMap<StepId, Round>,
}

impl Trace {
    pub fn step(&self, id: StepId) -> &Step {
        &self.steps[id as usize]
    }

    /// The steps whose values a step used, each once.
    pub fn reads(&self, step: &Step) -> &[StepId] {
        &self.reads[step.reads.start as usize..step.reads.end as usize]
    }

    /// The value that a step has computed, unless that is found in its attribute's column.
    pub fn value(&self, id: StepId) -> Option<&dyn Show> {
        self.values.get(&id).map(|value| &**value as &dyn Show)
    }

    /// `None` for a step that is on no ring.
    pub fn round(&self, id: StepId) -> Option<Round> {
        self.rounds.get(&id).copied()
    }

    /// Whether a step's value lasts, and is not replaced or dropped by a later round.
    pub fn is_final(&self, id: StepId) -> bool {
        self.round(id).is_none_or(|round| round.is_final)
    }

    pub fn numbered(&self) -> impl Iterator<Item = (StepId, &Step)> {
        (0..).zip(&self.steps)
    }
}
