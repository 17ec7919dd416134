//! The texts that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    TextDocumentContentChangeEvent, TextDocumentItem, Uri, VersionedTextDocumentIdentifier,
};

use super::paths;
use super::text::{self, Text};

/// One version of a document. It is dropped at the next change, which ends the work on it.
#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub path: PathBuf,
    /// What the editor calls its language.
    pub language: String,
    pub version: i32,
    pub text: Arc<Text>,
}

impl Document {
    /// In lower case.
    pub fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }
}

#[derive(Default)]
pub struct Documents(BTreeMap<String, Arc<Document>>);

impl Documents {
    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        let (path, text) = (paths::to_path(&uri), Arc::new(Text::new(text)));
        let document = Document { uri, path, language: language_id, version, text };
        self.0.insert(document.uri.to_string(), Arc::new(document));
    }

    pub fn change(
        &mut self,
        VersionedTextDocumentIdentifier { uri, version }: &VersionedTextDocumentIdentifier,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.0.get_mut(uri.as_str()) else { return };
        let mut raw = document.text.raw.clone();
        for change in changes {
            match change.range {
                Some(range) => text::edit(&mut raw, range, &change.text),
                None => raw = change.text,
            }
        }
        let (version, text) = (*version, Arc::new(Text::new(raw)));
        *document = Arc::new(Document { version, text, ..Document::clone(document) });
    }

    pub fn close(&mut self, uri: &Uri) -> Option<Document> {
        self.0.remove(uri.as_str()).map(Arc::unwrap_or_clone)
    }

    pub fn get(&self, uri: &Uri) -> Option<&Arc<Document>> {
        self.0.get(uri.as_str())
    }

    pub fn all(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.0.values()
    }

    pub fn at(&self, path: &Path) -> Option<&Arc<Document>> {
        self.all().find(|document| document.path == path)
    }

    /// A file as the editor has it. If it is not open, `saved` is its text.
    pub fn file(&self, path: &Path, saved: &str) -> Option<(Uri, Arc<Text>)> {
        if let Some(document) = self.at(path) {
            return Some((document.uri.clone(), document.text.clone()));
        }
        // The editor may know the folder through a link.
        let uri = match self.all().find(|it| it.path.parent() == path.parent()) {
            Some(neighbour) => paths::beside(&neighbour.uri, &path.file_name()?.to_string_lossy()),
            None => paths::to_uri(path),
        };
        Some((uri?, Arc::new(Text::new(saved.to_owned()))))
    }
}
