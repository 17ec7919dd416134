//! Which parts of a pest grammar are tokens.
//!
//! pest has no lexer. Literals and atomic rules are tokens, and so is whatever is spelt out
//! character by character, such as `ASCII_DIGIT+`.

use pest_meta::ast::{Expr, Rule, RuleType};

use super::{Rules, calls, find, parts, repetition};

/// The built-in rules that work on pest's stack.
const STACK: [&str; 5] = ["POP", "POP_ALL", "PEEK", "PEEK_ALL", "DROP"];
/// The other built-in rules that are no class of characters.
const PLACES: [&str; 3] = ["SOI", "EOI", "NEWLINE"];

pub fn is_token(rule: &Rule, rules: &Rules) -> bool {
    let is_atomic = matches!(rule.ty, RuleType::Atomic | RuleType::CompoundAtomic);
    is_atomic || is_spelt_out(&rule.expr, rules)
}

/// Whether the expression is one token, although it is in no atomic rule.
pub fn is_spelt_out(expr: &Expr, rules: &Rules) -> bool {
    let is_run = |part: &Expr| repetition(part).is_some_and(|it| it.2 > 1 && is_class(it.0, rules));
    let is_own_class = |part: &Expr| match part {
        Expr::Ident(name) => find(rules, name).is_none() && !PLACES.contains(&name.as_str()),
        _ => matches!(part, Expr::Range(..)),
    };
    let is_own_token = |part: &Expr| {
        matches!(part, Expr::Str(text) | Expr::Insens(text)
            if text.len() > 1 && text.chars().all(char::is_alphabetic) || "([{,;".contains(text))
    };
    let parts = parts(expr);
    parts.iter().any(|part| is_own_class(part) || is_run(part))
        && !parts.iter().any(|part| is_own_token(part))
        && calls(expr)
            .all(|name| find(rules, name).is_none_or(|it| is_character(&it.expr, rules, 0)))
        && !calls(expr).any(|name| PLACES.contains(&name))
}

/// Whether the expression is one of many characters. A choice of operators is not.
fn is_class(expr: &Expr, rules: &Rules) -> bool {
    is_character(expr, rules, 0)
        && reachable(expr, rules).into_iter().flat_map(parts).any(|part| match part {
            Expr::Str(text) | Expr::Insens(text) => text.starts_with(char::is_alphanumeric),
            Expr::Ident(name) => find(rules, name).is_none(),
            _ => matches!(part, Expr::Range(..)),
        })
}

/// Whether the expression matches one character, or an escape for one.
fn is_character(expr: &Expr, rules: &Rules, depth: usize) -> bool {
    let go = |expr| is_character(expr, rules, depth);
    match expr {
        Expr::Str(text) | Expr::Insens(text) => text.chars().count() == 1 || text.starts_with('\\'),
        Expr::Range(..) => true,
        Expr::Ident(name) => match find(rules, name) {
            Some(rule) => depth < rules.len() && is_character(&rule.expr, rules, depth + 1),
            None => !PLACES.contains(&name.as_str()),
        },
        Expr::Choice(a, b) => go(a) && go(b),
        Expr::Seq(a, b) => {
            let is_escape = matches!(&**a, Expr::Str(text) if text == "\\");
            is_escape || is_predicate(a) && go(b)
        }
        _ => false,
    }
}

fn is_predicate(expr: &Expr) -> bool {
    match expr {
        Expr::Seq(a, b) => is_predicate(a) && is_predicate(b),
        _ => matches!(expr, Expr::NegPred(_) | Expr::PosPred(_)),
    }
}

/// Whether what the rule matches depends on earlier text, through `PUSH` and `POP`.
pub fn uses_stack(rule: &Rule, rules: &Rules) -> bool {
    let mut all = reachable(&rule.expr, rules).into_iter().flat_map(Expr::iter_top_down);
    all.any(|part| match part {
        Expr::Ident(name) => STACK.contains(&name.as_str()),
        _ => matches!(part, Expr::Push(_) | Expr::PeekSlice(..)),
    })
}

/// The expression, and the bodies of the rules that it leads to.
fn reachable<'a>(expr: &'a Expr, rules: &'a Rules) -> Vec<&'a Expr> {
    let (mut found, mut next) = (vec![expr], 0);
    while let Some(&expr) = found.get(next) {
        for rule in calls(expr).filter_map(|name| find(rules, name)) {
            if !found.iter().any(|&known| std::ptr::eq(known, &rule.expr)) {
                found.push(&rule.expr);
            }
        }
        next += 1;
    }
    found
}
