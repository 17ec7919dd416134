//! Compiles a MiniLAX program one phase at a time, for `cargo bench`.

use std::io;
use std::time::{Duration, Instant};

use super::built_in::minilax::{_front, _parse};
use crate::eval::Attributed;
use crate::lang::Unit;
use crate::source::Source;

/// The phases. Attributes are evaluated in `check` and `emit`, as those ask for them.
pub const NAMES: [&str; 5] = ["parse", "lower", "check", "emit", "list"];

/// How long each phase takes on a correct program.
pub fn times(source: &Source) -> [Duration; 5] {
    let (parsed, parsing) = timed(|| _parse(source));
    let (ev, lowering) = timed(|| _front(parsed, false).unit.expect("a correct program"));
    let (_, checking) = timed(|| ev.check());
    let (listing, emitting) = timed(|| ev.listing().expect("no cycle"));
    let (_, writing) = timed(|| listing.write(&mut io::sink()));
    [parsing, lowering, checking, emitting, writing]
}

/// How many attribute instances and checks it takes to compile a correct program.
pub fn instances(source: &Source) -> usize {
    let ev = _front(_parse(source), true).unit.expect("a correct program");
    assert!(ev.check().is_empty() && ev.listing().is_ok(), "the program has errors");
    ev.trace().map_or(0, |trace| trace.steps.len())
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
