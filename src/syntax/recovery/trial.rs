//! Follows the parse after an edit, to see how far it gets.

use super::edit::Edit;
use super::repair::Repairer;
use crate::syntax::grammar::Progress;

/// An edit has helped if this many tokens follow it without another error.
pub const ENOUGH: usize = 3;
/// All edits are followed this far.
pub const NEAR: usize = 12;
/// The cost of a second slip nearby: more than a simple edit, less than skipping its line.
const LATER_SLIP: usize = 26;

/// A parse that cannot take the token `at`.
#[derive(Clone, Copy)]
pub struct Stuck<'s, 'a> {
    /// The progress before each recent token, ending with that one.
    pub history: &'s [Progress<'a>],
    pub at: usize,
}

impl<'s, 'a> Stuck<'s, 'a> {
    pub fn before(self, token: usize) -> Option<&'s Progress<'a>> {
        self.history.iter().rev().nth(self.at.checked_sub(token)?)
    }

    pub fn now(self) -> &'s Progress<'a> {
        &self.history[self.history.len() - 1]
    }
}

/// An edit being followed.
pub struct Trial<'a> {
    pub edit: Edit,
    pub cost: usize,
    pub progress: Progress<'a>,
    /// The first token that it has not got past.
    pub reach: usize,
}

impl<'a> Repairer<'a> {
    /// Parses on, to the next error or the horizon. A keyword in the wrong case is let through,
    /// and so is the rest of a construct that has begun. Known mistakes come in flocks, so one of
    /// them is also followed past others nearby.
    pub(super) fn follow(&self, trial: &mut Trial<'a>, horizon: usize) {
        let begun: Vec<_> = self.begun.iter().copied().chain(trial.edit.begins()).collect();
        let flock_end = if trial.edit.is_known() { trial.edit.deleted().end + NEAR } else { 0 };
        let mut history = Vec::new();
        while trial.reach < horizon.min(self.tokens.len()) {
            let at = trial.reach;
            history.extend((!begun.is_empty() || at < flock_end).then(|| trial.progress.clone()));
            if let Some(progress) = trial.progress.after(self.tokens.kinds_in_any_case(at)) {
                (trial.progress, trial.reach) = (progress, at + 1);
                continue;
            }
            let stuck = Stuck { history: &history, at };
            let sequels = begun.iter().flat_map(|it| self.mistakes.sequels(it, at, NEAR));
            let past = self.get_past(stuck, sequels).or_else(|| {
                let others = self.mistakes.at(at, NEAR).filter(Edit::is_known);
                (at < flock_end).then(|| self.get_past(stuck, others))?.inspect(|_| trial.cost += 1)
            });
            let Some(past) = past else { return };
            (trial.progress, trial.reach) = past;
            history.clear();
        }
    }

    /// The progress beyond the error after the first of the edits that leads there, and its reach.
    fn get_past(
        &self,
        stuck: Stuck<'_, 'a>,
        edits: impl Iterator<Item = Edit>,
    ) -> Option<(Progress<'a>, usize)> {
        edits.filter_map(|edit| self.known_edit(stuck, edit)).find_map(|trial| {
            let reach = trial.reach.max(stuck.at + 1);
            let mut rest = (trial.reach..reach).map(|at| self.tokens.kinds_in_any_case(at));
            Some((rest.try_fold(trial.progress, |it, next| it.after(next))?, reach))
        })
    }

    /// People repeat their slips, so one on a later line must not count against the right repair.
    pub(super) fn follow_past_slips(&self, trial: &mut Trial<'a>, error: usize) {
        let start = if trial.edit.mistake.is_some() { error.max(trial.reach) } else { error };
        let horizon = (start + NEAR).min(self.tokens.len());
        self.follow(trial, horizon);
        while (error + 2..horizon).contains(&trial.reach)
            && !self.tokens.same_line(error, trial.reach)
            && let Some(past) = self.after_slip(&trial.progress, trial.reach)
        {
            (trial.progress, trial.reach) = past;
            trial.cost += LATER_SLIP;
            self.follow(trial, horizon);
        }
    }

    /// Gets past a token if the line before lacks its separator, or it is misspelt or a known slip.
    fn after_slip(&self, before: &Progress<'a>, at: usize) -> Option<(Progress<'a>, usize)> {
        let separator = self.separator.filter(|_| !self.tokens.same_line(at - 1, at));
        let separated = separator.and_then(|it| before.after(it)?.after(self.tokens.kinds(at)));
        let misspelt =
            || before.after(before.expected().iter().find(|&it| self.is_misspelt(at, it))?);
        let stuck = Stuck { history: std::slice::from_ref(before), at };
        let past = separated.or_else(misspelt).map(|progress| (progress, at + 1));
        past.or_else(|| self.get_past(stuck, self.mistakes.at(at, 1).filter(Edit::is_known)))
    }

    /// Less than enough will do if the next error is on a later line, and so likely a new one.
    /// For a known mistake, it is enough to pass the error.
    pub(super) fn has_helped(&self, trial: &Trial, error: usize) -> bool {
        let passed = trial.reach.saturating_sub(error.max(trial.edit.at + trial.edit.delete));
        let ends_statement =
            passed > 0 && Some(self.tokens[trial.reach - 1].terminal) == self.separator;
        trial.reach == self.tokens.len()
            || passed >= ENOUGH
            || (passed == ENOUGH - 1 || ends_statement)
                && !self.tokens.same_line(error, trial.reach)
            || trial.edit.mistake.is_some()
                && trial.reach > error
                && (passed > 0 || !self.tokens.same_line(trial.reach - 1, trial.reach))
    }
}
