//! The dependency graph of one production.

use std::collections::{BTreeSet, VecDeque};

use indexmap::IndexSet;

use crate::spec::model::{AttributeId, Grammar, Node, Occurrence, Production};

/// Pairs `(a, b)` of one node's attributes, where `b` depends on `a`.
pub type Relation = BTreeSet<(AttributeId, AttributeId)>;

/// An edge leads from what is read to what is defined.
#[derive(Clone)]
pub struct Graph {
    vertices: IndexSet<Occurrence>,
    successors: Vec<Vec<usize>>,
}

impl Graph {
    pub fn new(production: &Production, grammar: &Grammar) -> Graph {
        let vertices: IndexSet<_> = grammar.occurrences(production).into_iter().collect();
        let mut graph = Graph { successors: vec![Vec::new(); vertices.len()], vertices };
        for (&target, equation) in &production.equations {
            for read in equation.reads() {
                graph.connect(read, target);
            }
        }
        graph
    }

    pub fn of_all(grammar: &Grammar) -> Vec<Graph> {
        grammar.productions.iter().map(|production| Graph::new(production, grammar)).collect()
    }

    fn connect(&mut self, from: Occurrence, to: Occurrence) {
        let index = |vertex| self.vertices.get_index_of(&vertex);
        if let (Some(from), Some(to)) = (index(from), index(to)) {
            self.successors[from].push(to);
        }
    }

    /// The graph with each relation added between the attributes of its node.
    pub fn with<'a>(&self, relations: impl IntoIterator<Item = (Node, &'a Relation)>) -> Graph {
        let mut graph = self.clone();
        for (node, relation) in relations {
            for &(from, to) in relation {
                graph.connect(node.at(from), node.at(to));
            }
        }
        graph
    }

    /// Which of the `attributes` of `node` depend on which, directly or not.
    pub fn project(&self, node: Node, attributes: &[AttributeId]) -> Relation {
        let index = |&id: &AttributeId| Some((id, self.vertices.get_index_of(&node.at(id))?));
        let vertices: Vec<(AttributeId, usize)> = attributes.iter().filter_map(index).collect();
        let mut relation = Relation::new();
        for &(from, start) in &vertices {
            let reached = search(&self.successors, start);
            let targets = vertices.iter().filter(|(_, vertex)| reached[*vertex].is_some());
            relation.extend(targets.map(|&(to, _)| (from, to)));
        }
        relation
    }

    /// How the left side's synthesized attributes depend on its inherited ones.
    pub fn summary(&self, attributes: &[AttributeId], grammar: &Grammar) -> Relation {
        let inherited = |attribute: AttributeId| grammar.attributes[attribute].is_inherited();
        let mut relation = self.project(Node::This, attributes);
        relation.retain(|&(from, to)| inherited(from) && !inherited(to));
        relation
    }

    pub fn cycle(&self) -> Option<Vec<Occurrence>> {
        Some(cycle(&self.successors)?.into_iter().map(|vertex| self.vertices[vertex]).collect())
    }
}

/// For each vertex that can be reached from `start`, the one before it on a shortest path.
fn search(successors: &[Vec<usize>], start: usize) -> Vec<Option<usize>> {
    let mut before = vec![None; successors.len()];
    let mut queue = VecDeque::from([start]);
    while let Some(vertex) = queue.pop_front() {
        for &next in &successors[vertex] {
            if before[next].is_none() {
                before[next] = Some(vertex);
                queue.push_back(next);
            }
        }
    }
    before
}

/// A cycle, in the order of demand: each vertex needs the next, and the last needs the first.
pub fn cycle(successors: &[Vec<usize>]) -> Option<Vec<usize>> {
    not_sortable(successors).into_iter().find_map(|start| {
        let before = search(successors, start);
        let (mut ring, mut vertex) = (vec![start], before[start]?);
        while vertex != start {
            ring.push(vertex);
            vertex = before[vertex]?;
        }
        Some(ring)
    })
}

/// The vertices that a topological sort leaves over: those on or behind a cycle.
fn not_sortable(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut waiting = vec![0; successors.len()];
    successors.iter().flatten().for_each(|&vertex| waiting[vertex] += 1);
    let mut ready: Vec<usize> = (0..waiting.len()).filter(|&vertex| waiting[vertex] == 0).collect();
    while let Some(vertex) = ready.pop() {
        for &next in &successors[vertex] {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(next);
            }
        }
    }
    (0..waiting.len()).filter(|&vertex| waiting[vertex] > 0).collect()
}

/// One line for each step of a cycle. `because` explains the steps that are not equations.
pub fn explain(
    ring: &[Occurrence],
    production: &Production,
    grammar: &Grammar,
    because: impl Fn(Occurrence, Occurrence) -> String,
) -> Vec<String> {
    let steps = ring.iter().zip(ring.iter().cycle().skip(1));
    let line = |(&needer, &needed): (&Occurrence, &Occurrence)| {
        let direct = production.equations.get(&needer).filter(|it| it.reads().contains(&needed));
        let why = direct.map_or_else(|| because(needer, needed), |it| grammar.whence(it));
        let spell = |occurrence| grammar.spell(production, occurrence);
        format!("{} needs {}  ({why})", spell(needer), spell(needed))
    };
    steps.map(line).collect()
}
