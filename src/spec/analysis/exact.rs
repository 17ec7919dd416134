//! Knuth's exact circularity test.
//!
//! Each sort gets the set of all summaries that its trees can have. Trees are tried smallest
//! first, so the tree kept for a summary, and the one that shows a cycle, are smallest too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;

use super::Circularity;
use super::graph::{Graph, Relation};
use super::witness::{Shape, SmallTrees, Witness};
use crate::spec::model::{Grammar, ProductionId, SortId};

/// Larger trees are not tried: nobody could read them.
const LARGEST_TREE: usize = 2_000;

/// A tree's size, its production, and for each child the number of a summary.
type Combination = (usize, ProductionId, Vec<usize>);

struct Search<'a> {
    grammar: &'a Grammar,
    summaries: Vec<IndexMap<Relation, Shape>>,
    untried: BinaryHeap<Reverse<Combination>>,
    work_left: usize,
    gave_up: bool,
}

pub fn search(grammar: &Grammar, work_limit: usize) -> Circularity {
    let graphs = Graph::of_all(grammar);
    let small = SmallTrees::new(grammar);
    let mut search = Search::new(grammar, work_limit);
    let mut smallest: Option<Shape> = None;
    while let Some(Reverse((size, id, choices))) = search.untried.pop() {
        if smallest.as_ref().is_some_and(|best| best.size() <= size) {
            break;
        }
        let Some(circular) = search.try_tree(id, &choices, &graphs[id]) else { continue };
        let whole = small.below_root(circular.clone());
        let whole = if whole.size() > LARGEST_TREE { circular } else { whole };
        smallest = smallest.into_iter().chain([whole]).min_by_key(Shape::size);
    }
    match smallest {
        Some(tree) => Circularity::Cycle(Witness::new(&tree, grammar)),
        None if search.gave_up => Circularity::Undecided,
        None => Circularity::None,
    }
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, work_left: usize) -> Search<'a> {
        let productions = grammar.productions.iter().enumerate();
        let leaves = productions.filter(|(_, production)| production.children().next().is_none());
        let untried = leaves.map(|(id, _)| Reverse((1, id, Vec::new()))).collect();
        let summaries = vec![IndexMap::new(); grammar.sorts.len()];
        Search { grammar, summaries, untried, work_left, gave_up: false }
    }

    /// Returns the tree if it has a cycle. Otherwise its summary is recorded.
    fn try_tree(&mut self, id: ProductionId, choices: &[usize], graph: &Graph) -> Option<Shape> {
        let production = &self.grammar.productions[id];
        let chosen = production.children().zip(choices).filter_map(|((node, _, sort), &choice)| {
            let (summary, tree) = self.summaries[sort].get_index(choice)?;
            Some(((node, summary), tree.clone()))
        });
        let (relations, subtrees): (Vec<_>, Vec<_>) = chosen.unzip();
        let (graph, tree) = (graph.with(relations), Shape::new(id, subtrees));
        if graph.cycle().is_some() {
            return Some(tree);
        }
        let summary = graph.summary(&self.grammar.sort_attributes(production.sort), self.grammar);
        if !self.summaries[production.sort].contains_key(&summary) {
            self.summaries[production.sort].insert(summary, tree);
            self.use_newest(production.sort);
        }
        None
    }

    /// Queues every combination that uses the newest summary of `sort`.
    fn use_newest(&mut self, sort: SortId) {
        for (id, production) in self.grammar.productions.iter().enumerate() {
            let sorts: Vec<SortId> = production.children().map(|child| child.2).collect();
            for first in (0..sorts.len()).filter(|&child| sorts[child] == sort) {
                let range = |child: usize| {
                    let known = self.summaries[sorts[child]].len();
                    match sorts[child] == sort {
                        true if child < first => 0..known - 1,
                        true if child == first => known - 1..known,
                        _ => 0..known,
                    }
                };
                let ranges: Vec<_> = (0..sorts.len()).map(range).collect();
                self.queue(id, &sorts, &ranges);
            }
        }
    }

    fn queue(&mut self, id: ProductionId, sorts: &[SortId], ranges: &[std::ops::Range<usize>]) {
        let count = ranges.iter().fold(1usize, |count, range| count.saturating_mul(range.len()));
        self.gave_up |= count > self.work_left;
        let count = count.min(self.work_left);
        self.work_left -= count;
        for mut number in 0..count {
            let digit = |range: &std::ops::Range<usize>| {
                let choice = range.start + number % range.len();
                number /= range.len();
                choice
            };
            let choices: Vec<usize> = ranges.iter().map(digit).collect();
            let sizes = sorts.iter().zip(&choices).map(|(&s, &c)| self.summaries[s][c].size());
            match 1 + sizes.sum::<usize>() {
                size if size > LARGEST_TREE => self.gave_up = true,
                size => self.untried.push(Reverse((size, id, choices))),
            }
        }
    }
}
