//! Tells on standard error that a build is going on.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use crate::cli::report::{ErrorFormat, Reporter};
use crate::source::words;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// Another process is building.
    Waiting,
    Started,
    Downloading,
    /// One more of the crates that all languages share is ready.
    Compiled,
}

/// On a terminal, one line that changes and in the end goes away. Elsewhere, a few notes.
pub struct Progress<'a> {
    folder: &'a Path,
    reporter: &'a Reporter,
    crates: usize,
    /// The characters on the terminal's line.
    width: usize,
}

impl<'a> Progress<'a> {
    pub fn new(folder: &'a Path, reporter: &'a Reporter) -> Progress<'a> {
        Progress { folder, reporter, crates: 0, width: 0 }
    }

    pub fn show(&mut self, step: Step) {
        self.crates += usize::from(step == Step::Compiled);
        let text = match step {
            Step::Waiting => "waiting for another build".to_owned(),
            Step::Started => format!("building {}", self.folder.display()),
            Step::Downloading => "downloading the crates that languages need".to_owned(),
            Step::Compiled => "the first build takes about a minute".to_owned(),
        };
        if io::stderr().is_terminal() && self.reporter.format == ErrorFormat::Human {
            let count = format!(": {} compiled", words::count(self.crates, "crate"));
            self.replace_line(&(text + if step == Step::Compiled { &count } else { "" }));
        } else if step != Step::Compiled || self.crates == 1 {
            self.reporter.line(None, "note", &text);
        }
    }

    fn replace_line(&mut self, text: &str) {
        let text = words::shorten(text, 78);
        let _ = write!(io::stderr(), "\r{:1$}\r{text}", "", self.width);
        self.width = text.chars().count();
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if self.width > 0 {
            self.replace_line("");
        }
    }
}
