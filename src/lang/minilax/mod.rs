//! MiniLAX, after Josef Grosch's "Specification of a MiniLAX-Interpreter".

mod coercions;
mod emit;
mod hints;
mod lower;
pub mod phases;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

use pest::Parser;

use super::{Front, Language, Listing, Notation, Unit};
use crate::eval::{Attributed, Handle, NodeId};
use crate::machine::Routine;
use crate::source::Diagnostic;
use syntax::{MiniLaxParser, Rule, parse};

/// The evaluator generated from `attrs/minilax/`, and the names that its rules use.
mod attrs {
    use std::rc::Rc;

    use super::coercions::{Coercions, Wanted};
    use super::hints;
    use super::types::{Operator, Type, TypeCode};
    use crate::lang::common::{Env, Scope, Symbol};
    use crate::limits::FRAME_CELLS;
    use crate::machine::{Routine, Variable};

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

impl Unit for attrs::Eval {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Result<Listing, Diagnostic> {
        let (program, nodes) = self.run(|ev| emit::emit(attrs::Program::from_id(ev.root()), ev))?;
        Ok(Listing { program, nodes, notation: Notation::ICode })
    }

    fn routine(&self, node: Option<NodeId>) -> Routine {
        let main = attrs::Program::from_id(self.root()).main(self);
        // After a wrong change to the rules, a call may lead to something that is no procedure.
        let node = node.filter(|&node| self.production(node).name == "Proc");
        self.run(|ev| attrs::Proc::from_id(node.unwrap_or(main.id())).Frame(ev)).unwrap_or_default()
    }
}
