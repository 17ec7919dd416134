//! Builds an expression's tree from its flat list of operands and operators.

use std::iter::Peekable;

/// Folds `operand (operator operand)*`. Higher precedence binds tighter, equal to the left.
///
/// `state` is handed to `operand` and `combine`, which both need to change it.
pub fn fold_by_precedence<S, N: Copy, T>(
    state: &mut S,
    parts: impl Iterator<Item = N>,
    precedence: fn(N) -> u8,
    operand: fn(&mut S, N) -> T,
    combine: fn(&mut S, T, N, T) -> T,
) -> T {
    Folder { state, parts: parts.peekable(), precedence, operand, combine }.above(0)
}

struct Folder<'a, S, I: Iterator, T> {
    state: &'a mut S,
    parts: Peekable<I>,
    precedence: fn(I::Item) -> u8,
    operand: fn(&mut S, I::Item) -> T,
    combine: fn(&mut S, T, I::Item, T) -> T,
}

impl<S, I: Iterator<Item: Copy>, T> Folder<'_, S, I, T> {
    /// The longest expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: u8) -> T {
        let first = self.parts.next().expect("the grammar puts an operand after each operator");
        let mut left = (self.operand)(self.state, first);
        while let Some(operator) = self.parts.next_if(|&next| (self.precedence)(next) > floor) {
            let right = self.above((self.precedence)(operator));
            left = (self.combine)(self.state, left, operator, right);
        }
        left
    }
}
