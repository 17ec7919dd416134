//! Follows a sequence of tokens through the network. Its state is cheap to copy and to go back to.
//!
//! All readings go on side by side. Those that enter one rule at one token share a frame, as in
//! Earley's and Tomita's methods, so alternatives that begin alike do not multiply.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::network::{Network, State, StateId};
use super::{END, Terminal, Terminals};

/// The readings kept at once. Only a deep ambiguity gives more, and pest takes the first.
const READINGS: usize = 32;

/// A state, and the rule that it is in; `None` for the outermost.
type Reading = (StateId, Option<Rc<Frame>>);

/// A rule that has been entered and not yet left.
struct Frame {
    /// Where to go on once it is left.
    callers: RefCell<Vec<Reading>>,
    /// The tokens that can come then, and the fewest that finish the text. Known once no more
    /// callers can join.
    outlook: Cell<Option<(Terminals, u32)>>,
    depth: usize,
    /// The last step in which it was left.
    left: Cell<u64>,
}

impl Drop for Frame {
    /// A loop, because a chain of frames can be too long for recursion.
    fn drop(&mut self) {
        let callers = self.callers.get_mut();
        while let Some((_, frame)) = callers.pop() {
            if let Some(frame) = frame.filter(|it| Rc::strong_count(it) == 1) {
                callers.append(&mut frame.callers.borrow_mut());
            }
        }
    }
}

/// The ways to read the tokens so far, most likely first.
#[derive(Clone)]
pub struct Progress<'a> {
    network: &'a Network<'a>,
    readings: Vec<Reading>,
}

impl<'a> Progress<'a> {
    pub fn new(network: &'a Network<'a>, start: StateId) -> Progress<'a> {
        Progress { network, readings: vec![(start, None)] }
    }

    /// The tokens that can come next.
    pub fn expected(&self) -> Terminals {
        self.outlook(&self.readings).0
    }

    /// Whether the tokens so far are a whole phrase.
    pub fn can_end(&self) -> bool {
        self.outlook(&self.readings).1 == 0
    }

    pub fn depth(&self) -> usize {
        self.readings[0].1.as_ref().map_or(0, |frame| frame.depth)
    }

    /// The progress after one more token, which may be any of `choices`.
    pub fn after(&self, choices: impl Into<Terminals>) -> Option<Progress<'a>> {
        let choices = choices.into();
        let mut next = self.step(choices)?;
        // Several rules may ask for the end, as in `(NEWLINE | EOI)`.
        for _ in (0..READINGS).take_while(|_| choices.contains(END)) {
            match next.can_end() {
                true => return Some(next),
                false => next = next.step(choices)?,
            }
        }
        (!choices.contains(END)).then_some(next)
    }

    pub fn after_all(&self, terminals: &[Terminal]) -> Option<Progress<'a>> {
        terminals.iter().try_fold(self.clone(), |progress, &next| progress.after(next))
    }

    fn step(&self, choices: Terminals) -> Option<Progress<'a>> {
        let network = self.network;
        let step = network.steps.replace(network.steps.get() + 1) + 1;
        let mut work: Vec<Reading> = self.readings.iter().rev().cloned().collect();
        let (mut readings, mut entered) = (Vec::new(), Vec::<(StateId, Rc<Frame>)>::new());
        while let Some((state, frame)) = work.pop() {
            // A rule entered in this step has no outlook, and so is not left again at once.
            let follow = frame.as_ref().and_then(|it| it.outlook.get()).unwrap_or_default().0;
            if !network.next_tokens(state, follow).meets(choices) {
                continue;
            }
            match network.states[state] {
                State::Match(_, next) => add(&mut readings, (next, frame)),
                State::Fork(a, b) => work.extend([(b, frame.clone()), (a, frame)]),
                State::Unless(predicate, _) if network.predicates[predicate].1.meets(choices) => {}
                State::Unless(_, next) => work.push((next, frame)),
                State::Call { start, next, nests } => {
                    work.extend((network.distance[start] == 0).then(|| (next, frame.clone())));
                    if let Some((_, known)) = entered.iter().find(|it| it.0 == start) {
                        add(&mut known.callers.borrow_mut(), (next, frame));
                    } else if network.first[start].meets(choices) {
                        entered.push((start, Frame::new((next, frame), nests)));
                        work.push((start, entered.last().map(|it| it.1.clone())));
                    }
                }
                State::Return => {
                    if let Some(frame) = frame.filter(|it| it.left.replace(step) != step) {
                        work.extend(frame.callers.borrow().iter().rev().cloned());
                    }
                }
            }
        }
        // This settles the outlook of the new frames.
        self.outlook(&readings);
        (!readings.is_empty()).then_some(Progress { network, readings })
    }

    /// The tokens that can come next in any of the readings, and the fewest that finish one.
    fn outlook(&self, readings: &[Reading]) -> (Terminals, u32) {
        let (mut tokens, mut fewest) = (Terminals::default(), u32::MAX);
        for (state, frame) in readings {
            let (follow, distance) = frame.as_ref().map(|it| self.settled(it)).unwrap_or_default();
            tokens = tokens.union(self.network.next_tokens(*state, follow));
            fewest = fewest.min(distance.saturating_add(self.network.distance[*state]));
        }
        (tokens, fewest)
    }

    fn settled(&self, frame: &Frame) -> (Terminals, u32) {
        frame.outlook.get().unwrap_or_else(|| {
            // A rule that is its own caller, by left recursion, finds this and goes no further.
            frame.outlook.set(Some((Terminals::default(), u32::MAX)));
            let outlook = self.outlook(&frame.callers.borrow());
            frame.outlook.set(Some(outlook));
            outlook
        })
    }

    /// The reading that is closest to the end.
    fn nearest(&self, readings: &[Reading]) -> Option<Reading> {
        readings.iter().min_by_key(|&it| self.outlook(std::slice::from_ref(it)).1).cloned()
    }

    /// The fewest tokens that would finish the text, or the phrase.
    pub fn completion(&self) -> impl Iterator<Item = Terminal> {
        let Network { states, distance, .. } = self.network;
        let (mut state, mut frame) = self.nearest(&self.readings).unwrap_or_default();
        let mut entered = Vec::new();
        let all = std::iter::from_fn(move || {
            loop {
                state = match states[state] {
                    State::Match(terminal, next) => {
                        state = next;
                        return Some(terminal);
                    }
                    State::Fork(a, b) => {
                        if distance[a] <= distance[b] {
                            a
                        } else {
                            b
                        }
                    }
                    State::Unless(_, next) => next,
                    State::Call { start, next, .. } if distance[start] == 0 => next,
                    State::Call { .. } if entered.len() > states.len() => return None,
                    State::Call { start, next, .. } => {
                        entered.push(next);
                        start
                    }
                    State::Return => entered.pop().or_else(|| {
                        let (next, below) = self.nearest(&frame.take()?.callers.borrow())?;
                        frame = below;
                        Some(next)
                    })?,
                };
            }
        });
        all.filter(|&terminal| terminal != END)
    }
}

impl Frame {
    fn new(caller: Reading, nests: bool) -> Rc<Frame> {
        let depth = caller.1.as_ref().map_or(0, |frame| frame.depth) + usize::from(nests);
        let (outlook, left) = Default::default();
        Rc::new(Frame { callers: RefCell::new(vec![caller]), outlook, depth, left })
    }
}

fn add(readings: &mut Vec<Reading>, new: Reading) {
    let identity = |(state, frame): &Reading| (*state, frame.as_ref().map(Rc::as_ptr));
    if readings.len() < READINGS && !readings.iter().any(|it| identity(it) == identity(&new)) {
        readings.push(new);
    }
}
