//! Warns of what pest accepts in a grammar, and what can hardly be meant.

use pest_meta::ast::{Expr, RuleType};

use super::concrete::{Concrete, RuleId, Rules, alternatives};
use super::shape::Count;
use crate::source::words;
use crate::spec::model::Grammar;

pub fn warn(start: RuleId, concrete: &Concrete, grammar: &mut Grammar) {
    let phrases = phrases(start, concrete);
    for (rule, loc) in concrete.locs.iter().enumerate() {
        let terms = || concrete.rules[rule].expr.iter_top_down();
        if let Some((short, long)) = terms().find_map(|term| shadowed(&term)) {
            let message = format!("{long:?} can never match, since {short:?} is tried before it");
            grammar.warn(*loc, message, "put the longer one first".into());
        }
        let traceless = terms().find_map(|term| traceless(&term, concrete));
        if let Some(literal) = traceless.filter(|_| phrases.contains(&rule)) {
            let message =
                format!("the tree cannot tell whether {} was written", words::quote(&literal));
            let help = "a literal leaves no node: give it a rule, or give its alternative one";
            grammar.warn(*loc, message, help.into());
        }
    }
}

/// The rules that are lowered from their parts, and not from their text.
fn phrases(start: RuleId, concrete: &Concrete) -> Rules {
    let has_parts = |rule: RuleId| match concrete.rules[rule].ty {
        RuleType::Silent => true,
        RuleType::Atomic | RuleType::CompoundAtomic => false,
        _ => concrete.count(rule) != Count::NONE,
    };
    let (mut found, mut waiting) = (Rules::from([start]), vec![start]);
    while let Some(rule) = waiting.pop() {
        let called = concrete.body(rule).leaves().into_iter().copied();
        let called = called.filter(|it| has_parts(*it) && !concrete.ignored.contains(it));
        waiting.extend(called.filter(|&it| found.insert(it)));
    }
    found
}

/// `"<" | "<="`
fn shadowed(term: &Expr) -> Option<(String, String)> {
    let Expr::Choice(earlier, later) = term else { return None };
    let literals = |choice| -> Vec<&String> {
        let all = alternatives(choice).into_iter();
        all.filter_map(|it| if let Expr::Str(text) = it { Some(text) } else { None }).collect()
    };
    let (earlier, later) = (literals(earlier), literals(later));
    let hides = |short: &&String| {
        Some(((*short).clone(), (*later.iter().find(|it| it.starts_with(*short))?).clone()))
    };
    earlier.iter().find_map(hides)
}

/// The sign in `"-"? ~ number`, `"+" | "-"` or `"-" ~ operand | number`.
fn traceless(term: &Expr, concrete: &Concrete) -> Option<String> {
    let nodes = |part: &Expr| {
        let is_node = |it: &Expr| matches!(it, Expr::Ident(name) if concrete.named(name).is_some());
        part.iter_top_down().filter(is_node).count()
    };
    let sign = |part: &Expr| {
        let is_sign =
            |text: &str| !text.is_empty() && text.chars().all(|c| "+-*/%!~^<>&|".contains(c));
        let first = if let Expr::Seq(first, _) = part { first } else { part };
        if let Expr::Str(text) = first { is_sign(text).then(|| text.clone()) } else { None }
    };
    match term {
        Expr::Opt(inner) | Expr::Rep(inner) if nodes(inner) == 0 => sign(inner),
        Expr::Choice(..) => {
            let all = alternatives(term);
            let is_alike = |part: &Expr| {
                nodes(part) <= 1 && all.iter().filter(|it| nodes(it) == nodes(part)).count() > 1
            };
            all.iter().filter(|part| is_alike(part)).find_map(|part| sign(part))
        }
        _ => None,
    }
}
