//! The concrete syntax tree: pest's pairs in a fifth of the memory, and cheap to walk.

use pest::iterators::{Pairs, Tokens};
use pest::{RuleType, Token};

use super::Gaps;
use crate::limits;
use crate::source::{Source, Span};

pub struct Cst<R> {
    source: Source,
    /// In preorder.
    entries: Vec<Entry<R>>,
    /// After a repair, the text that pest parsed and each entry's place in it.
    repaired: Option<(Source, Vec<Span>)>,
}

struct Entry<R> {
    rule: R,
    span: Span,
    /// The first entry that is not below this one.
    end: u32,
}

impl<R: RuleType> Cst<R> {
    /// Fails with the place where the nesting passes its limit.
    pub fn new(pairs: Pairs<R>, source: &Source, gaps: &Gaps<R>) -> Result<Cst<R>, Span> {
        let mut tokens = pairs.tokens();
        let mut entries: Vec<Entry<R>> = Vec::with_capacity(tokens.len() / 2);
        let (mut open, mut last_end) = (Vec::new(), 0);
        while let Some(token) = tokens.next() {
            match token {
                Token::Start { rule, .. } if (gaps.is_skipped)(rule) => skip_pair(&mut tokens),
                Token::Start { pos, .. } if open.len() > limits::NESTING => {
                    return Err(Span::new(pos.pos(), pos.pos()));
                }
                Token::Start { rule, pos } => {
                    open.push(entries.len());
                    entries.push(Entry { rule, span: Span::new(pos.pos(), pos.pos()), end: 0 });
                }
                Token::End { rule, pos } => {
                    let (index, end) = (open.pop().unwrap_or(0), entries.len());
                    let entry = &mut entries[index];
                    let (start, mut stop) = (entry.span.range().start, pos.pos());
                    if stop > last_end && (gaps.is_open_ended)(rule) {
                        let tail = last_end.max(start);
                        stop = tail + gaps.trimmed_length(&source.text()[tail..stop]);
                    }
                    (entry.span.end, entry.end) = (stop as u32, end as u32);
                    last_end = if stop > start { stop } else { last_end };
                }
            }
        }
        start_at_first_token(&mut entries, source, gaps);
        Ok(Cst { source: source.clone(), entries, repaired: None })
    }

    pub fn root(&self) -> Node<'_, R> {
        Node { tree: self, index: 0 }
    }

    /// Every node, parents first.
    pub(super) fn nodes(&self) -> impl Iterator<Item = Node<'_, R>> {
        (0..self.entries.len() as u32).map(|index| Node { tree: self, index })
    }

    /// Every node, parents first, each with its depth.
    pub fn preorder(&self) -> impl Iterator<Item = (Node<'_, R>, usize)> {
        let mut ends = Vec::new();
        (0..self.entries.len() as u32).map(move |index| {
            while ends.pop_if(|end| *end <= index).is_some() {}
            ends.push(self.entries[index as usize].end);
            (Node { tree: self, index }, ends.len() - 1)
        })
    }

    /// Moves the tree from the repaired text onto the original.
    pub(super) fn relocate(&mut self, source: &Source, relocate: impl Fn(Span) -> Span) {
        let spans = self.entries.iter().map(|entry| entry.span).collect();
        self.repaired = Some((std::mem::replace(&mut self.source, source.clone()), spans));
        self.entries.iter_mut().for_each(|entry| entry.span = relocate(entry.span));
    }
}

/// The root begins with `SOI`, and so pest includes the gap before the program.
fn start_at_first_token<R>(entries: &mut [Entry<R>], source: &Source, gaps: &Gaps<R>) {
    let [root, first, ..] = entries else { return };
    let before = &source.text()[..first.span.range().start];
    let text = before.trim_start();
    let skipped = if gaps.comments.iter().any(|it| text.starts_with(it.0)) {
        before.len()
    } else {
        before.len() - text.len()
    };
    root.span.start = root.span.end.min(skipped as u32);
}

/// Passes the rest of the pair that has just started.
fn skip_pair<R: RuleType>(tokens: &mut Tokens<R>) {
    let mut depth = 1;
    while depth > 0
        && let Some(token) = tokens.next()
    {
        depth += if matches!(token, Token::Start { .. }) { 1 } else { -1 };
    }
}

#[derive(Clone, Copy)]
pub struct Node<'a, R> {
    tree: &'a Cst<R>,
    index: u32,
}

impl<'a, R: RuleType> Node<'a, R> {
    fn entry(self) -> &'a Entry<R> {
        &self.tree.entries[self.index as usize]
    }

    pub fn rule(self) -> R {
        self.entry().rule
    }

    pub fn span(self) -> Span {
        self.entry().span
    }

    /// The node's text. A name or number that recovery made up has none.
    pub fn text(self) -> &'a str {
        self.tree.source.slice(self.span())
    }

    /// A text that the node's rule accepts: its own if that is sound, the plain form of a
    /// look-alike such as `∗`, or else a sample.
    pub fn valid_text(self) -> &'a str {
        match &self.tree.repaired {
            Some((repaired, spans)) => repaired.slice(spans[self.index as usize]),
            None => self.text(),
        }
    }

    pub fn source(self) -> &'a Source {
        &self.tree.source
    }

    /// The text between the node and the last one that ends before it.
    pub(super) fn gap_before(self) -> Span {
        let earlier = self.tree.entries[..self.index as usize].iter();
        let previous = earlier.rev().find(|entry| entry.end <= self.index);
        Span::new(previous.map_or(0, |it| it.span.range().end), self.span().range().start)
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a, R>> {
        self.parts(|_| (Action::Take, 0))
    }

    /// The nodes below this one that `step` takes. It is an automaton that starts in state 0, and
    /// sees of each node its rule and whether it lies deeper than the children.
    #[inline]
    pub fn parts(
        self,
        step: impl Fn((u32, R, bool)) -> (Action, u32),
    ) -> impl Iterator<Item = Node<'a, R>> {
        let (mut next, end, mut state, mut child_end) = (self.index + 1, self.entry().end, 0, 0);
        std::iter::from_fn(move || {
            while next < end {
                let node = Node { tree: self.tree, index: next };
                let (action, after) = step((state, node.rule(), next < child_end));
                child_end = child_end.max(node.entry().end);
                state = after;
                next = if action == Action::Enter { next + 1 } else { node.entry().end };
                if action == Action::Take {
                    return Some(node);
                }
            }
            None
        })
    }

    /// The children that match `rule`.
    pub fn all(self, rule: R) -> impl Iterator<Item = Node<'a, R>> {
        self.children().filter(move |child| child.rule() == rule)
    }

    /// The token that the node begins with. A literal has no node, and is taken to be a word or one
    /// character.
    pub fn first_token(mut self) -> Span {
        while let Some(child) = self.children().next() {
            if child.span().start > self.span().start {
                let (start, text) = (self.span().range().start, self.text());
                let word = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
                return Span::new(
                    start,
                    start + word.max(text.chars().next().map_or(0, char::len_utf8)),
                );
            }
            self = child;
        }
        self.span()
    }

    /// Where a literal stands between the node's children, or else the first token.
    pub fn literal(self, literal: &str) -> Span {
        let (mut start, text) = (self.span().range().start, self.tree.source.text().as_bytes());
        for next in self.children().map(Node::span).chain([self.span().at_end()]) {
            let mut gap = text
                .get(start..next.range().start)
                .unwrap_or_default()
                .windows(literal.len().max(1));
            if let Some(at) = gap.position(|it| it.eq_ignore_ascii_case(literal.as_bytes())) {
                return Span::new(start + at, start + at + literal.len());
            }
            start = next.range().end;
        }
        self.first_token()
    }
}

/// What [`Node::parts`] does with a node.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Take,
    /// Go on with the nodes below it.
    Enter,
    Pass,
}
