//! Works out a pest grammar's `syntax::Gaps`.

use std::collections::BTreeSet;

use pest_meta::ast::{Expr, Rule, RuleType};

const SKIPPED: [&str; 3] = ["EOI", "WHITESPACE", "COMMENT"];

/// A Rust expression that names `rt` and `Rule`.
pub fn gaps(rules: &[Rule]) -> String {
    let has_eoi = rules.iter().any(|rule| mentions(&rule.expr, "EOI"));
    let named = rules.iter().map(|rule| rule.name.as_str());
    let skipped = named.filter(|name| SKIPPED.contains(name)).chain(has_eoi.then_some("EOI"));
    let comments = comments(rules);
    format!(
        "rt::Gaps {{ is_skipped: {}, is_open_ended: {}, comments: &{comments:?} }}",
        test_for(skipped),
        test_for(open_ended(rules).into_iter())
    )
}

fn test_for<'a>(rules: impl Iterator<Item = &'a str>) -> String {
    let variants: Vec<_> = rules.map(|rule| format!("Rule::r#{rule}")).collect();
    match variants.is_empty() {
        true => "|_| false".to_owned(),
        false => format!("|rule| matches!(rule, {})", variants.join(" | ")),
    }
}

fn mentions(expr: &Expr, rule: &str) -> bool {
    expr.iter_top_down().any(|part| matches!(part, Expr::Ident(name) if name == rule))
}

/// How a comment opens and closes, and whether it nests.
pub type Comment = (String, String, bool);

/// The grammar's kinds of comment. The longest opener is first: `--[[` comes before `--`.
pub fn comments(rules: &[Rule]) -> Vec<Comment> {
    let mut found = Vec::new();
    for rule in rules.iter().filter(|rule| SKIPPED.contains(&rule.name.as_str())) {
        find_comments(rules, &rule.name, "", vec![&rule.expr], &mut found);
    }
    found.sort_by_key(|(open, ..)| std::cmp::Reverse(open.len()));
    found
}

/// Adds the comments that begin with `open` and go on with `rest`, which is last part first.
fn find_comments<'a>(
    rules: &'a [Rule],
    rule: &str,
    open: &str,
    mut rest: Vec<&'a Expr>,
    found: &mut Vec<Comment>,
) {
    let (first, last) = (rest.pop(), rest.first().copied());
    let mut go = |rule, more: &str, parts: &[&'a Expr]| {
        find_comments(rules, rule, &format!("{open}{more}"), [&rest, parts].concat(), found)
    };
    let own = |name: &str| rules.iter().find(|rule| rule.name == name);
    match first {
        Some(Expr::Str(text)) => go(rule, text, &[]),
        Some(Expr::Insens(text)) => {
            go(rule, &text.to_lowercase(), &[]);
            go(rule, &text.to_uppercase(), &[]);
        }
        Some(Expr::Seq(a, b)) => go(rule, "", &[b, a]),
        Some(Expr::Choice(a, b)) => [a, b].into_iter().for_each(|it| go(rule, "", &[it])),
        Some(Expr::RepOnce(inner)) if open.is_empty() => go(rule, "", &[inner]),
        Some(Expr::Ident(name)) if open.is_empty() && own(name).is_some() => {
            own(name).into_iter().for_each(|inner| go(&inner.name, "", &[&inner.expr]))
        }
        _ if open.trim().is_empty() => {}
        None => found.push((open.to_owned(), String::new(), false)),
        Some(first) => {
            let close = last.and_then(|last| literal(rules, last)).unwrap_or("\n");
            let nests = rest.iter().chain([&first]).any(|part| mentions(part, rule));
            found.push((open.to_owned(), close.to_owned(), nests));
        }
    }
}

fn literal<'a>(rules: &'a [Rule], expr: &'a Expr) -> Option<&'a str> {
    match expr {
        Expr::Str(text) => Some(text),
        Expr::Ident(name) => literal(rules, &rules.iter().find(|rule| rule.name == *name)?.expr),
        _ => None,
    }
}

/// The rules whose match can end in a gap.
fn open_ended(rules: &[Rule]) -> BTreeSet<&str> {
    let built_in = ["SOI", "EOI", "DROP"].into();
    let empty = closure(rules, built_in, |rule, empty| can_be_empty(&rule.expr, empty));
    closure(rules, BTreeSet::new(), |rule, open| {
        !matches!(rule.ty, RuleType::Atomic | RuleType::CompoundAtomic)
            && !SKIPPED.contains(&rule.name.as_str())
            && can_end_in_gap(&rule.expr, &empty, open)
    })
}

/// Adds the rules that pass the test to `known`, until no more do.
fn closure<'a>(
    rules: &'a [Rule],
    mut known: BTreeSet<&'a str>,
    test: impl Fn(&Rule, &BTreeSet<&str>) -> bool,
) -> BTreeSet<&'a str> {
    loop {
        let before = known.len();
        for rule in rules.iter().rev() {
            if test(rule, &known) {
                known.insert(&rule.name);
            }
        }
        if known.len() == before {
            return known;
        }
    }
}

fn can_be_empty(expr: &Expr, empty: &BTreeSet<&str>) -> bool {
    match expr {
        Expr::Str(text) | Expr::Insens(text) => text.is_empty(),
        Expr::Range(..) => false,
        Expr::Ident(name) => empty.contains(name.as_str()),
        Expr::Seq(a, b) => can_be_empty(a, empty) && can_be_empty(b, empty),
        Expr::Choice(a, b) => can_be_empty(a, empty) || can_be_empty(b, empty),
        Expr::RepOnce(inner) | Expr::RepExact(inner, _) | Expr::Push(inner) => {
            can_be_empty(inner, empty)
        }
        _ => true,
    }
}

fn can_end_in_gap(expr: &Expr, empty: &BTreeSet<&str>, open: &BTreeSet<&str>) -> bool {
    let go = |expr| can_end_in_gap(expr, empty, open);
    match expr {
        Expr::Ident(name) => open.contains(name.as_str()),
        Expr::Seq(_, last) => can_be_empty(last, empty) || go(last),
        Expr::Choice(a, b) => go(a) || go(b),
        Expr::Opt(inner) | Expr::Rep(inner) | Expr::Push(inner) => go(inner),
        // pest writes these as sequences that end in an optional part.
        Expr::RepOnce(_) | Expr::RepMin(..) | Expr::RepMax(..) | Expr::RepMinMax(..) => true,
        Expr::RepExact(inner, _) => can_be_empty(inner, empty) || go(inner),
        _ => false,
    }
}
