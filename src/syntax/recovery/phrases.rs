//! What messages call tokens and phrases.

use crate::source::words;
use crate::syntax::fallback::LONGEST_LIST;
use crate::syntax::grammar::{
    Class, END, END_OF_FILE, END_OF_LINE, Network, Roles, Terminal, Terminals, called,
};

/// A rule that messages call by a name.
struct Phrase<'a> {
    rule: &'a str,
    words: String,
    /// The tokens that can begin it...
    first: Terminals,
    /// ...and those that can be all of it.
    whole: Terminals,
}

pub struct Phrases<'a> {
    network: &'a Network<'a>,
    all: Vec<Phrase<'a>>,
}

/// What is missing or expected at a place.
#[derive(Default)]
pub struct Wanted<'a> {
    pub words: String,
    /// The phrase's rule, unless it is a plain token.
    pub rule: Option<&'a str>,
    /// The tokens that the words speak for.
    covers: Terminals,
}

impl<'a> Phrases<'a> {
    /// If the language gives no words, they come from the names of its rules.
    pub fn new(
        network: &'a Network<'a>,
        roles: &Roles<'a>,
        given: &[(&'a str, &str)],
    ) -> Phrases<'a> {
        let phrase = |rule, words| Phrase {
            rule,
            words,
            first: network.first_of(rule),
            whole: network.whole(rule),
        };
        let all = match given {
            [] => {
                roles.nameable(network).into_iter().map(|rule| phrase(rule, called(rule))).collect()
            }
            _ => given.iter().map(|&(rule, words)| phrase(rule, words.to_owned())).collect(),
        };
        Phrases { network, all }
    }

    /// The phrase that a token would begin here, or with `alone` be. Or else the token itself.
    pub fn of(&self, terminal: Terminal, expected: Terminals, alone: bool) -> Wanted<'a> {
        let fits = |phrase: &&Phrase| {
            (if alone { phrase.whole } else { phrase.first }).contains(terminal)
                && expected.includes(phrase.first)
        };
        match self.all.iter().find(fits) {
            Some(it) => Wanted { words: it.words.clone(), rule: Some(it.rule), covers: it.first },
            None => Wanted { words: self.token(terminal), rule: None, covers: terminal.into() },
        }
    }

    fn token(&self, terminal: Terminal) -> String {
        let kind = self.network.kind(terminal);
        let is_rule = self.network.patterns.named(&kind.name).is_some();
        match (&kind.spelling, kind.class) {
            _ if terminal == END => END_OF_FILE.to_owned(),
            (_, Class::LineEnd) => END_OF_LINE.to_owned(),
            (Some(spelling), _) => words::quote(spelling),
            (None, _) if is_rule => called(&kind.name),
            (None, _) => format!("something like {}", words::quote(&kind.sample)),
        }
    }

    /// All that could come, unless that is too much to tell.
    pub fn list(&self, expected: Terminals) -> Option<Vec<Wanted<'a>>> {
        // Whoever could have meant `:=:` is reminded of it by `:=`.
        let symbol =
            |it| self.network.spelling(it).filter(|_| self.network.class(it) == Class::Symbol);
        let extends = |long, short| {
            symbol(long).zip(symbol(short)).is_some_and(|(a, b)| a != b && a.starts_with(b))
        };
        let mut left: Terminals = expected
            .iter()
            .filter(|&it| !expected.iter().any(|short| extends(it, short)))
            .collect();
        if left.iter().any(|it| self.network.class(it) == Class::LineEnd) {
            left = left.without(END.into());
        }
        let mut all = Vec::<Wanted>::new();
        // A wide phrase covers the narrower ones, so its tokens go first.
        let width = |&it: &Terminal| std::cmp::Reverse(self.of(it, expected, false).covers.len());
        while let Some(terminal) = left.iter().min_by_key(width) {
            let wanted = self.of(terminal, expected, false);
            left = left.without(wanted.covers);
            if all.iter().all(|known| known.words != wanted.words) {
                all.push(wanted);
            }
            if all.len() > LONGEST_LIST {
                return None;
            }
        }
        Some(all).filter(|all| !all.is_empty())
    }
}
