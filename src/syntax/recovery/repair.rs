//! Finds the edit that best gets the recogniser past an error.
//!
//! The language's known mistakes are tried, and small edits at and shortly before the error (Burke
//! and Fisher's method): the one that lets the parse go furthest wins, and then the cheapest. If
//! none helps, tokens are skipped and open phrases completed until text and grammar meet again
//! (Röhrich's method).

use super::candidates::{KNOWN, MOVE};
use super::edit::Edit;
use super::mistakes::Mistakes;
use super::tokens::Tokens;
use super::trial::{ENOUGH, NEAR, Stuck, Trial};
use crate::syntax::grammar::{Class, Network, Terminal};
use crate::syntax::messages::Mistake;

/// Edits that get past the nearest tokens are followed this far, to catch a bracket that goes wrong
/// much later.
const FAR: usize = 3_000;

pub struct Repairer<'a> {
    pub network: &'a Network<'a>,
    pub tokens: &'a Tokens<'a>,
    pub mistakes: Mistakes<'a>,
    pub separator: Option<Terminal>,
    /// The mistakes made so far that have sequels.
    pub begun: Vec<&'static Mistake>,
}

impl<'a> Repairer<'a> {
    pub fn repair(&self, stuck: Stuck<'_, 'a>, is_thorough: bool) -> Edit {
        let (error, back) = (stuck.at, stuck.history.len() - 1);
        let sequels = self.begun.iter().flat_map(|it| self.mistakes.sequels(it, error, back));
        let known = sequels.chain(self.mistakes.at(error, back));
        let mut trials: Vec<_> = known.filter_map(|edit| self.known_edit(stuck, edit)).collect();
        for (back, before) in stuck.history.iter().rev().enumerate() {
            self.single_edits(before, error - back, back, &mut trials);
        }
        let completions = self.completions(stuck.now());
        self.edits_on_the_line(&completions, error, &mut trials);
        // Without its keyword, a declaration in the wrong place may pass for statements.
        let moved: Vec<_> =
            trials.iter().filter(|it| it.edit.is_move()).map(|it| it.edit.at).collect();
        let is_keyword = |at: usize| self.network.class(self.tokens[at].terminal) == Class::Keyword;
        for trial in trials.iter_mut().filter(|it| is_guess(it) && it.edit.delete > 0) {
            trial.cost +=
                if moved.contains(&trial.edit.at) && is_keyword(trial.edit.at) { MOVE } else { 0 };
        }
        let trials = self.furthest(trials, error, error + if is_thorough { FAR } else { NEAR });
        let Some(best) = trials.iter().min_by_key(|it| (self.is_drastic(it, error), it.cost))
        else {
            return self.resynchronise(&completions, error).unwrap_or_else(|| self.give_up(stuck));
        };
        let rivals = || trials.iter().map(|it| &it.edit).filter(|_| is_guess(best));
        Edit {
            doubted: rivals()
                .filter(|it| self.casts_doubt(it, &best.edit))
                .map(|it| it.at)
                .collect(),
            may_lack_name: rivals().any(|it| self.inserts_a_name(it)),
            ..best.edit.clone()
        }
    }

    /// Notes a construct that an edit has begun, so that its sequels are looked for from now on.
    pub fn note(&mut self, edit: &Edit) {
        let is_new = |new: &&Mistake| !self.begun.iter().any(|it| std::ptr::eq(*it, *new));
        self.begun.extend(edit.begins().filter(is_new));
    }

    /// Drops the rest of the text and closes everything that is open.
    pub fn give_up(&self, stuck: Stuck) -> Edit {
        Edit::new(stuck.at, self.tokens.len() - 1 - stuck.at, stuck.now().completion().collect())
    }

    /// The trials that help and that go furthest, apart from those that can make no difference.
    fn furthest(&self, mut trials: Vec<Trial<'a>>, error: usize, horizon: usize) -> Vec<Trial<'a>> {
        let horizon = horizon.min(self.tokens.len());
        let (mut followed, mut unbeatable) = (Vec::<Trial>::new(), None::<usize>);
        let mut is_explained = false;
        trials.sort_by_key(|trial| trial.cost);
        for mut trial in trials {
            if let Some(best) = unbeatable.map(|index| &followed[index])
                && best.cost <= trial.cost
                && !(is_guess(best)
                    && (self.casts_doubt(&trial.edit, &best.edit)
                        || self.inserts_a_name(&trial.edit)))
            {
                continue;
            }
            // One wrong token may look like a known mistake, but several are just a worse guess.
            if is_explained && trial.edit.mistake.is_none() && !trial.edit.is_single() {
                continue;
            }
            self.follow_past_slips(&mut trial, error);
            if self.has_helped(&trial, error) {
                is_explained |= trial.edit.mistake.is_some();
                self.follow(&mut trial, horizon);
                let is_cheaper = unbeatable.is_none_or(|index| trial.cost < followed[index].cost);
                if is_cheaper && trial.reach >= horizon && !self.is_drastic(&trial, error) {
                    unbeatable = Some(followed.len());
                }
                followed.push(trial);
            }
        }
        let furthest = followed.iter().map(|it| it.reach.min(horizon)).max().unwrap_or_default();
        followed.retain(|it| {
            it.reach >= furthest || furthest < horizon && self.is_level(it, error, furthest)
        });
        followed
    }

    /// Trials that stop close together were stopped by one later mistake. What is no guess has
    /// more credit: a guess that goes a little further may just have swallowed that mistake.
    fn is_level(&self, trial: &Trial, error: usize, furthest: usize) -> bool {
        let margin = if trial.edit.is_known() { NEAR } else { ENOUGH };
        furthest < trial.reach + margin && !self.tokens.same_line(error, trial.reach)
    }

    /// People seldom write a keyword that they do not mean, or end a line with a separator by
    /// chance. Removing one is a last resort if a later error hides how the edit turns out, and
    /// for a keyword also if it stands before the error.
    fn is_drastic(&self, trial: &Trial, error: usize) -> bool {
        let is_cut_short = trial.reach < self.tokens.len();
        let is_meant = |at: usize| match self.tokens[at].terminal {
            terminal if Some(terminal) == self.separator => {
                is_cut_short && !self.tokens.same_line(at, at + 1)
            }
            terminal => {
                self.network.class(terminal) == Class::Keyword
                    && (is_cut_short || trial.edit.at < error)
            }
        };
        trial.edit.mistake.is_none() && trial.edit.deleted().any(is_meant)
    }

    /// In `i ; 7` the `;` may be the mistake, and then `i` is no call.
    fn casts_doubt(&self, rival: &Edit, best: &Edit) -> bool {
        rival.delete == 1 && rival.at <= best.at && self.tokens.same_line(rival.at, best.at)
    }

    fn inserts_a_name(&self, edit: &Edit) -> bool {
        edit.is_single() && edit.insert.iter().any(|&it| self.network.class(it) == Class::Name)
    }
}

/// Whether the edit is neither a known mistake nor a misspelling.
fn is_guess(trial: &Trial) -> bool {
    trial.edit.mistake.is_none() && trial.cost > KNOWN
}
