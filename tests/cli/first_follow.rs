//! The example `first_follow` against the plain worklist algorithm, on random grammars.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;
use pretty_assertions::assert_eq;

use crate::support::run;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Terminal(char),
    Rule(usize),
}

#[derive(Clone, Default, PartialEq)]
struct Sets {
    nullable: bool,
    first: BTreeSet<String>,
    follow: BTreeSet<String>,
}

/// The choices of all rules, each with its rule's number.
fn random_choices(rules: usize, rng: &mut Rng) -> Vec<(usize, Vec<Item>)> {
    let owners: Vec<_> = (0..rules).flat_map(|rule| vec![rule; rng.usize(1..4)]).collect();
    let item = |rng: &mut Rng| match rng.u8(..3) {
        0 => Item::Terminal(rng.char('a'..='f')),
        _ => Item::Rule(rng.usize(..rules)),
    };
    owners
        .into_iter()
        .map(|rule| (rule, (0..rng.usize(..5)).map(|_| item(rng)).collect()))
        .collect()
}

/// The FIRST set of some items, and whether all are nullable.
fn first(items: &[Item], sets: &[Sets]) -> (BTreeSet<String>, bool) {
    match items.first() {
        None => (BTreeSet::new(), true),
        Some(Item::Terminal(letter)) => ([format!("\"{letter}\"")].into(), false),
        Some(&Item::Rule(rule)) if !sets[rule].nullable => (sets[rule].first.clone(), false),
        Some(&Item::Rule(rule)) => {
            let (rest, nullable) = first(&items[1..], sets);
            (&rest | &sets[rule].first, nullable)
        }
    }
}

fn worklist(rules: usize, choices: &[(usize, Vec<Item>)]) -> Vec<Sets> {
    let (mut sets, mut waiting) = (vec![Sets::default(); rules], VecDeque::from_iter(choices));
    sets[0].follow.insert("$".into());
    while let Some(&(rule, ref items)) = waiting.pop_front() {
        let (before, (begins, nullable)) = (sets.clone(), first(items, &sets));
        sets[rule].nullable |= nullable;
        sets[rule].first.extend(begins);
        for (at, item) in items.iter().enumerate() {
            let &Item::Rule(used) = item else { continue };
            let (next, at_end) = first(&items[at + 1..], &before);
            sets[used].follow.extend(
                next.into_iter().chain(before[rule].follow.iter().filter(|_| at_end).cloned()),
            );
        }
        for changed in (0..rules).filter(|&it| sets[it] != before[it]) {
            waiting.extend(
                choices.iter().filter(|it| it.0 == changed || it.1.contains(&Item::Rule(changed))),
            );
        }
    }
    sets
}

#[test]
fn the_attributes_give_the_sets_of_the_worklist_algorithm() {
    let spell = |item: &Item| match item {
        Item::Terminal(letter) => format!("\"{letter}\" "),
        Item::Rule(rule) => format!("R{rule} "),
    };
    let row = |(rule, Sets { nullable, first, follow }): (usize, Sets)| {
        let [first, follow] = [first, follow].map(|set| Vec::from_iter(set).join(" "));
        let nullable = if nullable { " (nullable)" } else { "" };
        format!("R{rule}{nullable}: FIRST {{{first}}}, FOLLOW {{{follow}}}\n")
    };
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let rules = rng.usize(1..8);
        let choices = random_choices(rules, rng);
        let rule = |choices: &[(usize, Vec<Item>)]| {
            let spelt: Vec<String> =
                choices.iter().map(|it| it.1.iter().map(spell).collect()).collect();
            format!("R{} = {};\n", choices[0].0, spelt.join("| "))
        };
        let text: String = choices.chunk_by(|a, b| a.0 == b.0).map(rule).collect();
        let expected: String = worklist(rules, &choices).into_iter().enumerate().map(row).collect();
        assert_eq!(
            run("run - --lang examples/first_follow", text.as_str()).ok(),
            expected,
            "{text}"
        );
    }
}
