//! The generator: reads `.ag` files, checks them, analyses them and writes Rust.
//!
//! `build.rs` includes this module too, so the build and the `spec` command agree.

pub mod analysis;
mod attributes;
mod collections;
mod constants;
mod copy;
mod damage;
mod digraph;
mod draft;
mod equations;
mod errors;
mod fields;
mod fragment;
mod generate;
pub mod language;
pub mod load;
mod locals;
mod marks;
mod mend;
pub mod model;
mod outcomes;
mod read;
pub mod recovery;
mod remote;
mod resolve;
mod rings;
mod roots;
pub mod rust;
pub mod syntax;
mod syntax_error;
mod terms;
#[cfg(test)]
mod tests;
pub mod tokens;
mod topics;
mod tree;
pub mod unread;

pub use draft::{Draft, read_grammar};
pub use errors::Errors;
pub use generate::generate;
pub use read::doc_comment;
pub use syntax::Loc;
