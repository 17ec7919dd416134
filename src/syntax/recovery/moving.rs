//! Moves a declaration that stands in the wrong place to where it belongs, so that it declares.

use super::edit::Edit;
use super::pieces::{Piece, Pieces};
use super::units::Units;
use crate::limits;
use crate::syntax::grammar::{Progress, Roles};

/// A place is right if so many of the pieces there can follow the declaration.
const FOLLOWING: usize = 4;

/// A declaration that an edit has taken out.
struct Move {
    /// The piece that it stood before, and the last one that it can stand before.
    from: usize,
    to: Option<(usize, usize)>,
    /// The ways to write it: with and without its first token and a separator.
    variants: Vec<Vec<Piece>>,
}

/// `None` if there is nothing to move.
pub fn with_declarations_moved<'a>(
    pieces: &Pieces<'a>,
    units: &Units,
    edits: &[Edit],
    roles: &Roles,
) -> Option<Pieces<'a>> {
    let placed = edits.iter().zip(&pieces.places).take(limits::ERRORS_SHOWN);
    let moved = placed.filter(|(edit, _)| edit.is_move());
    let new = |(edit, &from): (&Edit, _)| Move {
        from,
        to: None,
        variants: variants(pieces, edit, roles),
    };
    let mut moves: Vec<_> = moved.map(new).collect();
    let mut progress = Progress::new(pieces.network, pieces.network.start);
    for at in 1..moves.last()?.from {
        progress = progress.after(pieces.kinds(&pieces.list[at - 1]))?;
        // The place must be in a unit that the declaration was in, so that its scope is the same.
        let around = units.outwards(units.owners[at]).find(|unit| unit.pieces.start < at)?;
        for it in moves.iter_mut().filter(|it| at < it.from && it.from < around.pieces.end) {
            let fits = |variant: &Vec<Piece>| {
                let mut all = variant.iter().chain(pieces.list[at..].iter().take(FOLLOWING));
                all.try_fold(progress.clone(), |it, piece| it.after(pieces.kinds(piece))).is_some()
            };
            it.to = it.variants.iter().position(fits).map(|variant| (at, variant)).or(it.to);
        }
    }
    let mut result = pieces.clone();
    moves.sort_by_key(|it| it.to.map(|(at, _)| at));
    for it in moves.iter().rev() {
        if let Some((at, variant)) = it.to {
            result.list.splice(at..at, it.variants[variant].iter().copied());
        }
    }
    Some(result)
}

fn variants(pieces: &Pieces, edit: &Edit, roles: &Roles) -> Vec<Vec<Piece>> {
    let all: Vec<_> = pieces.kept(edit.deleted()).collect();
    let end = all.last().map(|last| last.span.at_end()).unwrap_or_default();
    let separator = roles.separator.map(|it| Piece::made_up(it, end));
    // A keyword is not repeated where the declaration joins others of its kind.
    let has_keyword = all.first().is_some_and(|first| !pieces.is_name(first));
    let bare = [Some(&all[..]), all.get(1..).filter(|_| has_keyword)].into_iter().flatten();
    bare.flat_map(|it| [it.to_vec(), it.iter().copied().chain(separator).collect()]).collect()
}
