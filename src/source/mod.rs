//! Source text, places in it, and messages about those places.

mod diagnostic;
mod render;
mod span;
mod text;
pub mod words;

pub use diagnostic::{Advice, Diagnostic, Severity};
pub use span::{Position, Span};
pub use text::Source;
