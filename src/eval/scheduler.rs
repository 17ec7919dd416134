//! Demand-driven evaluation: an instance is computed when it is first asked for, and then kept.
//!
//! A rule that reads an attribute simply calls for it, so the order of evaluation is the order of
//! those calls. Nothing is planned beforehand.

use super::column::{Place, Slot};
use super::demands::{Demands, Instance};
use super::{NodeId, Subject};

/// The value of an attribute at `node`. `rule` computes it, unless that has been done.
#[inline(always)]
pub fn get<T: Clone>(
    demands: &Demands,
    attribute: u16,
    place: Place<T>,
    node: NodeId,
    rule: impl Fn() -> T,
) -> T {
    let instance = Instance::new(node, Subject::Attribute(attribute));
    let value = match place.read() {
        // Asked for before: no rule runs twice.
        Slot::Known(value) => value,
        // Its own rule has asked for it, directly or through others.
        Slot::Busy => demands.cycle(instance),
        // The first demand. The rule comes back here for each attribute that it reads.
        Slot::Unasked => {
            place.write(Slot::Busy);
            let value = demands.apply(instance, Some(place.number), rule);
            place.write(Slot::Known(value.clone()));
            value
        }
    };
    demands.note_read(attribute, place.number);
    value
}
