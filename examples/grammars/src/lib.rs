//! Five classic attribute grammars. Each has its rules in `attrs/`, and here a module that builds
//! its tree and asks for the result.
//!
//! ```text
//! cargo run -p worked-examples --example binary -- 1101.01 --trace
//! ```

pub mod binary;
pub mod calculator;
pub mod derivation;
mod driver;
mod parser;
pub mod repmin;
pub mod selection;
mod term;

pub use driver::{Example, Mode, main};
