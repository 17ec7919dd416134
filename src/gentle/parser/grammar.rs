//! The context-free grammar under a specification's tokens, nonterminals and root.

use indexmap::IndexSet;

use crate::gentle::front::{Category, CheckedRule, Program, Spelling};
use crate::source::{Span, words};

/// The terminal that follows the input.
pub const END: usize = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(usize),
    /// With the number of its predicate.
    Nonterminal(usize),
}

pub struct Grammar {
    pub program: Program,
    /// `END`, then the tokens in the order of their declarations, and then the literals.
    pub terminals: IndexSet<Option<Spelling>>,
    /// In the order of the text, which settles conflicts.
    pub productions: Vec<Production>,
}

pub struct Production {
    pub left: usize,
    /// Its place among the predicate's rules.
    pub rule: usize,
    pub right: Vec<Symbol>,
    /// How many values the parser has for the right side: each symbol's coordinate and outputs.
    pub values: usize,
    /// Which of them is the phrase's coordinate: that of the first token, or else the first symbol.
    pub anchor: Option<usize>,
}

impl Grammar {
    /// `None` if the specification reads no input.
    pub fn new(program: &Program) -> Option<Grammar> {
        let predicates = || program.predicates.iter().enumerate();
        let tokens = predicates().filter(|(_, it)| it.category == Category::Token);
        let tokens = tokens.map(|(number, _)| Some(Spelling::Named(number as u32)));
        let terminals = [None].into_iter().chain(tokens).collect();
        let mut grammar = Grammar { program: program.clone(), terminals, productions: Vec::new() };
        for (left, predicate) in predicates().filter(|(_, it)| it.category.has_grammar_rules()) {
            for (index, rule) in predicate.rules.iter().enumerate() {
                grammar.add(left, index, rule);
            }
        }
        let has_symbols = predicates().any(|(_, it)| it.category.is_grammar_symbol());
        (has_symbols || grammar.terminals.len() > 1).then_some(grammar)
    }

    fn add(&mut self, left: usize, rule: usize, text: &CheckedRule) {
        let (mut right, mut values, mut first_token) = (Vec::new(), 0, None);
        for (spelling, _) in &text.symbols {
            let predicate = match *spelling {
                Spelling::Named(number) => {
                    Some((number, &self.program.predicates[number as usize]))
                }
                Spelling::Literal(_) => None,
            };
            right.push(match predicate {
                Some((number, it)) if it.category == Category::Nonterm => {
                    Symbol::Nonterminal(number as usize)
                }
                _ => {
                    first_token.get_or_insert(values);
                    Symbol::Terminal(self.terminals.insert_full(Some(spelling.clone())).0)
                }
            });
            values += 1 + predicate.map_or(0, |(_, it)| it.outputs.len());
        }
        let anchor = first_token.or((values > 0).then_some(0));
        self.productions.push(Production { left, rule, right, values, anchor });
    }

    pub fn rule(&self, production: usize) -> &CheckedRule {
        let Production { left, rule, .. } = self.productions[production];
        &self.program.predicates[left].rules[rule]
    }

    /// The place of a symbol in its rule.
    pub fn span(&self, production: usize, symbol: usize) -> Span {
        self.rule(production).symbols[symbol].1
    }

    /// A symbol as messages write it.
    pub fn name(&self, symbol: Symbol) -> String {
        let named = |number: usize| words::shorten(&self.program.predicates[number].name, 64);
        match symbol {
            Symbol::Nonterminal(number) => named(number),
            Symbol::Terminal(terminal) => match &self.terminals[terminal] {
                None => "the end of the input".to_owned(),
                Some(Spelling::Named(number)) => named(*number as usize),
                Some(Spelling::Literal(text)) => words::quote(text),
            },
        }
    }

    /// `a, b or c`, with a count for the rest of a long list.
    pub fn names(&self, terminals: &[usize], conjunction: &str) -> String {
        const SHOWN: usize = 12;
        let shown = if terminals.len() > SHOWN + 1 { SHOWN } else { terminals.len() };
        let names = terminals[..shown].iter().map(|&it| self.name(Symbol::Terminal(it)));
        let rest = (shown < terminals.len()).then(|| format!("{} more", terminals.len() - shown));
        words::list(names.chain(rest), conjunction)
    }

    /// For each predicate, whether it derives a phrase; with `terminals` false, the empty one.
    pub fn derives(&self, terminals: bool) -> Vec<bool> {
        let mut derives = vec![false; self.program.predicates.len()];
        loop {
            let mut changed = false;
            // Rules mostly use what is declared after them.
            for production in self.productions.iter().rev() {
                let holds = |symbol: &Symbol| match *symbol {
                    Symbol::Terminal(_) => terminals,
                    Symbol::Nonterminal(number) => derives[number],
                };
                if !derives[production.left] && production.right.iter().all(holds) {
                    (derives[production.left], changed) = (true, true);
                }
            }
            if !changed {
                return derives;
            }
        }
    }
}
