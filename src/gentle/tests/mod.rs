//! Specifications in memory, from their text to what they print.

mod checks;
mod grammar;
mod library;
mod properties;
mod rules;
mod tokens;

use std::io;

use expect_test::Expect;

use super::{Options, Stop, Streams};
use crate::source::{Diagnostic, Source};

/// A main module `a.g`, with what it is run on.
struct Case<'a> {
    text: &'a str,
    files: &'a [(&'a str, &'a str)],
    input: &'a str,
    traced: bool,
    /// Whether messages show their labels and notes.
    in_full: bool,
    options: Options,
}

fn case(text: &str) -> Case<'_> {
    let options = Options { max_steps: None, max_store: crate::limits::GENTLE_STORE_CELLS };
    Case { text, files: &[], input: "", traced: false, in_full: false, options }
}

impl Case<'_> {
    /// The specification's messages, the trace, the output, and the message that has stopped it.
    fn transcript(&self) -> String {
        let show = |source: &Source, message: &Diagnostic| match self.in_full {
            true => message.render(source) + "\n",
            false => message.render_short(source) + "\n",
        };
        let mut open = |name: &str| {
            self.files.iter().find(|file| file.0 == name).map(|file| Source::new(name, file.1))
        };
        let (found, specification) =
            super::check(Source::new("a.g", self.text), &mut open, self.traced);
        let messages = found.iter().flat_map(|(file, all)| all.iter().map(|it| show(file, it)));
        let messages: String = messages.collect();
        let Some(mut specification) = specification else { return messages };

        let (mut out, mut trace) = (Vec::new(), Vec::new());
        let create = |name: &str| Err(io::Error::other(format!("cannot write {name}")));
        let streams = Streams { out: &mut out, trace: &mut trace, create: &create };
        let stop = match specification.run(&Source::new("input", self.input), self.options, streams)
        {
            Ok(()) => String::new(),
            Err(Stop::Error(it) | Stop::Fault(it) | Stop::CannotOpen(it)) => show(&it.0, &it.1),
            Err(Stop::CannotWrite(error)) => panic!("{error}"),
        };
        messages + &String::from_utf8_lossy(&[trace, out].concat()) + &stop
    }

    fn gives(&self, expected: Expect) {
        expected.assert_eq(&self.transcript());
    }

    /// For short output: its lines, with a space between them.
    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!(self.transcript().lines().collect::<Vec<_>>().join(" "), expected);
    }
}
