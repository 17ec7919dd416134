//! The generator as a build script runs it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, io, process};

use super::{analysis, load, read_grammar, rust, unread};
use crate::encoding;

/// What this run of the build script has written.
static WRITTEN: Mutex<Output> = Mutex::new(Output(BTreeMap::new()));

/// Generates an evaluator. Call it from `build.rs`, once for each grammar.
///
/// `path` names an `.ag` file, or a folder of them, relative to the crate's root. Its last part,
/// without `.ag`, is the name to give to `include_grammar!`. Where two grammars share that name,
/// give each its whole path, as in `include_grammar!("attrs/old/expr")`.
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
    println!("cargo::rerun-if-changed={}", path.display());
    let mut files = Vec::new();
    for file in load::files_at(path).map_err(|why| failed(path, why))? {
        files.push(load::source(&file, &open(&file).map_err(|why| failed(&file, why))?));
    }
    let mut grammar = read_grammar(files, &open).map_err(|errors| errors.render())?;
    for import in grammar.files.iter().map(|file| Path::new(file.name())) {
        // A standard file is part of the library. Cargo would take it for missing, and always rerun.
        if !import.starts_with(path) && import.exists() {
            println!("cargo::rerun-if-changed={}", import.display());
        }
    }
    unread::warn_of_unread(path, &mut grammar);
    analysis::refuse_cycles(&mut grammar).map_err(|errors| errors.render())?;
    let folder = env::var_os("OUT_DIR").ok_or("error: call `generate` from a build script")?;
    let (folder, text) = (Path::new(&folder), rust::write(&grammar).text);
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let clash = written.add(path, &text, folder).map_err(|why| failed(folder, why))?;
    let warnings = grammar.messages().render() + &clash.unwrap_or_default();
    warnings.trim_end().lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(())
}

fn open(file: &Path) -> io::Result<String> {
    encoding::decode(fs::read(file)?)
        .ok_or_else(|| io::Error::other("this is a binary file, not a text"))
}

/// The grammars that have been written, by their short names.
struct Output(BTreeMap<PathBuf, PathBuf>);

impl Output {
    /// Writes an evaluator under its short name and its path. Warns if the short one was taken.
    fn add(&mut self, grammar: &Path, text: &str, folder: &Path) -> io::Result<Option<String>> {
        if self.0.is_empty() {
            remove_evaluators(folder)?;
        }
        let short = PathBuf::from(grammar.file_stem().unwrap_or_default());
        let above = grammar.parent().into_iter().flat_map(Path::components);
        let above = above.filter(|part| matches!(part, std::path::Component::Normal(_)));
        let long = above.collect::<PathBuf>().join(&short);
        for name in [&short, &long] {
            let mut file = folder.join(name).into_os_string();
            file.push(".rs");
            fs::create_dir_all(Path::new(&file).parent().unwrap_or(folder))?;
            fs::write(file, text)?;
        }
        let other = self.0.insert(short.clone(), long.clone()).filter(|other| *other != long);
        Ok(other.map(|other| {
            format!("two grammars are named {short:?}, which means the later one: give `include_grammar!` {other:?} or {long:?}")
        }))
    }
}

/// Cargo keeps the folder between builds, so the evaluator of a renamed grammar would stay in use.
fn remove_evaluators(folder: &Path) -> io::Result<()> {
    for file in unread::files_below(folder, "rs") {
        if fs::read(&file)?.starts_with(rust::FIRST_LINE.as_bytes()) {
            fs::remove_file(file)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evaluators_neither_overwrite_each_other_nor_outlive_their_grammars() {
        let folder = tempfile::tempdir().unwrap();
        let text = |name: &str| format!("{}{name}", rust::FIRST_LINE);
        let add =
            |run: &mut Output, name| run.add(Path::new(name), &text(name), folder.path()).unwrap();
        let holds = |file: &str| fs::read_to_string(folder.path().join(file)).ok();
        fs::write(folder.path().join("own.rs"), "// the crate's own").unwrap();

        let run = &mut Output(BTreeMap::new());
        assert_eq!([add(run, "a/expr.ag"), add(run, "./a/expr.ag")], [None, None]);
        assert!(add(run, "b/expr.ag").unwrap().contains("two grammars are named \"expr\""));
        assert_eq!(holds("a/expr.rs"), Some(text("./a/expr.ag")));
        assert_eq!(holds("b/expr.rs"), Some(text("b/expr.ag")));

        add(&mut Output(BTreeMap::new()), "a/term.ag");
        let left = ["expr.rs", "b/expr.rs", "term.rs", "own.rs"].map(|file| holds(file).is_some());
        assert_eq!(left, [false, false, true, true]);
    }

    #[test]
    fn files_are_decoded_as_the_commands_decode_them() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let utf16: Vec<u8> = "\u{FEFF}// é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&utf16[..], b"//\xA0\xE9\r"] {
            fs::write(&file, bytes).unwrap();
            assert_eq!(open(file.path()).unwrap(), "// é\n");
        }
    }
}
