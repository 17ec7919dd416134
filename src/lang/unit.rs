//! A program's tree with its evaluator, as the commands see it in any language.

use std::io::{self, Write};

use super::Listing;
use crate::eval::runtime::Generated;
use crate::eval::{Attributed, Detail, Evaluator, NodeId};
use crate::inspect;
use crate::machine::Routine;
use crate::source::{Diagnostic, Span};

pub type Assembled = Result<Listing, Diagnostic>;

pub trait Unit {
    fn attributed(&self) -> &dyn Attributed;

    /// The code. The program must have no errors.
    fn listing(&self) -> Assembled;

    /// The result as text, if the language gives one. The program must have no errors.
    fn result(&self) -> Option<Result<String, Diagnostic>>;

    /// The procedure whose first instruction is code for `node`. `None` if no rule describes it.
    fn routine(&self, node: NodeId) -> Option<Routine>;

    fn write_ast(&self, out: &mut dyn Write) -> io::Result<()>;
}

/// What the generator writes for the settings of a language.
pub trait Compiler: Generated + 'static {
    /// The number of the root's attribute that is the result.
    const RESULT: Option<u16> = None;

    fn listing(_: &Evaluator<Self>) -> Assembled {
        Err(Diagnostic::error(Span::default(), "the language gives no code"))
    }

    fn routine(_: &Evaluator<Self>, _: NodeId) -> Option<Routine> {
        None
    }

    fn write_ast(ev: &Evaluator<Self>, _root: NodeId, out: &mut dyn Write) -> io::Result<()> {
        inspect::write_ast(ev, out)
    }
}

impl<G: Compiler> Unit for Evaluator<G> {
    fn attributed(&self) -> &dyn Attributed {
        self
    }

    fn listing(&self) -> Assembled {
        G::listing(self)
    }

    fn result(&self) -> Option<Result<String, Diagnostic>> {
        let (root, attribute) = (self.root(), G::RESULT?);
        // The author's `Show` runs here too, and may panic like a rule.
        Some(self.run(|ev| {
            G::demand(ev, root, attribute);
            ev.value_in(root, attribute, Detail::Whole).unwrap_or_default()
        }))
    }

    fn routine(&self, node: NodeId) -> Option<Routine> {
        G::routine(self, node)
    }

    fn write_ast(&self, out: &mut dyn Write) -> io::Result<()> {
        G::write_ast(self, self.root(), out)
    }
}
