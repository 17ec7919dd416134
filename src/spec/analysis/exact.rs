//! Knuth's exact circularity test.
//!
//! Each sort gets the set of all summaries that its trees can have. Trees are tried smallest
//! first, so the tree kept for a summary, and the one that shows a cycle, are smallest too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexMap;

use super::Limit;
use super::graph::{Budget, Graphs, KEEPING, Pair};
use super::shapes::{Shape, SmallTrees, Subtree};
use super::witness::Witness;
use crate::spec::model::{ProductionId, SortId};

/// A tree's size, its production, and for each child the number of a summary.
type Combination = (usize, ProductionId, Vec<usize>);

struct Search<'a> {
    graphs: &'a Graphs<'a>,
    summaries: Vec<IndexMap<Vec<Pair>, Shape>>,
    untried: BinaryHeap<Reverse<Combination>>,
    combinations_left: usize,
    budget: Budget,
    /// The limit that has kept some tree from being tried.
    stopped_by: Option<Limit>,
}

/// A smallest tree with a cycle, if there is one.
pub fn search(graphs: &Graphs, combinations: usize) -> Result<Option<Witness>, Limit> {
    let small = SmallTrees::new(graphs);
    let mut search = Search::new(graphs, combinations);
    let mut smallest: Option<Shape> = None;
    while let Some(Reverse((size, id, choices))) = search.untried.pop() {
        if smallest.as_ref().is_some_and(|best| best.size <= size) {
            break;
        }
        match search.try_tree(id, &choices) {
            Ok(circular) => {
                let whole = circular.map(|tree| small.below_root(tree));
                smallest = smallest.into_iter().chain(whole).min_by_key(|tree| tree.size);
            }
            Err(limit) => {
                search.stopped_by = Some(limit);
                break;
            }
        }
    }
    match smallest {
        Some(tree) => Ok(Some(Witness::new(&tree, graphs))),
        None => search.stopped_by.map_or(Ok(None), Err),
    }
}

impl<'a> Search<'a> {
    fn new(graphs: &'a Graphs, combinations_left: usize) -> Search<'a> {
        let productions = graphs.grammar.productions.iter().enumerate();
        let leaves = productions.filter(|(_, production)| production.children().next().is_none());
        let untried = leaves.map(|(id, _)| Reverse((1, id, Vec::new()))).collect();
        let (summaries, budget) =
            (vec![IndexMap::new(); graphs.grammar.sorts.len()], Budget::new());
        Search { graphs, summaries, untried, combinations_left, budget, stopped_by: None }
    }

    /// Returns the tree if it has a cycle. Otherwise its summary is recorded.
    fn try_tree(&mut self, id: ProductionId, choices: &[usize]) -> Result<Option<Shape>, Limit> {
        let Graphs { grammar, direct, attributes, .. } = self.graphs;
        let (production, mut graph) = (&grammar.productions[id], direct[id].clone());
        let mut children = Vec::new();
        for ((node, _, sort), &choice) in production.children().zip(choices) {
            let child = &self.summaries[sort][choice];
            graph.add(node, child.summary.iter().copied());
            children.push(child.clone());
        }
        self.budget.spend(graph.size() * KEEPING)?;
        let (tree, sort) = (Subtree::new(id, children), production.sort);
        let Some(mut paths) = graph.paths() else {
            return Ok(Some(Rc::new(Subtree { has_cycle: true, ..tree })));
        };
        let summary = paths.summary(&attributes[sort], grammar, &mut self.budget)?;
        if !self.summaries[sort].contains_key(&summary) {
            self.summaries[sort].insert(summary.clone(), Rc::new(Subtree { summary, ..tree }));
            self.use_newest(sort);
        }
        Ok(None)
    }

    /// Queues every combination that uses the newest summary of `sort`.
    fn use_newest(&mut self, sort: SortId) {
        for &id in &self.graphs.parents[sort] {
            let children = self.graphs.grammar.productions[id].children();
            let sorts: Vec<SortId> = children.map(|child| child.2).collect();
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

    fn queue(&mut self, id: ProductionId, sorts: &[SortId], ranges: &[Range<usize>]) {
        let count = ranges.iter().fold(1usize, |count, range| count.saturating_mul(range.len()));
        if count > self.combinations_left {
            self.stopped_by = Some(Limit::Combinations);
        }
        let count = count.min(self.combinations_left);
        self.combinations_left -= count;
        for mut number in 0..count {
            let digit = |range: &Range<usize>| {
                let choice = range.start + number % range.len();
                number /= range.len();
                choice
            };
            let choices: Vec<usize> = ranges.iter().map(digit).collect();
            let sizes = sorts.iter().zip(&choices).map(|(&s, &c)| self.summaries[s][c].size);
            self.untried.push(Reverse((sizes.fold(1, usize::saturating_add), id, choices)));
        }
    }
}
