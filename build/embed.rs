//! Lists the files that the binary carries, so that it needs no checkout. `src/embedded.rs` has them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

/// What the library is compiled from when a language folder is built.
const LIBRARY: [&str; 3] = ["src", "attrs/common", "web/page"];

/// What `spec`, `new` and `test` read, besides the `.pest` files.
const LANGUAGES: [&str; 2] = ["attrs", "examples/tiny"];

/// The tables of `Cargo.toml` that the library needs. A packaged crate has one for each dependency.
const TABLES: [&str; 3] = ["[features]", "[dependencies", "[target."];

pub fn write() -> io::Result<()> {
    let mut grammars = names_in(".")?;
    grammars.retain(|name| name.ends_with(".pest"));
    let library = files(LIBRARY)?;
    let languages = files(LANGUAGES.into_iter().chain(grammars.iter().map(String::as_str)))?;
    let manifest = manifest(&fs::read_to_string("Cargo.toml")?);
    // As a member of another workspace, the crate may have no lock file of its own.
    let lock = fs::read_to_string("Cargo.lock").unwrap_or_default();
    let mut digest = DefaultHasher::new();
    (&manifest, &lock).hash(&mut digest);
    for path in &library {
        (path, fs::read(path)?).hash(&mut digest);
    }
    let text = [
        format!("pub static LIBRARY: Files = {};", table(&library)),
        format!("pub static LANGUAGES: Files = {};", table(&languages)),
        format!("pub const MANIFEST: &str = {manifest:?};"),
        format!("pub const LOCK: &str = {lock:?};"),
        format!("pub const DIGEST: u64 = {};", digest.finish()),
    ];
    for manifest in ["Cargo.toml", "Cargo.lock"].into_iter().filter(|it| Path::new(it).exists()) {
        println!("cargo::rerun-if-changed={manifest}");
    }
    let folder = env::var_os("OUT_DIR").unwrap_or_default();
    fs::write(Path::new(&folder).join("embedded.rs"), text.join("\n"))
}

/// The library alone: no binary, tests, workspace or build script.
fn manifest(whole: &str) -> String {
    let (name, version) = (env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"));
    let mut text =
        format!("[package]\nname = {name:?}\nversion = {version:?}\nedition = \"2024\"\n");
    let mut wanted = false;
    for line in whole.lines() {
        if line.starts_with('[') {
            wanted = TABLES.iter().any(|table| line.starts_with(table));
        }
        if wanted {
            text.extend([line, "\n"]);
        }
    }
    text
}

fn table(paths: &[String]) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    let row = |path| format!("    ({path:?}, include_bytes!({:?})),\n", format!("{root}/{path}"));
    format!("&[\n{}]", paths.iter().map(row).collect::<String>())
}

/// The files at or below these paths, with `/` between the parts on every system.
fn files<'a>(roots: impl IntoIterator<Item = &'a str>) -> io::Result<Vec<String>> {
    let mut open: Vec<_> = roots.into_iter().map(String::from).collect();
    open.retain(|root| Path::new(root).exists());
    open.iter().for_each(|root| println!("cargo::rerun-if-changed={root}"));
    let mut found = Vec::new();
    while let Some(path) = open.pop() {
        match Path::new(&path).is_dir() {
            true => open.extend(names_in(&path)?.iter().map(|name| format!("{path}/{name}"))),
            false => found.extend(Path::new(&path).is_file().then_some(path)),
        }
    }
    found.sort();
    Ok(found)
}

/// Without the hidden files and backups that editors leave.
fn names_in(folder: &str) -> io::Result<Vec<String>> {
    let entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    let names = entries.iter().filter_map(|entry| entry.file_name().into_string().ok());
    Ok(names.filter(|name| !name.starts_with(['.', '#']) && !name.ends_with('~')).collect())
}
