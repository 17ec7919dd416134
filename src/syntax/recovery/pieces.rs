//! The repaired program: its tokens, each with its place in the source, and its text.

use std::ops::Range;

use super::edit::Edit;
use super::tokens::{Flaw, Tokens};
use crate::source::{Source, Span};
use crate::syntax::grammar::{Class, Network, Terminal, Terminals};
use crate::syntax::look_alikes;

/// A token of the repaired program.
#[derive(Clone, Copy)]
pub struct Piece {
    pub terminal: Terminal,
    /// The number of its token, unless it was made up.
    token: Option<u32>,
    /// Its place in the source; empty if it was made up.
    pub span: Span,
    /// Whether a repair made it, or was made next to it.
    pub is_damaged: bool,
    /// Whether a name may have been lost next to it.
    pub may_lack_name: bool,
    /// Where it begins in the repaired text.
    offset: u32,
}

#[derive(Clone)]
pub struct Pieces<'a> {
    pub network: &'a Network<'a>,
    tokens: &'a Tokens<'a>,
    pub list: Vec<Piece>,
    /// For each edit, the number of pieces before it.
    pub places: Vec<usize>,
}

impl<'a> Pieces<'a> {
    pub fn new(network: &'a Network<'a>, tokens: &'a Tokens<'a>, edits: &[Edit]) -> Pieces<'a> {
        let mut pieces = Pieces { network, tokens, list: Vec::new(), places: Vec::new() };
        let mut next = 0;
        for edit in edits {
            pieces.list.extend(pieces.kept(next..edit.at));
            pieces.places.push(pieces.list.len());
            let place = tokens.span(edit.deleted()).at_start();
            pieces.list.extend(edit.insert.iter().map(|&terminal| Piece::made_up(terminal, place)));
            next = edit.at + edit.delete;
        }
        pieces.list.extend(pieces.kept(next..tokens.len()));
        (0..edits.len())
            .for_each(|number| pieces.mark_around(&edits[number], pieces.places[number]));
        pieces
    }

    /// The pieces for tokens that stay.
    pub fn kept(&self, range: Range<usize>) -> impl Iterator<Item = Piece> + use<'a> {
        let tokens = self.tokens;
        range.map(move |at| Piece {
            token: Some(at as u32),
            is_damaged: tokens[at].flaw == Flaw::Misspelt,
            ..Piece::made_up(tokens[at].terminal, tokens[at].span)
        })
    }

    /// Marks the neighbours on the edit's line, unless it is known what was meant.
    fn mark_around(&mut self, edit: &Edit, place: usize) {
        if edit.is_move() || edit.mistake.is_some() && !edit.insert.is_empty() {
            return;
        }
        let source = self.tokens.source;
        let line = source.line(self.tokens.span(edit.deleted()));
        let around = place.saturating_sub(1)..=place + edit.insert.len();
        for piece in self.list[around].iter_mut().filter(|it| source.line(it.span) == line) {
            piece.is_damaged = true;
        }
        // A rival deletes a token after the last edit, so that is as far back among the pieces.
        for &at in edit.doubted.iter().filter(|&&at| at < edit.at || edit.delete == 0) {
            let piece =
                if at < edit.at { place - (edit.at - at) } else { place + edit.insert.len() };
            self.list[piece].is_damaged = true;
            let is_on_its_line = piece > 0 && at > 0 && self.tokens.same_line(at - 1, at);
            self.list[piece - usize::from(is_on_its_line)].is_damaged = true;
        }
        self.list[place].may_lack_name |= edit.may_lack_name;
    }

    pub fn source(&self) -> &'a Source {
        self.tokens.source
    }

    pub fn kinds(&self, piece: &Piece) -> Terminals {
        piece.token.map_or(piece.terminal.into(), |at| self.tokens.kinds(at as usize))
    }

    pub fn is_name(&self, piece: &Piece) -> bool {
        self.network.class(piece.terminal) == Class::Name
    }

    /// Whether a comment stands before the next token that is not made up, on that token's line.
    pub fn follows_a_comment(&self, at: usize) -> bool {
        let next = self.list[at..].iter().find_map(|piece| piece.token).unwrap_or_default();
        let gap = self.source().slice(self.tokens.gap_before(next as usize));
        gap.rsplit('\n').next().is_some_and(|line| !line.trim().is_empty())
    }

    /// A text with just these tokens. Those that touch in the source touch in it.
    pub fn write(&mut self) -> String {
        let patterns = &self.network.patterns;
        let spaces = patterns.samples(&patterns.gap).filter(|it| it.trim().is_empty());
        let space = spaces.min_by_key(|it| it != " ").unwrap_or_default();
        let (mut text, mut previous) = (String::new(), None);
        for index in 0..self.list.len() {
            let piece = self.list[index];
            let is_sound =
                piece.token.is_some_and(|at| self.tokens[at as usize].flaw != Flaw::Misspelt);
            if index > 0 && !(is_sound && previous == Some(piece.span.start)) {
                text.push_str(&space);
            }
            self.list[index].offset = text.len() as u32;
            match is_sound {
                true => text.push_str(self.source().slice(piece.span)),
                false => text.push_str(&self.stand_in(&piece)),
            }
            previous = is_sound.then_some(piece.span.end);
        }
        text
    }

    /// The plain form of a look-alike, or else a sample.
    fn stand_in(&self, piece: &Piece) -> String {
        let kind = self.network.kind(piece.terminal);
        let plain: String =
            self.source().slice(piece.span).chars().map(look_alikes::plain).collect();
        let fits = !plain.is_empty() && self.network.patterns.matches(&kind.pattern, &plain);
        if fits { plain } else { kind.sample.clone() }
    }

    /// The pieces in a span of the repaired text.
    pub fn within(&self, span: Span) -> Range<usize> {
        let at = |offset| self.list.partition_point(|piece| piece.offset < offset);
        at(span.start).min(self.list.len() - 1)..at(span.end)
    }

    /// The place in the source of a span of the repaired text.
    pub fn original(&self, span: Span) -> Span {
        let Range { start, end } = self.within(span);
        let containing =
            self.list.partition_point(|piece| piece.offset <= span.start).saturating_sub(1);
        let outer = self.list[containing];
        let shifted = |offset: u32| outer.span.start + (offset - outer.offset);
        // A token may have nodes inside it, if its rule is marked `$`.
        if !outer.is_damaged && span.start < span.end && shifted(span.end) <= outer.span.end {
            Span { start: shifted(span.start), end: shifted(span.end) }
        } else if start < end {
            self.list[start].span.to(self.list[end - 1].span)
        } else {
            self.list[start].span.at_start()
        }
    }
}

impl Piece {
    pub fn made_up(terminal: Terminal, span: Span) -> Piece {
        Piece { terminal, token: None, span, is_damaged: true, may_lack_name: false, offset: 0 }
    }

    pub fn is_made_up(&self) -> bool {
        self.token.is_none()
    }
}
