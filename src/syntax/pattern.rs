//! The lexical rules of a pest grammar, in a form that recovery can match one token at a time.

use std::cell::Cell;

use indexmap::IndexMap;
use pest_meta::ast::{Expr, Rule};

use super::look_alikes;
use crate::limits;

pub type Rules = IndexMap<String, Rule>;

/// Reads a grammar that `pest_derive` has already accepted.
pub fn read_grammar(text: &str) -> Rules {
    use pest_meta::parser;
    let pairs =
        parser::parse(parser::Rule::grammar_rules, text).expect("pest compiled this grammar");
    let rules = parser::consume_rules(pairs).expect("pest compiled this grammar");
    rules.into_iter().map(|rule| (rule.name.clone(), rule)).collect()
}

#[derive(Clone)]
pub enum Pattern {
    Text {
        text: String,
        any_case: bool,
    },
    /// One character from any of the ranges.
    Class(Vec<(char, char)>),
    Rule(usize),
    Sequence(Box<[Pattern; 2]>),
    Choice(Box<[Pattern; 2]>),
    Repeat {
        inner: Box<Pattern>,
        min: u32,
        max: u32,
    },
    Peek {
        inner: Box<Pattern>,
        wanted: bool,
    },
}

impl Pattern {
    pub fn new(expr: &Expr, rules: &Rules) -> Pattern {
        let inner = |expr: &Expr| Box::new(Pattern::new(expr, rules));
        let both = |a, b| Box::new([Pattern::new(a, rules), Pattern::new(b, rules)]);
        let first = |text: &String| text.chars().next().unwrap_or_default();
        match expr {
            Expr::Str(text) => Pattern::Text { text: text.clone(), any_case: false },
            Expr::Insens(text) => Pattern::Text { text: text.clone(), any_case: true },
            Expr::Range(from, to) => Pattern::Class(vec![(first(from), first(to))]),
            Expr::Ident(name) => {
                rules.get_index_of(name).map_or_else(|| built_in(name), Pattern::Rule)
            }
            Expr::Seq(a, b) => Pattern::Sequence(both(a, b)),
            Expr::Choice(a, b) => Pattern::Choice(both(a, b)),
            Expr::PosPred(expr) => Pattern::Peek { inner: inner(expr), wanted: true },
            Expr::NegPred(expr) => Pattern::Peek { inner: inner(expr), wanted: false },
            _ => match repetition(expr) {
                Some((expr, min, max)) => Pattern::Repeat { inner: inner(expr), min, max },
                None => Pattern::Class(Vec::new()),
            },
        }
    }

    /// The one text that a keyword or symbol matches, and whether its case is free.
    pub fn spelling(&self) -> Option<(&str, bool)> {
        match self {
            Pattern::Text { text, any_case } => Some((text, *any_case)),
            Pattern::Sequence(pair) if matches!(pair[1], Pattern::Peek { .. }) => {
                pair[0].spelling()
            }
            _ => None,
        }
    }
}

/// The repeated expression, with the least and the most repeats.
pub fn repetition(expr: &Expr) -> Option<(&Expr, u32, u32)> {
    Some(match expr {
        Expr::Opt(inner) => (inner, 0, 1),
        Expr::Rep(inner) => (inner, 0, u32::MAX),
        Expr::RepOnce(inner) => (inner, 1, u32::MAX),
        Expr::RepExact(inner, count) => (inner, *count, *count),
        Expr::RepMin(inner, min) => (inner, *min, u32::MAX),
        Expr::RepMax(inner, max) => (inner, 0, *max),
        Expr::RepMinMax(inner, min, max) => (inner, *min, *max),
        _ => return None,
    })
}

fn built_in(name: &str) -> Pattern {
    let (lower, upper, digit) = (('a', 'z'), ('A', 'Z'), ('0', '9'));
    Pattern::Class(match name {
        "ANY" => vec![lower, ('\0', char::MAX)],
        "ASCII_ALPHA" => vec![lower, upper],
        "ASCII_ALPHA_LOWER" => vec![lower],
        "ASCII_ALPHA_UPPER" => vec![upper],
        "ASCII_ALPHANUMERIC" => vec![lower, upper, digit],
        "ASCII_DIGIT" => vec![digit],
        "ASCII_HEX_DIGIT" => vec![digit, ('a', 'f'), ('A', 'F')],
        "ASCII_NONZERO_DIGIT" => vec![('1', '9')],
        "NEWLINE" => vec![('\n', '\n')],
        _ => Vec::new(),
    })
}

/// The pattern of every rule of a grammar, by the rule's number.
pub struct Patterns {
    rules: Vec<Pattern>,
    /// Whether a match was given up for nesting too deeply.
    pub too_deep: Cell<bool>,
}

impl Patterns {
    pub fn new(rules: &Rules) -> Patterns {
        let rules = rules.values().map(|rule| Pattern::new(&rule.expr, rules)).collect();
        Patterns { rules, too_deep: Cell::new(false) }
    }

    /// The length of the match at the start of `text`. If `lenient`, look-alikes match too.
    pub fn length(&self, pattern: &Pattern, text: &str, lenient: bool) -> Option<usize> {
        Some(text.len() - self.rest(pattern, text, lenient, 0)?.len())
    }

    fn rest<'t>(
        &self,
        pattern: &Pattern,
        text: &'t str,
        lenient: bool,
        depth: usize,
    ) -> Option<&'t str> {
        let go = |pattern, text| self.rest(pattern, text, lenient, depth);
        let mut chars = text.chars();
        let mut next = || chars.next().map(|c| if lenient { look_alikes::plain(c) } else { c });
        match pattern {
            Pattern::Text { text: wanted, any_case } => {
                let same = |a: char, b: char| a == b || *any_case && a.eq_ignore_ascii_case(&b);
                wanted.chars().all(|a| next().is_some_and(|b| same(a, b))).then_some(chars.as_str())
            }
            Pattern::Class(ranges) => {
                let c = next()?;
                ranges.iter().any(|&(from, to)| (from..=to).contains(&c)).then_some(chars.as_str())
            }
            Pattern::Rule(_) if depth > limits::NESTING => {
                self.too_deep.set(true);
                None
            }
            Pattern::Rule(rule) => self.rest(&self.rules[*rule], text, lenient, depth + 1),
            Pattern::Sequence(pair) => go(&pair[1], go(&pair[0], text)?),
            Pattern::Choice(pair) => go(&pair[0], text).or_else(|| go(&pair[1], text)),
            Pattern::Peek { inner, wanted } => {
                (go(inner, text).is_some() == *wanted).then_some(text)
            }
            Pattern::Repeat { inner, min, max } => {
                let (mut rest, mut count) = (text, 0);
                while let Some(after) = go(inner, rest).filter(|_| count < *max) {
                    (rest, count) = (after, count + 1);
                }
                (count >= *min).then_some(rest)
            }
        }
    }

    /// A short text that the pattern matches.
    pub fn sample(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Text { text, .. } => text.clone(),
            Pattern::Class(ranges) => ranges.iter().take(1).map(|range| range.0).collect(),
            Pattern::Rule(rule) => self.sample(&self.rules[*rule]),
            Pattern::Sequence(pair) => self.sample(&pair[0]) + &self.sample(&pair[1]),
            Pattern::Choice(pair) => self.sample(&pair[0]),
            Pattern::Repeat { min: 0, .. } | Pattern::Peek { .. } => String::new(),
            Pattern::Repeat { inner, min, .. } => self.sample(inner).repeat(*min as usize),
        }
    }

    /// Whether a match could begin with `c`. `None` if the pattern can match nothing at all.
    pub fn can_begin(&self, pattern: &Pattern, c: char) -> Option<bool> {
        match pattern {
            Pattern::Text { text, .. } => text.chars().next().map(|it| it.eq_ignore_ascii_case(&c)),
            Pattern::Class(ranges) => {
                Some(ranges.iter().any(|&(from, to)| (from..=to).contains(&c)))
            }
            Pattern::Rule(rule) => self.can_begin(&self.rules[*rule], c),
            Pattern::Sequence(pair) => {
                self.can_begin(&pair[0], c).or_else(|| self.can_begin(&pair[1], c))
            }
            Pattern::Choice(pair) => match pair.each_ref().map(|it| self.can_begin(it, c)) {
                [Some(true), _] | [_, Some(true)] => Some(true),
                [first, second] => first.and(second),
            },
            Pattern::Repeat { inner, min, .. } => {
                self.can_begin(inner, c).filter(|&can| can || *min > 0)
            }
            Pattern::Peek { .. } => None,
        }
    }
}
