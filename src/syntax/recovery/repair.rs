//! Finds the edit that best gets the recogniser past an error.
//!
//! The language's known mistakes are tried, and small edits at and shortly before the error (Burke
//! and Fisher's method): the one that lets the parse go furthest wins, and then the cheapest. If
//! none helps, tokens are skipped and open phrases completed until text and grammar meet again
//! (Röhrich's method).

use super::edit::Edit;
use super::mistakes::Mistakes;
use super::tokens::Tokens;
use crate::source::words;
use crate::syntax::grammar::{Class, END, Network, Progress, STRAY, Terminal};
use crate::syntax::look_alikes;
use crate::syntax::messages::Mistake;

/// An edit has helped if this many tokens follow it without another error.
const ENOUGH: usize = 3;
/// All edits are followed this far...
const NEAR: usize = 12;
/// ...and those still level this far, to catch a bracket that goes wrong much later.
const FAR: usize = 3_000;
/// The cost of deleting a token. Inserting one costs about as much.
const DELETION: usize = 10;
/// The cost of a known mistake: more only than that of a misspelt keyword.
const KNOWN: usize = 4;
/// The cost of a second slip nearby: more than a simple edit, less than skipping its line.
const LATER_SLIP: usize = 26;
/// The most tokens that a small edit deletes, and inserts.
const SMALL: (usize, usize) = (3, 6);
/// The most tokens that completing open phrases inserts, except at the end of the text.
const LONGEST_COMPLETION: usize = 24;

pub struct Repairer<'a> {
    pub network: &'a Network<'a>,
    pub tokens: &'a Tokens<'a>,
    pub mistakes: Mistakes<'a>,
    pub separator: Option<Terminal>,
}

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

    fn now(self) -> &'s Progress<'a> {
        &self.history[self.history.len() - 1]
    }
}

/// An edit being followed.
struct Trial<'a> {
    edit: Edit,
    cost: usize,
    progress: Progress<'a>,
    /// The first token that it has not got past.
    reach: usize,
}

/// Tokens put in at an error.
struct Completion<'a> {
    insert: Vec<Terminal>,
    progress: Progress<'a>,
}

impl<'a> Repairer<'a> {
    /// `begun` are the mistakes made so far, whose sequels may come.
    pub fn repair(
        &self,
        stuck: Stuck<'_, 'a>,
        begun: &[&'static Mistake],
        is_thorough: bool,
    ) -> Edit {
        let (error, back) = (stuck.at, stuck.history.len() - 1);
        let sequels = begun.iter().flat_map(|it| self.mistakes.sequels(it, error, back));
        let known = sequels.chain(self.mistakes.at(error, back));
        let mut trials: Vec<_> = known.filter_map(|edit| self.known_edit(stuck, edit)).collect();
        for (back, before) in stuck.history.iter().rev().enumerate() {
            self.single_edits(before, error - back, back, &mut trials);
        }
        let completions = self.completions(stuck.now());
        self.edits_on_the_line(&completions, error, &mut trials);
        trials.iter_mut().for_each(|trial| self.follow_past_slips(trial, error));
        trials.retain(|trial| self.has_helped(trial, error));
        if is_thorough {
            trials.iter_mut().for_each(|trial| self.follow(trial, error + FAR));
        }
        self.keep_furthest(&mut trials, error);
        let rank = |it: &&Trial| (self.risks_a_keyword(it, error), it.cost);
        let Some(best) = trials.iter().min_by_key(rank) else {
            return self.resynchronise(&completions, error).unwrap_or_else(|| self.give_up(stuck));
        };
        let is_guess = best.edit.mistake.is_none() && best.cost >= DELETION - 1;
        let rivals = || trials.iter().filter(|_| is_guess).map(|it| &it.edit);
        let is_name = |&it: &Terminal| self.network.class(it) == Class::Name;
        Edit {
            // In `i ; 7` the `;` may be the mistake, and then `i` is no call.
            is_doubtful: rivals().any(|it| it.delete > 0 && it.at + 1 == best.edit.at),
            may_lack_name: rivals().any(|it| it.insert.iter().any(is_name)),
            ..best.edit.clone()
        }
    }

    /// Trials that stop close together, and on a later line, were stopped by one later mistake.
    fn keep_furthest(&self, trials: &mut Vec<Trial>, error: usize) {
        let furthest = trials.iter().map(|it| it.reach).max().unwrap_or_default();
        let is_level = |reach: usize| {
            furthest < self.tokens.len()
                && furthest < reach + ENOUGH
                && !self.tokens.same_line(error, reach)
        };
        trials.retain(|it| it.reach == furthest || is_level(it.reach));
    }

    /// Drops the rest of the text and closes everything that is open.
    pub fn give_up(&self, stuck: Stuck) -> Edit {
        Edit::new(stuck.at, self.tokens.len() - 1 - stuck.at, stuck.now().completion().collect())
    }

    /// People seldom write a keyword that they do not mean. Removing one is a last resort if it
    /// stands before the error, or if a later error hides how the edit turns out.
    fn risks_a_keyword(&self, trial: &Trial, error: usize) -> bool {
        let deleted = &self.tokens[trial.edit.deleted()];
        trial.edit.mistake.is_none()
            && (trial.edit.at < error || trial.reach < self.tokens.len())
            && deleted.iter().any(|token| self.network.class(token.terminal) == Class::Keyword)
    }

    /// The trial of an edit that the language's messages give, if the grammar allows it.
    fn known_edit(&self, stuck: Stuck<'_, 'a>, edit: Edit) -> Option<Trial<'a>> {
        let progress = stuck.before(edit.at)?.after_all(&edit.insert)?;
        Some(Trial { reach: edit.at + edit.delete, edit, cost: KNOWN, progress })
    }

    /// Deletes the token at `at`, replaces it, or inserts one before it.
    fn single_edits(
        &self,
        before: &Progress<'a>,
        at: usize,
        back: usize,
        trials: &mut Vec<Trial<'a>>,
    ) {
        let distance = if back == 0 { 0 } else { 8 + back };
        let mut offer =
            |delete: usize, insert: Option<Terminal>, progress: &Progress<'a>, cost: usize| {
                let reach = at + delete;
                if reach < self.tokens.len()
                    && progress.expected().meets(self.tokens.kinds_in_any_case(reach))
                {
                    let edit = Edit::new(at, delete, insert.into_iter().collect());
                    let cost = cost + if cost == 0 { distance / 4 } else { distance };
                    trials.push(Trial { edit, cost, progress: progress.clone(), reach });
                }
            };
        offer(1, None, before, DELETION);
        // Of two that do equally well the first wins, and the shorter is the more usual.
        let mut terminals: Vec<_> = before.expected().without(END.into()).iter().collect();
        terminals.sort_by_key(|&it| self.network.kind(it).sample.len());
        for terminal in terminals {
            let Some(progress) = before.after(terminal) else { continue };
            offer(0, Some(terminal), &progress, self.insertion_cost(terminal));
            if terminal != self.tokens[at].terminal {
                offer(1, Some(terminal), &progress, self.replacement_cost(at, terminal));
            }
        }
    }

    /// Deletes a few tokens of the error's line, and inserts the start of a completion.
    fn edits_on_the_line(
        &self,
        completions: &[Completion<'a>],
        error: usize,
        trials: &mut Vec<Trial<'a>>,
    ) {
        let on_line =
            |delete: &usize| *delete == 0 || self.tokens.same_line(error, error + delete - 1);
        for delete in
            (0..=SMALL.0).take_while(|delete| error + delete < self.tokens.len()).filter(on_line)
        {
            let small = completions.iter().filter(|it| it.insert.len() <= SMALL.1);
            let several = small.filter(|it| delete > 1 || it.insert.len() > 1);
            trials.extend(several.filter_map(|completion| self.trial(completion, error, delete)));
        }
    }

    /// The cheapest way to skip text and complete phrases that gets going again.
    fn resynchronise(&self, completions: &[Completion<'a>], error: usize) -> Option<Edit> {
        let mut best: Option<Trial> = None;
        for delete in 0..self.tokens.len() - error {
            if best.as_ref().is_some_and(|best| best.cost <= DELETION * delete) {
                break;
            }
            for mut trial in completions.iter().filter_map(|it| self.trial(it, error, delete)) {
                self.follow(&mut trial, error + delete + ENOUGH + 1);
                let going =
                    trial.reach > error + delete + ENOUGH || trial.reach == self.tokens.len();
                let changes = delete > 0 || !trial.edit.insert.is_empty();
                if going && changes && best.as_ref().is_none_or(|best| trial.cost < best.cost) {
                    best = Some(trial);
                }
            }
        }
        best.map(|trial| trial.edit)
    }

    /// Every beginning of the shortest way to finish the text, without and with a separator.
    fn completions(&self, start: &Progress<'a>) -> Vec<Completion<'a>> {
        let (mut all, mut rest) = (Vec::new(), start.completion().take(LONGEST_COMPLETION));
        let mut next = Some(Completion { insert: Vec::new(), progress: start.clone() });
        while let Some(completion) = next {
            next = rest.next().and_then(|terminal| completion.extended(terminal));
            let separated = self.separator.and_then(|separator| completion.extended(separator));
            all.extend([completion].into_iter().chain(separated));
        }
        all
    }

    fn trial(&self, completion: &Completion<'a>, at: usize, delete: usize) -> Option<Trial<'a>> {
        let Completion { insert, progress } = completion;
        progress.expected().meets(self.tokens.kinds(at + delete)).then(|| Trial {
            edit: Edit::new(at, delete, insert.clone()),
            cost: DELETION * delete
                + insert.iter().map(|&it| self.insertion_cost(it)).sum::<usize>(),
            progress: progress.clone(),
            reach: at + delete,
        })
    }

    /// Parses on, to the next error or the horizon. A keyword in the wrong case is let through,
    /// and so is the rest of a construct that the edit begins.
    fn follow(&self, trial: &mut Trial<'a>, horizon: usize) {
        let begun =
            trial.edit.mistake.as_ref().map(|it| it.mistake).filter(|it| !it.sequels.is_empty());
        let mut history = Vec::new();
        while trial.reach < horizon.min(self.tokens.len()) {
            history.extend(begun.map(|_| trial.progress.clone()));
            if let Some(progress) = trial.progress.after(self.tokens.kinds_in_any_case(trial.reach))
            {
                (trial.progress, trial.reach) = (progress, trial.reach + 1);
                continue;
            }
            let stuck = Stuck { history: &history, at: trial.reach };
            let sequels =
                begun.into_iter().flat_map(|it| self.mistakes.sequels(it, stuck.at, NEAR));
            let Some(past) = self.get_past(stuck, sequels) else { return };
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
    fn follow_past_slips(&self, trial: &mut Trial<'a>, error: usize) {
        let horizon = (error + NEAR).min(self.tokens.len());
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

    /// Gets past the token at `at` if the line before lacks its separator, or the slip is known.
    fn after_slip(&self, before: &Progress<'a>, at: usize) -> Option<(Progress<'a>, usize)> {
        let separator = self.separator.filter(|_| !self.tokens.same_line(at - 1, at));
        let separated = separator.and_then(|it| before.after(it)?.after(self.tokens.kinds(at)));
        let misspelt =
            || before.after(before.expected().iter().find(|&it| self.is_misspelt(at, it))?);
        let stuck = Stuck { history: std::slice::from_ref(before), at };
        let past = separated.or_else(misspelt).map(|progress| (progress, at + 1));
        past.or_else(|| self.get_past(stuck, self.mistakes.at(at, 1)))
    }

    /// Less than enough will do if the next error is on a later line, and so likely a new one.
    /// For a known mistake, it is enough to pass the error.
    fn has_helped(&self, trial: &Trial, error: usize) -> bool {
        let passed = trial.reach.saturating_sub(error.max(trial.edit.at + trial.edit.delete));
        trial.reach == self.tokens.len()
            || passed >= ENOUGH
            || passed == ENOUGH - 1 && !self.tokens.same_line(error, trial.reach)
            || trial.edit.mistake.is_some()
                && trial.reach > error
                && (passed > 0 || !self.tokens.same_line(trial.reach - 1, trial.reach))
    }

    fn insertion_cost(&self, terminal: Terminal) -> usize {
        match self.network.class(terminal) {
            _ if Some(terminal) == self.separator => DELETION - 1,
            // A made-up name has no type, and so clashes with nothing.
            Class::Name => DELETION,
            _ => DELETION + 1,
        }
    }

    fn replacement_cost(&self, at: usize, terminal: Terminal) -> usize {
        if self.is_misspelt(at, terminal) { 0 } else { 4 + self.insertion_cost(terminal) }
    }

    /// Whether the token is the keyword `meant` misspelt, or one character that looks like it.
    fn is_misspelt(&self, at: usize, meant: Terminal) -> bool {
        let found = self.tokens.text(at);
        match self.tokens[at].terminal {
            STRAY => found
                .parse()
                .ok()
                .and_then(look_alikes::replacement)
                .is_some_and(|plain| self.network.spelling(meant) == Some(&plain)),
            _ => self.network.keyword(meant).is_some_and(|it| words::slips(found, it).is_some()),
        }
    }
}

impl<'a> Completion<'a> {
    fn extended(&self, terminal: Terminal) -> Option<Completion<'a>> {
        let progress = self.progress.after(terminal)?;
        Some(Completion { insert: [&self.insert[..], &[terminal]].concat(), progress })
    }
}
