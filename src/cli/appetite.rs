//! Refuses a source that cannot fit in memory, where the system would kill the process.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::SIGABRT;

use super::failure::{Failure, Outcome};
use super::interrupt;
use crate::source::Source;
use crate::{limits, memory};

/// A smaller source gets no attention.
const LARGE_BYTES: usize = 1 << 20;
/// The process ends itself when less than this is left.
const RESERVE_BYTES: u64 = 48 << 20;
const PATROL: Duration = Duration::from_millis(10);

/// Refuses at once what is clearly too large, and watches over what may be.
pub fn check(source: &Source) -> Outcome {
    if source.text().len() < LARGE_BYTES {
        return Ok(());
    }
    let needed = tokens(source.text()) * limits::TOKEN_BYTES;
    if let Some(left) = memory::available().filter(|&left| left < needed) {
        let (name, needed, left) = (source.name(), needed >> 20, left >> 20);
        return Err(Failure::Usage(format!(
            "out of memory: {name} needs about {needed} MiB or more, and {left} MiB are left"
        )));
    }
    static WATCHER: Once = Once::new();
    WATCHER.call_once(watch);
    Ok(())
}

/// Roughly, in any language: the runs of letters and digits, and the runs of signs.
fn tokens(text: &str) -> u64 {
    let runs = text.as_bytes().chunk_by(|a, b| class(*a) == class(*b));
    runs.filter(|run| !run[0].is_ascii_whitespace()).count() as u64
}

fn class(byte: u8) -> (bool, bool) {
    (byte.is_ascii_whitespace(), byte.is_ascii_punctuation())
}

fn watch() {
    // When the system refuses a request, Rust says so and aborts. That is no crash of ours.
    let _ = signal_hook::flag::register_conditional_shutdown(
        SIGABRT,
        2,
        Arc::new(AtomicBool::new(true)),
    );
    let _ = thread::Builder::new().spawn(|| {
        while let Some(left) = memory::available() {
            if left < RESERVE_BYTES {
                eprintln!("error: out of memory: the program is too large for this computer");
                interrupt::tidy_up();
                process::exit(2);
            }
            thread::sleep(PATROL);
        }
    });
}
