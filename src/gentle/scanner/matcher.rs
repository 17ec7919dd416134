//! Matches many regular expressions at once, with an automaton that is built as it is needed.

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};

use crate::limits;

pub struct Matcher {
    automaton: DFA,
    cache: Cache,
}

impl Matcher {
    /// Fails with the reason.
    pub fn new(patterns: &[&str]) -> Result<Matcher, String> {
        let size = thompson::Config::new().nfa_size_limit(Some(limits::GENTLE_SCANNER_BYTES));
        let config = DFA::config().match_kind(MatchKind::All).skip_cache_capacity_check(true);
        let built = DFA::builder().configure(config).thompson(size).build_many(patterns);
        let automaton = built.map_err(|error| reason(&error))?;
        Ok(Matcher { cache: automaton.create_cache(), automaton })
    }

    /// Calls `found` with the end of each match that begins at `start`, from short to long, and the
    /// first pattern that has it. The automaton is set up never to give up, so it has no errors.
    pub fn each(
        &mut self,
        text: &str,
        start: usize,
        mut found: impl FnMut(usize, usize),
    ) -> Option<()> {
        let Matcher { automaton, cache } = self;
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let mut state = automaton.start_state_forward(cache, &input).ok()?;
        // A match shows one byte late.
        for end in start..=text.len() {
            state = match text.as_bytes().get(end) {
                Some(&byte) => automaton.next_state(cache, state, byte).ok()?,
                None => automaton.next_eoi_state(cache, state).ok()?,
            };
            if state.is_match() {
                let patterns = 0..automaton.match_len(cache, state);
                found(
                    end,
                    patterns.map(|it| automaton.match_pattern(cache, state, it)).min()?.as_usize(),
                );
            } else if state.is_dead() {
                break;
            }
        }
        Some(())
    }

    /// The end of the longest match that begins at `start`, and the first pattern that has it.
    pub fn longest(&mut self, text: &str, start: usize) -> Option<(usize, usize)> {
        let mut last = None;
        self.each(text, start, |end, pattern| last = Some((end, pattern)));
        last
    }
}

/// The innermost cause, without the rewritten pattern that it quotes.
fn reason(error: &dyn std::error::Error) -> String {
    match error.source() {
        Some(cause) => reason(cause),
        None => error.to_string().rsplit("error: ").next().unwrap_or_default().to_owned(),
    }
}
