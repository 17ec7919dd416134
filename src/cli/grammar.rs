//! Reads a grammar from the disk, or from the binary itself.

use std::io;
use std::path::Path;

use super::failure::{Failure, Outcome};
use super::input;
use crate::embedded;
use crate::spec::model::Grammar;
use crate::spec::{Errors, load, read_grammar, unread};

/// `path` is an `.ag` file, or a folder of them.
pub fn read(path: &Path) -> Outcome<Result<Grammar, Errors>> {
    let paths = load::files_at(path)
        .map_err(|error| Failure::Read { file: path.display().to_string(), error })?;
    let text = |path: &Path| input::read_text(path, &path.display().to_string());
    let files =
        paths.iter().map(|path| Ok(load::source(path, &text(path)?))).collect::<Outcome<_>>()?;
    Ok(read_grammar(files, &open).map(|mut grammar| {
        unread::warn_of_unread(path, &mut grammar);
        grammar
    }))
}

pub fn built_in(language: &str) -> Result<Grammar, Errors> {
    let folder = format!("attrs/{language}");
    let own = embedded::below(&folder).filter(|(name, _)| !name.contains('/'));
    let files = own.map(|(name, text)| load::source(&Path::new(&folder).join(name), &text));
    let open = |path: &Path| {
        let text = embedded::text(&path.to_string_lossy().replace('\\', "/"));
        text.ok_or(io::ErrorKind::NotFound.into())
    };
    read_grammar(files.collect(), &open)
}

/// Reads a file that the grammar names.
pub fn open(path: &Path) -> io::Result<String> {
    // An import must not open standard input, or a device that never ends.
    if input::is_standard(path) || path.exists() && !path.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    input::read_text(path, &path.display().to_string()).map_err(|failure| match failure {
        Failure::Read { error, .. } => error,
        other => io::Error::other(other),
    })
}
