//! Kastens' test: can each sort's attributes be evaluated in one fixed order, in every tree?
//!
//! The test chooses one order for each sort and tries no other, so it can fail where one exists.

use std::collections::{BTreeMap, BinaryHeap};

use super::graph::Graphs;
use super::induced::{Induced, Reach, Ring, nodes};
use super::{Doubt, Scope, Verdict};
use crate::source::words;
use crate::spec::model::{AttributeId, Grammar, SortId};

/// One visit to a node: what the parent brings, and what it takes back.
#[derive(Default)]
pub struct Visit {
    pub inherited: Vec<AttributeId>,
    pub synthesized: Vec<AttributeId>,
}

impl Visit {
    /// `takes Env, Level; gives Type`
    pub fn spell(&self, grammar: &Grammar) -> String {
        let names = |attributes: &[AttributeId]| {
            let names: Vec<&str> =
                attributes.iter().map(|&id| &*grammar.attributes[id].name).collect();
            if names.is_empty() { "nothing".to_owned() } else { names.join(", ") }
        };
        format!("takes {}; gives {}", names(&self.inherited), names(&self.synthesized))
    }
}

pub struct Order {
    /// For each sort.
    pub visits: Vec<Vec<Visit>>,
    /// The dependencies that they respect.
    pub scope: Scope,
}

pub fn ordered(graphs: &Graphs) -> Verdict<Order> {
    let grammar = graphs.grammar;
    let (induced, ring) = Induced::gather(graphs, Reach::Anywhere)?;
    if let Some(ring) = ring {
        return Err(no_order(&ring, &induced, graphs));
    }
    let visits: Vec<_> =
        (0..grammar.sorts.len()).map(|it| partition(it, &induced, graphs)).collect();
    for (id, production) in grammar.productions.iter().enumerate() {
        let mut graph = induced.graph(id);
        for (node, sort) in nodes(production) {
            let sets: Vec<_> =
                visits[sort].iter().flat_map(|it| [&it.inherited, &it.synthesized]).collect();
            sets.windows(2).for_each(|pair| graph.order(node, pair[0], pair[1]));
        }
        if let Some(ring) = Ring::of(id, &graph) {
            return Err(wrong_choice(&ring, &visits, &induced, graphs));
        }
    }
    Ok(Order { visits, scope: graphs.scope })
}

/// Puts each attribute into the last visit possible, working back from the end.
fn partition(sort: SortId, induced: &Induced, graphs: &Graphs) -> Vec<Visit> {
    let kind = |id: AttributeId| usize::from(graphs.grammar.attributes[id].is_inherited());
    let mut needs = BTreeMap::<AttributeId, Vec<AttributeId>>::new();
    let mut needers = BTreeMap::<AttributeId, usize>::new();
    for (needed, needer) in induced.pairs(sort) {
        needs.entry(needer).or_default().push(needed);
        *needers.entry(needed).or_default() += 1;
    }
    // The synthesized and the inherited attributes that none of those left needs.
    let mut free = [BinaryHeap::new(), BinaryHeap::new()];
    let unneeded = graphs.attributes[sort].iter().filter(|id| !needers.contains_key(id));
    unneeded.for_each(|&id| free[kind(id)].push(id));
    let mut visits = Vec::new();
    while visits.is_empty() || free.iter().any(|free| !free.is_empty()) {
        let [synthesized, inherited] = [0, 1].map(|wanted| {
            let mut taken = Vec::new();
            while let Some(last) = free[wanted].pop() {
                taken.push(last);
                for needed in needs.remove(&last).unwrap_or_default() {
                    if *needers.entry(needed).and_modify(|count| *count -= 1).or_default() == 0 {
                        free[kind(needed)].push(needed);
                    }
                }
            }
            taken.into_iter().rev().collect()
        });
        visits.push(Visit { inherited, synthesized });
    }
    visits.into_iter().rev().collect()
}

/// The productions contradict each other, whatever order is chosen.
fn no_order(ring: &Ring, induced: &Induced, graphs: &Graphs) -> Doubt {
    let Grammar { sorts, productions, .. } = graphs.grammar;
    let name = &productions[ring.production].name;
    let headline = match words::list(ring.sorts(graphs).iter().map(|&it| &sorts[it].name), "and") {
        sorts if sorts.is_empty() => format!("a cycle in {name}"),
        sorts => format!("no fixed order suits {sorts}, as the production {name} shows"),
    };
    Doubt::No([vec![headline], steps(ring, induced, graphs)].concat())
}

fn wrong_choice(ring: &Ring, visits: &[Vec<Visit>], induced: &Induced, graphs: &Graphs) -> Doubt {
    let grammar = graphs.grammar;
    let mut reason = vec!["Kastens' test tries only this order:".to_owned()];
    for sort in ring.sorts(graphs) {
        let name = &grammar.sorts[sort].name;
        let line = |(number, visit): (usize, &Visit)| {
            format!("  visit {number} to {name} {}", visit.spell(grammar))
        };
        reason.extend((1..).zip(&visits[sort]).map(line));
    }
    let name = &grammar.productions[ring.production].name;
    reason.push(format!("it does not suit {name}, though another order may:"));
    reason.extend(steps(ring, induced, graphs).into_iter().map(|step| format!("  {step}")));
    Doubt::No(reason)
}

fn steps(ring: &Ring, induced: &Induced, graphs: &Graphs) -> Vec<String> {
    ring.explain(graphs, |_, sort, pair| {
        let name = &graphs.grammar.sorts[sort].name;
        if induced.shown_by(sort, pair).is_none() {
            return format!("the order chosen for {name}");
        }
        let makers = induced.makers(sort, pair);
        let ask = if makers.len() == 1 { "asks" } else { "ask" };
        format!("the order that {} {ask} of {name}", words::list(makers, "and"))
    })
}
