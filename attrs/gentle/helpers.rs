//! Small functions on lists and texts, for the rules.

use std::collections::HashSet;
use std::hash::Hash;
use std::rc::Rc;

use minilax_ag::Seq;
use minilax_ag::names::{Scope, Symbol};

/// The items whose names are listed.
pub fn only<T: Clone>(items: Seq<(Symbol, T)>, listed: Seq<Symbol>) -> Seq<(Symbol, T)> {
    let listed: HashSet<_> = listed.iter().collect();
    items.iter().filter(|(name, _)| listed.contains(name)).cloned().collect()
}

/// The items without repeats.
pub fn distinct<T: Copy + Eq + Hash>(items: Seq<T>) -> impl Iterator<Item = T> {
    let mut seen = HashSet::new();
    items.iter().copied().filter(|&item| seen.insert(item)).collect::<Vec<_>>().into_iter()
}

/// The text that a string in quotes stands for.
pub fn unquote(string: &str) -> Rc<str> {
    let mut inside = string.get(1..string.len().saturating_sub(1)).unwrap_or_default().chars();
    let next = || match inside.next()? {
        '\\' => inside.next().map(|c| match c {
            'n' => '\n',
            't' => '\t',
            _ => c,
        }),
        c => Some(c),
    };
    std::iter::from_fn(next).collect::<String>().into()
}

/// `no fields`, `1 field`, `2 fields`
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// `1 input and no outputs`
pub fn arity(inputs: usize, outputs: usize) -> String {
    format!("{} and {}", count(inputs, "input"), count(outputs, "output"))
}

/// How to get at an item of the module `owner`.
pub fn remedy(owner: Option<Symbol>, is_exported: bool) -> String {
    match owner {
        Some(owner) if is_exported => format!("add `{owner}` to this module's `'use'` clause"),
        Some(owner) => format!("add it to the `'export'` clause of `{owner}`"),
        None => "give its module a `'module'` heading and an `'export'` clause".to_owned(),
    }
}

pub fn suggest<'a>(name: &Symbol, known: impl Iterator<Item = &'a str>) -> Option<String> {
    Scope::new(known.map(|text| (Symbol::new(text), ())).collect()).suggest(name)
}

/// Help for a name that is often taken to be predefined.
pub fn advice(name: &Symbol) -> Option<String> {
    match name.text() {
        "POSITION" => Some("the type of coordinates is `POS`".to_owned()),
        "ANY" => Some("`ANY` is the type only of a sweep's first parameter".to_owned()),
        "IDENT" => Some("declare it as an abstract type: `'type' IDENT`".to_owned()),
        _ => suggest(name, ["INT", "STRING", "POS", "where", "print"].into_iter()),
    }
}
