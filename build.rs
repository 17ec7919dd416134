//! Generates an evaluator for each language in `attrs/`, with the library's own generator.

#![allow(dead_code, unused_imports, reason = "the build needs only a part of these modules")]

#[path = "build/embed.rs"]
mod embed;
#[path = "src/limits.rs"]
mod limits;
#[path = "src/source/mod.rs"]
mod source;
#[path = "src/spec/mod.rs"]
mod spec;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=attrs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let entries = fs::read_dir("attrs")?.map(|entry| Ok(entry?.path()));
    let mut folders = entries.collect::<io::Result<Vec<PathBuf>>>()?;
    folders.retain(|folder| folder.is_dir());
    folders.sort();
    for folder in folders.iter().filter(|folder| !folder.ends_with("common")) {
        spec::generate(folder);
    }
    embed::write()?;
    embed(&folders)
}

/// Lists the `.ag` files with their texts, so that an installed binary can analyse its own rules.
fn embed(folders: &[PathBuf]) -> io::Result<()> {
    let mut list = String::from("&[\n");
    let mut files = vec![PathBuf::from("minilax.pest")];
    for folder in folders {
        files.extend(spec::load::files_at(folder)?);
    }
    for file in files {
        let source = spec::load::source(&file, &String::from_utf8_lossy(&fs::read(&file)?));
        list += &format!("    ({:?}, {:?}),\n", source.name(), source.text());
    }
    fs::write(
        Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("ag_files.rs"),
        list + "]\n",
    )
}
