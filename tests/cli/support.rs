//! Runs the binary.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_minilax-ag");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    fn new(output: Output) -> Outcome {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("no signal ends the process");
        Outcome { status, out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn of(command: &mut Command) -> Outcome {
        Outcome::new(command.output().unwrap())
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(self.status == status && self.err.contains(message), "{message}: {self:#?}");
    }
}

/// `words` are the arguments, with spaces between them.
fn command_in(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.current_dir(folder).args(words.split_whitespace()).env_remove("CLICOLOR_FORCE");
    command.env("MINILAX_AG_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    command
}

pub fn run_in(folder: &Path, words: &str, input: impl Into<Vec<u8>>) -> Outcome {
    let mut command = assert_cmd::Command::from_std(command_in(folder, words));
    Outcome::new(command.write_stdin(input).output().unwrap())
}

/// Runs in the repository.
pub fn run(words: &str, input: impl Into<Vec<u8>>) -> Outcome {
    run_in(Path::new(ROOT), words, input)
}

/// A file of the repository, with `\n` for line ends whatever the checkout has.
pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap().replace("\r\n", "\n")
}

/// Every file in a folder of the repository, at any depth.
pub fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path());
    let mut all: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files(path) } else { vec![path] }).collect();
    all.sort();
    all
}

pub fn minilax(statements: &str) -> String {
    format!("PROGRAM p; DECLARE i: INTEGER; r: REAL; b: BOOLEAN BEGIN\n{statements}\nEND.\n")
}

/// A folder that is removed afterwards.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn with(files: &[(&str, &[u8])]) -> Scratch {
        let scratch = Scratch(TempDir::new().unwrap());
        for (name, bytes) in files {
            let path = scratch.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        scratch
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn command(&self, words: &str) -> Command {
        command_in(self.path(), words)
    }

    pub fn run(&self, words: &str) -> Outcome {
        run_in(self.path(), words, "")
    }

    /// Replaces the first `old` in a file.
    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "{name} has no {old}");
        fs::write(self.path().join(name), self.read(name).replacen(old, new, 1)).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }
}
