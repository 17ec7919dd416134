//! The errors found in a grammar, each with the file it is in.

use super::syntax::Loc;
use crate::source::{Diagnostic, Source};

#[derive(Debug, Default)]
pub struct Errors {
    pub files: Vec<Source>,
    pub found: Vec<(usize, Diagnostic)>,
}

impl Errors {
    /// Records an error, unless it is known: a default rule is checked once for each production.
    pub fn add(&mut self, loc: Loc, error: Diagnostic) {
        let same = |(file, other): &(usize, Diagnostic)| {
            (*file, other.span, &other.message) == (loc.file, error.span, &error.message)
        };
        if !self.found.iter().any(same) {
            self.found.push((loc.file, error));
        }
    }

    /// Records an error with optional help.
    pub fn report(&mut self, loc: Loc, message: String, help: Option<String>) {
        self.add(loc, Diagnostic::error(loc.span, message).help(help));
    }

    /// Records an error that points to a second place, which may be in another file.
    pub fn clash(&mut self, loc: Loc, message: String, other: Loc, remark: &str) {
        let error = Diagnostic::error(loc.span, message);
        let error = match other.file == loc.file {
            true => error.label(other.span, remark),
            false => error.note(format!("{remark}: {}", self.files[other.file].place(other.span))),
        };
        self.add(loc, error);
    }

    /// Ends a pass: later passes rely on the earlier ones having found nothing.
    pub fn stop_if_any(mut self) -> Result<Errors, Errors> {
        self.found.sort_by_key(|(file, error)| (*file, error.span.start));
        if self.found.is_empty() { Ok(self) } else { Err(self) }
    }

    pub fn render(&self) -> String {
        self.found.iter().map(|(file, error)| error.render(&self.files[*file]) + "\n\n").collect()
    }
}
