//! Follows a sequence of tokens through the network. Its state is cheap to copy and to go back to.

use std::rc::Rc;

use super::network::{Network, State, StateId, Terminal, Terminals};

/// The readings kept at once. A grammar needs more than one only until a later token decides.
const READINGS: usize = 4;

/// A rule that has been entered and not yet left.
struct Frame {
    next: StateId,
    below: Stack,
    /// The tokens that can come once the rule is left.
    follow: Terminals,
    depth: usize,
}

type Stack = Option<Rc<Frame>>;

/// The ways to read the tokens so far, most likely first.
#[derive(Clone)]
pub struct Progress<'a> {
    network: &'a Network,
    readings: Vec<(StateId, Stack)>,
}

impl<'a> Progress<'a> {
    pub fn new(network: &'a Network, start: StateId) -> Progress<'a> {
        Progress { network, readings: vec![(start, None)] }
    }

    /// The tokens that can come next.
    pub fn expected(&self) -> Terminals {
        let each = self.readings.iter().map(|(state, stack)| self.next_tokens(*state, stack));
        each.fold(Terminals::default(), Terminals::union)
    }

    fn next_tokens(&self, state: StateId, stack: &Stack) -> Terminals {
        let after = stack.as_ref().filter(|_| self.network.distance[state] == 0);
        self.network.first[state].union(after.map(|frame| frame.follow).unwrap_or_default())
    }

    /// Whether the tokens so far are a whole phrase.
    pub fn can_end(&self) -> bool {
        self.readings.iter().any(|(state, stack)| {
            let frames = std::iter::successors(stack.as_deref(), |frame| frame.below.as_deref());
            frames
                .map(|frame| frame.next)
                .chain([*state])
                .all(|state| self.network.distance[state] == 0)
        })
    }

    pub fn depth(&self) -> usize {
        self.readings[0].1.as_ref().map_or(0, |frame| frame.depth)
    }

    /// The progress after one more token, which may be any of `choices`.
    pub fn after(&self, choices: impl Into<Terminals>) -> Option<Progress<'a>> {
        let (choices, mut readings) = (choices.into(), Vec::new());
        for (state, stack) in &self.readings {
            self.explore(*state, stack, choices, &mut readings);
        }
        (!readings.is_empty()).then_some(Progress { network: self.network, readings })
    }

    fn explore(
        &self,
        state: StateId,
        stack: &Stack,
        choices: Terminals,
        found: &mut Vec<(StateId, Stack)>,
    ) {
        if found.len() == READINGS || choices.without(self.next_tokens(state, stack)) == choices {
            return;
        }
        match self.network.states[state] {
            State::Match(_, next) => {
                if !found.iter().any(|known| known.0 == next && same(&known.1, stack)) {
                    found.push((next, stack.clone()));
                }
            }
            State::Fork(first, second) => {
                self.explore(first, stack, choices, found);
                self.explore(second, stack, choices, found);
            }
            State::Call { start, next, nests } => {
                let depth = stack.as_ref().map_or(0, |frame| frame.depth) + usize::from(nests);
                let frame = Frame {
                    next,
                    below: stack.clone(),
                    follow: self.next_tokens(next, stack),
                    depth,
                };
                self.explore(start, &Some(Rc::new(frame)), choices, found);
            }
            State::Return => {
                if let Some(frame) = stack {
                    self.explore(frame.next, &frame.below, choices, found);
                }
            }
        }
    }

    /// The fewest tokens that would finish the text, the end included.
    pub fn completion(&self) -> impl Iterator<Item = Terminal> + use<'a> {
        let Network { states, distance, .. } = self.network;
        let (mut state, mut stack) = self.readings[0].clone();
        let mut entered = Vec::new();
        std::iter::from_fn(move || {
            loop {
                state = match states[state] {
                    State::Match(terminal, next) => {
                        state = next;
                        return Some(terminal);
                    }
                    State::Fork(a, b) if distance[a] <= distance[b] && distance[b] > 0 => a,
                    State::Fork(_, b) => b,
                    State::Call { start, next, .. } => {
                        entered.push(next);
                        start
                    }
                    State::Return => entered.pop().or_else(|| {
                        let frame = stack.take()?;
                        stack = frame.below.clone();
                        Some(frame.next)
                    })?,
                };
            }
        })
    }
}

fn same(a: &Stack, b: &Stack) -> bool {
    a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr)
}
