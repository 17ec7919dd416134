//! A pest grammar as a network of states over tokens, in which each rule is a small automaton.
//!
//! The network knows nothing of the order of choices, and of predicates only those that rule out
//! keywords and symbols. So it may accept more than pest does, and pest has the last word.

use std::cell::Cell;

use indexmap::IndexMap;
use pest_meta::ast::{Expr, Rule, RuleType};

use super::terminals::{Class, END, Kind, Terminal, Terminals};
use super::{Pattern, Patterns, find, lexical, repetition};
use crate::limits;

pub type StateId = usize;

#[derive(Clone, Copy)]
pub enum State {
    Match(Terminal, StateId),
    /// Either way; the first is preferred.
    Fork(StateId, StateId),
    /// Goes on unless the next token is one that the predicate with this number rules out.
    Unless(usize, StateId),
    /// Enters a rule. A rule that is not silent `nests`: it makes a level in the tree.
    Call {
        start: StateId,
        next: StateId,
        nests: bool,
    },
    Return,
}

const RETURN: StateId = 0;
/// The distance of a state from which its rule never ends.
const ENDLESS: u32 = u32::MAX;

pub struct Network<'a> {
    pub patterns: Patterns<'a>,
    pub kinds: Vec<Kind>,
    pub start: StateId,
    /// For each kind of token, those that can come after it anywhere.
    pub followers: Vec<Terminals>,
    pub(super) states: Vec<State>,
    /// For each state, the tokens that can come next inside its rule...
    pub(super) first: Vec<Terminals>,
    /// ...and the fewest tokens that finish the rule.
    pub(super) distance: Vec<u32>,
    /// For each predicate, its pattern and the tokens that it rules out.
    pub(super) predicates: Vec<(Pattern, Terminals)>,
    /// The steps that recognisers have taken, which gives each step a number.
    pub(super) steps: Cell<u64>,
    /// The first state of each rule, and the terminal of each rule that is a token.
    rules: IndexMap<&'a str, StateId>,
    tokens: IndexMap<&'a str, Terminal>,
    /// The forks that repeat.
    loops: Vec<StateId>,
}

impl<'a> Network<'a> {
    /// `None` if the grammar says something that the network cannot.
    pub fn new(patterns: Patterns<'a>, start: &str) -> Option<Network<'a>> {
        let all = patterns.rules;
        let mut used = [start, "WHITESPACE", "COMMENT"].into_iter().filter_map(|it| find(all, it));
        if used.any(|rule| lexical::uses_stack(rule, all)) {
            return None;
        }
        let kind = |name: &str| Kind::new(name.to_owned(), Pattern::NOTHING, &patterns);
        let (kinds, states) = (vec![kind("EOI"), kind("stray text")], vec![State::Return]);
        let (followers, first, distance, predicates, steps, rules, tokens, loops) =
            Default::default();
        let mut network = Network {
            patterns,
            kinds,
            start: 0,
            followers,
            states,
            first,
            distance,
            predicates,
            steps,
            rules,
            tokens,
            loops,
        };
        let (start, next) =
            (network.rule(find(all, start)?)?, network.add(State::Match(END, RETURN))?);
        network.start = network.add(State::Call { start, next, nests: true })?;
        network.analyse();
        let spins = |&fork: &StateId| {
            matches!(network.states[fork], State::Fork(body, exit)
                if network.distance[body] == network.distance[exit])
        };
        (network.distance[network.start] != ENDLESS && !network.loops.iter().any(spins))
            .then_some(network)
    }

    /// The terminal of a rule that is a token.
    pub fn terminal_of(&self, rule: &str) -> Option<Terminal> {
        match rule {
            "EOI" => Some(END),
            "NEWLINE" => self.terminals().find(|&it| self.class(it) == Class::LineEnd),
            _ => self.tokens.get(rule).copied(),
        }
    }

    /// `None` for a rule that is a token, or that the start rule does not lead to.
    pub fn start_of(&self, rule: &str) -> Option<StateId> {
        self.rules.get(rule).copied()
    }

    /// The rules that are phrases, the outer ones first.
    pub fn phrases(&self) -> impl Iterator<Item = &'a str> {
        self.rules.keys().copied()
    }

    /// The tokens that can begin the text.
    pub fn openers(&self) -> Terminals {
        self.first[self.start]
    }

    /// The tokens that can begin a rule.
    pub fn first_of(&self, rule: &str) -> Terminals {
        let of_token = || self.terminal_of(rule).into_iter().collect();
        self.start_of(rule).map_or_else(of_token, |start| self.first[start])
    }

    /// The kinds of token that the grammar has, without the end and stray text.
    pub fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (2..self.kinds.len()).map(|index| index as Terminal)
    }

    pub fn kind(&self, terminal: Terminal) -> &Kind {
        &self.kinds[terminal as usize]
    }

    pub fn class(&self, terminal: Terminal) -> Class {
        self.kind(terminal).class
    }

    pub fn spelling(&self, terminal: Terminal) -> Option<&str> {
        self.kind(terminal).spelling.as_deref()
    }

    pub fn keyword(&self, terminal: Terminal) -> Option<&str> {
        self.spelling(terminal).filter(|_| self.class(terminal) == Class::Keyword)
    }

    fn add(&mut self, state: State) -> Option<StateId> {
        self.states.push(state);
        (self.states.len() <= limits::RECOVERY_STATES).then(|| self.states.len() - 1)
    }

    fn rule(&mut self, rule: &'a Rule) -> Option<StateId> {
        if let Some(start) = self.start_of(&rule.name) {
            return Some(start);
        }
        // The start exists before the body, which may call the rule again.
        let start = self.add(State::Return)?;
        self.rules.insert(&rule.name, start);
        let body = self.states_for(&rule.expr, RETURN)?;
        self.states[start] = self.states[body];
        Some(start)
    }

    /// States that match `expr` and go on to `next`.
    fn states_for(&mut self, expr: &'a Expr, next: StateId) -> Option<StateId> {
        let rules = self.patterns.rules;
        let state = match expr {
            Expr::Str(text) if text.is_empty() => return Some(next),
            Expr::Str(_) | Expr::Insens(_) => return self.token(expr, None, next),
            Expr::Ident(name) => match (name.as_str(), find(rules, name)) {
                ("SOI", None) => return Some(next),
                ("EOI", None) => State::Match(END, next),
                (_, Some(rule)) if !lexical::is_token(rule, rules) => State::Call {
                    start: self.rule(rule)?,
                    next,
                    nests: rule.ty != RuleType::Silent,
                },
                _ => return self.token(expr, Some(name), next),
            },
            _ if lexical::is_spelt_out(expr, rules) => return self.token(expr, None, next),
            Expr::Seq(a, b) => {
                let second = self.states_for(b, next)?;
                return self.states_for(a, second);
            }
            Expr::Choice(a, b) => State::Fork(self.states_for(a, next)?, self.states_for(b, next)?),
            Expr::PosPred(_) => return Some(next),
            Expr::NegPred(inner) => {
                self.predicates.push((Pattern::new(inner, rules), Terminals::default()));
                State::Unless(self.predicates.len() - 1, next)
            }
            _ => return self.repeat(repetition(expr)?, next),
        };
        self.add(state)
    }

    fn repeat(
        &mut self,
        (inner, min, max): (&'a Expr, u32, u32),
        next: StateId,
    ) -> Option<StateId> {
        let (mut start, mut required) = (next, min);
        if max == u32::MAX {
            let fork = self.add(State::Return)?;
            let body = self.states_for(inner, fork)?;
            self.states[fork] = State::Fork(body, next);
            self.loops.push(fork);
            (start, required) = if min == 0 { (fork, 0) } else { (body, min - 1) };
        }
        for _ in (min..max).take_while(|_| max < u32::MAX) {
            let body = self.states_for(inner, start)?;
            start = self.add(State::Fork(body, next))?;
        }
        (0..required).try_fold(start, |start, _| self.states_for(inner, start))
    }

    fn token(&mut self, expr: &Expr, rule: Option<&'a str>, next: StateId) -> Option<StateId> {
        let terminal = rule.and_then(|rule| self.tokens.get(rule).copied());
        let terminal = terminal.or_else(|| self.terminal(expr))?;
        self.tokens.extend(rule.map(|rule| (rule, terminal)));
        let state = self.add(State::Match(terminal, next))?;
        let is_optional = self.patterns.matches(&self.kind(terminal).pattern, "");
        if is_optional { self.add(State::Fork(state, next)) } else { Some(state) }
    }

    /// Literals with one spelling are one kind of token, and so are the ways to end a line.
    fn terminal(&mut self, expr: &Expr) -> Option<Terminal> {
        let expr = match expr {
            Expr::Str(text) if ["\n", "\r\n", "\r"].contains(&text.as_str()) => {
                &Expr::Ident("NEWLINE".into())
            }
            _ => expr,
        };
        let kind =
            Kind::new(expr.to_string(), Pattern::new(expr, self.patterns.rules), &self.patterns);
        let is_symbol = kind.class == Class::Symbol && kind.spelling.is_some();
        let is_same = |it: &Kind| it.name == kind.name || is_symbol && it.spelling == kind.spelling;
        let index = self.kinds.iter().position(is_same).unwrap_or(self.kinds.len());
        if index == self.kinds.len() {
            self.kinds.push(kind);
        }
        Terminal::try_from(index).ok()
    }

    fn analyse(&mut self) {
        for index in 0..self.predicates.len() {
            let rules_out = |text| self.patterns.matches(&self.predicates[index].0, text);
            let is_fixed =
                |it| matches!(self.class(it), Class::Keyword | Class::Symbol | Class::LineEnd);
            let fixed = self.terminals().filter(|&it| is_fixed(it));
            self.predicates[index].1 =
                fixed.filter(|&it| rules_out(&self.kind(it).sample)).collect();
        }
        self.first = vec![Terminals::default(); self.states.len()];
        self.distance = vec![ENDLESS; self.states.len()];
        while (0..self.states.len()).filter(|&state| self.update(state)).count() > 0 {}
        self.followers = self.find_followers();
    }

    /// One round of working out `first` and `distance`. Tells if they changed.
    fn update(&mut self, state: StateId) -> bool {
        let (first, distance) = (&self.first, &self.distance);
        let new = match self.states[state] {
            State::Return => (Terminals::default(), 0),
            State::Match(terminal, next) => (terminal.into(), distance[next].saturating_add(1)),
            State::Fork(a, b) => (first[a].union(first[b]), distance[a].min(distance[b])),
            State::Unless(_, next) => (first[next], distance[next]),
            State::Call { start, next, .. } => (
                self.next_tokens(start, first[next]),
                distance[start].saturating_add(distance[next]),
            ),
        };
        let changed = new.1 != ENDLESS && new != (first[state], distance[state]);
        if changed {
            (self.first[state], self.distance[state]) = new;
        }
        changed
    }

    /// The tokens that can come at a state, if `follow` can come after its rule.
    pub(super) fn next_tokens(&self, state: StateId, follow: Terminals) -> Terminals {
        if self.distance[state] == 0 { self.first[state].union(follow) } else { self.first[state] }
    }

    fn find_followers(&self) -> Vec<Terminals> {
        // For each state, what can come after its rule.
        let mut follow = vec![Terminals::default(); self.states.len()];
        let mut followers = vec![Terminals::default(); self.kinds.len()];
        let mut work: Vec<_> = (0..self.states.len()).collect();
        while let Some(state) = work.pop() {
            let own = follow[state];
            let passed = match self.states[state] {
                State::Return => continue,
                State::Match(terminal, next) => {
                    let known = &mut followers[terminal as usize];
                    *known = known.union(self.next_tokens(next, own));
                    [(next, own); 2]
                }
                State::Unless(_, next) => [(next, own); 2],
                State::Fork(a, b) => [(a, own), (b, own)],
                State::Call { start, next, .. } => {
                    [(start, self.next_tokens(next, own)), (next, own)]
                }
            };
            for (to, tokens) in passed {
                if !follow[to].includes(tokens) {
                    follow[to] = follow[to].union(tokens);
                    work.push(to);
                }
            }
        }
        followers
    }
}
