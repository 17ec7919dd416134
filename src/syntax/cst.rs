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
        Ok(Cst { source: source.clone(), entries, repaired: None })
    }

    pub fn root(&self) -> Node<'_, R> {
        Node { tree: self, index: 0 }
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

    /// Whether recovery made this token up, or read it from a look-alike such as `∗`.
    pub fn is_guess(self) -> bool {
        self.text() != self.valid_text()
    }

    pub fn children(self) -> Siblings<'a, R> {
        Siblings { tree: self.tree, next: self.index + 1, end: self.entry().end }
    }

    pub fn children_after(self, child: Node<'a, R>) -> Siblings<'a, R> {
        Siblings { next: child.entry().end, ..self.children() }
    }

    /// The children that match `rule`.
    pub fn all(self, rule: R) -> impl Iterator<Item = Node<'a, R>> + use<'a, R> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn find(self, rule: R) -> Option<Node<'a, R>> {
        self.all(rule).next()
    }

    /// The first child that matches `rule`, where the grammar requires one.
    pub fn one(self, rule: R) -> Node<'a, R> {
        self.nth(rule, 0)
    }

    /// Like [`one`](Self::one), counting from 0.
    pub fn nth(self, rule: R, number: usize) -> Node<'a, R> {
        let child = self.all(rule).nth(number);
        child.unwrap_or_else(|| panic!("the grammar gives `{:?}` no such `{rule:?}`", self.rule()))
    }

    /// The child at this place, where the grammar requires one.
    pub fn child(self, number: usize) -> Node<'a, R> {
        let child = self.children().nth(number);
        child.unwrap_or_else(|| panic!("the grammar gives `{:?}` no child {number}", self.rule()))
    }

    /// The last child, where the grammar requires one.
    pub fn last(self) -> Node<'a, R> {
        self.children().last().unwrap_or_else(|| self.child(0))
    }

    /// The place of the bracket that the node begins with.
    pub fn first_character(self) -> Span {
        let Span { start, end } = self.span();
        Span {
            start,
            end: start + u32::from(start < end && self.text().starts_with(|c: char| c.is_ascii())),
        }
    }

    /// Stops lowering at a rule that it does not know: the grammar has grown and it has not.
    pub fn unexpected(self) -> ! {
        panic!("`lower.rs` has no case for the grammar's rule `{:?}`", self.rule())
    }
}

/// Children of one node, from left to right.
#[derive(Clone)]
pub struct Siblings<'a, R> {
    tree: &'a Cst<R>,
    next: u32,
    end: u32,
}

impl<'a, R: RuleType> Siblings<'a, R> {
    pub fn peek(&self) -> Option<Node<'a, R>> {
        (self.next < self.end).then_some(Node { tree: self.tree, index: self.next })
    }

    pub fn next_if(&mut self, rule: R) -> Option<Node<'a, R>> {
        self.peek().filter(|next| next.rule() == rule).and_then(|_| self.next())
    }
}

impl<'a, R: RuleType> Iterator for Siblings<'a, R> {
    type Item = Node<'a, R>;

    fn next(&mut self) -> Option<Node<'a, R>> {
        self.peek().inspect(|node| self.next = node.entry().end)
    }
}
