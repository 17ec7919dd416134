//! MiniLAX, after Josef Grosch's "Specification of a MiniLAX-Interpreter".

#[path = "../../../attrs/minilax/coercions.rs"]
mod coercions;
#[path = "../../../attrs/minilax/emit.rs"]
mod emit;
#[path = "../../../attrs/minilax/hints.rs"]
mod hints;
mod lower;
pub mod phases;
mod syntax;
#[cfg(test)]
mod tests;
#[path = "../../../attrs/minilax/types.rs"]
mod types;

use pest::Parser;

use super::{Front, Language, Listing, Unit};
use crate::code::listing::{frame, listing_of_emitter};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use attrs::*;
use syntax::{MiniLaxParser, Rule, parse};

/// The evaluator generated from `attrs/minilax/`, and the names that its rules use.
mod attrs {
    use super::coercions::*;
    use super::hints;
    use super::types::*;

    crate::include_grammar!("minilax");
}

pub const LANGUAGE: Language = Language {
    name: "minilax",
    extensions: &["mlx", "lax"],
    recognises: |text| MiniLaxParser::parse(Rule::heading, text).is_ok(),
    front: |source, traced| {
        Front::new(parse(source), traced, |tree, warnings| lower::lower(tree, source, warnings))
    },
    write_cst: |source, out| crate::inspect::write_cst(parse(source).tree, source, out),
};

impl Unit for Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        listing_of_emitter(self, emit::program)
    }

    fn routine(&self, node: NodeId) -> Option<Routine> {
        frame(self, node, "Frame", |ev, node| Proc::from_id(node).Frame(ev))
    }
}
