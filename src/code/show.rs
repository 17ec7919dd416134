//! How code and frames are written in traces.

use super::sequence::Line;
use super::{Code, Instruction, Label, Op, Operation, Routine, Shape, TypeCode, Variable};
use crate::eval::links::Link;
use crate::{Nodes, Show};

crate::show_as_displayed!(Label, Op, Operation);

impl<I: Instruction> Show for Code<I> {
    fn show(&self, nodes: &Nodes) -> String {
        self.0.show(nodes)
    }
}

impl<I: Instruction> Show for Line<I> {
    fn show(&self, nodes: &Nodes) -> String {
        match self {
            Line::Instruction(it, node) => nodes.link(Link::Code(*node), it.to_string()),
            Line::Label(label, node) => nodes.link(Link::Code(*node), format!("{label}:")),
        }
    }
}

impl Show for TypeCode {
    fn show(&self, _: &Nodes) -> String {
        format!("{} ({})", *self as u8, self.name())
    }
}

impl Show for Variable {
    fn show(&self, _: &Nodes) -> String {
        format!("{} at {}", self.name, self.offset)
    }
}

impl Show for Routine {
    fn show(&self, nodes: &Nodes) -> String {
        let variables = self.variables.iter().map(|variable| variable.show(nodes));
        format!("{} ({})", self.name, nodes.list(variables))
    }
}

impl Show for Shape {
    fn show(&self, nodes: &Nodes) -> String {
        match self {
            Shape::Cell => "cell".to_owned(),
            Shape::Reference => "reference".to_owned(),
            Shape::Array(lower, upper, element) => {
                format!("array {lower}..{upper} of size {}", element.size())
            }
            Shape::Record(fields) => format!("record {}", fields.show(nodes)),
        }
    }
}
