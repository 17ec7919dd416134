//! Grammars: keeps one analysed for each open `.ag` file and each folder, and publishes its errors.

mod reading;
mod requests;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::{Diagnostic, Uri};
use serde_json::Value;

use super::client::{self, Client, Refusal};
use super::documents::{Document, Documents};
use super::folder::Faulted;
use super::render;
use super::server::Query;
use crate::ide::Message;
use reading::Reading;
use requests::Inquiry;

/// The version of a file if it is open, and its messages.
type Published = BTreeMap<String, (Uri, Option<i32>, Vec<Diagnostic>)>;

pub struct Grammars {
    client: Client,
    /// Each with what its last build has found.
    folders: Vec<(PathBuf, Vec<Faulted>)>,
    /// The largest come first, since a file that is imported belongs to the importer's grammar.
    readings: Vec<Reading>,
    published: Published,
    is_touched: bool,
}

/// Whether a document is a part of a grammar, and no program.
pub fn is_part(document: &Document) -> bool {
    is_ag(document) || ["pest", "rs"].contains(&document.extension().as_str())
}

fn is_ag(document: &Document) -> bool {
    document.extension() == "ag" || document.language == "ag"
}

/// The name of a folder's language, and the extensions of its programs.
pub fn language(folder: &Path, documents: &Documents) -> Option<(String, Vec<String>)> {
    Reading::new(folder, documents).project.language()
}

impl Grammars {
    pub fn new(client: Client, folders: &[PathBuf]) -> Grammars {
        let folders = folders.iter().map(|path| (path.clone(), Vec::new())).collect();
        let (readings, published) = Default::default();
        Grammars { client, folders, readings, published, is_touched: true }
    }

    /// Notes that a file may have changed.
    pub fn touch(&mut self) {
        self.is_touched = true;
    }

    pub fn built(&mut self, folder: usize, files: Vec<Faulted>) {
        self.folders[folder].1 = files;
        self.touch();
    }

    pub fn refresh(&mut self, documents: &Documents) {
        if !std::mem::take(&mut self.is_touched) {
            return;
        }
        let mut old = std::mem::take(&mut self.readings);
        let open = documents.all().filter(|it| is_ag(it)).map(|it| &it.path);
        for start in self.folders.iter().map(|it| &it.0).chain(open) {
            if self.readings.iter().all(|it| it.project.file(start).is_none()) {
                let kept = old.iter().position(|it| it.start == *start && it.is_current(documents));
                let new = || Reading::new(start, documents);
                self.readings.push(kept.map_or_else(new, |at| old.swap_remove(at)));
            }
        }
        self.readings.sort_by_key(|it| Reverse(it.project.files().len()));
        self.publish(self.diagnostics(documents));
    }

    pub fn answer(
        &self,
        query: &Query,
        document: &Document,
        documents: &Documents,
    ) -> Result<Value, Refusal> {
        let mut projects = self.readings.iter().map(|it| &it.project);
        let found = projects.find_map(|project| Some((project, project.file(&document.path)?)));
        let Some((project, file)) = found else { return Ok(Value::Null) };
        Inquiry { project, file, document, documents, client: &self.client }.answer(query)
    }

    /// For the files that are open or have messages.
    fn diagnostics(&self, documents: &Documents) -> Published {
        let mut files = BTreeMap::<&Path, (&str, Vec<Message>)>::new();
        for Reading { project, .. } in &self.readings {
            for (index, file) in project.files().iter().enumerate() {
                files.entry(file.name().as_ref()).or_insert((file.text(), project.messages(index)));
            }
        }
        for built in self.folders.iter().flat_map(|it| &it.1) {
            let (text, messages) = files.entry(&built.path).or_insert((&built.text, Vec::new()));
            let kept = built.messages.iter().filter_map(|it| carried(it, &built.text, text));
            messages.extend(kept.filter(|it| !messages.contains(it)).collect::<Vec<_>>());
        }
        let mut all = Published::new();
        for (path, (saved, messages)) in files {
            let version = documents.at(path).map(|document| document.version);
            if (version.is_some() || !messages.is_empty())
                && let Some((uri, text)) = documents.file(path, saved)
            {
                let shown =
                    messages.iter().map(|it| render::diagnostic(it, &uri, &text, &self.client));
                all.insert(uri.to_string(), (uri.clone(), version, shown.collect()));
            }
        }
        all
    }

    fn publish(&mut self, all: Published) {
        for (key, (uri, ..)) in &self.published {
            if !all.contains_key(key) {
                client::publish(uri.clone(), None, Vec::new());
            }
        }
        for (_, now) in all.iter().filter(|(key, now)| self.published.get(*key) != Some(now)) {
            let (uri, version, diagnostics) = now.clone();
            client::publish(uri, version, diagnostics);
        }
        self.published = all;
    }
}

/// Moves a message about the text that was built to the text as it is now. One in the part that has
/// been edited waits for the next build.
fn carried(message: &Message, built: &str, now: &str) -> Option<Message> {
    let head = built.bytes().zip(now.bytes()).take_while(|(a, b)| a == b).count();
    let tail = built.bytes().rev().zip(now.bytes().rev()).take_while(|(a, b)| a == b).count();
    let moved = |range: &Range<usize>| match range {
        _ if range.end <= head => Some(range.clone()),
        Range { start, end } if start + tail >= built.len() => {
            Some(start + now.len() - built.len()..end + now.len() - built.len())
        }
        _ => None,
    };
    let labels =
        message.labels.iter().filter_map(|(range, text)| Some((moved(range)?, text.clone())));
    Some(Message { range: moved(&message.range)?, labels: labels.collect(), ..message.clone() })
}
