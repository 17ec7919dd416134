//! A pest grammar as a network of states over tokens, in which each rule is a small automaton.
//!
//! Literals and atomic rules are the tokens. Predicates outside of tokens are left out.

use std::collections::BTreeMap;

use pest_meta::ast::{Expr, RuleType};

use super::pattern::{Pattern, Patterns, Rules, repetition};

/// A kind of token.
pub type Terminal = u8;
pub type StateId = usize;

/// The end of the text.
pub const END: Terminal = 0;
/// Text that is no token.
pub const STRAY: Terminal = 1;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Terminals(u128);

impl Terminals {
    pub fn contains(self, terminal: Terminal) -> bool {
        self.0 >> terminal & 1 == 1
    }

    pub fn union(self, other: Terminals) -> Terminals {
        Terminals(self.0 | other.0)
    }

    pub fn without(self, other: Terminals) -> Terminals {
        Terminals(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Terminal> {
        (0..(128 - self.0.leading_zeros()) as Terminal).filter(move |&it| self.contains(it))
    }
}

impl From<Terminal> for Terminals {
    fn from(terminal: Terminal) -> Terminals {
        Terminals(1 << terminal)
    }
}

pub struct TokenKind {
    /// The rule's name, or the literal.
    pub name: String,
    pub pattern: Pattern,
    /// The token's text, if it has only one.
    pub spelling: Option<String>,
    pub sample: String,
}

#[derive(Clone, Copy)]
pub enum State {
    Match(Terminal, StateId),
    /// Either way; the first is preferred.
    Fork(StateId, StateId),
    /// Enters a rule. A rule that is not silent `nests`: it makes a level in the tree.
    Call {
        start: StateId,
        next: StateId,
        nests: bool,
    },
    Return,
}

pub struct Network {
    pub rules: Rules,
    pub patterns: Patterns,
    pub kinds: Vec<TokenKind>,
    pub states: Vec<State>,
    pub start: StateId,
    /// For each state, the tokens that can come next inside its rule...
    pub first: Vec<Terminals>,
    /// ...and the fewest tokens that finish the rule.
    pub distance: Vec<u32>,
    starts: BTreeMap<String, StateId>,
}

const RETURN: StateId = 0;

impl Network {
    pub fn new(rules: Rules, start: &str) -> Network {
        let (patterns, states) = (Patterns::new(&rules), vec![State::Return]);
        let (kinds, first, distance, starts) = Default::default();
        let mut network =
            Network { rules, patterns, kinds, states, start: 0, first, distance, starts };
        for name in ["EOI", "stray text"] {
            network.terminal(name, &Expr::Ident(String::new()));
        }
        network.start = network.rule(start);
        network.first = vec![Terminals::default(); network.states.len()];
        network.distance = vec![u32::MAX; network.states.len()];
        while (0..network.states.len()).filter(|&state| network.update(state)).count() > 0 {}
        network
    }

    pub fn terminal_named(&self, name: &str) -> Option<Terminal> {
        self.kinds.iter().position(|kind| kind.name == name).map(|index| index as Terminal)
    }

    /// `None` for a rule that is a token.
    pub fn start_of(&self, rule: &str) -> Option<StateId> {
        self.starts.get(rule).copied()
    }

    pub fn spelling(&self, terminal: Terminal) -> Option<&str> {
        self.kinds[terminal as usize].spelling.as_deref()
    }

    pub fn keyword(&self, terminal: Terminal) -> Option<&str> {
        self.spelling(terminal).filter(|spelling| spelling.starts_with(char::is_alphabetic))
    }

    /// The rules that a silent rule chooses among, or else the rule itself.
    pub fn alternatives(&self, name: &str) -> Vec<String> {
        let Some(rule) = self.rules.get(name).filter(|rule| rule.ty == RuleType::Silent) else {
            return vec![name.to_owned()];
        };
        let inner = rule.expr.iter_top_down().flat_map(|expr| match expr {
            Expr::Ident(inner) => self.alternatives(&inner),
            _ => Vec::new(),
        });
        inner.collect()
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() - 1
    }

    fn terminal(&mut self, name: &str, expr: &Expr) -> Terminal {
        self.terminal_named(name).unwrap_or_else(|| {
            assert!(self.kinds.len() < 128, "recovery handles at most 128 kinds of token");
            let pattern = Pattern::new(expr, &self.rules);
            let spelling = pattern.spelling().map(|(text, _)| text.to_owned());
            let sample = self.patterns.sample(&pattern);
            self.kinds.push(TokenKind { name: name.to_owned(), pattern, spelling, sample });
            self.kinds.len() as Terminal - 1
        })
    }

    fn rule(&mut self, name: &str) -> StateId {
        if let Some(&start) = self.starts.get(name) {
            return start;
        }
        // The start exists before the body, which may call the rule again.
        let start = self.add(State::Return);
        self.starts.insert(name.to_owned(), start);
        let body = self.states_for(&self.rules[name].expr.clone(), RETURN);
        self.states[start] = self.states[body];
        start
    }

    /// States that match `expr` and go on to `next`.
    fn states_for(&mut self, expr: &Expr, next: StateId) -> StateId {
        let state = match expr {
            Expr::Str(text) if text.is_empty() => return next,
            Expr::Str(text) | Expr::Insens(text) => State::Match(self.terminal(text, expr), next),
            Expr::Ident(name) if name == "EOI" => State::Match(END, next),
            Expr::Ident(name) => match self.rules.get(name).cloned() {
                None => return next,
                Some(rule) if matches!(rule.ty, RuleType::Atomic | RuleType::CompoundAtomic) => {
                    let literal = if let Expr::Str(text) = &rule.expr { text } else { name };
                    State::Match(self.terminal(literal, &rule.expr), next)
                }
                Some(rule) => {
                    State::Call { start: self.rule(name), next, nests: rule.ty != RuleType::Silent }
                }
            },
            Expr::Seq(a, b) => {
                let second = self.states_for(b, next);
                return self.states_for(a, second);
            }
            Expr::Choice(a, b) => State::Fork(self.states_for(a, next), self.states_for(b, next)),
            _ => {
                return repetition(expr)
                    .map_or(next, |(inner, min, max)| self.repeat(inner, min, max, next));
            }
        };
        self.add(state)
    }

    fn repeat(&mut self, inner: &Expr, min: u32, max: u32, next: StateId) -> StateId {
        let fork = self.add(State::Return);
        let body = self.states_for(inner, if max > 1 { fork } else { next });
        self.states[fork] = State::Fork(body, next);
        if min == 0 { fork } else { body }
    }

    /// One round of working out `first` and `distance`. Tells if they changed.
    fn update(&mut self, state: StateId) -> bool {
        let (first, distance) = (&self.first, &self.distance);
        let new = match self.states[state] {
            State::Return => (Terminals::default(), 0),
            State::Match(terminal, next) => (terminal.into(), distance[next].saturating_add(1)),
            State::Fork(a, b) => (first[a].union(first[b]), distance[a].min(distance[b])),
            State::Call { start, next, .. } => {
                let after = if distance[start] == 0 { first[next] } else { Terminals::default() };
                (first[start].union(after), distance[start].saturating_add(distance[next]))
            }
        };
        let changed = new != (first[state], distance[state]);
        (self.first[state], self.distance[state]) = new;
        changed
    }
}
