//! Improves the register form, a few instructions at a time. None moves, so targets stay valid.

use super::op::{Op, Slot, Small, Sum, Target, Test};
use super::translate::Translated;

/// Jumps can form a ring, so a chain of them is followed only this far.
const LONGEST_CHAIN: usize = 8;

/// Joins instructions that always run one after the other.
pub fn join(code: &mut Translated) {
    for at in 0..code.ops.len() {
        skip_jumps(&mut code.ops, at);
    }
    for at in 0..code.ops.len() {
        take_over_target(code, at);
        join_call_and_enter(&mut code.ops, at);
    }
    for at in 1..code.ops.len() {
        join_step_and_test(&mut code.ops, at);
        join_multiply_and_add(&mut code.ops, at);
    }
}

/// A jump to a jump goes straight to the second one's target.
fn skip_jumps(ops: &mut [Op], at: usize) {
    let follow = |target: Target, _| {
        if let Op::Jump(further) = ops[target as usize] { further } else { target }
    };
    let mut op = ops[at];
    op.redirect(|target| (0..LONGEST_CHAIN).fold(target, follow));
    ops[at] = op;
}

fn join_call_and_enter(ops: &mut [Op], at: usize) {
    if let Op::Call { frame, level, target } = ops[at]
        && let Op::Enter { first, count } = ops[target as usize]
    {
        ops[at] = Op::CallAndEnter { frame, level, target, first: first.offset as u32, count };
    }
}

/// A jump to an instruction that never falls through becomes a copy of it.
fn take_over_target(code: &mut Translated, at: usize) {
    use Op::*;
    let Jump(target) = code.ops[at] else { return };
    let op = code.ops[target as usize];
    if matches!(op, IfLess(_) | IfEqual(_) | IfLessReal(_) | IfElement { .. } | Return { .. }) {
        (code.ops[at], code.origins[at]) = (op, code.origins[target as usize]);
    }
}

/// `i := i + step` takes over the test of `i` after it. The test stays, for those who jump to it.
fn join_step_and_test(ops: &mut [Op], at: usize) {
    if let [Op::Add(Sum { to, a, b: step }), Op::IfLess(test)] = ops[at - 1..=at]
        && to == a
    {
        if test.a == to {
            ops[at - 1] = Op::StepIfLess(test, step);
        } else if test.b == to {
            ops[at - 1] = Op::StepIfAbove(test, step);
        }
    }
}

/// A multiplication takes over the addition of its product. The addition stays, as the test does.
fn join_multiply_and_add(ops: &mut [Op], at: usize) {
    let addend = |product: Sum, Sum { a, b, .. }: Sum| {
        (product.to == a).then_some(b).or((product.to == b).then_some(a))
    };
    let joined = match ops[at - 1..=at] {
        [Op::Multiply(product), Op::Add(sum)] => {
            addend(product, sum).map(|addend| Op::MultiplyAdd { product, addend, to: sum.to })
        }
        [Op::MultiplyReal(product), Op::AddReal(sum)] => {
            addend(product, sum).map(|addend| Op::MultiplyAddReal { product, addend, to: sum.to })
        }
        _ => None,
    };
    ops[at - 1] = joined.unwrap_or(ops[at - 1]);
}

/// Moves small constants from the store into the instructions that most often use them.
pub fn use_small_constants(code: &mut Translated) {
    let constants = Constants(&code.constants);
    for op in &mut code.ops {
        *op = constants.improve(*op).unwrap_or(*op);
    }
}

struct Constants<'a>(&'a [i64]);

impl Constants<'_> {
    fn improve(&self, op: Op) -> Option<Op> {
        let sum = |Sum { to, a, b }| Some(Sum { to, a, b: self.small(b)? });
        Some(match op {
            Op::Add(operands) => Op::AddSmall(sum(operands)?),
            Op::Subtract(operands) => Op::SubtractSmall(sum(operands)?),
            Op::IfEqual(test) => Op::IfEqualSmall(self.right(test)?),
            Op::IfLess(test) => Op::IfLessSmall(self.right(test).or_else(|| self.left(test))?),
            Op::StepIfLess(test, step) => match (self.right(test), self.small(step)) {
                (Some(test), Some(step)) => Op::SmallStepIfLessSmall(test, step),
                (Some(test), None) => Op::StepIfLessSmall(test, step),
                (None, step) => Op::SmallStepIfLess(test, step?),
            },
            Op::StepIfAbove(test, step) => match (self.left(test), self.small(step)) {
                (Some(test), Some(step)) => Op::SmallStepIfLessSmall(test, step),
                (Some(test), None) => Op::StepIfLessSmall(test, step),
                (None, step) => Op::SmallStepIfAbove(test, step?),
            },
            _ => return None,
        })
    }

    fn small(&self, slot: Slot) -> Option<Small> {
        (slot.base == 0).then(|| self.0[slot.offset as usize].try_into().ok())?
    }

    fn right(&self, Test { a, b, yes, no }: Test) -> Option<Test<Small>> {
        Some(Test { a, b: self.small(b)?, yes, no })
    }

    /// `k < b` is the opposite of `b < k + 1`.
    fn left(&self, Test { a, b, yes, no }: Test) -> Option<Test<Small>> {
        Some(Test { a: b, b: self.small(a)?.checked_add(1)?, yes: no, no: yes })
    }
}
