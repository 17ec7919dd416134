//! How to find the nodes of some parts among all the nodes below a rule.
//!
//! pest tells only each node's rule, and a rule can stand at several parts. So the nodes are read by
//! an automaton whose states are the sets of parts that can come next (Glushkov's construction).

use std::collections::{BTreeMap, BTreeSet};

use super::concrete::RuleId;
use super::parts::{PartId, Parts, Selection};
use super::shape::Shape;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Take,
    /// Go on with the nodes below this one.
    Enter,
    Pass,
}

pub enum Pick {
    /// The node that is being lowered.
    This,
    /// What is done with a node depends on its rule alone.
    ByRule(BTreeMap<RuleId, Action>),
    /// For a state and a node's rule, what is done and the next state.
    ByState(BTreeMap<(usize, RuleId), (Action, usize)>),
}

type Next = BTreeSet<PartId>;

impl Pick {
    /// Fails with a rule whose nodes cannot be told apart.
    pub fn new(parts: &Parts, selection: &Selection) -> Result<Pick, RuleId> {
        let mut builder = Builder { parts, selection, follow: BTreeMap::new() };
        let first = builder.link(&parts.shape, &Next::new());
        let mut by_rule = BTreeMap::new();
        for &part in builder.follow.keys() {
            for &rule in &parts.all[part].rules {
                let action = builder.action(part, rule);
                if by_rule.insert(rule, action).is_some_and(|other| other != action) {
                    return builder.by_state(first).map(Pick::ByState);
                }
            }
        }
        Ok(Pick::ByRule(by_rule))
    }
}

struct Builder<'a> {
    parts: &'a Parts,
    selection: &'a Selection,
    /// For each part, those that can come right after it.
    follow: BTreeMap<PartId, Next>,
}

impl Builder<'_> {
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
                let is_required =
                    |it: &Shape<PartId>| it.count(&|_| super::shape::Count::ONE).least > 0;
                let end = all.iter().position(is_required).map_or(all.len(), |it| it + 1);
                all[..end].iter().flat_map(|it| self.first(it)).collect()
            }
            Shape::Choice(all) => all.iter().flat_map(|it| self.first(it)).collect(),
            Shape::Repeat(inner) => self.first(inner),
        }
    }

    fn by_state(&self, first: Next) -> Result<BTreeMap<(usize, RuleId), (Action, usize)>, RuleId> {
        let (mut states, mut steps) = (indexmap::IndexSet::from([first]), BTreeMap::new());
        let mut state = 0;
        while let Some(possible) = states.get_index(state) {
            let mut by_rule = BTreeMap::<RuleId, (Action, Next)>::new();
            for &part in possible {
                for &rule in &self.parts.all[part].rules {
                    let action = self.action(part, rule);
                    let (agreed, next) = by_rule.entry(rule).or_insert((action, Next::new()));
                    if *agreed != action || state > limits::PEST_TERMS {
                        return Err(rule);
                    }
                    next.extend(&self.follow[&part]);
                }
            }
            for (rule, (action, next)) in by_rule {
                steps.insert((state, rule), (action, states.insert_full(next).0));
            }
            state += 1;
        }
        Ok(steps)
    }
}
