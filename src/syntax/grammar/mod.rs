//! A pest grammar read as data: its tokens, its phrases, and the part that each of them plays.

mod lexical;
mod network;
mod pattern;
mod recogniser;
mod roles;
mod samples;
mod terminals;

pub use lexical::is_token;
pub use network::Network;
pub use pattern::{Pattern, Patterns};
pub use recogniser::Progress;
pub use roles::{Roles, called};
pub use terminals::{Class, END, END_OF_FILE, END_OF_LINE, STRAY, Terminal, Terminals};

use pest_meta::ast::{Expr, Rule};
use pest_meta::parser;

pub type Rules = [Rule];

/// Reads a grammar that pest has already compiled.
pub fn read(text: &str) -> Vec<Rule> {
    let pairs = parser::parse(parser::Rule::grammar_rules, text).ok();
    pairs.and_then(|pairs| parser::consume_rules(pairs).ok()).unwrap_or_default()
}

pub fn find<'a>(rules: &'a Rules, name: &str) -> Option<&'a Rule> {
    rules.iter().find(|rule| rule.name == name)
}

/// The repeated expression, with the least and the most repeats.
fn repetition(expr: &Expr) -> Option<(&Expr, u32, u32)> {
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

/// The expression and all that is in it, apart from predicates, which match no text.
fn parts(expr: &Expr) -> Vec<&Expr> {
    let mut all = vec![expr];
    let mut next = 0;
    while let Some(&expr) = all.get(next) {
        match expr {
            Expr::Seq(a, b) | Expr::Choice(a, b) => all.extend([&**a, &**b]),
            _ => all.extend(repetition(expr).map(|(inner, ..)| inner)),
        }
        next += 1;
    }
    all
}

/// The names of the rules that the expression matches with.
fn calls(expr: &Expr) -> impl Iterator<Item = &str> {
    parts(expr).into_iter().filter_map(|part| match part {
        Expr::Ident(name) => Some(name.as_str()),
        _ => None,
    })
}
