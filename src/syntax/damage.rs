//! Which semantic errors a repair may have invented.
//!
//! A repair is a guess. So errors are withheld in the statement or declaration that holds it, and
//! wherever a name is used whose declaration was guessed at. All other errors are real.

use pest::RuleType;
use rustc_hash::{FxHashMap, FxHashSet};

use super::recover::Piece;
use super::{Cst, Syntax};
use crate::source::{Source, Span};

/// Skipped text of this many words may have held a declaration.
const LONG_SKIP: usize = 5;

/// For each token of the source, where it starts and whether errors there are withheld.
#[derive(Default)]
pub struct Damage(Vec<(u32, bool)>);

impl Damage {
    pub fn hides(&self, span: Span) -> bool {
        let token = self.0.partition_point(|&(start, _)| start <= span.start).checked_sub(1);
        token.is_some_and(|token| self.0[token].1 || span.start == span.end)
    }
}

/// A statement or declaration, without those nested in it.
struct Unit {
    parent: usize,
    is_declaration: bool,
    /// The pieces that are the names it declares.
    declares: Vec<usize>,
}

pub struct Units {
    /// The first is the program itself.
    units: Vec<Unit>,
    /// For each piece, its unit.
    owners: Vec<usize>,
}

impl Units {
    /// `tree` still has the places of the repaired text.
    pub fn new<R: RuleType>(
        tree: &Cst<R>,
        pieces: &[Piece],
        syntax: &Syntax<R>,
        is_statement: impl Fn(R) -> bool,
    ) -> Units {
        let is = |rules: &[&str], rule: R| rules.contains(&format!("{rule:?}").as_str());
        let piece_at = |offset| pieces.partition_point(|piece| piece.offset < offset);
        let mut units = vec![Unit { parent: 0, is_declaration: false, declares: Vec::new() }];
        let (mut owners, mut open) = (Vec::new(), Vec::<(usize, usize)>::new());
        let mut statements = FxHashMap::default();
        // Gives the pieces before `end` to the units that are open, closing those that end.
        let mut fill = |open: &mut Vec<(usize, usize)>, end: usize| {
            for piece in owners.len()..=end.min(pieces.len() - 1) {
                while open.pop_if(|&mut (_, end)| end <= piece).is_some() {}
                owners.extend((piece < end).then(|| open.last().map_or(0, |it| it.0)));
            }
        };
        for (node, _) in tree.preorder() {
            let is_declaration = is(syntax.declarations, node.rule());
            if is_declaration
                || *statements.entry(node.rule()).or_insert_with(|| is_statement(node.rule()))
            {
                fill(&mut open, piece_at(node.span().start));
                let names =
                    node.children().filter(|it| is_declaration && is(syntax.names, it.rule()));
                let declares = names.map(|name| piece_at(name.span().start)).collect();
                units.push(Unit {
                    parent: open.last().map_or(0, |it| it.0),
                    is_declaration,
                    declares,
                });
                open.push((units.len() - 1, piece_at(node.span().end)));
            }
        }
        fill(&mut open, pieces.len());
        Units { units, owners }
    }

    pub fn damage(
        &self,
        pieces: &[Piece],
        skipped: impl Iterator<Item = Span>,
        source: &Source,
    ) -> Damage {
        let word = |piece: &Piece| source.slice(piece.span).to_ascii_lowercase();
        let mut suspects = self.skipped_words(pieces, skipped, source);
        let mut hidden = vec![false; self.units.len()];
        // The second round finds the uses that come before their declaration.
        for _ in 0..2 {
            for (piece, &unit) in pieces.iter().zip(&self.owners) {
                if !hidden[unit]
                    && (piece.damaged || !suspects.is_empty() && suspects.contains(&word(piece)))
                {
                    hidden[unit] = true;
                    suspects.extend(self.names_affected(unit).map(|name| word(&pieces[name])));
                    suspects.remove("");
                }
            }
        }
        let real =
            pieces.iter().zip(&self.owners).filter(|(piece, _)| piece.span.start < piece.span.end);
        Damage(
            [(0, false)]
                .into_iter()
                .chain(real.map(|(piece, &unit)| (piece.span.start, hidden[unit])))
                .collect(),
        )
    }

    /// A declaration's names, and those of the declaration around it: a parameter's procedure.
    fn names_affected(&self, unit: usize) -> impl Iterator<Item = usize> {
        let Unit { parent, is_declaration, declares } = &self.units[unit];
        let outer = self.units[*parent].declares.iter().filter(move |_| *is_declaration);
        declares.iter().chain(outer).copied()
    }

    fn skipped_words(
        &self,
        pieces: &[Piece],
        skipped: impl Iterator<Item = Span>,
        source: &Source,
    ) -> FxHashSet<String> {
        let mut suspects = FxHashSet::default();
        for span in skipped {
            let words = source.slice(span).split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            let words: Vec<&str> =
                words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
            let after = pieces.partition_point(|piece| piece.span.start < span.start);
            let mut around = self.owners[after.saturating_sub(1)..].iter().take(2);
            let may_declare =
                |&unit: &usize| self.units[unit].is_declaration || unit == 0 && words.len() > 1;
            if words.len() >= LONG_SKIP || around.any(may_declare) {
                suspects.extend(words.iter().map(|word| word.to_ascii_lowercase()));
            }
        }
        suspects
    }
}
