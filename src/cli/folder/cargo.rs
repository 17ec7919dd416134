//! Runs cargo on the crate in the cache, and reads its messages.

use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use cargo_metadata::Message;
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};

use super::Step;
use super::project::{PROFILE, Project};
use crate::cli::failure::{Failure, Outcome, plain};
use crate::embedded;

const NO_CARGO: &str = "a language folder is built with Rust's `cargo`, which is not on the PATH: \
                        install it from https://rustup.rs, and open a new terminal";

/// Variables that are meant for the user's own crates.
const FOREIGN: [&str; 5] = [
    "CARGO_BUILD_TARGET",
    "CARGO_BUILD_WARNINGS",
    "CARGO_INCREMENTAL",
    "CARGO_PROFILE_",
    "RUSTC_WORKSPACE_WRAPPER",
];

/// Where the dependencies come from, in the order tried.
#[derive(Clone, Copy, PartialEq)]
enum Supply {
    /// The versions of the lock file, which `cargo install --locked` has left on this machine.
    Locked,
    /// Whatever versions are on this machine, as after a plain `cargo install`.
    AtHand,
    /// The versions of the lock file, from the registry.
    Download,
}

#[derive(Default)]
pub struct Compiled {
    /// `None` if the language has errors.
    pub binary: Option<PathBuf>,
    /// What rustc said about the language.
    pub diagnostics: Vec<Diagnostic>,
    /// The files outside the cache that rustc read.
    pub inputs: Vec<PathBuf>,
}

/// What one run of cargo gave.
#[derive(Default)]
struct Run {
    compiled: Compiled,
    has_dependencies: bool,
    /// The errors that are not the language's fault.
    trouble: String,
}

pub fn build(project: &Project, progress: &mut dyn FnMut(Step)) -> Outcome<Compiled> {
    let mut run = Run::default();
    for supply in [Supply::Locked, Supply::AtHand, Supply::Download] {
        run = run_cargo(project, supply, progress).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Failure::Build(NO_CARGO.to_owned()),
            _ => Failure::Build(format!("cannot run cargo: {}", plain(&error))),
        })?;
        if run.has_dependencies {
            break;
        }
    }
    let Run { mut compiled, trouble, .. } = run;
    compiled.inputs = compiled.binary.iter().flat_map(|it| inputs(it, project)).collect();
    match compiled.binary.is_some() || compiled.diagnostics.iter().any(is_error) {
        true => Ok(compiled),
        false => Err(Failure::Build(format!("cargo failed:\n{}", trouble.trim_end()))),
    }
}

pub fn is_error(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.level, DiagnosticLevel::Error | DiagnosticLevel::Ice)
}

fn run_cargo(project: &Project, supply: Supply, progress: &mut dyn FnMut(Step)) -> io::Result<Run> {
    match supply {
        Supply::Locked => {}
        Supply::AtHand => fs::write(project.lock_file(), "")?,
        Supply::Download => fs::write(project.lock_file(), embedded::LOCK)?,
    }
    let mut log = tempfile::tempfile_in(&project.root)?;
    let mut command = command(project);
    command.args((supply != Supply::Download).then_some("--offline"));
    let mut cargo = command.stdout(Stdio::piped()).stderr(log.try_clone()?).spawn()?;
    match supply {
        Supply::Locked => progress(Step::Started),
        Supply::AtHand => {}
        Supply::Download => progress(Step::Downloading),
    }
    let mut run = Run::default();
    for message in Message::parse_stream(BufReader::new(cargo.stdout.take().expect("piped"))) {
        run.take(message?, project, progress);
    }
    cargo.wait()?;
    let mut said = Vec::new();
    log.rewind().and_then(|()| log.read_to_end(&mut said))?;
    run.trouble += &String::from_utf8_lossy(&said);
    Ok(run)
}

fn command(project: &Project) -> Command {
    let mut command = Command::new("cargo");
    command.args([
        "build",
        "--quiet",
        "--color=never",
        "--message-format=json",
        "--profile",
        PROFILE,
    ]);
    command
        .arg("--manifest-path")
        .arg(project.manifest())
        .arg("--target-dir")
        .arg(project.target());
    // Cargo and rustup obey files in every folder above the one that they start in.
    command.current_dir(project.root.ancestors().last().unwrap_or(&project.root));
    for (name, _) in env::vars_os() {
        if FOREIGN.iter().any(|foreign| name.to_string_lossy().starts_with(foreign)) {
            command.env_remove(name);
        }
    }
    // This outranks `RUSTFLAGS`, and the flags in cargo's configuration.
    command.env("CARGO_ENCODED_RUSTFLAGS", "--cfg=without_generator");
    command.env("CARGO_BUILD_BUILD_DIR", project.target());
    command.stdin(Stdio::null());
    command
}

impl Run {
    fn take(&mut self, message: Message, project: &Project, progress: &mut dyn FnMut(Step)) {
        match message {
            Message::CompilerArtifact(artifact) if artifact.target.name == project.name => {
                self.compiled.binary = artifact.executable.map(PathBuf::from)
            }
            Message::CompilerArtifact(artifact) if !artifact.fresh => progress(Step::Compiled),
            // What has no place is a count of the errors, or comes from the linker.
            Message::CompilerMessage(said)
                if said.target.name == project.name && !said.message.spans.is_empty() =>
            {
                self.compiled.diagnostics.push(said.message)
            }
            Message::CompilerMessage(said) if is_error(&said.message) => {
                self.trouble += &said.message.to_string()
            }
            Message::BuildFinished(_) => self.has_dependencies = true,
            _ => {}
        }
    }
}

/// From the rule for `make` that cargo writes beside a binary as it ends: `BINARY: FILE FILE...`
fn inputs(binary: &Path, project: &Project) -> Vec<PathBuf> {
    let rule = fs::read_to_string(binary.with_extension("d")).unwrap_or_default();
    let rule = rule.trim_end().replace("\\ ", "\0");
    let files = rule.split(' ').skip(1).map(|path| PathBuf::from(path.replace('\0', " ")));
    files.filter(|path| !path.starts_with(&project.root)).collect()
}
