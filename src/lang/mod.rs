//! A language as the commands see it, and what its generated code needs.

#[cfg(feature = "cli")]
mod built_in;
mod compiled;
mod front;
mod gap;
#[cfg(all(test, feature = "cli"))]
mod lint_tests;
#[cfg(feature = "cli")]
pub mod phases;
mod precedence;
#[cfg(all(test, feature = "cli"))]
pub mod random;
pub mod runtime;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod tokens;
mod unit;

#[cfg(feature = "cli")]
pub use built_in::{LANGUAGES, named};
pub use compiled::Compiled;
pub use front::Front;
pub use unit::Unit;

pub use crate::code::listing::Listing;

use std::io::{self, Write};

use crate::source::{Source, Span};
use crate::syntax::Category;

pub struct Language {
    /// In lower case. For a built-in language, the value of `--lang` and the folder in `attrs/`.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub product: Product,
    /// Whether a text begins as this language's programs do.
    pub recognises: fn(&str) -> bool,
    /// Splits any text into tokens, for an editor.
    pub tokens: fn(&Source) -> Vec<(Span, Category)>,
    /// Parses and lowers a program. The flag asks for a traced evaluator.
    pub front: fn(&Source, bool) -> Front,
    pub write_cst: fn(&Source, &mut dyn Write) -> io::Result<()>,
}

/// What a language makes of a correct program.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    /// See `Unit::listing`.
    Code,
    /// See `Unit::result`.
    Result,
    /// It only checks.
    Nothing,
}
