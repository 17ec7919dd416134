//! How to find the nodes of some parts among all the nodes below a rule.
//!
//! pest tells only each node's rule, and a rule can stand at several parts. So the nodes are read by
//! an automaton whose states are the sets of parts that can come next (Glushkov's construction).

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::concrete::RuleId;
use super::parts::{PartId, Parts, Selection};
use super::shape::{Count, Shape};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Take,
    /// Go on with the nodes below this one.
    Enter,
    Pass,
}

/// What is known of a node: its rule, and whether it lies in a group that has been entered.
pub type Sight = (RuleId, bool);

/// For a state and a node, what is done and the next state.
pub type Steps = BTreeMap<(usize, Sight), (Action, usize)>;

pub enum Pick {
    /// The node that is being lowered.
    This,
    /// What is done with a node does not depend on those before it.
    BySight(BTreeMap<Sight, Action>),
    ByState(Steps),
}

type Next = BTreeSet<PartId>;

impl Pick {
    /// Fails with a rule whose nodes cannot be told apart.
    pub fn new(parts: &Parts, selection: &Selection) -> Result<Pick, RuleId> {
        let mut builder = Builder { parts, selection, follow: BTreeMap::new() };
        let first = builder.link(&parts.shape, &Next::new());
        let mut actions = BTreeMap::new();
        for (sight, action) in builder.follow.keys().flat_map(|&part| builder.actions(part)) {
            if actions.insert(sight, action).is_some_and(|other| other != action) {
                return builder.by_state(first).map(Pick::ByState);
            }
        }
        Ok(Pick::BySight(actions))
    }
}

struct Builder<'a> {
    parts: &'a Parts,
    selection: &'a Selection,
    /// For each part, those that can come right after it.
    follow: BTreeMap<PartId, Next>,
}

impl Builder<'_> {
    fn actions(&self, id: PartId) -> impl Iterator<Item = (Sight, Action)> {
        let part = &self.parts.all[id];
        part.rules.iter().map(move |&rule| ((rule, part.group.is_some()), self.action(id, rule)))
    }

    fn action(&self, part: PartId, rule: RuleId) -> Action {
        match &self.parts.all[part].inner {
            _ if self.selection.contains(&(part, rule)) => Action::Take,
            Some(inner) if self.parts.count_in(inner, self.selection).most > 0 => Action::Enter,
            _ => Action::Pass,
        }
    }

    /// The parts that can come first in `shape` followed by `next`. Notes what follows each.
    fn link(&mut self, shape: &Shape<PartId>, next: &Next) -> Next {
        match shape {
            &Shape::Leaf(id) => {
                let part = &self.parts.all[id];
                let is_entered =
                    part.rules.iter().all(|&rule| self.action(id, rule) == Action::Enter);
                let after = match &part.inner {
                    Some(inner) if is_entered => self.link(inner, next),
                    _ => next.clone(),
                };
                self.follow.entry(id).or_default().extend(after);
                Next::from([id])
            }
            Shape::Sequence(all) => {
                all.iter().rev().fold(next.clone(), |next, it| self.link(it, &next))
            }
            Shape::Choice(all) => all.iter().flat_map(|it| self.link(it, next)).collect(),
            Shape::Repeat(inner) => {
                let again = &self.first(inner) | next;
                self.link(inner, &again)
            }
        }
    }

    fn first(&self, shape: &Shape<PartId>) -> Next {
        match shape {
            &Shape::Leaf(id) => Next::from([id]),
            Shape::Sequence(all) => {
                let is_required = |it: &Shape<PartId>| it.count(&|_| Count::ONE).least > 0;
                let end = all.iter().position(is_required).map_or(all.len(), |it| it + 1);
                all[..end].iter().flat_map(|it| self.first(it)).collect()
            }
            Shape::Choice(all) => all.iter().flat_map(|it| self.first(it)).collect(),
            Shape::Repeat(inner) => self.first(inner),
        }
    }

    fn by_state(&self, first: Next) -> Result<Steps, RuleId> {
        let (mut states, mut steps) = (IndexSet::from([first]), Steps::new());
        let mut state = 0;
        while let Some(possible) = states.get_index(state) {
            let mut by_sight = BTreeMap::<Sight, (Action, Next)>::new();
            for &part in possible {
                for (sight, action) in self.actions(part) {
                    let (agreed, next) = by_sight.entry(sight).or_insert((action, Next::new()));
                    if *agreed != action || state > limits::PEST_TERMS {
                        return Err(sight.0);
                    }
                    next.extend(&self.follow[&part]);
                }
            }
            for (sight, (action, next)) in by_sight {
                steps.insert((state, sight), (action, states.insert_full(next).0));
            }
            state += 1;
        }
        Ok(steps)
    }
}
