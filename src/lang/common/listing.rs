//! A program's code: as the machine runs it, and line for line as `compile` prints it.

use std::fmt::Display;
use std::io::{self, Write};

use super::Unit;
use crate::eval::{NodeId, show_some};
use crate::machine::{Address, Operation, Origins, Program, Routine, Variable, listing};
use crate::source::Span;
use crate::{Nodes, Show};

pub struct Listing {
    pub program: Program,
    /// For each instruction, the node that it is code for.
    pub nodes: Vec<NodeId>,
    pub notation: Notation,
}

pub enum Notation {
    ICode,
    /// A language's own instructions, one for each of the machine's.
    Own {
        ops: Box<dyn Ops>,
        numbered: bool,
    },
}

pub trait Ops {
    fn at(&self, address: usize) -> &dyn Display;
}

impl<Op: Display> Ops for Vec<Op> {
    fn at(&self, address: usize) -> &dyn Display {
        &self[address]
    }
}

impl Listing {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Notation::Own { ops, numbered } = &self.notation else {
            return listing::write(&self.program, out);
        };
        listing::write_lines(&self.program, out, |address, line| {
            // Writing to memory cannot fail.
            let _ = match numbered {
                true => write!(line, "{address}. {}", ops.at(address)),
                false => write!(line, "{}", ops.at(address)),
            };
        })
    }
}

/// Code together with the tree that it comes from.
pub struct Compiled<'a> {
    pub unit: &'a dyn Unit,
    pub listing: &'a Listing,
}

impl Origins for Compiled<'_> {
    fn span(&self, address: Address) -> Span {
        self.unit.attributed().tree().pos(self.listing.nodes[address as usize])
    }

    fn spell(&self, address: Address) -> String {
        match &self.listing.notation {
            Notation::ICode => listing::spell(self.listing.program.code[address as usize]),
            Notation::Own { ops, .. } => ops.at(address as usize).to_string(),
        }
    }

    fn routine(&self, entry: Address) -> Routine {
        let is_main = entry == self.listing.program.start;
        self.unit.routine((!is_main).then(|| self.listing.nodes[entry as usize]))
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
        format!("{} ({})", self.name, show_some(variables, self.variables.len()))
    }
}

impl Show for Operation {
    fn show(&self, _: &Nodes) -> String {
        self.symbol().to_owned()
    }
}
