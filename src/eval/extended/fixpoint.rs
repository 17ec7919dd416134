//! Demand-driven evaluation in which a ring through a circular attribute is iterated.
//!
//! A circular instance that is asked for while its rule runs answers with its value so far, at
//! first the start value. Whatever uses that answer is tentative. The outermost instance that
//! has so answered is the head of its ring: it runs its rule again and again, and each such round
//! computes every instance on the ring afresh. After a round that changes no circular value, all
//! of them are known.
//!
//! Heads are found as Tarjan finds strongly connected components. So a ring that does not depend
//! on the one around it is finished first, and the outer one sees only its final values.

use std::cell::RefCell;
use std::rc::Rc;

use super::memo::{Entry, Memo, Value};
use crate::eval::demands::Demands;
use crate::eval::evaluator::{Evaluator, Generated};
use crate::eval::recorder::Recorder;
use crate::eval::stop::Stop;
use crate::eval::{Attributed, Detail, Instance, StepId};
use crate::limits;

/// When a rule began, counted from 1.
type Time = u64;
const NEVER: Time = Time::MAX;

/// The values shown of an instance that does not settle.
const LAST_VALUES: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum State {
    /// Not asked for yet, or not in this round.
    #[default]
    Unasked,
    /// Its rule has been running since then.
    Busy(Time),
    /// Computed in this round, from the value so far of the instance that has been busy since then.
    Tentative(Time),
    Known,
}

#[derive(Clone, Copy)]
pub(super) struct Circular<'a> {
    pub start: &'a dyn Fn() -> Rc<dyn Value>,
    pub are_equal: fn(&dyn Value, &dyn Value) -> bool,
}

type Rule<'a> = &'a dyn Fn() -> Rc<dyn Value>;

#[derive(Default)]
pub(super) struct Iteration {
    clock: Time,
    running: Vec<Running>,
    /// The entries that the open rounds have computed, each with its step.
    in_round: Vec<(usize, Option<StepId>)>,
    /// The entries that have been on an open ring in any round.
    on_ring: Vec<usize>,
    /// The latest values of the entries that are near the limit.
    last_values: Vec<(usize, Rc<dyn Value>)>,
}

/// A rule that is running.
#[derive(Clone, Copy)]
struct Running {
    /// When the outermost instance began whose value so far it has used.
    leans_on: Time,
    /// Whether it has asked for a circular instance on its ring, and that has changed.
    saw_change: bool,
    /// When the innermost circular instance began, of this one and those that wait for it.
    last_circular: Time,
    /// How many of those have arguments.
    with_arguments: usize,
}

const OUTSIDE: Running =
    Running { leans_on: NEVER, saw_change: false, last_circular: 0, with_arguments: 0 };

impl Iteration {
    fn innermost(&self) -> Running {
        self.running.last().copied().unwrap_or(OUTSIDE)
    }

    /// Makes the innermost running rule tentative.
    fn lean_on(&mut self, time: Time, is_change: bool) {
        if let Some(running) = self.running.last_mut() {
            running.leans_on = running.leans_on.min(time);
            running.saw_change |= is_change;
        }
    }
}

/// An evaluator without its grammar's types.
pub(super) struct Extended<'a> {
    tree: &'a dyn Attributed,
    demands: &'a Demands,
    memo: &'a RefCell<Memo>,
}

impl<G: Generated> Evaluator<G> {
    pub(super) fn extended(&self) -> Extended<'_> {
        Extended { tree: self, demands: &self.demands, memo: &self.memo }
    }
}

impl Extended<'_> {
    pub fn get(&self, instance: Instance, circular: Option<Circular>, rule: Rule) -> Rc<dyn Value> {
        let (id, state, waiting) = {
            let memo = &mut *self.memo.borrow_mut();
            let entry = memo.entries.entry(instance);
            (entry.index(), entry.or_default().state, memo.iteration.innermost())
        };
        match (state, circular) {
            (State::Known, _) => {}
            (State::Tentative(time), _) => self.memo.borrow_mut().iteration.lean_on(time, false),
            (State::Busy(time), Some(circular)) => {
                self.begin_from_start(id, instance, circular);
                self.memo.borrow_mut().iteration.lean_on(time, false);
            }
            (State::Busy(time), None) if waiting.last_circular < time => {
                self.demands.cycle(instance)
            }
            // A busy one runs a second time, until it meets the circular instance on its ring.
            (State::Busy(_) | State::Unasked, _) => self.evaluate(id, instance, circular, rule),
        }
        let Entry { value, step, .. } = &self.memo.borrow().entries[id];
        self.record(|recorder| step.map(|step| recorder.read(step)));
        value.clone().expect("each case leaves a value")
    }

    /// Whether the running rule has used a value that a later round may change.
    pub fn is_tentative(&self) -> bool {
        self.memo.borrow().iteration.innermost().leans_on != NEVER
    }

    /// Runs the rule once, or at the head of a ring once for each round.
    fn evaluate(&self, id: usize, instance: Instance, circular: Option<Circular>, rule: Rule) {
        let (began, first_in_round, first_on_ring) = {
            let iteration = &mut self.memo.borrow_mut().iteration;
            iteration.clock += 1;
            (iteration.clock, iteration.in_round.len(), iteration.on_ring.len())
        };
        for round in 1.. {
            self.memo.borrow_mut().entries[id].state = State::Busy(began);
            let (value, run) = self.run(instance, circular.map(|_| began), rule);
            if run.leans_on == NEVER && round == 1 {
                let step = self.record(|recorder| Some(recorder.keep(value.clone())));
                let known = Entry { state: State::Known, value: Some(value), step, changes: 0 };
                return self.memo.borrow_mut().entries[id] = known;
            }
            let changed = self.keep_tentative(id, instance, circular, value) || run.saw_change;
            if run.leans_on < began {
                let memo = &mut *self.memo.borrow_mut();
                memo.entries[id].state = State::Tentative(run.leans_on);
                return memo.iteration.lean_on(run.leans_on, changed);
            }
            self.end_round(round, first_in_round, !changed);
            if !changed {
                return self.forget_left_behind(first_on_ring);
            }
        }
    }

    fn run(
        &self,
        instance: Instance,
        circular: Option<Time>,
        rule: Rule,
    ) -> (Rc<dyn Value>, Running) {
        let waiting = self.memo.borrow().iteration.innermost();
        let with_arguments = waiting.with_arguments + usize::from(instance.arguments != 0);
        let last_circular = circular.unwrap_or(waiting.last_circular);
        let running = Running { last_circular, with_arguments, ..OUTSIDE };
        self.memo.borrow_mut().iteration.running.push(running);
        let value = self.demands.apply(instance, None, || {
            if with_arguments > limits::NESTED_ARGUMENTS + self.tree.tree().len() {
                self.demands.stop(Stop::EndlessArguments);
            }
            rule()
        });
        (value, self.memo.borrow_mut().iteration.running.pop().unwrap_or(OUTSIDE))
    }

    /// Gives a circular instance its start value, unless an earlier round has given it another.
    fn begin_from_start(&self, id: usize, instance: Instance, circular: Circular) {
        if self.memo.borrow().entries[id].value.is_none() {
            let value = (circular.start)();
            let step = self.record(|recorder| Some(recorder.start(instance, value.clone())));
            self.memo.borrow_mut().replace_value(id, value, step);
        }
    }

    /// Keeps this round's value, and tells whether it is a change to a circular instance.
    fn keep_tentative(
        &self,
        id: usize,
        instance: Instance,
        circular: Option<Circular>,
        value: Rc<dyn Value>,
    ) -> bool {
        let (old, previous) = {
            let entry = &self.memo.borrow().entries[id];
            (entry.value.clone(), entry.step)
        };
        let changed = circular.map(|it| !(it.are_equal)(&*old.unwrap_or_else(it.start), &*value));
        let step = self.record(|it| Some(it.keep_in_round(value.clone(), changed, previous)));
        let mut memo = self.memo.borrow_mut();
        memo.replace_value(id, value.clone(), step);
        memo.iteration.in_round.push((id, step));
        if changed == Some(true) {
            memo.entries[id].changes += 1;
            let changes = memo.entries[id].changes;
            if changes + LAST_VALUES > limits::CIRCULAR_CHANGES + 1 {
                memo.iteration.last_values.push((id, value));
            }
            if changes > limits::CIRCULAR_CHANGES {
                drop(memo);
                self.give_up(id, instance);
            }
        }
        changed == Some(true)
    }

    fn end_round(&self, number: u32, first: usize, is_last: bool) {
        let Memo { entries, iteration, .. } = &mut *self.memo.borrow_mut();
        for (id, step) in iteration.in_round.drain(first..) {
            entries[id].state = if is_last { State::Known } else { State::Unasked };
            let is_final = is_last && step == entries[id].step;
            self.record(|recorder| step.map(|step| recorder.end_round(step, number, is_final)));
        }
    }

    /// An instance that the last round did not ask for has only an unfinished value.
    fn forget_left_behind(&self, first: usize) {
        let Memo { entries, iteration, .. } = &mut *self.memo.borrow_mut();
        for id in iteration.on_ring.drain(first..) {
            if entries[id].state == State::Unasked {
                entries[id] = Entry::default();
            }
        }
    }

    fn give_up(&self, id: usize, instance: Instance) -> ! {
        let all = std::mem::take(&mut self.memo.borrow_mut().iteration.last_values);
        let own = all.iter().filter(|(entry, _)| *entry == id);
        let values = own.map(|(_, value)| self.tree.show(&**value, Detail::Brief)).collect();
        self.demands.stop(Stop::Unsettled(instance, values))
    }

    fn record<T>(&self, note: impl FnOnce(&mut Recorder) -> Option<T>) -> Option<T> {
        note(&mut self.demands.recorder.as_ref()?.borrow_mut())
    }
}

impl Memo {
    fn replace_value(&mut self, id: usize, value: Rc<dyn Value>, step: Option<StepId>) {
        self.entries[id].step = step;
        if self.entries[id].value.replace(value).is_none() {
            self.iteration.on_ring.push(id);
        }
    }
}
