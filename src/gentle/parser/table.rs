//! The parser's actions, with conflicts settled and defaults chosen as yacc does it.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::grammar::{Grammar, Symbol};
use super::lalr::{self, Item, State};
use crate::limits;
use crate::source::{Diagnostic, Severity};

pub struct Table {
    pub rows: Vec<Row>,
}

pub struct Row {
    /// The actions for terminals, and the next states for nonterminals.
    pub actions: BTreeMap<Symbol, Action>,
    /// The production to reduce by for any other terminal.
    pub default: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Shift(usize),
    Reduce(usize),
}

impl Row {
    /// The reduction, if there is nothing else to do, so that no token needs to be read.
    pub fn certain(&self) -> Option<usize> {
        let has_choice = matches!(self.actions.first_key_value(), Some((Symbol::Terminal(_), _)));
        self.default.filter(|_| !has_choice)
    }

    pub fn action(&self, symbol: Symbol) -> Option<Action> {
        self.actions.get(&symbol).copied().or(self.default.map(Action::Reduce))
    }
}

/// A production that is not reduced, and what is done in its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Conflict {
    loser: usize,
    winner: Winner,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Winner {
    Shift(Item),
    Reduce(usize),
}

/// The terminals of each conflict, and the first state that has it.
type Conflicts = IndexMap<Conflict, (usize, Vec<usize>)>;

impl Table {
    /// Adds warnings, or an error, to `messages`.
    pub fn new(grammar: &Grammar, root: usize, messages: &mut Vec<Diagnostic>) -> Option<Table> {
        let predicates = grammar.program.predicates.iter().zip(grammar.derives(true));
        let root_error =
            |message: String| Diagnostic::error(grammar.program.predicates[root].span, message);
        for (number, (predicate, is_productive)) in predicates.enumerate() {
            if predicate.category.has_grammar_rules() && !is_productive {
                let severity = if number == root { Severity::Error } else { Severity::Warning };
                let message = format!("no input is a phrase of {}", predicate.name);
                let help = "each of its rules leads to a recursion that has no end";
                messages.push(Diagnostic::new(severity, predicate.span, message).help(help));
            }
        }
        let Some(states) = lalr::automaton(grammar, root) else {
            let limit = limits::GENTLE_PARSER_ITEMS;
            messages
                .push(root_error(format!("the grammar is too large: the limit is {limit} items")));
            return None;
        };
        let mut conflicts = Conflicts::new();
        let rows =
            states.iter().enumerate().map(|(number, it)| row(number, it, &mut conflicts)).collect();
        let warn = |(conflict, (state, terminals)): (Conflict, (usize, Vec<usize>))| {
            warning(grammar, conflict, &terminals).note(example(grammar, &states, state))
        };
        messages.extend(conflicts.into_iter().map(warn));
        Some(Table { rows })
    }
}

/// A shift beats a reduction, and an earlier production a later one.
fn row(number: usize, state: &State, conflicts: &mut Conflicts) -> Row {
    let shifts =
        state.transitions.iter().map(|(&symbol, &(next, _))| (symbol, Action::Shift(next)));
    let mut actions: BTreeMap<_, _> = shifts.collect();
    let (mut default, mut most) = (None, 0);
    for (&production, follow) in &state.reductions {
        let mut won = 0;
        for terminal in follow.ones() {
            let symbol = Symbol::Terminal(terminal);
            let winner = match *actions.entry(symbol).or_insert(Action::Reduce(production)) {
                Action::Shift(_) => Winner::Shift(state.transitions[&symbol].1),
                Action::Reduce(earlier) if earlier != production => Winner::Reduce(earlier),
                Action::Reduce(_) => {
                    won += 1;
                    continue;
                }
            };
            let conflict = Conflict { loser: production, winner };
            let (_, terminals) = conflicts.entry(conflict).or_insert((number, Vec::new()));
            terminals.extend((!terminals.contains(&terminal)).then_some(terminal));
        }
        // The commonest reduction is also done for a terminal that is wrong.
        if won > most {
            (default, most) = (Some(production), won);
        }
    }
    actions.retain(|_, action| Some(*action) != default.map(Action::Reduce));
    Row { actions, default }
}

fn warning(grammar: &Grammar, conflict: Conflict, terminals: &[usize]) -> Diagnostic {
    let (loser, names) = (grammar.rule(conflict.loser).span, grammar.names(terminals, "and"));
    let warning = |message| Diagnostic::new(Severity::Warning, loser, message);
    match conflict.winner {
        Winner::Shift(Item { production, dot }) => {
            warning(format!("shift/reduce conflict on {names}: the parser shifts"))
                .label(loser, "this rule could be reduced")
                .label(grammar.span(production, dot), "but the parser goes on with this")
        }
        Winner::Reduce(production) => {
            warning(format!("reduce/reduce conflict on {names}: the earlier rule is taken"))
                .label(loser, "this rule could be reduced")
                .label(grammar.rule(production).span, "but the parser takes this one")
        }
    }
}

/// Symbols that lead to the state.
fn example(grammar: &Grammar, states: &[State], state: usize) -> String {
    const SHOWN: usize = 10;
    let path = std::iter::successors(states[state].parent, |&(earlier, _)| states[earlier].parent);
    let mut names: Vec<_> = path.take(SHOWN + 1).map(|(_, symbol)| grammar.name(symbol)).collect();
    if let Some(first) = names.get_mut(SHOWN) {
        *first = "…".to_owned();
    }
    names.reverse();
    match names.is_empty() {
        true => "it arises at the start of the input".to_owned(),
        false => format!("it arises after {}", names.join(" ")),
    }
}
