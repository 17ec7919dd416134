//! Which semantic errors a repair may have invented.
//!
//! A repair is a guess. So errors are withheld in the statement or declaration that holds it,
//! wherever a name is used whose declaration was guessed at, and for a name whose declaration may
//! have been skipped or lost. All other errors are real.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::pieces::{Piece, Pieces};
use super::tokens::Skipped;
use super::units::{Unit, Units};
use crate::source::{Diagnostic, Span};

#[derive(Default)]
pub struct Damage {
    /// For each token of the source that was kept, in order.
    marks: Vec<Mark>,
    /// For each unit, the names in it that nothing around it declares.
    undeclared: FxHashMap<usize, IndexSet<usize>>,
    /// How many declarations may have lost a name.
    lost_names: usize,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    start: u32,
    unit: usize,
    is_hidden: bool,
    /// The number of the token's word, if it is a name that nothing around it declares.
    undeclared: Option<usize>,
}

impl Damage {
    pub(super) fn new(units: &Units, pieces: &Pieces, skipped: Skipped) -> Damage {
        let text = |piece: &Piece| pieces.source().slice(piece.span);
        let mut words = IndexSet::new();
        let word = |piece: &Piece| {
            let is_word = pieces.is_name(piece) && !piece.is_made_up();
            is_word.then(|| words.insert_full(text(piece).to_lowercase()).0)
        };
        let names: Vec<Option<usize>> = pieces.list.iter().map(word).collect();
        let numbers = |all: &[&str]| -> FxHashSet<usize> {
            all.iter().filter_map(|it| words.get_index_of(&it.to_lowercase())).collect()
        };
        let (mut doubtful, named) = (numbers(&skipped.words), numbers(&skipped.named));
        doubtful.extend(names_in_repaired_declarations(units, pieces, &names));
        let (mut hidden, scopes) = (hidden_units(units, pieces, &names), scopes(units, pieces));

        let mut damage = Damage { marks: vec![Mark::default()], ..Damage::default() };
        for (at, piece) in pieces.list.iter().enumerate().filter(|(_, it)| !it.is_made_up()) {
            let is_visible = || scopes.get(text(piece)).is_some_and(|all| is_in(all, at));
            let (unit, undeclared) = (units.owners[at], names[at].filter(|_| !is_visible()));
            if let Some(word) = undeclared {
                damage.undeclared.entry(unit).or_default().insert(word);
                hidden[unit] |= named.contains(&word);
            }
            let is_hidden = undeclared.is_some_and(|word| doubtful.contains(&word));
            damage.marks.push(Mark { start: piece.span.start, unit, is_hidden, undeclared });
        }
        damage.marks[1..].iter_mut().for_each(|mark| mark.is_hidden |= hidden[mark.unit]);
        damage.marks.sort_by_key(|mark| mark.start);
        damage.lost_names = lost_names(units, pieces);
        damage
    }

    /// Whether a message at this place is withheld, whatever the others are.
    pub fn hides(&self, span: Span) -> bool {
        self.mark(span).is_some_and(|mark| mark.is_hidden || span.start == span.end)
    }

    /// The messages of the checks, without those that a repair may have caused.
    pub fn sift(&self, mut messages: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let lost = self.lost_words(&messages);
        messages.retain(|message| !self.hides(message.span));
        messages.retain(|message| !self.suspects(message).any(|word| lost.contains(&word)));
        messages
    }

    /// A lost name is the undeclared one that the most errors point at, or else stand next to.
    fn lost_words(&self, messages: &[Diagnostic]) -> FxHashSet<usize> {
        let mut scores = IndexMap::<usize, (usize, usize)>::new();
        for error in messages.iter().filter(|it| self.lost_names > 0 && it.is_error()) {
            let own = self.mark(error.span).and_then(|mark| mark.undeclared);
            // The name that recovery made up has errors of its own.
            let is_written = error.span.start < error.span.end;
            for word in self
                .suspects(error)
                .filter(|_| is_written && (own.is_some() || !self.hides(error.span)))
            {
                let (at_it, near_it) = scores.entry(word).or_default();
                (*at_it, *near_it) = (*at_it + usize::from(own == Some(word)), *near_it + 1);
            }
        }
        scores.sort_by_cached_key(|_, &score| Reverse(score));
        scores.into_keys().take(self.lost_names).collect()
    }

    /// The undeclared name that a message points at, or else all those in its unit.
    fn suspects(&self, message: &Diagnostic) -> impl Iterator<Item = usize> {
        let mark = self.mark(message.span).filter(|_| self.lost_names > 0);
        let own = mark.and_then(|mark| mark.undeclared);
        let near = mark.filter(|_| own.is_none()).and_then(|mark| self.undeclared.get(&mark.unit));
        own.into_iter().chain(near.into_iter().flatten().copied())
    }

    fn mark(&self, span: Span) -> Option<&Mark> {
        self.marks[..self.marks.partition_point(|mark| mark.start <= span.start)].last()
    }
}

/// For each unit, whether it holds a repair or a name whose declaration does.
fn hidden_units(units: &Units, pieces: &Pieces, names: &[Option<usize>]) -> Vec<bool> {
    let (mut hidden, mut suspects) = (vec![false; units.all.len()], FxHashSet::default());
    // The second round finds the uses that come before their declaration.
    for _ in 0..2 {
        for ((piece, name), &number) in pieces.list.iter().zip(names).zip(&units.owners) {
            if !hidden[number]
                && (piece.is_damaged || name.is_some_and(|it| suspects.contains(&it)))
            {
                hidden[number] = true;
                // A parameter also changes the meaning of its procedure.
                let affected =
                    units.outwards(number).take(2).take_while(|unit| unit.is_declaration);
                suspects
                    .extend(affected.flat_map(|unit| &unit.declares).filter_map(|&at| names[at]));
            }
        }
    }
    hidden
}

/// Any name in a repaired declaration may have been meant as one that it declares.
fn names_in_repaired_declarations(
    units: &Units,
    pieces: &Pieces,
    names: &[Option<usize>],
) -> Vec<usize> {
    let mut is_repaired = vec![false; units.all.len()];
    for (piece, &unit) in pieces.list.iter().zip(&units.owners) {
        is_repaired[unit] |= piece.is_damaged && units.all[unit].is_declaration;
    }
    names
        .iter()
        .zip(&units.owners)
        .filter_map(|(name, &unit)| name.filter(|_| is_repaired[unit]))
        .collect()
}

type Scopes = Vec<std::ops::Range<usize>>;

/// For each word, the pieces of the units in which it is declared: in order, and none in another.
fn scopes<'a>(units: &Units, pieces: &Pieces<'a>) -> FxHashMap<&'a str, Scopes> {
    let mut scopes = FxHashMap::<&str, Scopes>::default();
    for unit in &units.all {
        for word in unit.declares.iter().map(|&at| pieces.source().slice(pieces.list[at].span)) {
            let (all, new) =
                (scopes.entry(word).or_default(), units.all[unit.parent].pieces.clone());
            if !is_in(all, new.start) || !is_in(all, new.end - 1) {
                while all.pop_if(|last| last.start >= new.start).is_some() {}
                all.push(new);
            }
        }
    }
    scopes
}

fn is_in(scopes: &Scopes, piece: usize) -> bool {
    scopes.get(scopes.partition_point(|it| it.end <= piece)).is_some_and(|it| it.start <= piece)
}

/// The repairs that make up a declared name, or that could have, in or next to a declaration.
fn lost_names(units: &Units, pieces: &Pieces) -> usize {
    let is_written = |unit: &&Unit| !pieces.list[unit.pieces.clone()].iter().all(Piece::is_made_up);
    let declared = units.all.iter().filter(is_written).flat_map(|unit| &unit.declares);
    let made_up = declared.copied().filter(|&at| pieces.list[at].is_made_up());
    let is_declaring = |at: usize| units.all[units.owners[at]].is_declaration;
    let doubtful = (0..pieces.list.len()).filter(|&at| {
        let piece = &pieces.list[at];
        let is_counted = piece.is_made_up() && pieces.is_name(piece);
        piece.may_lack_name
            && !is_counted
            && (is_declaring(at) || is_declaring(at.saturating_sub(1)))
    });
    // A name that is commented out was removed on purpose, and its uses really are wrong.
    made_up.chain(doubtful).filter(|&at| !pieces.follows_a_comment(at)).count()
}
