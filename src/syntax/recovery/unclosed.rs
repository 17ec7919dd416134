//! Finds the phrase that really lacks its closing keyword or bracket.
//!
//! Each later closer is taken by the phrase inside, so the error shows only at the outermost one.
//! The indentation tells where the mistake is.

use std::ops::Range;

use pest::RuleType;

use super::pieces::{Piece, Pieces};
use super::tokens::indentation;
use crate::source::{Diagnostic, words};
use crate::syntax::grammar::Class;
use crate::syntax::{Cst, Node};

/// Moves each error that asks for a closer to the place that the indentation suggests.
/// `tree` still has the places of the repaired text.
pub fn point_at_openers<R: RuleType>(tree: &Cst<R>, pieces: &Pieces, errors: &mut [Diagnostic]) {
    let layout = Layout { pieces };
    let nodes = tree.preorder().filter_map(|(node, _)| Some((node, layout.bracketed(node)?)));
    let mut phrases: Vec<_> = nodes.collect();
    // By their closers, and so the inner ones first.
    phrases.sort_by_key(|(_, range)| range.end);
    let mut rest = &phrases[..];
    for (at, closer) in pieces.list.iter().enumerate() {
        let Some(error) = layout.error_for(closer, errors) else { continue };
        let inside;
        (inside, rest) = rest.split_at(rest.partition_point(|(_, range)| range.end <= at + 1));
        let mut alike =
            inside.iter().filter(|(_, it)| pieces.list[it.end - 1].terminal == closer.terminal);
        let found = alike
            .find_map(|(node, range)| Some((range.start, layout.end_by_layout(*node, range)?)));
        if let Some((opener, end)) = found {
            layout.redirect(error, opener, end, at);
        }
    }
}

struct Layout<'p, 'a> {
    pieces: &'p Pieces<'a>,
}

impl Layout<'_, '_> {
    /// The node's pieces, if the last is its own closing keyword or bracket.
    fn bracketed<R: RuleType>(&self, node: Node<R>) -> Option<Range<usize>> {
        let range = self.pieces.within(node.span());
        let is_closer = range.len() > 1 && self.is_closer(&self.pieces.list[range.end - 1]);
        let inner = node.children().last().map(|child| self.pieces.within(child.span()));
        (is_closer && inner.is_none_or(|it| it.len() == 1 || it.end < range.end)).then_some(range)
    }

    fn is_closer(&self, piece: &Piece) -> bool {
        let network = self.pieces.network;
        network.keyword(piece.terminal).is_some() || network.is_bracket(piece.terminal)
    }

    /// The error that asks for this closer, if it is made up.
    fn error_for<'e>(
        &self,
        closer: &Piece,
        errors: &'e mut [Diagnostic],
    ) -> Option<&'e mut Diagnostic> {
        let is_closer = closer.is_made_up() && self.is_closer(closer);
        let spelling = self.pieces.network.spelling(closer.terminal).filter(|_| is_closer)?;
        let next = errors.partition_point(|error| error.span.start < closer.span.start);
        let asks = format!("expected {} before", words::quote(spelling));
        errors
            .get_mut(next)
            .filter(|error| error.message.starts_with(&asks) && error.labels.is_empty())
    }

    /// The piece before which the phrase should have ended, if its closer looks like another's.
    fn end_by_layout<R: RuleType>(&self, node: Node<R>, range: &Range<usize>) -> Option<usize> {
        let (margin, closer) = (self.indentation(range.start), range.end - 1);
        let is_taken = self.begins_a_line(closer) && self.indentation(closer) < margin;
        if !is_taken && !self.pieces.list[closer].is_made_up() {
            return None;
        }
        let mut lines =
            (range.start + 1..=range.end).filter(|&at| self.begins_a_line(at)).peekable();
        if !is_taken && lines.peek().is_none_or(|&second| self.indentation(second) <= margin) {
            return None;
        }
        // Its own keywords, such as an `else`, stand level with the opener.
        let inner: Vec<_> = node
            .children()
            .map(|it| self.pieces.within(it.span()))
            .filter(|it| it.len() > 1)
            .collect();
        let is_own = |at: usize| {
            let is_inner = inner
                .get(inner.partition_point(|it| it.end <= at))
                .is_some_and(|it| it.start <= at);
            at < closer
                && !is_inner
                && self.pieces.network.class(self.pieces.list[at].terminal) != Class::Name
        };
        lines.find(|&at| {
            self.indentation(at) < margin || self.indentation(at) == margin && !is_own(at)
        })
    }

    fn redirect(&self, error: &mut Diagnostic, opener: usize, end: usize, made_up: usize) {
        let (list, source) = (&self.pieces.list, self.pieces.source());
        let shown = |at: usize| words::quote(source.slice(list[at].span));
        let text = format!("by the indentation, this {} is never closed", shown(opener));
        error.labels.push((list[opener].span, text));
        if end < made_up {
            let wanted = error.message.split(" before").next().unwrap_or_default();
            error.message = format!("{wanted} before {}", shown(end));
            error.span = list[end - 1].span.at_end();
        }
    }

    fn begins_a_line(&self, at: usize) -> bool {
        let (list, source) = (&self.pieces.list, self.pieces.source());
        let is_solid = |it: &Piece| {
            it.span.start < it.span.end && self.pieces.network.class(it.terminal) != Class::LineEnd
        };
        list.get(at)
            .is_some_and(|it| is_solid(it) && source.line(list[at - 1].span) < source.line(it.span))
    }

    fn indentation(&self, at: usize) -> usize {
        indentation(self.pieces.source(), self.pieces.list[at].span)
    }
}
