//! The LALR(1) automaton: LR(1) states, merged whenever they have the same items.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};

use super::grammar::{END, Grammar, Symbol};
use crate::limits;

pub type Terminals = FixedBitSet;

/// A production, with how many of its symbols have been seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    pub production: usize,
    pub dot: usize,
}

#[derive(Default)]
pub struct State {
    /// What may follow each item of the kernel.
    lookaheads: Vec<Terminals>,
    /// The next state for each symbol, and the first item that has the symbol after its dot.
    pub transitions: BTreeMap<Symbol, (usize, Item)>,
    /// The productions that are complete here, with what may follow them.
    pub reductions: BTreeMap<usize, Terminals>,
    /// The state and the symbol by which this one was first reached.
    pub parent: Option<(usize, Symbol)>,
}

/// The states, of which the first is the start. `None` if they take too much work.
pub fn automaton(grammar: &Grammar, root: usize) -> Option<Vec<State>> {
    let analysis = Analysis::new(grammar);
    let start: Vec<_> = analysis.starts(root).collect();
    let lookaheads = vec![analysis.only(END); start.len()];
    let mut states =
        IndexMap::<Vec<Item>, State>::from([(start, State { lookaheads, ..State::default() })]);
    let (mut waiting, mut work) = (BTreeSet::from([0]), 0);
    while let Some(number) = waiting.pop_first() {
        let (kernel, state) = states.get_index(number)?;
        let items = analysis.closure(kernel, &state.lookaheads);
        work += items.len() * (1 + grammar.terminals.len() / 1024);
        if work > limits::GENTLE_PARSER_ITEMS {
            return None;
        }
        let mut successors = BTreeMap::<Symbol, BTreeMap<Item, Terminals>>::new();
        for (item, follow) in items {
            let moved = Item { dot: item.dot + 1, ..item };
            match analysis.rest(item).first() {
                Some(&symbol) => successors.entry(symbol).or_default().insert(moved, follow),
                None => states[number].reductions.insert(item.production, follow),
            };
        }
        for (symbol, items) in successors {
            let (kernel, lookaheads): (Vec<_>, Vec<_>) = items.into_iter().unzip();
            let first = Item { dot: kernel[0].dot - 1, ..kernel[0] };
            let entry = states.entry(kernel);
            let next = entry.index();
            let state = entry
                .or_insert_with(|| State { parent: Some((number, symbol)), ..State::default() });
            state.lookaheads.resize(lookaheads.len(), analysis.none());
            for (old, new) in state.lookaheads.iter_mut().zip(&lookaheads) {
                waiting.extend(grow(old, new).then_some(next));
            }
            states[number].transitions.insert(symbol, (next, first));
        }
    }
    Some(states.into_values().collect())
}

/// Adds `new` to `set`, and tells whether that has changed it.
fn grow(set: &mut Terminals, new: &Terminals) -> bool {
    let grows = !new.is_subset(set);
    set.union_with(new);
    grows
}

struct Analysis<'a> {
    grammar: &'a Grammar,
    /// The productions of each nonterminal. As in yacc, those that derive no phrase are left out.
    productions: Vec<Vec<usize>>,
    nullable: Vec<bool>,
    first: Vec<Terminals>,
}

impl<'a> Analysis<'a> {
    fn new(grammar: &'a Grammar) -> Analysis<'a> {
        let (productive, nullable) = (grammar.derives(true), grammar.derives(false));
        let is_useless =
            |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(it) if !productive[it]);
        let mut productions = vec![Vec::new(); productive.len()];
        for (number, production) in grammar.productions.iter().enumerate() {
            productions[production.left]
                .extend((!production.right.iter().any(is_useless)).then_some(number));
        }
        let first = vec![Terminals::with_capacity(grammar.terminals.len()); productive.len()];
        let mut analysis = Analysis { grammar, productions, nullable, first };
        while analysis.improve_first() {}
        analysis
    }

    fn improve_first(&mut self) -> bool {
        let mut changed = false;
        for left in (0..self.first.len()).rev() {
            for item in self.starts(left).collect::<Vec<_>>() {
                let first = self.first_of(self.rest(item), &self.none());
                changed |= grow(&mut self.first[left], &first);
            }
        }
        changed
    }

    fn none(&self) -> Terminals {
        Terminals::with_capacity(self.grammar.terminals.len())
    }

    fn only(&self, terminal: usize) -> Terminals {
        let mut set = self.none();
        set.insert(terminal);
        set
    }

    fn starts(&self, nonterminal: usize) -> impl Iterator<Item = Item> {
        self.productions[nonterminal].iter().map(|&production| Item { production, dot: 0 })
    }

    /// The symbols after the dot.
    fn rest(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.productions[item.production].right[item.dot..]
    }

    /// What can come first in `symbols`, when one of `follow` comes after them.
    fn first_of(&self, symbols: &[Symbol], follow: &Terminals) -> Terminals {
        let mut first = self.none();
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(number) => first.union_with(&self.first[number]),
            }
            if !matches!(symbol, Symbol::Nonterminal(number) if self.nullable[number]) {
                return first;
            }
        }
        first.union_with(follow);
        first
    }

    /// The kernel, and the productions of every nonterminal that can come next.
    fn closure(&self, kernel: &[Item], lookaheads: &[Terminals]) -> IndexMap<Item, Terminals> {
        let mut items: IndexMap<_, _> = kernel.iter().copied().zip(lookaheads.to_vec()).collect();
        let mut waiting: IndexSet<_> = kernel.iter().copied().collect();
        while let Some(item) = waiting.pop() {
            if let [Symbol::Nonterminal(next), after @ ..] = self.rest(item) {
                let follow = self.first_of(after, &items[&item]);
                for start in self.starts(*next) {
                    // All the productions of a nonterminal have the same lookaheads.
                    if !grow(items.entry(start).or_insert_with(|| self.none()), &follow) {
                        break;
                    }
                    waiting.insert(start);
                }
            }
        }
        items
    }
}
