//! Finds the edit that best gets the recogniser past an error.
//!
//! Small edits at and shortly before the error are tried first (Burke and Fisher's method): the
//! one that lets the parse go furthest wins, and then the cheapest. If none helps, tokens are
//! skipped and open phrases completed until text and grammar meet again (Röhrich's method).

use std::cmp::Reverse;

use super::Hint;
use super::lexer::Token;
use super::network::{END, Network, STRAY, Terminal};
use super::recogniser::Progress;
use crate::source::{Source, words};

/// An edit has helped if this many tokens follow it without another error.
const ENOUGH: usize = 3;
/// All edits are followed this far...
const NEAR: usize = 12;
/// ...and those still level this far, to catch a bracket or `END` that goes wrong much later.
const FAR: usize = 3_000;
/// The cost of a second slip nearby: more than a simple edit, less than skipping its line.
const LATER_SLIP: usize = 26;
/// The most tokens that a small edit deletes, and inserts.
const SMALL: (usize, usize) = (3, 6);
/// The most tokens that completing open phrases inserts, except at the end of the text.
const LONGEST_COMPLETION: usize = 24;

/// Replaces `delete` tokens from the index `at` on.
#[derive(Clone)]
pub struct Edit {
    pub at: usize,
    pub delete: usize,
    pub insert: Vec<Terminal>,
    /// How many tokens further back another repair would have done as well.
    pub doubt: usize,
}

pub struct Repairer<'a> {
    pub network: &'a Network,
    pub source: &'a Source,
    pub tokens: &'a [Token],
    pub hints: &'a [Hint],
}

/// An edit being followed.
struct Trial<'a> {
    edit: Edit,
    cost: usize,
    progress: Progress<'a>,
    /// The first token that it has not got past.
    reach: usize,
}

impl<'a> Repairer<'a> {
    /// `history` holds the progress before each recent token, ending with the one at `error`.
    pub fn repair(&self, history: &[Progress<'a>], error: usize, thorough: bool) -> Edit {
        let mut trials = Vec::new();
        for (back, before) in history.iter().rev().enumerate() {
            self.single_edits(before, error - back, back, &mut trials);
        }
        let completions = self.completions(&history[history.len() - 1], LONGEST_COMPLETION);
        self.edits_on_the_line(&completions, error, &mut trials);
        trials.iter_mut().for_each(|trial| self.follow_past_slips(trial, error));
        trials.retain(|trial| self.has_helped(trial, error));
        if thorough {
            trials.iter_mut().for_each(|trial| self.follow(trial, error + FAR));
        }
        let rank = |it: &&Trial| (Reverse(it.reach), self.risks_a_keyword(it, error), it.cost);
        let Some(best) = trials.iter().min_by_key(rank) else {
            return self.resynchronise(&completions, error);
        };
        // In `i ; 7` the `;` may be the mistake, and then `i` is no call.
        let is_rival = |it: &Trial| {
            it.reach == best.reach && it.edit.delete > 0 && it.edit.at + 1 == best.edit.at
        };
        Edit { doubt: trials.iter().any(is_rival).into(), ..best.edit.clone() }
    }

    /// People seldom write a keyword that they do not mean. Removing one is a last resort if it
    /// stands before the error, or if a later error hides how the edit turns out.
    fn risks_a_keyword(&self, trial: &Trial, error: usize) -> bool {
        let Edit { at, delete, .. } = trial.edit;
        let is_keyword = |token: &Token| self.network.keyword(token.terminal).is_some();
        (at < error || trial.reach < self.tokens.len())
            && self.tokens[at..at + delete].iter().any(is_keyword)
    }

    pub fn only_drops_a_keyword(&self, edit: &Edit) -> bool {
        let is_keyword = self.network.keyword(self.tokens[edit.at].terminal).is_some();
        is_keyword && edit.delete == 1 && edit.insert.is_empty()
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
                let next = self.tokens.get(at + delete);
                if next
                    .is_some_and(|next| next.either().without(progress.expected()) != next.either())
                {
                    let edit = Edit { at, delete, insert: insert.into_iter().collect(), doubt: 0 };
                    trials.push(Trial {
                        edit,
                        cost: cost + if cost == 0 { distance / 4 } else { distance },
                        progress: progress.clone(),
                        reach: at + delete,
                    });
                }
            };
        offer(1, None, before, 10);
        for terminal in before.expected().iter().filter(|&terminal| terminal != END) {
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
        let on_line = |delete: &usize| *delete == 0 || self.same_line(error, error + delete - 1);
        for delete in
            (0..=SMALL.0).take_while(|delete| error + delete < self.tokens.len()).filter(on_line)
        {
            let small = completions.iter().filter(|it| it.insert.len() <= SMALL.1);
            let several = small.filter(|it| delete > 1 || it.insert.len() > 1);
            trials.extend(several.filter_map(|completion| self.trial(completion, error, delete)));
        }
    }

    /// The cheapest way to skip text and complete phrases that gets going again.
    fn resynchronise(&self, completions: &[Completion<'a>], error: usize) -> Edit {
        let mut best: Option<Trial> = None;
        for delete in 0..self.tokens.len() - error {
            if best.as_ref().is_some_and(|best| best.cost <= 10 * delete) {
                break;
            }
            for mut trial in completions.iter().filter_map(|it| self.trial(it, error, delete)) {
                self.follow(&mut trial, error + delete + ENOUGH + 1);
                let going =
                    trial.reach > error + delete + ENOUGH || trial.reach == self.tokens.len();
                if going && best.as_ref().is_none_or(|best| trial.cost < best.cost) {
                    best = Some(trial);
                }
            }
        }
        best.map_or_else(|| self.give_up(&completions[0].progress, error), |trial| trial.edit)
    }

    /// Drops the rest of the text and closes everything that is open.
    pub fn give_up(&self, progress: &Progress, at: usize) -> Edit {
        let insert = progress.completion().filter(|&terminal| terminal != END).collect();
        Edit { at, delete: self.tokens.len() - 1 - at, insert, doubt: 0 }
    }

    /// Every beginning of the shortest way to finish the text, without and with a `;` after it.
    fn completions(&self, start: &Progress<'a>, longest: usize) -> Vec<Completion<'a>> {
        let separator = self.network.terminal_named(";");
        let (mut all, mut rest) =
            (Vec::new(), start.completion().take(longest).filter(|&it| it != END));
        let mut next = Some(Completion { insert: Vec::new(), progress: start.clone() });
        while let Some(completion) = next {
            next = rest.next().and_then(|terminal| completion.extended(terminal));
            let separated = separator.and_then(|separator| completion.extended(separator));
            all.extend([completion].into_iter().chain(separated));
        }
        all
    }

    fn trial(&self, completion: &Completion<'a>, at: usize, delete: usize) -> Option<Trial<'a>> {
        let Completion { insert, progress } = completion;
        progress.expected().contains(self.tokens[at + delete].terminal).then(|| Trial {
            edit: Edit { at, delete, insert: insert.clone(), doubt: 0 },
            cost: 10 * delete + insert.iter().map(|&it| self.insertion_cost(it)).sum::<usize>(),
            progress: progress.clone(),
            reach: at + delete,
        })
    }

    /// Parses on, to the next error or the horizon. A keyword in the wrong case is let through.
    fn follow(&self, trial: &mut Trial<'a>, horizon: usize) {
        for token in &self.tokens[trial.reach..horizon.clamp(trial.reach, self.tokens.len())] {
            let Some(progress) = trial.progress.after(token.either()) else { return };
            (trial.progress, trial.reach) = (progress, trial.reach + 1);
        }
    }

    /// People repeat their slips, so one on a later line must not count against the right repair.
    fn follow_past_slips(&self, trial: &mut Trial<'a>, error: usize) {
        let horizon = (error + NEAR).min(self.tokens.len());
        self.follow(trial, horizon);
        while (error + 2..horizon).contains(&trial.reach)
            && !self.same_line(error, trial.reach)
            && let Some(progress) = self.after_slip(&trial.progress, trial.reach)
        {
            (trial.progress, trial.reach) = (progress, trial.reach + 1);
            trial.cost += LATER_SLIP;
            self.follow(trial, horizon);
        }
    }

    /// Gets past the token at `at` if the line before lacks its `;`, or a hint knows the slip.
    fn after_slip(&self, before: &Progress<'a>, at: usize) -> Option<Progress<'a>> {
        let separator = self.network.terminal_named(";").filter(|_| !self.same_line(at - 1, at));
        let separated = separator.and_then(|it| before.after(it)?.after(self.tokens[at].terminal));
        let meant = || before.expected().iter().find(|&it| self.is_known_slip(at, it));
        separated.or_else(|| before.after(meant()?))
    }

    /// Less than enough will do if the next error is on a later line, and so likely a new one.
    fn has_helped(&self, trial: &Trial, error: usize) -> bool {
        let passed = trial.reach.saturating_sub(error.max(trial.edit.at + trial.edit.delete));
        trial.reach == self.tokens.len()
            || passed >= ENOUGH
            || passed == ENOUGH - 1 && !self.same_line(error, trial.reach)
    }

    fn same_line(&self, a: usize, b: usize) -> bool {
        self.source.line(self.tokens[a].span) == self.source.line(self.tokens[b].span)
    }

    fn insertion_cost(&self, terminal: Terminal) -> usize {
        match self.network.kinds[terminal as usize].sample.as_str() {
            ";" => 9,
            // A made-up name has no type, and so clashes with nothing.
            "a" => 10,
            _ => 11,
        }
    }

    fn replacement_cost(&self, at: usize, terminal: Terminal) -> usize {
        if self.is_known_slip(at, terminal) { 0 } else { 4 + self.insertion_cost(terminal) }
    }

    /// Whether the token is `meant` misspelt, or a hint says that people confuse the two.
    fn is_known_slip(&self, at: usize, meant: Terminal) -> bool {
        let found = self.source.slice(self.tokens[at].span);
        let Some(wanted) = self.network.spelling(meant) else { return false };
        let is_word = self.tokens[at].terminal != STRAY && self.network.keyword(meant).is_some();
        is_word && words::slips(found, wanted).is_some()
            || self.hints.iter().any(|hint| hint.confuses(found, wanted))
    }
}

struct Completion<'a> {
    insert: Vec<Terminal>,
    progress: Progress<'a>,
}

impl<'a> Completion<'a> {
    fn extended(&self, terminal: Terminal) -> Option<Completion<'a>> {
        let progress = self.progress.after(terminal)?;
        Some(Completion { insert: [&self.insert[..], &[terminal]].concat(), progress })
    }
}
