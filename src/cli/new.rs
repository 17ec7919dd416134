//! `new`

use std::path::{self, Path, PathBuf};
use std::{fs, io};

use clap::builder::PossibleValuesParser;

use super::failure::{Failure, Outcome};
use super::report::Reporter;
use crate::embedded;
use crate::lang::LANGUAGES;

const STARTER: &str = "examples/tiny";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag new tiny
  minilax-ag new mine --from minilax")]
pub struct New {
    /// The folder to make. The starter and its extension are named after it
    folder: PathBuf,
    /// Copy a built-in language, and not the starter
    #[arg(long, value_name = "LANG", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(LANGUAGES.map(|language| language.name)))]
    from: Option<String>,
}

pub fn new(args: &New, reporter: &Reporter) -> Outcome {
    let folder = &args.folder;
    let cannot_write = |error| Failure::Write { file: folder.display().to_string(), error };
    if !is_free(folder).map_err(cannot_write)? {
        let folder = folder.display();
        return Err(Failure::Usage(format!("refusing to write into {folder}: it is not empty")));
    }
    let files = match &args.from {
        Some(language) => embedded::language(&language.to_ascii_lowercase()),
        None => starter(&name_words(folder)?),
    };
    for (path, text) in files {
        embedded::unpack(&folder.join(path), text).map_err(cannot_write)?;
    }
    // A bare name could be that of a built-in language.
    let is_bare = folder.file_name() == Some(folder.as_os_str());
    let path = format!("{}{}", if is_bare { "./" } else { "" }, folder.display());
    let path = if path.contains(' ') { format!("\"{path}\"") } else { path };
    let next = format!("try `minilax-ag test {path}`, or `minilax-ag run --lang {path} PROGRAM`");
    reporter.line(None, "note", &format!("wrote {}; {next}", folder.display()));
    Ok(())
}

/// Hidden files, such as those of git, may be there.
fn is_free(folder: &Path) -> io::Result<bool> {
    let is_hidden = |it: fs::DirEntry| it.file_name().as_encoded_bytes().starts_with(b".");
    Ok(!folder.exists() || fs::read_dir(folder)?.flatten().all(is_hidden))
}

fn starter(words: &[String]) -> Vec<(String, String)> {
    let capital = |word: &String| word[..1].to_ascii_uppercase() + &word[1..];
    let (extension, name) = (words.concat(), words.iter().map(capital).collect::<String>());
    let rename = |text: &str| {
        let parts: Vec<_> = text.split("Tiny").map(|it| it.replace("tiny", &extension)).collect();
        parts.join(&name)
    };
    embedded::below(STARTER).map(|(path, text)| (rename(path), rename(&text))).collect()
}

/// `my` and `lang` for `2024-My_lang`
fn name_words(folder: &Path) -> Outcome<Vec<String>> {
    let whole = path::absolute(folder).unwrap_or_default();
    let name = whole.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let from_letter = name.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
    let words = from_letter.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
    let why = match words.concat().as_str() {
        "" => "it has no letter from a to z",
        "ag" | "icode" | "pest" | "rs" => "that extension means something else",
        _ => return Ok(words),
    };
    Err(Failure::Usage(format!("cannot name a language after `{name}`: {why}")))
}
