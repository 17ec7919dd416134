//! An evaluator as the tools see it: by numbers and texts, whatever its grammar.

use std::cell::Ref;

use super::evaluator::{Evaluator, Generated};
use super::table::{Production, Table};
use super::{Detail, Instance, NodeId, Nodes, Rule, Show, StepId, Subject, Trace, Tree};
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
    fn value_of(&self, instance: Instance, detail: Detail) -> Option<String>;
    fn show(&self, value: &dyn Show, detail: Detail) -> String;
    /// Shows the arguments of an instance, if it has any.
    fn arguments(&self, instance: Instance) -> Option<String>;
    /// The instances with arguments that have been asked for.
    fn with_arguments(&self) -> Vec<Instance>;
    /// The nodes in preorder, with each `tree` built and in the place of what it stands for.
    fn standing_nodes(&self) -> Result<Vec<NodeId>, Diagnostic>;
    /// An attribute with parameters is left out.
    fn demand(&self, instances: &mut dyn Iterator<Item = (NodeId, u16)>) -> Result<(), Diagnostic>;
    fn check(&self) -> Vec<Diagnostic>;
    /// The messages of `check`, and the lints.
    fn lint(&self) -> Vec<Diagnostic>;

    fn value_in(&self, node: NodeId, attribute: u16, detail: Detail) -> Option<String> {
        self.value_of(Instance::new(node, Subject::Attribute(attribute)), detail)
    }

    fn rule(&self, instance: Instance) -> &'static Rule {
        self.table().rule(self.tree(), instance.node, instance.subject).0
    }

    /// `Type`, `Lookup(x)`, `check`, `warn` or `lint`
    fn label(&self, instance: Instance) -> String {
        match (self.table().attribute(instance.subject), self.arguments(instance)) {
            (None, _) => self.rule(instance).keyword().to_owned(),
            (Some(attribute), None) => attribute.name.to_owned(),
            (Some(attribute), Some(arguments)) => {
                format!(
                    "{}({})",
                    attribute.name,
                    words::shorten(&arguments, 60).replace(char::is_control, " ")
                )
            }
        }
    }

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
            (Subject::Attribute(_), _) => match trace.value(id) {
                Some(value) => self.show(value, detail),
                None => self.value_of(step.instance(), detail).unwrap_or_default(),
            },
            (Subject::Check(_), Some(error)) => format!("fails: {}", error.message),
            (Subject::Check(_), None) => "holds".to_owned(),
        }
    }

    /// Evaluates, at every node, the attributes that `wanted` accepts.
    fn demand_all(&self, wanted: &dyn Fn(Subject) -> bool) -> Result<(), Diagnostic> {
        let instances = self.standing_nodes()?.into_iter().flat_map(|node| {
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
        Some(Ref::map(self.demands.recorder.as_ref()?.borrow(), |recorder| &recorder.trace))
    }

    fn field(&self, node: NodeId, index: usize) -> Option<String> {
        G::field(self, node, index)
    }

    fn value_of(&self, instance: Instance, detail: Detail) -> Option<String> {
        let known = self.memo.borrow().known(instance);
        match (known, instance.subject) {
            (Some(value), _) => Some(self.show(&*value, detail)),
            (None, Subject::Attribute(id)) if self.tree().builder(instance.node).is_none() => {
                G::value(self, instance.node, id, detail)
            }
            _ => None,
        }
    }

    fn show(&self, value: &dyn Show, detail: Detail) -> String {
        value.show(&Nodes { tree: self, detail })
    }

    fn arguments(&self, instance: Instance) -> Option<String> {
        let arguments = self.memo.borrow().arguments(instance)?;
        Some(self.show(&*arguments, Detail::Brief))
    }

    fn with_arguments(&self) -> Vec<Instance> {
        self.memo.borrow().with_arguments()
    }

    fn standing_nodes(&self) -> Result<Vec<NodeId>, Diagnostic> {
        let mut nodes = Vec::new();
        self.run(|ev| ev.walk(|node| nodes.push(node))).map(|()| nodes)
    }

    fn demand(&self, instances: &mut dyn Iterator<Item = (NodeId, u16)>) -> Result<(), Diagnostic> {
        self.run(|ev| instances.for_each(|(node, attribute)| G::demand(ev, node, attribute)))
    }

    fn check(&self) -> Vec<Diagnostic> {
        Evaluator::check(self)
    }

    fn lint(&self) -> Vec<Diagnostic> {
        Evaluator::lint(self)
    }
}
