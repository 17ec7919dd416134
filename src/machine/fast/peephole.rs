//! Shortens the register form's paths across jumps. No instruction moves, so targets stay valid.

use super::op::{Op, Sum};
use super::translate::Translated;

/// Jumps can form a ring, so a chain of them is followed only this far.
const LONGEST_CHAIN: usize = 8;

pub fn improve(code: &mut Translated) {
    for at in 0..code.ops.len() {
        skip_jumps(&mut code.ops, at);
    }
    for at in 0..code.ops.len() {
        take_over_target(code, at);
    }
    for at in 1..code.ops.len() {
        join_step_and_test(&mut code.ops, at);
    }
}

/// A jump to a jump goes straight to the second one's target.
fn skip_jumps(ops: &mut [Op], at: usize) {
    let mut op = ops[at];
    for target in op.targets() {
        for _ in 0..LONGEST_CHAIN {
            let Op::Jump(further) = ops[*target as usize] else { break };
            *target = further;
        }
    }
    ops[at] = op;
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
