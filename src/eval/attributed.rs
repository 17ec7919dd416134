//! An evaluator as the tools see it: by numbers and texts, whatever its grammar.

use std::cell::Ref;

use super::evaluator::{Evaluator, Generated};
use super::table::{Production, Table};
use super::{Detail, NodeId, StepId, Subject, Trace, Tree};
use crate::source::{Diagnostic, Position, words};

/// Attributes that belong together, such as those of name analysis.
pub struct Topic {
    pub name: &'static str,
    pub doc: &'static str,
    pub attributes: &'static [u16],
}

pub trait Attributed {
    fn tree(&self) -> &Tree;
    fn root(&self) -> NodeId;
    fn table(&self) -> &'static Table;
    fn topics(&self) -> &'static [Topic];
    /// `None` unless the evaluator is traced.
    fn trace(&self) -> Option<Ref<'_, Trace>>;
    /// Shows one of the fields that are not children.
    fn field(&self, node: NodeId, index: usize) -> Option<String>;
    /// Shows an attribute's value, if it has been computed.
    fn value_in(&self, node: NodeId, attribute: u16, detail: Detail) -> Option<String>;
    fn demand(&self, instances: &mut dyn Iterator<Item = (NodeId, u16)>) -> Result<(), Diagnostic>;
    fn check(&self) -> Vec<Diagnostic>;

    fn value(&self, node: NodeId, attribute: u16) -> Option<String> {
        self.value_in(node, attribute, Detail::Brief)
    }

    fn production(&self, node: NodeId) -> &'static Production {
        &self.table().productions[self.tree().production(node) as usize]
    }

    fn position(&self, node: NodeId) -> Position {
        self.tree().source().position(self.tree().pos(node))
    }

    /// The production and its first field: `Var i`.
    fn title(&self, node: NodeId) -> String {
        let name = self.production(node).name;
        match self.field(node, 0) {
            Some(field) => format!("{name} {}", words::shorten(&field, 24)),
            None => name.to_owned(),
        }
    }

    /// The title and the position: `Var i@3:3`.
    fn describe(&self, node: NodeId) -> String {
        format!("{}@{}", self.title(node), self.position(node))
    }

    /// The name of the field that holds the node; none for an item of a list.
    fn field_name(&self, node: NodeId) -> Option<&'static str> {
        let (parent, place) = self.tree().parent(node)?;
        self.production(parent).children.get(place).copied()
    }

    /// What came of a step: the attribute's value, or whether the check holds.
    fn outcome(&self, trace: &Trace, id: StepId) -> String {
        self.outcome_in(trace, id, Detail::Brief)
    }

    fn outcome_in(&self, trace: &Trace, id: StepId, detail: Detail) -> String {
        let step = trace.step(id);
        match (step.subject, trace.failures.get(&id)) {
            (Subject::Attribute(attribute), _) => {
                self.value_in(step.node, attribute, detail).unwrap_or_default()
            }
            (Subject::Check(_), Some(error)) => format!("fails: {}", error.message),
            (Subject::Check(_), None) => "holds".to_owned(),
        }
    }

    /// Evaluates, at every node, the attributes that `wanted` accepts.
    fn demand_all(&self, wanted: &dyn Fn(Subject) -> bool) -> Result<(), Diagnostic> {
        let instances = self.tree().preorder(self.root()).flat_map(|(node, _)| {
            self.production(node).attributes.iter().map(move |&attribute| (node, attribute))
        });
        self.demand(&mut instances.filter(|&(_, attribute)| wanted(Subject::Attribute(attribute))))
    }
}

impl<G: Generated> Attributed for Evaluator<G> {
    fn tree(&self) -> &Tree {
        self.ast.tree()
    }

    fn root(&self) -> NodeId {
        self.root
    }

    fn table(&self) -> &'static Table {
        G::table()
    }

    fn topics(&self) -> &'static [Topic] {
        G::TOPICS
    }

    fn trace(&self) -> Option<Ref<'_, Trace>> {
        Some(Ref::map(self.scheduler.recorder.as_ref()?.borrow(), |recorder| &recorder.trace))
    }

    fn field(&self, node: NodeId, index: usize) -> Option<String> {
        G::field(self, node, index)
    }

    fn value_in(&self, node: NodeId, attribute: u16, detail: Detail) -> Option<String> {
        G::value(self, node, attribute, detail)
    }

    fn demand(&self, instances: &mut dyn Iterator<Item = (NodeId, u16)>) -> Result<(), Diagnostic> {
        self.run(|ev| instances.for_each(|(node, attribute)| G::demand(ev, node, attribute)))
    }

    fn check(&self) -> Vec<Diagnostic> {
        Evaluator::check(self)
    }
}
