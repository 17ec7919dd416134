//! The generator as a build script runs it.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use super::analysis::{self, Circularity};
use super::{load, read_grammar, rust};

/// Generates an evaluator. Call it from `build.rs`, once for each grammar.
///
/// `path` names an `.ag` file, or a folder of them, relative to the crate's root. Its last part,
/// without `.ag`, is the name to give to `include_grammar!`.
///
/// A grammar that is incomplete or circular ends the build with located messages.
///
/// ```no_run
/// minilax_ag::generate("attrs/binary.ag");
/// ```
pub fn generate(path: impl AsRef<Path>) {
    if let Err(message) = write_evaluator(path.as_ref()) {
        eprintln!("{}", message.trim_end());
        process::exit(1);
    }
}

fn write_evaluator(path: &Path) -> Result<(), String> {
    let failed = |path: &Path, why| format!("error: {}: {why}", path.display());
    let open =
        |file: &Path| fs::read(file).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    println!("cargo::rerun-if-changed={}", path.display());
    let mut files = Vec::new();
    for file in load::files_at(path).map_err(|why| failed(path, why))? {
        files.push(load::source(&file, &open(&file).map_err(|why| failed(&file, why))?));
    }
    let grammar = read_grammar(files, &open).map_err(|errors| errors.render())?;
    for import in grammar.files.iter().filter(|file| !Path::new(file.name()).starts_with(path)) {
        println!("cargo::rerun-if-changed={}", import.name());
    }
    match analysis::circularity(&grammar) {
        Circularity::None => {}
        Circularity::Cycle(witness) => return Err(witness.error(&grammar).render()),
        Circularity::Undecided => {
            println!("cargo::warning={}: too large to test for circularity", path.display());
        }
    }
    let folder = env::var_os("OUT_DIR").ok_or("error: call `generate` from a build script")?;
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(".rs");
    let target = PathBuf::from(folder).join(name);
    fs::write(&target, rust::write(&grammar).text).map_err(|why| failed(&target, why))
}
