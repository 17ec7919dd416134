//! Pascal-, after William Waite's "A Complete Specification of a Simple Compiler".

mod lower;
#[path = "../../../attrs/pascal/ops.rs"]
mod ops;
mod syntax;
#[path = "../../../attrs/pascal/types.rs"]
mod types;

use pest::Parser;

use super::{Front, Language, Listing, Unit};
use crate::code::listing::{frame, listing_of_code};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use attrs::*;
use syntax::{PascalParser, Rule, parse};

/// The evaluator generated from `attrs/pascal/`, and the names that its rules use.
mod attrs {
    use super::ops::*;
    use super::types::*;

    crate::include_grammar!("pascal");
}

pub const LANGUAGE: Language = Language {
    name: "pascal",
    extensions: &["pas"],
    recognises: |text| PascalParser::parse(Rule::heading, text).is_ok(),
    front: |source, traced| Front::new(parse(source), traced, |tree, _| lower::lower(tree, source)),
    write_cst: |source, out| crate::inspect::write_cst(parse(source).tree, source, out),
};

impl Unit for Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        listing_of_code(self, Root::Code)
    }

    fn routine(&self, node: NodeId) -> Option<Routine> {
        frame(self, node, "Frame", |ev, node| Activated::from_id(node).Frame(ev))
    }
}
