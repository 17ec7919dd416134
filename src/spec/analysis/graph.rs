//! The dependency graph of each production.

use std::rc::Rc;

use indexmap::IndexSet;

use super::{Limit, Scope};
use crate::limits;
use crate::spec::digraph;
use crate::spec::model::*;

/// Two attributes of one node, of which the second depends on the first.
pub type Pair = (AttributeId, AttributeId);

/// What all the tests start from.
pub struct Graphs<'a> {
    pub grammar: &'a Grammar,
    pub scope: Scope,
    /// For each production.
    pub direct: Vec<Graph>,
    /// For each sort, the attributes that a parent can see.
    pub attributes: Vec<Vec<AttributeId>>,
    /// For each sort, the productions that have a child of it.
    pub parents: Vec<Vec<ProductionId>>,
}

impl<'a> Graphs<'a> {
    pub fn new(grammar: &'a Grammar, scope: Scope) -> Graphs<'a> {
        let graph = |production| Graph::new(production, edges(production, scope, grammar), grammar);
        Graphs {
            grammar,
            scope,
            direct: grammar.productions.iter().map(graph).collect(),
            attributes: (0..grammar.sorts.len()).map(|it| grammar.sort_attributes(it)).collect(),
            parents: grammar.parents(),
        }
    }

    /// The direct dependencies of a production: what is read, and what is defined.
    pub fn edges(&self, id: ProductionId) -> Vec<[Occurrence; 2]> {
        edges(&self.grammar.productions[id], self.scope, self.grammar)
    }
}

fn edges(production: &Production, scope: Scope, grammar: &Grammar) -> Vec<[Occurrence; 2]> {
    let of_equation = |&target: &Occurrence| {
        scope.needs(target, production, grammar).into_iter().map(move |read| [read, target])
    };
    production.equations.keys().flat_map(of_equation).collect()
}

/// The steps that one test may still take.
pub struct Budget(usize);

impl Budget {
    pub fn new() -> Budget {
        Budget(limits::ANALYSIS_STEPS)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.0 = self.0.checked_sub(steps).ok_or(Limit::Steps)?;
        Ok(())
    }
}

/// An edge leads from what is read to what is defined.
#[derive(Clone)]
pub struct Graph {
    vertices: Rc<IndexSet<Occurrence>>,
    /// Any beyond those of `vertices` are the hubs of [`Graph::order`].
    successors: Vec<Vec<usize>>,
}

impl Graph {
    fn new(production: &Production, edges: Vec<[Occurrence; 2]>, grammar: &Grammar) -> Graph {
        let vertices: IndexSet<_> = grammar.occurrences(production).into_iter().collect();
        let successors = vec![Vec::new(); vertices.len()];
        let mut graph = Graph { successors, vertices: Rc::new(vertices) };
        edges.into_iter().for_each(|[read, target]| graph.connect(read, target));
        graph
    }

    fn index(&self, occurrence: Occurrence) -> Option<usize> {
        self.vertices.get_index_of(&occurrence)
    }

    fn connect(&mut self, from: Occurrence, to: Occurrence) {
        if let (Some(from), Some(to)) = (self.index(from), self.index(to)) {
            self.successors[from].push(to);
        }
    }

    pub fn has_edge(&self, from: Occurrence, to: Occurrence) -> bool {
        let ends = self.index(from).zip(self.index(to));
        ends.is_some_and(|(from, to)| self.successors[from].contains(&to))
    }

    /// The vertices and edges together.
    pub fn size(&self) -> usize {
        self.successors.iter().map(|nexts| 1 + nexts.len()).sum()
    }

    /// Adds dependencies between the attributes of a node.
    pub fn add(&mut self, node: Node, pairs: impl IntoIterator<Item = Pair>) {
        pairs.into_iter().for_each(|(from, to)| self.connect(node.at(from), node.at(to)));
    }

    /// Puts all of `earlier` before all of `later`. A hub between them saves an edge for each pair.
    pub fn order(&mut self, node: Node, earlier: &[AttributeId], later: &[AttributeId]) {
        let hub = self.successors.len();
        self.successors.push(later.iter().filter_map(|&it| self.index(node.at(it))).collect());
        for from in earlier.iter().filter_map(|&it| self.vertices.get_index_of(&node.at(it))) {
            self.successors[from].push(hub);
        }
    }

    fn occurrences(&self, vertices: Vec<usize>) -> Vec<Occurrence> {
        vertices.into_iter().filter_map(|vertex| self.vertices.get_index(vertex).copied()).collect()
    }

    /// A cycle, in the order of demand: each needs the next, and the last needs the first.
    pub fn cycle(&self) -> Option<Vec<Occurrence>> {
        Some(self.occurrences(digraph::cycle(&self.successors)?))
    }

    /// A shortest chain in the order of demand, with both its ends.
    pub fn chain(&self, needer: Occurrence, needed: Occurrence) -> Option<Vec<Occurrence>> {
        let path = digraph::path(&self.successors, self.index(needed)?, self.index(needer)?)?;
        Some([self.occurrences(path), vec![needed]].concat())
    }

    /// `None` if the graph has a cycle.
    pub fn paths(&self) -> Option<Paths<'_>> {
        let order = digraph::sorted(&self.successors);
        let mut rank = vec![0; self.successors.len()];
        order.iter().enumerate().for_each(|(place, &vertex)| rank[vertex] = place);
        let seen_in = vec![0; rank.len()];
        (order.len() == rank.len()).then_some(Paths { graph: self, rank, seen_in, search: 0 })
    }
}

/// Finds which attributes depend on which in a graph without a cycle.
pub struct Paths<'a> {
    graph: &'a Graph,
    /// Each vertex's place in a topological order. No search goes beyond its last goal.
    rank: Vec<usize>,
    /// For each vertex, the last search that has reached it.
    seen_in: Vec<usize>,
    search: usize,
}

impl Paths<'_> {
    /// How the left side's synthesized `attributes` depend on its inherited ones, in order.
    pub fn summary(
        &mut self,
        attributes: &[AttributeId],
        grammar: &Grammar,
        budget: &mut Budget,
    ) -> Result<Vec<Pair>, Limit> {
        let inherited = attributes.iter().filter(|&&it| grammar.attributes[it].is_inherited());
        self.pairs(Node::This, inherited, attributes, true, budget)
    }

    /// The dependencies among the `attributes` of a node, but for those that follow from others.
    pub fn project(
        &mut self,
        node: Node,
        attributes: &[AttributeId],
        budget: &mut Budget,
    ) -> Result<Vec<Pair>, Limit> {
        self.pairs(node, attributes.iter(), attributes, false, budget)
    }

    fn pairs<'s>(
        &mut self,
        node: Node,
        starts: impl Iterator<Item = &'s AttributeId>,
        goals: &[AttributeId],
        past_goals: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Pair>, Limit> {
        let graph = self.graph;
        let last = goals.iter().filter_map(|&it| Some(self.rank[graph.index(node.at(it))?])).max();
        let mut pairs = Vec::new();
        for &from in starts {
            self.search += 1;
            let mut waiting = Vec::from_iter(graph.index(node.at(from)));
            while let Some(vertex) = waiting.pop() {
                budget.spend(1 + graph.successors[vertex].len())?;
                for &next in &graph.successors[vertex] {
                    let is_new =
                        std::mem::replace(&mut self.seen_in[next], self.search) != self.search;
                    if !is_new || Some(self.rank[next]) > last {
                        continue;
                    }
                    let to = graph.vertices[next];
                    let is_goal = to.node == node && goals.binary_search(&to.attribute).is_ok();
                    if is_goal {
                        budget.spend(KEEPING)?;
                        pairs.push((from, to.attribute));
                    }
                    if past_goals || !is_goal {
                        waiting.push(next);
                    }
                }
            }
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}

/// To store or copy a dependency counts as this many steps along one.
pub const KEEPING: usize = 20;
