//! Generates an evaluator for each built-in language, with the library's own generator.

#![allow(dead_code, unused_imports, reason = "the build needs only a part of these modules")]

#[path = "build/embed.rs"]
mod embed;
#[path = "src/encoding.rs"]
mod encoding;
#[path = "src/limits.rs"]
mod limits;
#[path = "src/source/mod.rs"]
mod source;
#[path = "src/spec/mod.rs"]
mod spec;

use std::{env, io};

/// The folders in `attrs/` that are built in. Any other is left alone.
const LANGUAGES: [&str; 3] = ["minilax", "pascal", "winzig"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=attrs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    for language in LANGUAGES {
        spec::generate(format!("attrs/{language}"));
    }
    if env::var_os("CARGO_FEATURE_GENTLE").is_some() {
        spec::generate("attrs/gentle");
    }
    embed::write()
}
