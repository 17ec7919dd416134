//! Random programs that are free of compile-time errors. They may fault, or never end.

mod nested;
mod winzig;

pub use nested::{minilax, pascal};
pub use winzig::winzig;

use crate::lang::{self, Listing, Unit};
use crate::source::Source;

pub type Generator = fn(u64) -> String;

pub const GENERATORS: [(&str, Generator); 3] =
    [("minilax", minilax), ("pascal", pascal), ("winzig", winzig)];

/// Compiles a program that must have no errors.
pub fn compile(language: &str, text: &str) -> (Box<dyn Unit>, Listing) {
    let source = Source::new("random", text);
    let front = (lang::named(language).unwrap().front)(&source, false);
    if let Some(error) = front.diagnostics().first() {
        panic!("{text}\n{}", error.render(&source));
    }
    let unit = front.unit.unwrap();
    let listing = unit.listing().unwrap();
    (unit, listing)
}
