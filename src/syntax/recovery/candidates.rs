//! The edits that are tried at an error, and what each costs.

use std::cmp::Ordering;

use super::edit::Edit;
use super::repair::Repairer;
use super::trial::{ENOUGH, Stuck, Trial};
use crate::source::words;
use crate::syntax::grammar::{Class, END, Progress, STRAY, Terminal};
use crate::syntax::look_alikes;

/// The cost of deleting a token. Inserting one costs about as much.
const DELETION: usize = 10;
/// The cost of a known mistake: more only than that of a misspelt keyword.
pub const KNOWN: usize = 4;
/// The cost of moving a declaration: more than that of a token left out before it.
pub const MOVE: usize = 14;
/// The most tokens that a small edit deletes, and inserts.
const SMALL: (usize, usize) = (3, 6);
/// The most tokens that completing open phrases inserts, except at the end of the text.
const LONGEST_COMPLETION: usize = 24;

/// Tokens put in at an error.
pub struct Completion<'a> {
    insert: Vec<Terminal>,
    progress: Progress<'a>,
}

impl<'a> Repairer<'a> {
    /// The trial of an edit that the language's messages give, if the grammar allows it.
    pub(super) fn known_edit(&self, stuck: Stuck<'_, 'a>, edit: Edit) -> Option<Trial<'a>> {
        let progress = stuck.before(edit.at)?.after_all(&edit.insert)?;
        let cost = if edit.is_move() { MOVE } else { KNOWN };
        Some(Trial { reach: edit.at + edit.delete, edit, cost, progress })
    }

    /// Deletes the token at `at`, replaces it, or inserts one before it.
    pub(super) fn single_edits(
        &self,
        before: &Progress<'a>,
        at: usize,
        back: usize,
        trials: &mut Vec<Trial<'a>>,
    ) {
        let mut offer =
            |delete: usize, insert: Option<Terminal>, progress: &Progress<'a>, cost: usize| {
                let reach = at + delete;
                if reach < self.tokens.len()
                    && progress.expected().meets(self.tokens.kinds_in_any_case(reach))
                {
                    let edit = Edit::new(at, delete, insert.into_iter().collect());
                    trials.push(Trial { edit, cost, progress: progress.clone(), reach });
                }
            };
        let distance = if back == 0 { 0 } else { 8 + back };
        offer(1, None, before, DELETION + distance);

        // Of two that do equally well the first wins, and the shorter is the more usual.
        let mut terminals: Vec<_> = before.expected().without(END.into()).iter().collect();
        terminals.sort_by_key(|&it| self.network.kind(it).sample.len());
        for terminal in terminals {
            let Some(progress) = before.after(terminal) else { continue };
            let cost = self.insertion_cost(terminal);
            let is_bracket = self.network.is_bracket(terminal);
            let is_opener = (is_bracket || self.network.class(terminal) == Class::Keyword)
                && !self.tokens.same_line(at, at + back)
                && self.tokens[..at].last().is_some_and(|before| before.terminal != terminal);
            // A closer is easily forgotten at a line's end, and an indented line wants an opener.
            let adding = match self.tokens.indentation_change(at) {
                Some(_) if is_bracket && before.completion().next() == Some(terminal) => {
                    DELETION - 1 + distance
                }
                Some(Ordering::Greater) if is_opener => cost + distance.min(1),
                _ => cost + distance,
            };
            offer(0, Some(terminal), &progress, adding);
            if terminal != self.tokens[at].terminal {
                let replacing =
                    if self.is_misspelt(at, terminal) { distance / 4 } else { 4 + cost + distance };
                offer(1, Some(terminal), &progress, replacing);
            }
        }
    }

    /// Deletes a few tokens of the error's line, and inserts the start of a completion.
    pub(super) fn edits_on_the_line(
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
    pub(super) fn resynchronise(
        &self,
        completions: &[Completion<'a>],
        error: usize,
    ) -> Option<Edit> {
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
    pub(super) fn completions(&self, start: &Progress<'a>) -> Vec<Completion<'a>> {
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

    fn insertion_cost(&self, terminal: Terminal) -> usize {
        match self.network.class(terminal) {
            _ if Some(terminal) == self.separator => DELETION - 1,
            // A made-up name has no type, and so clashes with nothing.
            Class::Name => DELETION,
            _ => DELETION + 1,
        }
    }

    /// Whether the token is the keyword `meant` misspelt, or one character that looks like it.
    pub(super) fn is_misspelt(&self, at: usize, meant: Terminal) -> bool {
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
