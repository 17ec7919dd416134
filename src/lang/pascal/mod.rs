//! Pascal-, after William Waite's "A Complete Specification of a Simple Compiler".

mod assemble;
mod lower;
mod ops;
mod syntax;
mod types;

use pest::Parser;

use super::{Front, Language, Listing, Notation, Unit};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use syntax::{PascalParser, Rule, parse};

/// The evaluator generated from `attrs/pascal/`, and the names that its rules use.
mod attrs {
    use std::rc::Rc;

    use super::ops::Op;
    use super::types::{Kind, Type, Unop, array_space};
    use crate::lang::common::{Code, Env, Scope, Symbol, code};
    use crate::limits::FRAME_CELLS;
    use crate::machine::{Operation, Routine, Variable};
    use crate::source::Span;

    crate::include_grammar!("pascal");
}

pub const LANGUAGE: Language = Language {
    name: "pascal",
    extensions: &["pas"],
    recognises: |text| PascalParser::parse(Rule::heading, text).is_ok(),
    front: |source, traced| Front::new(parse(source), traced, |tree, _| lower::lower(tree, source)),
    write_cst: |source, out| crate::inspect::write_cst(parse(source).tree, source, out),
};

impl Unit for attrs::Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        let code = self.run(|ev| attrs::Root::from_id(ev.root()).Code(ev))?;
        let (ops, nodes): (Vec<_>, _) = code.iter().map(|placed| (placed.op, placed.node)).unzip();
        let program = assemble::assemble(&ops);
        Ok(Listing {
            program,
            nodes,
            notation: Notation::Own { ops: Box::new(ops), numbered: false },
        })
    }

    fn routine(&self, node: Option<NodeId>) -> Routine {
        let program = attrs::Root::from_id(self.root()).standard(self).program(self);
        let frame = |ev: &Self| match node {
            Some(node) => attrs::Procedure::from_id(node).Frame(ev),
            None => program.Frame(ev),
        };
        self.run(frame).unwrap_or_default()
    }
}
