//! Kastens's test: can each sort's attributes be evaluated in one fixed order, in every tree?

use std::collections::{BTreeMap, BTreeSet};

use super::Reason;
use super::graph::{self, Graph, Relation};
use crate::spec::model::{AttributeId, Grammar, Node, Occurrence, Production, SortId};

/// One visit to a node: what the parent brings, and what it takes back.
#[derive(Default)]
pub struct Visit {
    pub inherited: Vec<AttributeId>,
    pub synthesized: Vec<AttributeId>,
}

/// For each sort and dependency, the production that first induced it.
type Causes<'a> = BTreeMap<(SortId, (AttributeId, AttributeId)), &'a str>;

/// The visits of every sort, if the grammar is ordered.
pub fn ordered(grammar: &Grammar) -> Result<Vec<Vec<Visit>>, Reason> {
    let graphs = Graph::of_all(grammar);
    let (induced, causes) = induce(&graphs, grammar)?;
    let visits: Vec<_> = (0..induced.len()).map(|s| partition(s, &induced[s], grammar)).collect();
    let completed: Vec<_> =
        visits.iter().zip(induced).map(|(v, known)| complete(v, known)).collect();
    for (production, graph) in grammar.productions.iter().zip(&graphs) {
        acyclic(graph, production, &completed, &causes, grammar)?;
    }
    Ok(visits)
}

fn nodes(production: &Production) -> impl Iterator<Item = (Node, SortId)> {
    let children = production.children().map(|(node, _, sort)| (node, sort));
    [(Node::This, production.sort)].into_iter().chain(children)
}

/// The production's graph with its sorts' relations added, unless that has a cycle.
fn acyclic(
    graph: &Graph,
    production: &Production,
    relations: &[Relation],
    causes: &Causes,
    grammar: &Grammar,
) -> Result<Graph, Reason> {
    let graph = graph.with(nodes(production).map(|(node, sort)| (node, &relations[sort])));
    let Some(ring) = graph.cycle() else { return Ok(graph) };
    let because = |needer: Occurrence, needed: Occurrence| {
        let sort = production.sort_of(needer.node);
        match causes.get(&(sort, (needed.attribute, needer.attribute))) {
            Some(cause) => format!("the order that {cause} asks of {}", grammar.sorts[sort].name),
            None => format!("the order of the visits to {}", grammar.sorts[sort].name),
        }
    };
    let mut reason = graph::explain(&ring, production, grammar, because);
    reason.insert(0, format!("no fixed order suits {}", production.name));
    Err(reason)
}

/// The dependencies between a sort's attributes that arise anywhere, above it or below.
fn induce<'a>(
    graphs: &[Graph],
    grammar: &'a Grammar,
) -> Result<(Vec<Relation>, Causes<'a>), Reason> {
    let mut induced = vec![Relation::new(); grammar.sorts.len()];
    let mut causes = Causes::new();
    loop {
        let known = causes.len();
        for (production, graph) in grammar.productions.iter().zip(graphs) {
            let graph = acyclic(graph, production, &induced, &causes, grammar)?;
            for (node, sort) in nodes(production) {
                for pair in graph.project(node, &grammar.sort_attributes(sort)) {
                    induced[sort].insert(pair);
                    causes.entry((sort, pair)).or_insert(&production.name);
                }
            }
        }
        if causes.len() == known {
            return Ok((induced, causes));
        }
    }
}

/// Puts each attribute into the last visit possible, working back from the end.
fn partition(sort: SortId, induced: &Relation, grammar: &Grammar) -> Vec<Visit> {
    let mut left: BTreeSet<AttributeId> = grammar.sort_attributes(sort).into_iter().collect();
    let mut visits = Vec::new();
    while visits.is_empty() || !left.is_empty() {
        let mut take = |inherited: bool| {
            let mut taken = Vec::new();
            while let Some(&last) = left.iter().rfind(|&&attribute| {
                grammar.attributes[attribute].is_inherited() == inherited
                    && left.iter().all(|&other| !induced.contains(&(attribute, other)))
            }) {
                left.remove(&last);
                taken.insert(0, last);
            }
            taken
        };
        let synthesized = take(false);
        visits.insert(0, Visit { inherited: take(true), synthesized });
    }
    visits
}

/// Adds the order that the visits impose.
fn complete(visits: &[Visit], mut relation: Relation) -> Relation {
    let sets: Vec<_> = visits.iter().flat_map(|v| [&v.inherited, &v.synthesized]).collect();
    for pair in sets.windows(2) {
        relation.extend(pair[0].iter().flat_map(|&a| pair[1].iter().map(move |&b| (a, b))));
    }
    relation
}
