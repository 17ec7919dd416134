//! The instances that have no slot in a column: those with arguments, those that may lie on a
//! ring, and those of built nodes. Their values are kept here without their types.

use std::any::Any;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::fixpoint::{Circular, Iteration, State};
use crate::eval::evaluator::{Evaluator, Generated};
use crate::eval::{Instance, Show, StepId};

/// The value of any attribute.
pub trait Value: Any + Show {}

impl<T: Any + Show> Value for T {}

/// The value of a circular attribute.
#[diagnostic::on_unimplemented(
    message = "a circular attribute cannot have the type `{Self}`",
    label = "each round's value is compared with the one before",
    note = "put `#[derive(PartialEq)]` before a type of your own, and use a set for a `Seq`"
)]
pub trait Comparable: PartialEq {}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> Comparable for T {}

#[derive(Default)]
pub struct Memo {
    pub(super) entries: IndexMap<Instance, Entry, FxBuildHasher>,
    /// The lists of arguments that have occurred. An instance numbers them from 1.
    pub(super) arguments: Vec<Rc<dyn Value>>,
    pub(super) iteration: Iteration,
}

#[derive(Default)]
pub(super) struct Entry {
    pub state: State,
    /// Until the state is known, this is the value from the latest round.
    pub value: Option<Rc<dyn Value>>,
    /// The step that gave the value, if there is a trace.
    pub step: Option<StepId>,
    /// How often a round has changed the value.
    pub changes: usize,
}

impl Memo {
    /// The value of an instance, if it is finished.
    pub fn known(&self, instance: Instance) -> Option<Rc<dyn Value>> {
        self.entries.get(&instance).filter(|it| it.state == State::Known)?.value.clone()
    }

    pub fn arguments(&self, instance: Instance) -> Option<Rc<dyn Value>> {
        self.arguments.get(instance.arguments.checked_sub(1)? as usize).cloned()
    }

    /// The instances with arguments that have been asked for.
    pub fn with_arguments(&self) -> Vec<Instance> {
        self.entries.keys().filter(|instance| instance.arguments != 0).copied().collect()
    }
}

/// The value of an instance of an ordinary attribute.
pub fn ordinary<G: Generated, T: Clone + Value>(
    ev: &Evaluator<G>,
    instance: Instance,
    rule: impl Fn() -> T,
) -> T {
    typed::<T>(&*ev.extended().get(instance, None, &|| Rc::new(rule()))).clone()
}

/// The value of an instance of a circular attribute.
pub fn circular<G: Generated, T: Clone + Comparable + Value>(
    ev: &Evaluator<G>,
    instance: Instance,
    start: impl Fn() -> T,
    rule: impl Fn() -> T,
) -> T {
    let start = &|| Rc::new(start()) as Rc<dyn Value>;
    let circular = Circular { start, are_equal: |a, b| typed::<T>(a) == typed::<T>(b) };
    typed::<T>(&*ev.extended().get(instance, Some(circular), &|| Rc::new(rule()))).clone()
}

fn typed<T: Any>(value: &dyn Value) -> &T {
    (value as &dyn Any).downcast_ref().expect("an attribute has one type")
}
