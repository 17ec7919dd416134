//! Strong non-circularity: no cycle even if each sort did everything that any of its trees does.

use std::collections::BTreeMap;

use super::Reason;
use super::graph::{self, Graph, Relation};
use crate::spec::model::{Grammar, Occurrence};

pub fn strongly_non_circular(grammar: &Grammar) -> Result<(), Reason> {
    let graphs = Graph::of_all(grammar);
    let mut merged = vec![Relation::new(); grammar.sorts.len()];
    // For each sort and dependency, the production that first showed it.
    let mut shown_by = BTreeMap::new();
    loop {
        let known = shown_by.len();
        for (production, graph) in grammar.productions.iter().zip(&graphs) {
            let graph =
                graph.with(production.children().map(|(node, _, sort)| (node, &merged[sort])));
            if let Some(ring) = graph.cycle() {
                let because = |needer: Occurrence, needed: Occurrence| {
                    let key =
                        (production.sort_of(needer.node), (needed.attribute, needer.attribute));
                    format!("if {} is {}", production.node_name(needer.node), shown_by[&key])
                };
                let mut reason = graph::explain(&ring, production, grammar, because);
                reason.insert(0, format!("a cycle in {}", production.name));
                return Err(reason);
            }
            for pair in graph.summary(&grammar.sort_attributes(production.sort), grammar) {
                merged[production.sort].insert(pair);
                shown_by.entry((production.sort, pair)).or_insert(&production.name);
            }
        }
        if shown_by.len() == known {
            return Ok(());
        }
    }
}
