//! WinZigC, after Tarindu Jayatilaka's "WinZigC Compiler".

#[path = "../../../attrs/winzig/course_tree.rs"]
mod course_tree;
mod lower;
#[path = "../../../attrs/winzig/ops.rs"]
mod ops;
mod syntax;
#[path = "../../../attrs/winzig/types.rs"]
mod types;

use std::io::{self, Write};

use pest::Parser;

use super::{Front, Language, Listing, Unit};
use crate::code::listing::{frame, listing_of_code};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use attrs::*;
use syntax::{Rule, WinZigParser, parse};

/// The evaluator generated from `attrs/winzig/`, and the names that its rules use.
mod attrs {
    use super::ops::*;
    use super::types::*;

    crate::include_grammar!("winzig");
}

pub const LANGUAGE: Language = Language {
    name: "winzig",
    extensions: &["wz"],
    recognises: |text| WinZigParser::parse(Rule::heading, text).is_ok(),
    front: |source, traced| Front::new(parse(source), traced, |tree, _| lower::lower(tree, source)),
    write_cst: |source, out| crate::inspect::write_cst(parse(source).tree, source, out),
};

impl Unit for Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        listing_of_code(self, Root::Listing)
    }

    fn routine(&self, node: NodeId) -> Option<Routine> {
        frame(self, node, "Frame", |ev, node| Body::from_id(node).Frame(ev))
    }

    fn write_ast(&self, out: &mut dyn Write) -> io::Result<()> {
        course_tree::write(Root::from_id(self.root()), self, out)
    }
}
