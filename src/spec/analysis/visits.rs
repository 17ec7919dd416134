//! Visit sequences: the steps that evaluate one production of an ordered grammar.

use std::collections::{BTreeMap, BTreeSet};

use super::{Order, Visit};
use crate::spec::model::{Expression, Grammar, Kind, Node, Occurrence, Production};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    /// For an attribute that the node inherits or a child synthesizes: its arrival.
    Evaluate(Occurrence),
    /// Goes down to a child for its visit with this number, counted from 0.
    Visit(Node, usize),
    Check(usize),
}

/// The actions of each visit to a node of this production.
pub fn visit_sequence(
    production: &Production,
    order: &Order,
    grammar: &Grammar,
) -> Vec<Vec<Action>> {
    let (actions, visits) = (actions(production, order, grammar), &order.visits);
    let mut plan = Plan::new(&actions);
    let one_visit = |visit: &Visit| {
        plan.arrive(Node::This, &visit.inherited);
        let mut done = Vec::new();
        while let Some(next) = plan.ready.pop_first() {
            let action = actions[next].0;
            plan.finish(action);
            if let Action::Visit(node, number) = action {
                plan.arrive(node, &visits[production.sort_of(node)][number].synthesized);
            }
            done.push(action);
        }
        done
    };
    visits[production.sort].iter().map(one_visit).collect()
}

/// Everything to do, each with what it waits for. The order is the one preferred: child by
/// child, then the node itself.
fn actions(
    production: &Production,
    order: &Order,
    grammar: &Grammar,
) -> Vec<(Action, Vec<Action>)> {
    let values = |reads: Vec<Occurrence>| reads.into_iter().map(Action::Evaluate).collect();
    let evaluate =
        |at: Occurrence| (Action::Evaluate(at), values(order.scope.needs(at, production, grammar)));
    let mut actions = Vec::new();
    for (node, _, sort) in production.children() {
        actions.extend(production.builder(node).map(evaluate));
        for (number, visit) in order.visits[sort].iter().enumerate() {
            let inherited = visit.inherited.iter().map(|&it| node.at(it));
            actions.extend(inherited.clone().map(evaluate));
            let previous = number.checked_sub(1).map(|it| Action::Visit(node, it));
            let needs =
                inherited.chain(production.builder(node)).map(Action::Evaluate).chain(previous);
            actions.push((Action::Visit(node, number), needs.collect()));
        }
    }
    let own = production.equations.keys().filter(|target| {
        target.node == Node::This && grammar.attributes[target.attribute].kind != Kind::Tree
    });
    actions.extend(own.copied().map(evaluate));
    for (index, check) in production.checks.iter().enumerate() {
        let reads = check.expressions().iter().flat_map(Expression::reads).collect();
        actions.push((Action::Check(index), values(reads)));
    }
    actions
}

/// Actions are known here by their place in the preferred order.
struct Plan {
    ready: BTreeSet<usize>,
    /// How much each action still waits for.
    missing: Vec<usize>,
    waiting_for: BTreeMap<Action, Vec<usize>>,
}

impl Plan {
    fn new(actions: &[(Action, Vec<Action>)]) -> Plan {
        let missing: Vec<usize> = actions.iter().map(|(_, needs)| needs.len()).collect();
        let mut waiting_for = BTreeMap::<Action, Vec<usize>>::new();
        for (place, (_, needs)) in actions.iter().enumerate() {
            needs.iter().for_each(|&need| waiting_for.entry(need).or_default().push(place));
        }
        let ready = (0..missing.len()).filter(|&place| missing[place] == 0).collect();
        Plan { ready, missing, waiting_for }
    }

    fn arrive(&mut self, node: Node, attributes: &[usize]) {
        attributes.iter().for_each(|&it| self.finish(Action::Evaluate(node.at(it))));
    }

    fn finish(&mut self, action: Action) {
        for place in self.waiting_for.remove(&action).unwrap_or_default() {
            self.missing[place] -= 1;
            if self.missing[place] == 0 {
                self.ready.insert(place);
            }
        }
    }
}
