//! Finds the mistakes that a language's messages know of among the tokens.

use std::ops::Range;

use super::edit::Edit;
use super::tokens::Tokens;
use crate::source::Span;
use crate::syntax::grammar::{END, Network, Progress, Terminal};
use crate::syntax::messages::{Form, Mistake, Shape};

/// The most tokens that one part of a pattern matches.
const LONGEST_PART: usize = 200;

/// A known mistake, where it was found.
#[derive(Clone)]
pub struct Match {
    pub mistake: &'static Mistake,
    /// Whether this is a later part of a construct that has had its message.
    pub is_sequel: bool,
    pub is_moved: bool,
    pub notes: Notes,
}

/// What matching notes down for the message.
#[derive(Clone, Default)]
pub struct Notes {
    /// The tokens that each rule has matched.
    pub rules: Vec<(&'static str, Range<usize>)>,
    pub comment: Option<Span>,
}

pub struct Mistakes<'a> {
    pub network: &'a Network<'a>,
    pub tokens: &'a Tokens<'a>,
    pub known: &'static [Mistake],
}

impl Mistakes<'_> {
    /// The edits for the mistakes that begin within `back` tokens of the error and reach to it.
    pub fn at(&self, error: usize, back: usize) -> impl Iterator<Item = Edit> {
        self.known.iter().flat_map(move |mistake| {
            let starts = error.saturating_sub(back)..=error;
            let found = starts.filter_map(|start| self.edit(mistake, &mistake.form, start));
            // A declaration is in the wrong place only if the error is in it.
            let least = error + usize::from(mistake.form.is_moved);
            found.filter(move |(_, end)| *end >= least).map(|(edit, _)| edit)
        })
    }

    /// The edits for the later parts of a construct. Their error may show much later than they do.
    pub fn sequels(
        &self,
        mistake: &'static Mistake,
        error: usize,
        back: usize,
    ) -> impl Iterator<Item = Edit> {
        (error.saturating_sub(back)..=error).rev().flat_map(move |start| {
            mistake.sequels.iter().filter_map(move |form| Some(self.edit(mistake, form, start)?.0))
        })
    }

    /// The edit for a form that matches from `start` on, and the end of the match.
    fn edit(&self, mistake: &'static Mistake, form: &Form, start: usize) -> Option<(Edit, usize)> {
        let mut notes = Notes::default();
        let Form { before, marked, after, .. } = form;
        let at = self.end(before, start, [marked, after].into_iter().find(is_solid), &mut notes)?;
        let stop = self.end(marked, at, Some(after).filter(is_solid), &mut notes)?;
        let end = self.end(after, stop, None, &mut notes)?;
        let insert =
            form.reading.iter().map(|shape| self.shortest(shape)).collect::<Option<Vec<_>>>()?;
        let is_sequel = !std::ptr::eq(form, &mistake.form);
        let mistake = Some(Match { mistake, is_sequel, is_moved: form.is_moved, notes });
        (stop < self.tokens.len())
            .then(|| (Edit { mistake, ..Edit::new(at, stop - at, insert.concat()) }, end))
    }

    /// The fewest tokens that are a text or a rule.
    fn shortest(&self, shape: &Shape) -> Option<Vec<Terminal>> {
        match shape {
            Shape::Rule(rule) if self.network.start_of(rule).is_some() => {
                let progress = Progress::new(self.network, self.network.start_of(rule)?);
                Some(progress.completion().collect())
            }
            _ => {
                Some(vec![self.network.terminals().find(|&it| is_token(self.network, shape, it))?])
            }
        }
    }

    /// Where a match that begins at `at` ends. `next` is the part of the pattern that follows.
    fn end(
        &self,
        shape: &Shape,
        at: usize,
        next: Option<&Shape>,
        notes: &mut Notes,
    ) -> Option<usize> {
        if at >= self.tokens.len() {
            return (!is_solid(&shape)).then_some(at);
        }
        match *shape {
            Shape::Text(text) => self.text(text, at),
            Shape::Rule(rule) => {
                self.rule(rule, at).inspect(|&end| notes.rules.push((rule, at..end)))
            }
            Shape::Comment(text) => {
                self.comment(text, at).map(|span| notes.comment = Some(span)).map(|_| at)
            }
            Shape::Anything => self.anything(at, next),
            Shape::Sequence(parts) => (0..parts.len()).try_fold(at, |at, index| {
                self.end(&parts[index], at, parts.get(index + 1).or(next), notes)
            }),
            Shape::Choice(parts) => parts.iter().find_map(|part| self.end(part, at, next, notes)),
            Shape::Repeat(inner, least) => {
                let again = |&at: &usize| self.end(inner, at, next, notes).filter(|&end| end > at);
                let ends = std::iter::successors(Some(at), again).take(LONGEST_PART);
                ends.skip(least).last()
            }
            Shape::Not(inner) => {
                self.end(inner, at, None, &mut Notes::default()).is_none().then_some(at)
            }
        }
    }

    /// A text may be several tokens that touch, as `<=` is in a language with only `<`.
    fn text(&self, mut wanted: &str, mut at: usize) -> Option<usize> {
        loop {
            let text = self.tokens.text(at);
            let (head, rest) = wanted.split_at_checked(text.len())?;
            if text.is_empty() || !head.eq_ignore_ascii_case(text) {
                return None;
            } else if rest.is_empty() {
                return Some(at + 1);
            } else if self.tokens[at].span.end < self.tokens[at + 1].span.start {
                return None;
            }
            (wanted, at) = (rest, at + 1);
        }
    }

    /// The end of the longest phrase, or of the token.
    fn rule(&self, rule: &str, at: usize) -> Option<usize> {
        let (network, tokens) = (self.network, self.tokens);
        let Some(start) = network.start_of(rule) else {
            let is_it = match network.terminal_of(rule) {
                Some(terminal) => tokens.kinds_in_any_case(at).contains(terminal),
                None => network.patterns.matches(&network.patterns.named(rule)?, tokens.text(at)),
            };
            return is_it.then_some(at + 1);
        };
        let mut progress = Progress::new(network, start);
        let mut end = progress.can_end().then_some(at);
        for at in (at..tokens.len() - 1).take(LONGEST_PART) {
            let Some(next) = progress.after(tokens.kinds(at)) else { break };
            (end, progress) = (next.can_end().then_some(at + 1).or(end), next);
        }
        end
    }

    /// The first line of the gap before a token, if the gap holds the text.
    fn comment(&self, text: &str, at: usize) -> Option<Span> {
        let span = self.tokens.gap_before(at);
        let gap = Some(self.tokens.source.slice(span)).filter(|gap| gap.contains(text))?;
        let start = span.range().end - gap.trim_start().len();
        Some(Span::new(start, start + gap.trim_start().lines().next()?.trim_end().len()))
    }

    /// Passes tokens up to `next`, or else to the end of the line or of the enclosing brackets.
    fn anything(&self, start: usize, next: Option<&Shape>) -> Option<usize> {
        let is_next = |at| {
            let mut notes = Notes::default();
            let end = next.and_then(|next| self.end(next, at, None, &mut notes));
            end.is_some_and(|end| end > at || notes.comment.is_some())
        };
        let is_beyond = |at: usize| {
            self.tokens[at].terminal == END || !self.tokens.same_line(start.saturating_sub(1), at)
        };
        let mut depth = 0_usize;
        for at in (start..self.tokens.len()).take(LONGEST_PART) {
            match self.tokens.text(at) {
                _ if is_beyond(at) || depth == 0 && is_next(at) => return Some(at),
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" if depth == 0 => return Some(at),
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
        }
        None
    }
}

/// Whether a shape is more than the empty sequence that stands for an absent part.
fn is_solid(shape: &&Shape) -> bool {
    !matches!(shape, Shape::Sequence([]))
}

/// Whether a text or a rule is this kind of token.
pub fn is_token(network: &Network, shape: &Shape, terminal: Terminal) -> bool {
    match *shape {
        Shape::Text(text) => {
            network.spelling(terminal).is_some_and(|it| it.eq_ignore_ascii_case(text))
        }
        Shape::Rule(rule) => network.terminal_of(rule) == Some(terminal),
        _ => false,
    }
}
