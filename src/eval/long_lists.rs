//! Keeps a thread through a very long list from recursing through all of it.
//!
//! To ask for a thread at a list's end is to ask at every item, one demand inside the other, and
//! their stack frames can take far more memory than the values do. A demand that has come through
//! a thousand items will go on to the first. So from there on the items are taken from the left.

use super::NodeId;
use super::column::{Column, Slot};
use super::evaluator::{Evaluator, Generated};

const STRIDE: usize = 1024;

/// Called as the thread in `column` enters an item of `list`. `get` asks for it at another item.
#[inline(always)]
pub fn catch_up<G: Generated, T: Clone>(
    ev: &Evaluator<G>,
    column: &Column<T>,
    (list, place): (NodeId, usize),
    get: fn(&Evaluator<G>, NodeId) -> T,
) {
    if place.is_multiple_of(STRIDE) {
        from_the_left(ev, column, (list, place), get);
    }
}

#[cold]
fn from_the_left<G: Generated, T: Clone>(
    ev: &Evaluator<G>,
    column: &Column<T>,
    (list, place): (NodeId, usize),
    get: fn(&Evaluator<G>, NodeId) -> T,
) {
    let (tree, items) = (ev.ast.tree(), ev.ast.tree().children(list));
    // A trace shows just what the rules ask for, and a built node has no slots.
    let is_plain = ev.demands.recorder.is_none() && tree.built(list).is_none();
    let is_busy = |&item: &NodeId| matches!(column.place(tree, item).read(), Slot::Busy);
    if is_plain && items.get(place + STRIDE).is_some_and(is_busy) {
        items[..place].iter().step_by(STRIDE).for_each(|&item| drop(get(ev, item)));
    }
}
