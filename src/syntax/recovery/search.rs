//! Runs the recogniser over all tokens, and has each error repaired as it comes.

use super::edit::Edit;
use super::repair::Repairer;
use super::trial::Stuck;
use crate::limits;
use crate::source::Span;
use crate::syntax::grammar::Progress;

/// How many tokens before an error a repair may be.
const LOOK_BACK: usize = 24;
/// The same, once so many errors are found that the rest will only be counted.
const HASTY_LOOK_BACK: usize = 2;

/// The edits in order, and the place where the nesting passed its limit, if it did.
pub fn edits(mut repairer: Repairer) -> (Vec<Edit>, Option<Span>) {
    let (tokens, mut edits) = (repairer.tokens, Vec::new());
    let mut history = vec![Progress::new(repairer.network, repairer.network.start)];
    let mut at = 0;
    while let (Some(token), Some(now)) = (tokens.get(at), history.last()) {
        if now.depth() > limits::NESTING {
            return (edits, Some(token.span));
        }
        if let Some(next) = now.after(tokens.kinds(at)) {
            history.drain(..if history.len() == 4 * LOOK_BACK { 2 * LOOK_BACK } else { 0 });
            history.push(next);
            at += 1;
            continue;
        }
        let is_thorough = edits.len() < limits::ERRORS_SHOWN;
        let back = if is_thorough { LOOK_BACK } else { HASTY_LOOK_BACK };
        let stuck = Stuck { history: &history[history.len().saturating_sub(1 + back)..], at };
        let edit = match edits.len() < limits::REPAIRS {
            true => repairer.repair(stuck, is_thorough),
            false => repairer.give_up(stuck),
        };
        let Some(before) = stuck.before(edit.at) else { break };
        let edit = Edit {
            error: at,
            expected: before.expected(),
            due: before.completion().next(),
            ..edit
        };
        repairer.note(&edit);
        // With no way to finish the text there is no progress, and pest will refuse the result.
        let is_futile = edit.delete == 0 && edit.insert.is_empty();
        history = before.after_all(&edit.insert).filter(|_| !is_futile).into_iter().collect();
        at = edit.at + edit.delete;
        edits.push(edit);
    }
    (edits, None)
}
