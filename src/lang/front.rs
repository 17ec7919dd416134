//! From a parsed program to its evaluator and its messages.

use pest::RuleType;

use super::tokens::{Lowered, Running, Tokens};
use super::unit::{Compiler, Unit};
use crate::eval::{Evaluator, NodeId, catch, runtime};
use crate::names::Interner;
use crate::source::Diagnostic;
use crate::syntax::{Cst, Damage, Node, Parsed};

/// The generated lowering.
type Lower<R, G> = for<'a> fn(Node<'a, R>, Tokens<'a>) -> Lowered<(G, NodeId)>;

pub struct Front<U: ?Sized = dyn Unit> {
    /// `None` if the syntax is beyond repair.
    pub unit: Option<Box<U>>,
    found: Vec<Diagnostic>,
    damage: Damage,
}

impl<G: Compiler> Front<Evaluator<G>> {
    pub fn new<R: RuleType>(
        parsed: Parsed<R>,
        ignores_case: bool,
        traced: bool,
        lower: Lower<R, G>,
    ) -> Self {
        let Parsed { tree, diagnostics: mut found, damage } = parsed;
        // The concrete tree is gone by the time that the attributes need room.
        let lowered = tree.map(|tree| lowered(&tree, ignores_case, lower));
        let lowered = lowered.and_then(|it| it.map_err(|error| found.push(*error)).ok());
        let ev = lowered.map(|(ast, root)| runtime::evaluator(ast, root));
        Front { unit: ev.map(|ev| Box::new(if traced { ev.traced() } else { ev })), found, damage }
    }

    /// The same, for those who know no language.
    pub fn erased(self) -> Front {
        let Front { unit, found, damage } = self;
        Front { unit: unit.map(|unit| unit as Box<dyn Unit>), found, damage }
    }
}

fn lowered<R: RuleType, G>(
    tree: &Cst<R>,
    ignores_case: bool,
    lower: Lower<R, G>,
) -> Lowered<(G, NodeId)> {
    let running = &Running::default();
    let names = if ignores_case { Interner::ignoring_case() } else { Interner::default() };
    catch(|| lower(tree.root(), Tokens { names, running })).unwrap_or_else(|panic| {
        let ((span, line), message) = (running.get(), panic.message());
        let error = Diagnostic::error(span, format!("building the tree panicked: {message}"));
        let note = format!("the last Rust to run was at {line}");
        Err(Box::new(if line.is_empty() { error } else { error.note(note) }))
    })
}

impl<U: Unit + ?Sized> Front<U> {
    pub fn has_syntax_errors(&self) -> bool {
        self.found.iter().any(Diagnostic::is_error)
    }

    /// Runs the checks, and returns all errors and warnings in source order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let failed = self.unit.iter().flat_map(|unit| unit.attributed().check());
        let mut all = self.found.clone();
        all.extend(self.damage.sift(failed.collect()));
        Diagnostic::sort(&mut all);
        all
    }
}
