//! Finds the files of a grammar and follows their imports.

use std::io;
use std::path::{Component, Path, PathBuf};

use super::errors::Errors;
use super::read::read;
use super::syntax::{Items, Word};
use crate::source::{Source, words};

/// The files that are imported by name.
const STANDARD: [(&str, &str); 4] = [
    ("code", include_str!("../../attrs/common/code.ag")),
    ("literals", include_str!("../../attrs/common/literals.ag")),
    ("names", include_str!("../../attrs/common/names.ag")),
    ("originals", include_str!("../../attrs/common/originals.ag")),
];

/// Gives the text of a file.
pub type Open<'a> = &'a dyn Fn(&Path) -> io::Result<String>;

/// The file itself, or in alphabetical order a folder's `.ag` files and those beside them.
pub fn files_at(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in path.read_dir()? {
        let file = entry?.path();
        let hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let is_ag = file.extension().is_some_and(|end| end.eq_ignore_ascii_case("ag"));
        if (is_ag || is_beside(&file) && file.is_file()) && !hidden {
            files.push(file);
        }
    }
    files.sort();
    if files.iter().all(|file| is_beside(file)) {
        Err(io::Error::other("the folder holds no `.ag` file"))
    } else {
        Ok(files)
    }
}

/// Whether a file is one of those that matter only to a language.
pub fn is_beside(path: &Path) -> bool {
    path.extension().is_some_and(|end| end == "pest" || end == "rs")
}

/// A file's text under the name that messages and traces use for it.
pub fn source(path: &Path, text: &str) -> Source {
    let name = normalise(path).to_string_lossy().replace('\\', "/");
    Source::new(name, text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n"))
}

/// Reads the files in `errors.files`, and adds those that they import.
pub fn read_all(open: Open, errors: &mut Errors) -> Items {
    let mut items = Items::default();
    let mut file = 0;
    while let Some(text) = errors.files.get(file).cloned() {
        let (imports, found) = read(text.text(), file, &mut items);
        errors.found.extend(found.into_iter().map(|error| (file, error)));
        let known = errors.found.len();
        for import in imports {
            if !import.text.starts_with('"') {
                add_standard(&import, errors);
                continue;
            }
            let folder = Path::new(text.name()).parent().unwrap_or(Path::new(""));
            let path = normalise(&folder.join(import.text.trim_matches('"')));
            if errors.files.iter().any(|known| Path::new(known.name()) == path) {
                continue;
            }
            match open(&path) {
                Ok(text) => add(source(&path, &text), errors),
                Err(why) => {
                    errors.report(
                        import.loc,
                        format!("cannot read `{}`: {why}", path.display()),
                        None,
                    );
                }
            }
        }
        items.lacks_a_file |= errors.found.len() > known;
        file += 1;
    }
    items
}

/// Where a standard file is in the repository.
pub fn standard_path(name: &str) -> PathBuf {
    format!("attrs/common/{name}.ag").into()
}

/// `import names;`
fn add_standard(name: &Word, errors: &mut Errors) {
    match STANDARD.iter().find(|(known, _)| *known == name.text) {
        Some((name, text)) => add(source(&standard_path(name), text), errors),
        None => {
            let known = words::list(STANDARD.map(|(name, _)| format!("`{name}`")), "and");
            let help =
                format!("it has {known}; a file of your own is `import \"{}.ag\";`", name.text);
            errors.report(
                name.loc,
                format!("the standard library has no `{}`", name.text),
                Some(help),
            );
        }
    }
}

/// A file may be reached in several ways, and to read it twice would declare all of it twice.
fn add(file: Source, errors: &mut Errors) {
    let base = |file: &Source| Path::new(file.name()).file_name().map(ToOwned::to_owned);
    if !errors.files.iter().any(|known| known.text() == file.text() && base(known) == base(&file)) {
        errors.files.push(file);
    }
}

/// Removes `.` and `x/..`, so that a file has one name however it is reached.
pub fn normalise(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => drop(plain.pop()),
            _ => plain.push(part),
        }
    }
    plain
}
