//! A program on its way through a compiler, as the commands see it.

use std::io::{self, Write};

use pest::RuleType;

use super::Listing;
use crate::eval::runtime::Generated;
use crate::eval::{Attributed, Evaluator, NodeId};
use crate::inspect;
use crate::machine::Routine;
use crate::source::Diagnostic;
use crate::syntax::{Cst, Damage, Parsed};

/// A program's tree, with its evaluator.
pub trait Unit {
    fn attributed(&self) -> &dyn Attributed;

    /// The code. The program must have no errors.
    fn listing(&self) -> Result<Listing, Diagnostic>;

    /// The procedure whose first instruction is code for `node`. `None` if no rule describes it.
    fn routine(&self, node: NodeId) -> Option<Routine>;

    fn write_ast(&self, out: &mut dyn Write) -> io::Result<()> {
        inspect::write_ast(self.attributed(), out)
    }
}

/// What parsing and lowering give.
pub struct Front {
    /// `None` if the syntax is beyond repair.
    pub unit: Option<Box<dyn Unit>>,
    found: Vec<Diagnostic>,
    damage: Damage,
}

impl Front {
    /// `lower` may add warnings.
    pub fn new<R: RuleType, G: Generated + 'static>(
        parsed: Parsed<R>,
        traced: bool,
        lower: impl FnOnce(Cst<R>, &mut Vec<Diagnostic>) -> Evaluator<G>,
    ) -> Front
    where
        Evaluator<G>: Unit,
    {
        let Parsed { tree, diagnostics: mut found, damage } = parsed;
        let mut warnings = Vec::new();
        let ev = tree.map(|tree| lower(tree, &mut warnings));
        let unit = ev.map(|ev| Box::new(if traced { ev.traced() } else { ev }) as Box<dyn Unit>);
        found.extend(warnings.into_iter().filter(|warning| !damage.hides(warning.span)));
        Front { unit, found, damage }
    }

    #[cfg(test)]
    pub fn has_syntax_errors(&self) -> bool {
        self.found.iter().any(Diagnostic::is_error)
    }

    /// Runs the checks, and returns all errors and warnings in source order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let failed = self.unit.iter().flat_map(|unit| unit.attributed().check());
        let mut all = self.found.clone();
        all.extend(failed.filter(|error| !self.damage.hides(error.span)));
        Diagnostic::sort(&mut all);
        all
    }
}
