//! Remembers a finished build: its compiler, what that was made from, and its warnings.

use std::collections::BTreeSet;
use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use super::Build;
use super::cache::{self, Cache};
use crate::cli::failure::{Failure, Outcome};
use crate::source::{Diagnostic, Severity, Source, Span};
use crate::spec::Errors;
use crate::{embedded, limits};

/// The entry in the cache for one state of one folder.
#[derive(PartialEq)]
pub struct Record(PathBuf);

#[derive(Serialize, Deserialize)]
struct Saved {
    /// Each with its digest.
    inputs: Vec<(String, String)>,
    /// The name and text of each file that has warnings.
    files: Vec<(String, String)>,
    warnings: Vec<Warning>,
}

#[derive(Serialize, Deserialize)]
struct Warning {
    file: usize,
    span: (u32, u32),
    message: String,
    labels: Vec<((u32, u32), String)>,
    notes: Vec<String>,
    help: Vec<String>,
}

impl Record {
    /// The path counts as it is spelt, because the compiler's traces show it.
    pub fn of(folder: &Path, cache: &Cache) -> Outcome<Record> {
        let files = digests(&own_files(folder)?);
        let state = (embedded::DIGEST, fs::canonicalize(folder).ok(), files);
        Ok(Record(cache.path("compilers").join(cache::digest(state))))
    }

    /// The build, unless there was none or a file outside the folder has changed since.
    pub fn recall(&self) -> Option<Build> {
        let saved: Saved = serde_json::from_slice(&fs::read(self.saved()).ok()?).ok()?;
        let inputs = saved.inputs.iter().map(|(path, _)| path.into()).collect();
        if digests(&inputs) != saved.inputs || !self.compiler().exists() {
            return None;
        }
        cache::touch(&self.0);
        let files = saved.files.into_iter().map(|(name, text)| Source::new(name, text)).collect();
        let found = saved.warnings.into_iter().map(Warning::restore).collect();
        let messages = Errors { files, found };
        Some(Build { compiler: Some(self.compiler()), messages, inputs })
    }

    /// Copies the compiler to where no later build touches it. The caller holds the cache's lock.
    pub fn keep(&self, build: Build) -> io::Result<Build> {
        let Some(binary) = &build.compiler else { return Ok(build) };
        fs::create_dir_all(&self.0)?;
        cache::touch(&self.0);
        cache::remove(&self.saved());
        // Readers take no lock, so each file appears whole.
        let unfinished = self.0.join("unfinished");
        fs::copy(binary, &unfinished)?;
        fs::rename(&unfinished, self.compiler())?;
        fs::write(&unfinished, serde_json::to_vec(&Saved::new(&build))?)?;
        fs::rename(&unfinished, self.saved())?;
        let all = self.0.parent().unwrap_or(&self.0);
        cache::stale(all, limits::CACHED_COMPILERS).iter().for_each(|it| cache::remove(it));
        Ok(Build { compiler: Some(self.compiler()), ..build })
    }

    fn compiler(&self) -> PathBuf {
        self.0.join(format!("compiler{EXE_SUFFIX}"))
    }

    fn saved(&self) -> PathBuf {
        self.0.join("record.json")
    }
}

/// The files that are a part of the language just by being in its folder.
pub fn own_files(folder: &Path) -> Outcome<BTreeSet<PathBuf>> {
    let unreadable = |error| Failure::Read { file: folder.display().to_string(), error };
    let is_part = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default();
        ["ag", "pest", "rs"].iter().any(|part| extension.eq_ignore_ascii_case(part))
    };
    let entries = fs::read_dir(folder).map_err(unreadable)?;
    Ok(entries.flatten().map(|entry| entry.path()).filter(is_part).collect())
}

fn digests(paths: &BTreeSet<PathBuf>) -> Vec<(String, String)> {
    let content = |path: &Path| path.is_file().then(|| fs::read(path).ok());
    paths.iter().map(|path| (path.display().to_string(), cache::digest(content(path)))).collect()
}

impl Saved {
    fn new(Build { messages, inputs, .. }: &Build) -> Saved {
        let file = |(index, file): (usize, &Source)| {
            let is_shown = messages.found.iter().any(|(file, _)| *file == index);
            (file.name().to_owned(), if is_shown { file.text() } else { "" }.to_owned())
        };
        Saved {
            inputs: digests(inputs),
            files: messages.files.iter().enumerate().map(file).collect(),
            warnings: messages.found.iter().cloned().map(Warning::new).collect(),
        }
    }
}

impl Warning {
    fn new((file, warning): (usize, Diagnostic)) -> Warning {
        let Diagnostic { message, span, labels, notes, help, .. } = warning;
        let pair = |span: Span| (span.start, span.end);
        let labels = labels.into_iter().map(|(span, text)| (pair(span), text)).collect();
        Warning { file, span: pair(span), message, labels, notes, help }
    }

    fn restore(self) -> (usize, Diagnostic) {
        let Warning { file, span: place, message, labels, notes, help } = self;
        let span = |(start, end)| Span { start, end };
        let labels = labels.into_iter().map(|(place, text)| (span(place), text)).collect();
        let plain = Diagnostic::new(Severity::Warning, span(place), message);
        (file, Diagnostic { labels, notes, help, ..plain })
    }
}
