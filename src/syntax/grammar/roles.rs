//! Works out from a grammar's shape what its expressions, statements and separator are.
//!
//! - An expression is a phrase that can be just a value, such as a number.
//! - A statement is an item of an outermost list, or of any list whose items can begin with a
//!   keyword and are no expressions.
//! - The separator is the symbol after which most statements can begin.

use std::cmp::Reverse;

use indexmap::IndexSet;
use pest_meta::ast::{Expr, RuleType};

use super::{Class, END, Network, Progress, Terminal, Terminals, calls, find, parts, repetition};

/// The words that rules' names often stop short of.
const WORDS: [&str; 10] = [
    "argument",
    "declaration",
    "definition",
    "expression",
    "identifier",
    "integer",
    "number",
    "operator",
    "parameter",
    "statement",
];

pub struct Roles<'a> {
    /// With the rules that the silent ones among them choose from.
    pub statements: IndexSet<&'a str>,
    pub separator: Option<Terminal>,
}

impl<'a> Roles<'a> {
    pub fn new(network: &'a Network<'a>) -> Roles<'a> {
        let inner = network.phrases().flat_map(|rule| network.list_items(rule)).filter(|item| {
            let (first, whole) = (network.first_of(item), network.whole(item));
            let is_keyword = |it| network.class(it) == Class::Keyword;
            !network.is_expression(item) && first.without(whole).iter().any(is_keyword)
        });
        let mut statements: IndexSet<_> =
            network.outermost_items().into_iter().chain(inner).collect();
        let separator = network.separator(&statements);
        let mut next = 0;
        while let Some(rule) =
            statements.get_index(next).and_then(|it| find(network.patterns.rules, it))
        {
            if rule.ty == RuleType::Silent {
                statements.extend(calls(&rule.expr));
            }
            next += 1;
        }
        Roles { statements, separator }
    }

    /// The rules that messages may name when the language gives no words, the widest first.
    pub fn nameable(&self, network: &'a Network<'a>) -> Vec<&'a str> {
        let is_end = |token| token == END || network.class(token) == Class::LineEnd;
        let is_wide = |rule: &&str| {
            network.first_of(rule).len() > 1 && !network.first_of(rule).iter().any(is_end)
        };
        let has_role = |rule: &&str| {
            let is_choice = matches!(network.body(rule), Some(Expr::Choice(..)));
            is_choice || network.is_expression(rule)
        };
        let mut rules: Vec<_> =
            network.phrases().skip(1).filter(is_wide).filter(has_role).collect();
        // Among equals, a list such as `arguments` gives way to what it is a list of.
        let is_known = |rule: &str| WORDS.contains(&full_word(rule));
        rules.sort_by_key(|rule| (Reverse(network.first_of(rule).len()), !is_known(rule)));
        rules
    }
}

impl<'a> Network<'a> {
    /// The tokens that can be all of a rule.
    pub fn whole(&'a self, rule: &str) -> Terminals {
        let Some(start) = self.start_of(rule) else { return self.first_of(rule) };
        let progress = Progress::new(self, start);
        let ends = |&token: &Terminal| progress.after(token).is_some_and(|after| after.can_end());
        self.first_of(rule).iter().filter(ends).collect()
    }

    pub fn is_expression(&'a self, rule: &str) -> bool {
        self.whole(rule).iter().any(|token| self.class(token) == Class::Value)
    }

    fn body(&self, rule: &str) -> Option<&'a Expr> {
        self.start_of(rule).and(find(self.patterns.rules, rule)).map(|rule| &rule.expr)
    }

    /// The phrases that a rule repeats, in a loop or by calling itself.
    fn list_items(&'a self, rule: &str) -> Vec<&'a str> {
        let Some(body) = self.body(rule) else { return Vec::new() };
        let loops =
            parts(body).into_iter().filter_map(repetition).filter(|it| it.2 > 1).map(|it| it.0);
        let is_recursive = calls(body).any(|it| it == rule) && !self.is_expression(rule);
        let items = loops.chain(is_recursive.then_some(body)).flat_map(calls);
        items.filter(|&item| item != rule && self.start_of(item).is_some()).collect()
    }

    /// The items of the lists that are in no other list, and in no expression.
    fn outermost_items(&'a self) -> Vec<&'a str> {
        let mut outer: IndexSet<_> = self.phrases().take(1).collect();
        let (mut items, mut next) = (Vec::new(), 0);
        while let Some(&rule) = outer.get_index(next) {
            items.extend(self.list_items(rule));
            let inner = self.body(rule).into_iter().flat_map(calls);
            outer.extend(inner.filter(|it| !items.contains(it) && !self.is_expression(it)));
            next += 1;
        }
        items
    }

    fn separator(&self, statements: &IndexSet<&str>) -> Option<Terminal> {
        let firsts = || statements.iter().map(|rule| self.first_of(rule));
        let (all, widest) =
            (firsts().reduce(Terminals::union)?, firsts().max_by_key(|it| it.len())?);
        let followers = |symbol: Terminal| self.followers[symbol as usize];
        let can_separate = |&symbol: &Terminal| match self.class(symbol) {
            Class::Symbol => !self.is_bracket(symbol) && !widest.contains(symbol),
            class => class == Class::LineEnd,
        };
        let fitting =
            self.terminals().filter(can_separate).filter(|&it| followers(it).includes(widest));
        fitting.min_by_key(|&symbol| all.without(followers(symbol)).len())
    }

    pub fn is_bracket(&self, terminal: Terminal) -> bool {
        matches!(self.spelling(terminal), Some("(" | ")" | "[" | "]" | "{" | "}"))
    }
}

/// What messages call a rule for which the language gives no words: `expr` is "an expression".
pub fn called(rule: &str) -> String {
    let lower = rule.to_lowercase();
    let words: Vec<_> = lower.split('_').filter(|word| !word.is_empty()).map(full_word).collect();
    let text = words.join(" ");
    let is_vowel =
        text.starts_with(['a', 'e', 'i', 'o']) || text.starts_with('u') && !text.starts_with("una");
    format!("{} {text}", if is_vowel { "an" } else { "a" })
}

fn full_word(word: &str) -> &str {
    let short = if word == "stmt" { "stat" } else { word };
    WORDS.into_iter().find(|full| short.len() > 1 && full.starts_with(short)).unwrap_or(word)
}
