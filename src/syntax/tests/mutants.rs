//! Measures recovery on programs with one wrong token.

use std::ops::Range;

use fastrand::Rng;

use crate::source::{Diagnostic, Source};

const MUTANTS: usize = 1_000;

/// The symbols of several characters in the tested languages.
const SYMBOLS: [&str; 7] = [":=:", ":=", "..", "<=", ">=", "<>", "=="];

/// The ranges of the tokens. `comments` says how they open and close, and `quotes` what encloses.
pub fn tokens(text: &str, comments: &[(&str, &str)], quotes: &str) -> Vec<Range<usize>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let through = |end: &str| rest[1..].find(end).unwrap() + 1 + end.len();
        let word = |more: char| rest.find(|c: char| !c.is_alphanumeric() && c != more).unwrap();
        let comment = comments.iter().find(|(open, _)| rest.starts_with(open));
        let length = match comment {
            Some((_, close)) => through(close),
            None if quotes.contains(c) => through(&c.to_string()),
            None if c.is_numeric() && !rest[word('_')..].starts_with("..") => word('.'),
            None if c.is_alphanumeric() => word('_'),
            None => SYMBOLS.into_iter().find(|it| rest.starts_with(it)).map_or(1, str::len),
        };
        tokens.extend((comment.is_none() && !c.is_whitespace()).then_some(at..at + length));
        at += length;
    }
    tokens
}

/// Of the mutants with a syntax error, the percentage that get just one error, and that get it
/// within a line of the change.
pub struct Shares {
    pub one: f64,
    pub one_nearby: f64,
}

/// A program, and the ranges of its tokens.
pub type Program = (String, Vec<Range<usize>>);

/// Programs with one token deleted, inserted or replaced, each with the line of the change.
/// `SEED` chooses others.
pub fn mutants(programs: &[Program]) -> impl Iterator<Item = (Source, u32)> {
    let mut rng = Rng::with_seed(std::env::var("SEED").map_or(1968, |seed| seed.parse().unwrap()));
    std::iter::repeat_with(move || {
        let (text, tokens) = rng.choice(programs).unwrap();
        let victim = rng.choice(tokens).unwrap().clone();
        let other = &text[rng.choice(tokens).unwrap().clone()];
        let (new, end) =
            [("", victim.end), (other, victim.start), (other, victim.end)][rng.usize(..3)];
        let source =
            Source::new("mutant", format!("{} {new} {}", &text[..victim.start], &text[end..]));
        let line = source.line(victim.into());
        (source, line)
    })
}

/// `errors` gives all errors of a program that has a syntax error. `MISSES` prints the misses.
pub fn measure(
    language: &str,
    programs: &[Program],
    errors: impl Fn(&Source) -> Option<Vec<Diagnostic>>,
) -> Shares {
    let (mut broken, mut one, mut nearby) = (0, 0, 0);
    for (source, line) in mutants(programs).take(MUTANTS) {
        let Some(errors) = errors(&source) else { continue };
        let is_nearby = matches!(&errors[..], [only] if source.line(only.span).abs_diff(line) <= 1);
        broken += 1;
        one += usize::from(errors.len() == 1);
        nearby += usize::from(is_nearby);
        if !is_nearby && std::env::var_os("MISSES").is_some() {
            println!("{language} {line}: {}", source.slice(source.line_span(line).unwrap()));
            errors.iter().for_each(|error| println!("    {}", error.render_short(&source)));
        }
    }
    assert!(broken > MUTANTS / 3, "{language}: only {broken} mutants have a syntax error");
    let share = |count: usize| 100.0 * count as f64 / broken as f64;
    let (one, one_nearby) = (share(one), share(nearby));
    println!("{language}: of {broken}, {one:.1}% get one error and {one_nearby:.1}% get it nearby");
    Shares { one, one_nearby }
}
