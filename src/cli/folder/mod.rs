//! Builds a language folder into a compiler, out of sight.
//!
//! The generator writes Rust, `project` puts it in a crate in the `cache`, `cargo` compiles that,
//! and `messages` leads what rustc says back to the folder's files. A `record` of the inputs lets
//! an unchanged folder skip all of it.

mod advice;
mod cache;
mod cargo;
mod messages;
mod places;
mod progress;
mod project;
mod record;
mod wording;

pub use progress::Step;
pub use record::own_files;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use super::failure::{Failure, Outcome, plain};
use super::grammar;
use super::report::Reporter;
use crate::limits;
use crate::source::{Diagnostic, Span};
use crate::spec::model::Grammar;
use crate::spec::{Errors, analysis, rust};
pub use cache::Cache;
use progress::Progress;
use project::Project;
use record::Record;

pub struct Build {
    /// `None` if the folder has errors. It takes the arguments of the commands on a program.
    pub compiler: Option<PathBuf>,
    /// The errors and warnings, with their files.
    pub messages: Errors,
    /// The files that the result depends on. A new file in the folder may change it too.
    pub inputs: BTreeSet<PathBuf>,
}

/// Gives the folder's compiler, or its errors. It prints nothing, and is quick if nothing has changed.
pub fn build(folder: &Path, progress: &mut dyn FnMut(Step)) -> Outcome<Build> {
    let cache = Cache::open()?;
    // `./tiny` is `tiny`, here as in messages.
    let plain = folder.strip_prefix(".").ok().filter(|rest| !rest.as_os_str().is_empty());
    for _ in 0..limits::BUILD_ATTEMPTS {
        if let Some(build) = attempt(plain.unwrap_or(folder), &cache, progress)? {
            return Ok(build);
        }
    }
    Err(Failure::Build(format!("the files of {} change during every build", folder.display())))
}

/// Builds as a command does: with the progress and the messages on standard error.
pub fn compiler(folder: &Path, reporter: &Reporter) -> Outcome<PathBuf> {
    let mut progress = Progress::new(folder, reporter);
    let build = build(folder, &mut |step| progress.show(step));
    drop(progress);
    let Build { compiler, messages, .. } = build?;
    reporter.in_files(&messages);
    compiler.ok_or(Failure::ERRORS)
}

/// Has the compiler carry out the command that this process was started with.
pub fn hand_over(compiler: &Path) -> Outcome {
    let mut command = Command::new(compiler);
    command.args(env::args_os().skip(1));
    #[cfg(unix)]
    let ended = Err(std::os::unix::process::CommandExt::exec(&mut command));
    #[cfg(not(unix))]
    let ended = command.status().map(|status| status.code());
    match ended.map_err(|error| {
        Failure::Build(format!("cannot start {}: {}", compiler.display(), plain(&error)))
    })? {
        Some(0) => Ok(()),
        other => Err(Failure::Reported(other.and_then(|it: i32| it.try_into().ok()).unwrap_or(2))),
    }
}

/// `None` if a file changed meanwhile, so that nobody knows what was compiled.
fn attempt(folder: &Path, cache: &Cache, progress: &mut dyn FnMut(Step)) -> Outcome<Option<Build>> {
    let started = SystemTime::now();
    let record = Record::of(folder, cache)?;
    if let Some(build) = record.recall() {
        return Ok(Some(build));
    }
    let mut inputs = own_files(folder)?;
    let grammar = match generate(folder)? {
        Ok(grammar) => grammar,
        Err(messages) => {
            inputs.extend(messages.files.iter().map(|file| file.name().into()));
            return Ok(Some(Build { compiler: None, messages, inputs }));
        }
    };
    let _lock = cache.lock(|| progress(Step::Waiting))?;
    if let Some(build) = record.recall() {
        return Ok(Some(build));
    }
    let written = rust::write(&grammar);
    let project = Project::lay_out(cache, folder, &written.text)?;
    let compiled = cargo::build(&project, progress)?;
    let messages = messages::translate(&compiled.diagnostics, &project, &written, &grammar, folder);
    inputs.extend(messages.files.iter().map(|file| file.name().into()));
    inputs.extend(compiled.inputs);
    let is_edited = |path: &PathBuf| {
        let modified = fs::metadata(path).and_then(|file| file.modified());
        modified.is_ok_and(|time| (started..SystemTime::now()).contains(&time))
    };
    if inputs.iter().any(is_edited) || Record::of(folder, cache)? != record {
        return Ok(None);
    }
    let build = Build { compiler: compiled.binary, messages, inputs };
    record.keep(build).map(Some).map_err(|error| cache.failure(error))
}

/// The grammar of a language, checked as far as that needs no Rust compiler.
pub fn generate(folder: &Path) -> Outcome<Result<Grammar, Errors>> {
    Ok(grammar::read(folder)?.and_then(|mut grammar| {
        analysis::refuse_cycles(&mut grammar)?;
        if grammar.language.is_none() {
            let error = Diagnostic::error(Span::default(), "the folder declares no `language`")
                .help("add one, such as `language Sum { start program; result Program.Value; }`");
            return Err(Errors { files: grammar.files, found: vec![(0, error)] });
        }
        Ok(grammar)
    }))
}
