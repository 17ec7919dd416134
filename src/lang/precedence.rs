//! Builds an expression's tree from its flat list of operands and operators, by precedence climbing.

use std::iter::Peekable;

use pest::RuleType;

use super::tokens::{Lowered, unplanned};
use crate::eval::deeper;
use crate::source::Span;
use crate::syntax::Node;

#[derive(Clone, Copy, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// An operator's number, its fixity, and its precedence from 1. Higher binds tighter.
type Operator = (usize, Fixity, u16);

type Apply<'a, L, R, T> = fn(&mut L, usize, Node<'a, R>, Span, [Option<T>; 2]) -> Lowered<T>;

/// The operators of a rule, for a lowering `L` that makes trees of type `T`.
pub struct Operators<'a, L, R, T> {
    pub is_part: fn(R) -> bool,
    /// The flag tells that the node stands before an operand, and not after one.
    pub operator: fn(Node<'a, R>, bool) -> Option<Operator>,
    pub operand: fn(&mut L, Node<'a, R>) -> Lowered<T>,
    /// Applies the operator with this number, at this node, to the operands on its two sides.
    pub apply: Apply<'a, L, R, T>,
}

impl<'a, L, R: RuleType, T> Operators<'a, L, R, T> {
    #[inline]
    pub fn fold(&self, lowering: &mut L, whole: Node<'a, R>) -> Lowered<T> {
        let mut parts = whole.children().filter(|part| (self.is_part)(part.rule())).peekable();
        Ok(self.above(0, lowering, whole, &mut parts)?.0)
    }

    /// The longest expression whose operators all bind tighter than `floor`, and its text.
    fn above(
        &self,
        floor: u16,
        lowering: &mut L,
        whole: Node<'a, R>,
        parts: &mut Peekable<impl Iterator<Item = Node<'a, R>>>,
    ) -> Lowered<(T, Span)> {
        let Some(first) = parts.next() else { return unplanned(whole) };
        let (mut left, mut span) = match (self.operator)(first, true) {
            None => ((self.operand)(lowering, first)?, first.span()),
            Some((number, _, precedence)) => {
                let (right, end) = deeper(|| self.above(precedence, lowering, whole, parts))?;
                let span = first.span().to(end);
                ((self.apply)(lowering, number, first, span, [None, Some(right)])?, span)
            }
        };
        while let Some(&node) = parts.peek()
            && let Some((number, fixity, precedence)) = (self.operator)(node, false)
            && precedence > floor
        {
            parts.next();
            let right = match fixity {
                Fixity::Left => Some(self.above(precedence, lowering, whole, parts)?),
                Fixity::Right => {
                    Some(deeper(|| self.above(precedence - 1, lowering, whole, parts))?)
                }
                Fixity::Prefix | Fixity::Postfix => None,
            };
            let (right, end) = right.unzip();
            span = span.to(end.unwrap_or(node.span()));
            left = (self.apply)(lowering, number, node, span, [Some(left), right])?;
        }
        Ok((left, span))
    }
}
