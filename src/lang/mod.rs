//! The built-in languages. A new one needs its own files and a row in [`LANGUAGES`].

mod common;
#[cfg(feature = "cli")]
mod minilax;
#[cfg(feature = "cli")]
mod pascal;
#[cfg(all(test, feature = "cli"))]
pub mod random;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod winzig;

pub use common::{Compiled, Front, Listing, Unit};
#[cfg(feature = "cli")]
pub use minilax::phases;

use std::io::{self, Write};

use crate::source::Source;

pub struct Language {
    /// The value of `--lang`, and the folder in `attrs/`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whether a text begins as this language's programs do.
    pub recognises: fn(&str) -> bool,
    /// Parses and lowers a program. The flag asks for a traced evaluator.
    pub front: fn(&Source, bool) -> Front,
    pub write_cst: fn(&Source, &mut dyn Write) -> io::Result<()>,
}

/// In the order in which headings are tried.
#[cfg(feature = "cli")]
pub const LANGUAGES: [&Language; 3] = [&minilax::LANGUAGE, &pascal::LANGUAGE, &winzig::LANGUAGE];

/// The path and text of every file in `attrs/`.
#[cfg(feature = "cli")]
pub const AG_FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/ag_files.rs"));

#[cfg(feature = "cli")]
pub fn named(name: &str) -> Option<&'static Language> {
    LANGUAGES.into_iter().find(|language| language.name == name)
}
