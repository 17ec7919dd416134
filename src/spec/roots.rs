//! Which sort is the root: the one from which most others can be reached.
//!
//! Sorts that contain each other tie. Of those, any that inherits nothing may stand at the top.

use std::collections::BTreeSet;

use super::digraph;
use super::model::{Grammar, Sort, SortId};

/// Finds the sorts that tie.
pub fn find(grammar: &mut Grammar) {
    let below = |sort| grammar.below(sort).collect();
    let successors: Vec<Vec<SortId>> = (0..grammar.sorts.len()).map(below).collect();
    let component = digraph::components(&successors);
    // A sort that an outside one holds reaches fewer than that one.
    let mut tops: BTreeSet<usize> = component.iter().copied().collect();
    for (sort, below) in successors.iter().enumerate() {
        for &inner in below.iter().filter(|&&inner| component[inner] != component[sort]) {
            tops.remove(&component[inner]);
        }
    }
    let reach: Vec<_> = tops.into_iter().map(|top| (grammar.reached(top).len(), top)).collect();
    let most = reach.iter().map(|&(sorts, _)| sorts).max();
    let best: BTreeSet<_> = reach.iter().filter(|it| Some(it.0) == most).map(|it| it.1).collect();
    let is_root =
        |&sort: &SortId| best.contains(&component[sort]) && grammar.sorts[sort].list.is_none();
    let mut roots: Vec<SortId> = (0..successors.len()).filter(is_root).collect();
    // A sort like `Program { ... }`, which is its own one production, is the likeliest.
    roots.sort_by_key(|&sort| {
        let Sort { name, productions, .. } = &grammar.sorts[sort];
        (grammar.productions[productions[0]].name != *name, name)
    });
    (grammar.root, grammar.roots) = (roots[0], roots);
}

/// Drops the sorts that have come to inherit something, as long as one is left.
pub fn narrow(grammar: &mut Grammar) {
    // A language's root is what its start rule builds.
    if grammar.language.is_some() {
        grammar.roots = vec![grammar.root];
    }
    let inherits = |&sort: &SortId| {
        grammar.sorts[sort].attributes.iter().any(|&id| grammar.attributes[id].is_inherited())
    };
    let free: Vec<SortId> = grammar.roots.iter().copied().filter(|it| !inherits(it)).collect();
    if let Some(&first) = free.first() {
        (grammar.root, grammar.roots) = (first, free);
    }
}

impl Grammar {
    /// The sorts of the children of a sort's productions.
    fn below(&self, sort: SortId) -> impl Iterator<Item = SortId> {
        let productions = self.sorts[sort].productions.iter().map(|&id| &self.productions[id]);
        productions.flat_map(|production| production.children().map(|child| child.2))
    }

    /// The sorts that can occur in a tree with this one at the top.
    pub fn reached(&self, start: SortId) -> BTreeSet<SortId> {
        let (mut seen, mut waiting) = (BTreeSet::from([start]), vec![start]);
        while let Some(sort) = waiting.pop() {
            waiting.extend(self.below(sort).filter(|&inner| seen.insert(inner)));
        }
        seen
    }
}
