//! The dependencies that the productions induce between the attributes of each sort, and why.
//!
//! Strong non-circularity and Kastens' test both begin by gathering these until none is new.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use indexmap::IndexSet;

use super::graph::{Budget, Graph, Graphs, KEEPING, Pair};
use super::{Doubt, Limit};
use crate::spec::model::*;

/// Where dependencies come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// A node's subtree: those of its synthesized attributes on its inherited ones.
    Below,
    /// Any production that the sort occurs in.
    Anywhere,
}

/// The node of a production at which a dependency first showed.
#[derive(Clone, Copy)]
struct Cause {
    production: ProductionId,
    node: Node,
    /// It can rest only on dependencies with an earlier time.
    time: usize,
}

/// A cycle in a production, in the order of demand.
pub struct Ring {
    pub production: ProductionId,
    pub occurrences: Vec<Occurrence>,
}

pub struct Induced<'a> {
    graphs: &'a Graphs<'a>,
    reach: Reach,
    /// For each sort.
    causes: Vec<BTreeMap<Pair, Cause>>,
}

impl<'a> Induced<'a> {
    /// Gathers the dependencies, until they are complete or give some production a cycle.
    pub fn gather(graphs: &'a Graphs, reach: Reach) -> Result<(Induced<'a>, Option<Ring>), Doubt> {
        let causes = vec![BTreeMap::new(); graphs.grammar.sorts.len()];
        let mut induced = Induced { graphs, reach, causes };
        let ring = induced.complete().map_err(Doubt::Undecided)?;
        Ok((induced, ring))
    }

    fn complete(&mut self) -> Result<Option<Ring>, Limit> {
        let Graphs { grammar, attributes, parents, .. } = self.graphs;
        let mut queue: VecDeque<ProductionId> = (0..grammar.productions.len()).collect();
        let (mut is_queued, mut budget, mut time) = (vec![true; queue.len()], Budget::new(), 0);
        while let Some(id) = queue.pop_front() {
            (is_queued[id], time) = (false, time + 1);
            let graph = self.graph(id);
            budget.spend(graph.size() * KEEPING)?;
            let Some(mut paths) = graph.paths() else { return Ok(Ring::of(id, &graph)) };
            let mut changed = BTreeSet::new();
            for (node, sort) in nodes(&grammar.productions[id]) {
                let pairs = match (self.reach, node) {
                    (Reach::Anywhere, _) => paths.project(node, &attributes[sort], &mut budget)?,
                    (_, Node::This) => paths.summary(&attributes[sort], grammar, &mut budget)?,
                    _ => break,
                };
                for pair in pairs {
                    self.causes[sort].entry(pair).or_insert_with(|| {
                        changed.insert(sort);
                        Cause { production: id, node, time }
                    });
                }
            }
            for sort in changed {
                let own = grammar.sorts[sort].productions.iter();
                let users = own.filter(|_| self.reach == Reach::Anywhere).chain(&parents[sort]);
                queue.extend(users.filter(|&&it| !std::mem::replace(&mut is_queued[it], true)));
            }
        }
        Ok(None)
    }

    pub fn pairs(&self, sort: SortId) -> impl Iterator<Item = Pair> {
        self.causes[sort].keys().copied()
    }

    /// The production's graph, with what is known of the sorts of its nodes.
    pub fn graph(&self, id: ProductionId) -> Graph {
        self.graph_before(id, usize::MAX)
    }

    fn graph_before(&self, id: ProductionId, time: usize) -> Graph {
        let mut graph = self.graphs.direct[id].clone();
        let nodes = nodes(&self.graphs.grammar.productions[id]);
        for (node, sort) in nodes.skip(usize::from(self.reach == Reach::Below)) {
            let known = self.causes[sort].iter().filter(|(_, cause)| cause.time < time);
            graph.add(node, known.map(|(&pair, _)| pair));
        }
        graph
    }

    /// The production at which a dependency first showed.
    pub fn shown_by(&self, sort: SortId, pair: Pair) -> Option<&'a str> {
        Some(&self.graphs.grammar.productions[self.causes[sort].get(&pair)?.production].name)
    }

    /// The productions whose equations make up a dependency. Copy rules count only if it has
    /// nothing else.
    pub fn makers(&self, sort: SortId, pair: Pair) -> IndexSet<&'a str> {
        let (mut writers, mut copiers) = (IndexSet::new(), IndexSet::new());
        let (mut needed, mut next) = (IndexSet::from([(sort, pair)]), 0);
        while let Some(&(sort, (from, to))) = needed.get_index(next) {
            next += 1;
            let Cause { production: id, node, time } = self.causes[sort][&(from, to)];
            let production = &self.graphs.grammar.productions[id];
            let chain = self.graph_before(id, time).chain(node.at(to), node.at(from));
            for step in chain.unwrap_or_default().windows(2) {
                let [needer, read] = [step[0], step[1]];
                if !self.graphs.direct[id].has_edge(read, needer) {
                    let sort = production.sort_of(needer.node);
                    needed.insert((sort, (read.attribute, needer.attribute)));
                } else if production.equations[&needer].origin == Origin::Copy {
                    copiers.insert(production.name.as_str());
                } else {
                    writers.insert(production.name.as_str());
                }
            }
        }
        if writers.is_empty() { copiers } else { writers }
    }
}

/// The left side and then the children, with their sorts.
pub fn nodes(production: &Production) -> impl Iterator<Item = (Node, SortId)> {
    let children = production.children().map(|(node, _, sort)| (node, sort));
    [(Node::This, production.sort)].into_iter().chain(children)
}

impl Ring {
    pub fn of(production: ProductionId, graph: &Graph) -> Option<Ring> {
        Some(Ring { production, occurrences: graph.cycle()? })
    }

    /// Each occurrence with the one that it needs.
    fn steps(&self) -> impl Iterator<Item = (Occurrence, Occurrence)> {
        let all = self.occurrences.iter().copied();
        all.clone().zip(all.cycle().skip(1))
    }

    /// The sorts of the nodes at which a step is not an equation of the production.
    pub fn sorts(&self, graphs: &Graphs) -> BTreeSet<SortId> {
        let (direct, id) = (&graphs.direct, self.production);
        let others = self.steps().filter(|&(needer, needed)| !direct[id].has_edge(needed, needer));
        others.map(|(needer, _)| graphs.grammar.productions[id].sort_of(needer.node)).collect()
    }

    /// One line for each step. `because` explains those that are not equations, given their node.
    pub fn explain(
        &self,
        graphs: &Graphs,
        because: impl Fn(&str, SortId, Pair) -> String,
    ) -> Vec<String> {
        let (grammar, direct) = (graphs.grammar, &graphs.direct[self.production]);
        let production = &grammar.productions[self.production];
        let line = |(needer, needed): (Occurrence, Occurrence)| {
            let (node, pair) = (needer.node, (needed.attribute, needer.attribute));
            let why = match direct.has_edge(needed, needer) {
                true => grammar.whence(&production.equations[&needer]),
                false => because(production.node_name(node), production.sort_of(node), pair),
            };
            let spell = |occurrence| grammar.spell(production, occurrence);
            format!("{} needs {}  ({why})", spell(needer), spell(needed))
        };
        self.steps().map(line).collect()
    }
}
