//! Visit sequences: the steps that evaluate one production of an ordered grammar.

use std::collections::BTreeSet;

use super::Visit;
use crate::spec::model::{Expression, Node, Occurrence, Production};

#[derive(Clone, Copy)]
pub enum Action {
    Evaluate(Occurrence),
    /// Goes down to a child for its visit with this number, counted from 0.
    Visit(Node, usize),
    Check(usize),
}

/// The actions of each visit to a node of this production. `visits` has an entry for every sort.
pub fn visit_sequence(production: &Production, visits: &[Vec<Visit>]) -> Vec<Vec<Action>> {
    let mut waiting = actions(production, visits);
    let mut plan = Plan { production, visits, known: BTreeSet::new(), visited: BTreeSet::new() };
    let one_visit = |visit: &Visit| {
        plan.known.extend(visit.inherited.iter().map(|&attribute| Node::This.at(attribute)));
        let mut done = Vec::new();
        while let Some(next) = waiting.iter().position(|&action| plan.is_ready(action)) {
            done.push(plan.perform(waiting.remove(next)));
        }
        done
    };
    visits[production.sort].iter().map(one_visit).collect()
}

/// Everything to do, in the order preferred: child by child, then the node itself.
fn actions(production: &Production, visits: &[Vec<Visit>]) -> Vec<Action> {
    let mut actions = Vec::new();
    for (node, _, sort) in production.children() {
        for (number, visit) in visits[sort].iter().enumerate() {
            actions.extend(visit.inherited.iter().map(|&it| Action::Evaluate(node.at(it))));
            actions.push(Action::Visit(node, number));
        }
    }
    let own = production.equations.keys().filter(|target| target.node == Node::This);
    actions.extend(own.map(|&target| Action::Evaluate(target)));
    actions.extend((0..production.checks.len()).map(Action::Check));
    actions
}

struct Plan<'a> {
    production: &'a Production,
    visits: &'a [Vec<Visit>],
    known: BTreeSet<Occurrence>,
    visited: BTreeSet<(Node, usize)>,
}

impl<'a> Plan<'a> {
    fn visit(&self, node: Node, number: usize) -> &'a Visit {
        &self.visits[self.production.sort_of(node)][number]
    }

    fn is_ready(&self, action: Action) -> bool {
        let needs: Vec<Occurrence> = match action {
            Action::Evaluate(target) => self.production.equations[&target].reads(),
            Action::Check(index) => self.production.checks[index]
                .expressions()
                .iter()
                .flat_map(Expression::reads)
                .collect(),
            Action::Visit(node, number)
                if number > 0 && !self.visited.contains(&(node, number - 1)) =>
            {
                return false;
            }
            Action::Visit(node, number) => {
                self.visit(node, number).inherited.iter().map(|&it| node.at(it)).collect()
            }
        };
        needs.iter().all(|needed| self.known.contains(needed))
    }

    fn perform(&mut self, action: Action) -> Action {
        match action {
            Action::Evaluate(target) => self.known.extend([target]),
            Action::Visit(node, number) => {
                self.visited.insert((node, number));
                self.known
                    .extend(self.visit(node, number).synthesized.iter().map(|&it| node.at(it)));
            }
            Action::Check(_) => {}
        }
        action
    }
}
