//! Writes results: to a stream, or to a file that is whole or not there at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::failure::{Failure, Outcome};
use super::input::is_standard;

const BUFFER: usize = 1 << 16;

pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// The temporary file being written, and the path that it gets once it is complete.
    pending: Option<(NamedTempFile, PathBuf)>,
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
        Output::stream("to standard output", io::stdout().lock())
    }

    pub fn stderr() -> Output {
        Output::stream("to standard error", io::stderr())
    }

    /// `-` is standard output.
    pub fn create(path: &Path) -> Outcome<Output> {
        if is_standard(path) {
            return Ok(Output::stdout());
        }
        let name = path.display().to_string();
        Output::file(path, &name).map_err(|error| Failure::Write { file: name, error })
    }

    fn file(path: &Path, name: &str) -> io::Result<Output> {
        let existing = fs::metadata(path).ok();
        // A device or a pipe cannot be replaced, and has no old content to protect.
        if existing.as_ref().is_some_and(|it| !it.is_file()) || path.starts_with("/dev") {
            return Ok(Output::stream(name, File::options().append(true).create(true).open(path)?));
        }
        if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        let target = resolved(path);
        let folder = target.parent().unwrap_or(Path::new("."));
        // Opened the ordinary way, so that it gets the ordinary permissions.
        let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        if let Some(existing) = existing {
            temporary.as_file().set_permissions(existing.permissions())?;
        }
        let file = temporary.as_file().try_clone()?;
        Ok(Output { pending: Some((temporary, target)), ..Output::stream(name, file) })
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        write(&mut self.writer)
            .and_then(|()| self.writer.flush())
            .map_err(|error| self.failure(error))
    }

    /// Without this, a file keeps its old content.
    pub fn finish(mut self) -> Outcome {
        self.write(|_| Ok(()))?;
        match self.pending.take() {
            Some((temporary, target)) => {
                temporary.persist(target).map(drop).map_err(|it| self.failure(it.error))
            }
            None => Ok(()),
        }
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::Write { file: self.name.clone(), error }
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
    let is_needed = |output: &&Path| match is_standard(needed) {
        true => {
            Handle::stdin().is_ok_and(|stdin| Handle::from_path(output).is_ok_and(|it| it == stdin))
        }
        false => is_file(&needed) && same_file(output, needed),
    };
    match output.filter(is_file).filter(is_needed) {
        Some(output) => {
            Err(Failure::Usage(format!("refusing to overwrite {}: it is {role}", output.display())))
        }
        None => Ok(()),
    }
}

fn same_file(a: &Path, b: &Path) -> bool {
    same_file::is_same_file(a, b).unwrap_or_else(|_| resolved(a) == resolved(b))
}

/// The path with its links followed, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let absolute = || std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    fs::canonicalize(path).unwrap_or_else(|_| absolute())
}
