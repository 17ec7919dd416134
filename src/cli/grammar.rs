//! Reads a grammar's files as the commands read any source.

use std::io;
use std::path::Path;

use super::failure::{Failure, Outcome};
use super::input;
use crate::spec::model::Grammar;
use crate::spec::{Errors, load, read_grammar};

/// `path` is an `.ag` file, or a folder of them.
pub fn read(path: &Path) -> Outcome<Result<Grammar, Errors>> {
    let paths = load::files_at(path)
        .map_err(|error| Failure::Read { file: path.display().to_string(), error })?;
    let text = |path: &Path| input::read_text(path, &path.display().to_string());
    let files =
        paths.iter().map(|path| Ok(load::source(path, &text(path)?))).collect::<Outcome<_>>()?;
    let open = |path: &Path| {
        text(path).map_err(|failure| match failure {
            Failure::Read { error, .. } => error,
            other => io::Error::other(other),
        })
    };
    Ok(read_grammar(files, &open))
}
