//! WinZigC, after Tarindu Jayatilaka's "WinZigC Compiler".

mod assemble;
mod course_tree;
mod lower;
mod ops;
mod syntax;
mod types;

use std::io::{self, Write};

use pest::Parser;

use super::{Front, Language, Listing, Notation, Unit};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use ops::Op;
use syntax::{Rule, WinZigParser, parse};

/// The evaluator generated from `attrs/winzig/`, and the names that its rules use.
mod attrs {
    use std::rc::Rc;

    use super::assemble::frame;
    use super::ops::Op;
    use super::types::{Kind, Type, Unop, complaint};
    use crate::lang::common::{Code, Env, Scope, Symbol, Table, code};
    use crate::machine::{Operation, Routine};
    use crate::source::Span;

    crate::include_grammar!("winzig");
}

pub const LANGUAGE: Language = Language {
    name: "winzig",
    extensions: &["wz"],
    recognises: |text| WinZigParser::parse(Rule::heading, text).is_ok(),
    front: |source, traced| Front::new(parse(source), traced, |tree, _| lower::lower(tree, source)),
    write_cst: |source, out| crate::inspect::write_cst(parse(source).tree, source, out),
};

fn program(ev: &attrs::Eval) -> attrs::Program {
    attrs::Root::from_id(ev.root()).standard(ev).program(ev)
}

impl Unit for attrs::Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        let code = self.run(|ev| attrs::Root::from_id(ev.root()).Listing(ev))?;
        // The report numbers its instructions from 1, so address 0 holds one that is never reached.
        let placed = code.iter().map(|placed| (placed.op.clone(), placed.node));
        let (ops, nodes): (Vec<_>, _) = [(Op::Stop, self.root())].into_iter().chain(placed).unzip();
        let program = assemble::assemble(&ops);
        Ok(Listing {
            program,
            nodes,
            notation: Notation::Own { ops: Box::new(ops), numbered: true },
        })
    }

    fn routine(&self, node: Option<NodeId>) -> Routine {
        let body = node.map_or(program(self).into(), attrs::Body::from_id);
        self.run(|ev| body.Frame(ev)).unwrap_or_default()
    }

    fn write_ast(&self, out: &mut dyn Write) -> io::Result<()> {
        course_tree::write(program(self), self, out)
    }
}
