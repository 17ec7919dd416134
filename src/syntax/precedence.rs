//! Builds an expression's tree from its flat list of operands and operators.

use pest::RuleType;

use super::{Node, Siblings};

/// How a language lowers `operand (operator operand)*`.
pub trait Operators<'a, R: RuleType + 'a> {
    type Operand;

    /// From 1. Higher binds tighter, and equal associates to the left.
    fn precedence(operator: Node<'a, R>) -> u8;

    /// Lowers the operand that begins with `first`, and takes any more of it from `rest`.
    fn operand(&mut self, first: Node<'a, R>, rest: &mut Siblings<'a, R>) -> Self::Operand;

    fn combine(
        &mut self,
        left: Self::Operand,
        operator: Node<'a, R>,
        right: Self::Operand,
    ) -> Self::Operand;

    fn fold(&mut self, mut parts: Siblings<'a, R>) -> Self::Operand {
        self.fold_above(0, &mut parts)
    }

    /// The longest expression whose operators all bind tighter than `floor`.
    fn fold_above(&mut self, floor: u8, parts: &mut Siblings<'a, R>) -> Self::Operand {
        let first = parts.next().expect("the grammar puts an operand after each operator");
        let mut left = self.operand(first, parts);
        while let Some(operator) = parts.peek().filter(|&next| Self::precedence(next) > floor) {
            parts.next();
            let right = self.fold_above(Self::precedence(operator), parts);
            left = self.combine(left, operator, right);
        }
        left
    }
}
