//! Reads a source file and works out its language.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::appetite;
use super::failure::{Failure, Outcome};
use crate::lang::Language;
use crate::machine::loader;
use crate::source::Source;
use crate::{encoding, limits};

/// The value of `--lang`, and the extension, for the machine's own code.
pub const ICODE: &str = "icode";

/// What a file holds.
#[derive(Clone, Copy)]
pub enum Content {
    Program(&'static Language),
    ICode,
}

pub type Languages = &'static [&'static Language];

/// How a command finds the language of a file.
#[derive(Clone, Copy)]
pub enum Choice {
    Given(Content),
    /// By the extension, else by the heading if there are several.
    Among(Languages),
}

impl Content {
    pub fn named(name: &Path, languages: Languages) -> Option<Content> {
        let is_named = |known: &str| name.as_os_str().eq_ignore_ascii_case(known);
        let language = languages.iter().copied().find(|language| is_named(language.name));
        language.map(Content::Program).or(is_named(ICODE).then_some(Content::ICode))
    }
}

impl Choice {
    /// The values that `--lang` can have.
    pub fn names(languages: Languages) -> impl Iterator<Item = &'static str> {
        languages.iter().map(|language| language.name).chain([ICODE])
    }
}

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn open(path: &Path, choice: Choice) -> Outcome<(Source, Content)> {
    let name = if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    let source = read_source(path, &name)?;
    if source.text().trim_start().is_empty() {
        return Err(Failure::NoProgram { file: name, why: "the file is empty".to_owned() });
    }
    appetite::check(&source)?;
    let content = match choice {
        Choice::Given(content) => content,
        Choice::Among(only @ [language]) => {
            by_extension(path, only).unwrap_or(Content::Program(language))
        }
        Choice::Among(languages) => by_extension(path, languages)
            .or_else(|| by_heading(source.text(), languages))
            .ok_or_else(|| {
                Failure::Usage(format!(
                    "cannot tell the language of {name} from its name or heading: use `--lang`"
                ))
            })?,
    };
    Ok((source, content))
}

pub fn read_text(path: &Path, name: &str) -> Outcome<String> {
    Ok(read_source(path, name)?.text().to_owned())
}

fn read_source(path: &Path, name: &str) -> Outcome<Source> {
    let no_program = |why: &str| Failure::NoProgram { file: name.to_owned(), why: why.to_owned() };
    let bytes = read_bytes(path).map_err(|error| Failure::Read { file: name.to_owned(), error })?;
    let too_large = || {
        no_program(&format!(
            "the file is too large: the limit is {} MiB",
            limits::SOURCE_BYTES >> 20
        ))
    };
    let bytes = bytes.ok_or_else(too_large)?;
    let is_windows_1252 = encoding::is_windows_1252(&bytes);
    let text =
        encoding::decode(bytes).ok_or_else(|| no_program("this is a binary file, not a text"))?;
    Ok(Source::decoded(name.to_owned(), text, is_windows_1252))
}

/// `None` if there are more bytes than a source may have.
fn read_bytes(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let (limit, mut bytes) = (limits::SOURCE_BYTES as u64, Vec::new());
    if is_standard(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else if path.is_dir() {
        return Err(io::Error::other("it is a directory, not a file"));
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length > limit {
            return Ok(None);
        }
        bytes.reserve_exact(length as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

fn by_extension(path: &Path, languages: Languages) -> Option<Content> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let language = languages.iter().copied().find(|it| it.extensions.contains(&extension.as_str()));
    language.map(Content::Program).or((extension == ICODE).then_some(Content::ICode))
}

fn by_heading(text: &str, languages: Languages) -> Option<Content> {
    let language = languages.iter().copied().find(|language| (language.recognises)(text));
    language.map(Content::Program).or_else(|| loader::recognises(text).then_some(Content::ICode))
}
