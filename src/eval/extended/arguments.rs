//! The arguments of attributes. Each list of them gets a number, which is part of the instance.

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::memo::Value;
use crate::eval::evaluator::{Evaluator, Generated};
use crate::eval::{Instance, Nodes, Show};

/// The type of a parameter.
#[diagnostic::on_unimplemented(
    message = "a parameter cannot have the type `{Self}`",
    label = "a value is kept for each argument",
    note = "put `#[derive(Clone, PartialEq, Eq, Hash)]` before a type of your own; a real has `to_bits()`"
)]
pub trait Argument: Clone + Eq + Hash {}

#[diagnostic::do_not_recommend]
impl<A: Clone + Eq + Hash> Argument for A {}

/// The arguments that one attribute has been given so far.
pub struct Arguments<A>(RefCell<FxHashMap<A, u32>>);

impl<A> Default for Arguments<A> {
    fn default() -> Self {
        Arguments(RefCell::default())
    }
}

impl<A> Arguments<A> {
    /// The instance with these arguments.
    pub fn of<G: Generated>(&self, ev: &Evaluator<G>, instance: Instance, arguments: A) -> Instance
    where
        A: Argument + Value,
    {
        let number = *self.0.borrow_mut().entry(arguments).or_insert_with_key(|new| {
            let all = &mut ev.memo.borrow_mut().arguments;
            all.push(Rc::new(new.clone()));
            all.len() as u32
        });
        Instance { arguments: number, ..instance }
    }
}

/// An argument, and those after it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct And<A, B>(pub A, pub B);

impl<A: Show, B: Show> Show for And<A, B> {
    fn show(&self, nodes: &Nodes) -> String {
        format!("{}, {}", self.0.show(nodes), self.1.show(nodes))
    }
}
