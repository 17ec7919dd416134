//! Trees of productions, without values, and the smallest ones of a grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::graph::{Graphs, Pair};
use crate::spec::model::*;

pub type Shape = Rc<Subtree>;

pub struct Subtree {
    pub production: ProductionId,
    pub children: Vec<Shape>,
    pub size: usize,
    pub has_cycle: bool,
    /// How its top's synthesized attributes depend on the inherited ones, where that matters.
    pub summary: Vec<Pair>,
}

impl Subtree {
    pub fn new(production: ProductionId, children: Vec<Shape>) -> Subtree {
        let size = children.iter().fold(1usize, |size, child| size.saturating_add(child.size));
        let has_cycle = children.iter().any(|child| child.has_cycle);
        Subtree { production, children, size, has_cycle, summary: Vec::new() }
    }
}

/// The smallest tree of each sort, and the smallest way to hang a sort below the root.
///
/// Both are found smallest first, as Dijkstra finds shortest paths.
pub struct SmallTrees<'a> {
    grammar: &'a Grammar,
    trees: Vec<Option<Shape>>,
    /// The production and child that hold the sort.
    parents: Vec<Option<(ProductionId, Node)>>,
}

impl<'a> SmallTrees<'a> {
    pub fn new(graphs: &Graphs<'a>) -> SmallTrees<'a> {
        let (grammar, sorts) = (graphs.grammar, graphs.grammar.sorts.len());
        let mut small =
            SmallTrees { grammar, trees: vec![None; sorts], parents: vec![None; sorts] };
        small.find_trees(graphs);
        small.find_parents();
        small
    }

    /// The production with the smallest known children, but `given` in one place.
    fn build(&self, id: ProductionId, given: Option<(Node, &Shape)>) -> Option<Shape> {
        let children = self.grammar.productions[id].children().map(|(node, _, sort)| match given {
            Some((place, tree)) if place == node => Some(tree.clone()),
            _ => self.trees[sort].clone(),
        });
        Some(Rc::new(Subtree::new(id, children.collect::<Option<_>>()?)))
    }

    fn find_trees(&mut self, graphs: &Graphs) {
        let sized = |small: &Self, id| Some(Reverse((small.build(id, None)?.size, id)));
        let all = 0..self.grammar.productions.len();
        let mut untried: BinaryHeap<_> = all.filter_map(|id| sized(self, id)).collect();
        while let Some(Reverse((_, id))) = untried.pop() {
            let sort = self.grammar.productions[id].sort;
            if self.trees[sort].is_none() {
                self.trees[sort] = self.build(id, None);
                untried.extend(graphs.parents[sort].iter().filter_map(|&id| sized(self, id)));
            }
        }
    }

    fn find_parents(&mut self) {
        let mut is_done = vec![false; self.parents.len()];
        // The nodes around a sort, the sort, and its parent.
        let mut untried = BinaryHeap::from([Reverse((0usize, self.grammar.root, None))]);
        while let Some(Reverse((above, sort, parent))) = untried.pop() {
            if std::mem::replace(&mut is_done[sort], true) {
                continue;
            }
            self.parents[sort] = parent;
            for &id in &self.grammar.sorts[sort].productions {
                let Some(tree) = self.build(id, None) else { continue };
                for ((node, _, sort), own) in
                    self.grammar.productions[id].children().zip(&tree.children)
                {
                    let around = above.saturating_add((tree.size - own.size).max(1));
                    untried.push(Reverse((around, sort, Some((id, node)))));
                }
            }
        }
    }

    /// The smallest whole tree that contains `tree`.
    pub fn below_root(&self, mut tree: Shape) -> Shape {
        while let Some((id, node)) = self.parents[self.grammar.productions[tree.production].sort] {
            tree = self.build(id, Some((node, &tree))).expect("every sort has a finite tree");
        }
        tree
    }
}
