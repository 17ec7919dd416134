//! What `--lang` and `test` can name: a built-in language, or a folder.

use std::path::Path;

use super::failure::{Failure, Outcome};
use super::input::{Choice, Content};
use super::report::Reporter;
use crate::lang::LANGUAGES;
use crate::source::words;
use crate::spec::load;

pub enum Named<'a> {
    BuiltIn(Content),
    Folder(&'a Path),
}

/// A built-in name wins, so that no folder's Rust is run by chance.
pub fn named<'a>(name: &'a Path, reporter: &Reporter) -> Outcome<Named<'a>> {
    let shown = name.display();
    match Content::named(name, &LANGUAGES) {
        Some(content) => {
            if name.is_dir() && load::files_at(name).is_ok() {
                let text = format!("`{shown}` is the built-in language; the folder is `./{shown}`");
                reporter.line(None, "note", &text);
            }
            Ok(Named::BuiltIn(content))
        }
        None if name.is_dir() => Ok(Named::Folder(name)),
        None => {
            let known = words::list(Choice::names(&LANGUAGES), "and");
            Err(Failure::Usage(format!(
                "{shown} is no folder, and the built-in languages are {known}"
            )))
        }
    }
}
