//! Code as the value of an attribute.

use std::fmt::Display;

use crate::eval::{NodeId, Part};
use crate::{Nodes, Seq, Show};

pub type Code<Op> = Seq<Placed<Op>>;

/// An instruction, with the node that it is code for.
#[derive(Clone)]
pub struct Placed<Op> {
    pub op: Op,
    pub node: NodeId,
}

impl<Op: Display> Show for Placed<Op> {
    fn show(&self, _: &Nodes) -> String {
        self.op.to_string()
    }
}

/// `code![this: left.Code, right.Code, Op::Add]` joins code and instructions without copying code.
macro_rules! code {
    ($node:ident: $($part:expr),+) => {{
        let mut parts = Vec::with_capacity(4);
        $(crate::lang::common::IntoParts::add_to($part, crate::eval::Handle::id($node), &mut parts);)+
        crate::Seq::<crate::lang::common::Placed<Op>>::of_parts(parts.into())
    }};
}
pub(crate) use code;

/// What `code!` accepts: an instruction, code, or an option or list of those.
pub trait IntoParts<Op> {
    fn add_to(self, node: NodeId, parts: &mut Vec<Part<Placed<Op>>>);
}

impl<Op> IntoParts<Op> for Op {
    fn add_to(self, node: NodeId, parts: &mut Vec<Part<Placed<Op>>>) {
        parts.push(Part::Item(Placed { op: self, node }));
    }
}

impl<Op> IntoParts<Op> for Option<Op> {
    fn add_to(self, node: NodeId, parts: &mut Vec<Part<Placed<Op>>>) {
        parts.extend(self.map(|op| Part::Item(Placed { op, node })));
    }
}

impl<Op> IntoParts<Op> for Vec<Op> {
    fn add_to(self, node: NodeId, parts: &mut Vec<Part<Placed<Op>>>) {
        parts.extend(self.into_iter().map(|op| Part::Item(Placed { op, node })));
    }
}

impl<Op> IntoParts<Op> for Code<Op> {
    fn add_to(self, _: NodeId, parts: &mut Vec<Part<Placed<Op>>>) {
        parts.push(Part::Seq(self));
    }
}

impl<Op> IntoParts<Op> for Vec<Code<Op>> {
    fn add_to(self, _: NodeId, parts: &mut Vec<Part<Placed<Op>>>) {
        parts.extend(self.into_iter().map(Part::Seq));
    }
}
