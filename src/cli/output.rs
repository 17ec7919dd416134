//! Writes results: to a stream, or to a file that is whole or not there at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::iter;
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::failure::{Failure, Outcome, is_closed_pipe};
use super::input::is_standard;
use super::interrupt::Guarded;

pub const BUFFER: usize = 1 << 16;

/// As many links in a row as Linux follows.
const LINKS: usize = 40;

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// The temporary file being written, and the path that it gets once it is complete.
    pending: Option<(Guarded<Option<NamedTempFile>>, PathBuf)>,
}

impl Output {
    fn stream(name: &str, stream: impl Write + 'static) -> Output {
        Output {
            name: name.to_owned(),
            writer: BufWriter::with_capacity(BUFFER, Box::new(stream)),
            pending: None,
        }
    }

    pub fn stdout() -> Output {
        Output::stream("to standard output", io::stdout())
    }

    pub fn stderr() -> Output {
        Output::stream("to standard error", io::stderr())
    }

    /// `-` is standard output.
    pub fn create(path: &Path) -> Outcome<Output> {
        let name = path.display().to_string();
        let is = |stream: io::Result<Handle>| {
            let file = path.is_file().then(|| Handle::from_path(path).ok()).flatten();
            file.is_some() && file == stream.ok()
        };
        // A file that the shell has opened for a stream would lose what else is written there.
        if is_standard(path) || is(Handle::stdout()) {
            Ok(Output::stdout())
        } else if is(Handle::stderr()) {
            Ok(Output::stderr())
        } else if is(Handle::stdin()) {
            Err(refusal(path, "standard input"))
        } else {
            Output::file(path, &name).map_err(|error| Failure::Write { file: name, error })
        }
    }

    fn file(path: &Path, name: &str) -> io::Result<Output> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            other => Some(other?),
        };
        // A device, a pipe or an open descriptor cannot be replaced.
        if existing.as_ref().is_some_and(|it| !it.is_file()) || links(path).any(is_descriptor) {
            return Ok(Output::stream(name, File::options().append(true).open(path)?));
        }
        if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let target = resolved(path);
        let folder = target.parent().unwrap_or(Path::new("."));
        // Opened the ordinary way, so that it gets the ordinary permissions.
        let make = || tempfile::Builder::new().make_in(folder, |path| File::create_new(path));
        let temporary = Guarded::new(|| make().map(Some))?;
        let file = temporary.with(|it| it.as_ref().expect("just made").as_file().try_clone())?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Output { pending: Some((temporary, target)), ..Output::stream(name, file) })
    }

    /// A reader such as `head` may leave early. That ends the writing, but not the command.
    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        match write(&mut self.writer).and_then(|()| self.writer.flush()) {
            Err(error) if !is_closed_pipe(&error) => Err(self.failure(error)),
            _ => Ok(()),
        }
    }

    /// Without this, a file keeps its old content.
    pub fn finish(mut self) -> Outcome {
        self.write(|_| Ok(()))?;
        let Some((temporary, target)) = &self.pending else { return Ok(()) };
        let renamed = temporary.with(|file| file.take().map(|file| file.persist(target)));
        renamed.transpose().map(drop).map_err(|it| self.failure(it.error))
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::Write { file: self.name.clone(), error }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    to_path(None, write)
}

/// Without a path, to standard output.
pub fn to_path(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome {
    let mut output = path.map_or_else(|| Ok(Output::stdout()), Output::create)?;
    output.write(write)?;
    output.finish()
}

/// Refuses to write over a file that the command needs, under any of its names.
pub fn protect(needed: &Path, role: &str, output: Option<&Path>) -> Outcome {
    let is_file = |path: &&Path| !is_standard(path) && (path.is_file() || !path.exists());
    match output.filter(is_file) {
        Some(output) if is_file(&needed) && same_file(output, needed) => Err(refusal(output, role)),
        _ => Ok(()),
    }
}

fn refusal(path: &Path, role: &str) -> Failure {
    Failure::Usage(format!("refusing to overwrite {}: it is {role}", path.display()))
}

fn same_file(a: &Path, b: &Path) -> bool {
    same_file::is_same_file(a, b).unwrap_or_else(|_| resolved(a) == resolved(b))
}

/// The path with its links followed, even if the last leads to no file yet.
fn resolved(path: &Path) -> PathBuf {
    links(path).last().unwrap_or_else(|| path.to_owned())
}

/// The path and the targets of its links in turn, each in its folder's own name.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let settle = |path: PathBuf| {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name))
    };
    let follow = move |link: &PathBuf| Some(settle(link.parent()?.join(fs::read_link(link).ok()?)));
    iter::successors(std::path::absolute(path).ok().map(settle), follow).take(LINKS)
}

/// As `/dev/fd/3`, which on Linux is `/proc/PID/fd/3`.
fn is_descriptor(path: PathBuf) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc")
}
