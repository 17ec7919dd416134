//! The errors found in a grammar, each with the file it is in.

use std::collections::BTreeSet;

use super::model::Grammar;
use super::syntax::Loc;
use crate::source::{Diagnostic, Severity, Source};

#[derive(Debug, Default)]
pub struct Errors {
    pub files: Vec<Source>,
    pub found: Vec<(usize, Diagnostic)>,
}

impl Errors {
    pub fn add(&mut self, loc: Loc, error: Diagnostic) {
        self.found.push((loc.file, error));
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
        tidy(&mut self.found);
        if self.found.is_empty() { Ok(self) } else { Err(self) }
    }

    pub fn render(&self) -> String {
        self.found.iter().map(|(file, error)| error.render(&self.files[*file]) + "\n\n").collect()
    }
}

/// Into the order of the text, and each once: a role's rule is checked for each production.
pub fn tidy(found: &mut Vec<(usize, Diagnostic)>) {
    let mut seen = BTreeSet::new();
    found.retain(|(file, it)| seen.insert((*file, it.span, it.message.clone())));
    found.sort_by_key(|(file, error)| (*file, error.span.start));
}

impl Grammar {
    /// Records what may not be meant. It stops nothing.
    pub fn warn(&mut self, loc: Loc, message: String, help: String) {
        self.warnings
            .push((loc.file, Diagnostic::new(Severity::Warning, loc.span, message).help(help)));
    }

    /// The warnings, with their files.
    pub fn messages(&self) -> Errors {
        Errors { files: self.files.clone(), found: self.warnings.clone() }
    }
}
