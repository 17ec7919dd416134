//! The requests on a file of a grammar.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::sync::Arc;

use lsp_server::ErrorCode;
use lsp_types::{
    CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, DocumentHighlight,
    Documentation, Location, TextEdit, Uri, WorkspaceEdit,
};
use serde_json::{Value, json};

use crate::cli::lsp::client::{Client, Refusal};
use crate::cli::lsp::documents::{Document, Documents};
use crate::cli::lsp::render;
use crate::cli::lsp::server::Query;
use crate::cli::lsp::text::Text;
use crate::ide::grammar::{Completion, CompletionKind, Fix, Project};
use crate::spec::Loc;

pub struct Inquiry<'a> {
    pub project: &'a Project,
    pub file: usize,
    pub document: &'a Document,
    pub documents: &'a Documents,
    pub client: &'a Client,
}

impl Inquiry<'_> {
    pub fn answer(&self, query: &Query) -> Result<Value, Refusal> {
        let (project, file, text) = (self.project, self.file, &self.document.text);
        Ok(match *query {
            Query::Hover(at) => {
                let hover = project.hover(file, text.offset(at));
                json!(hover.map(|hover| render::hover(&hover, text, self.client)))
            }
            Query::Definition(at) => self.locations(&project.definitions(file, text.offset(at))),
            Query::References { at, with_definition } => {
                let definitions = project.definitions(file, text.offset(at));
                let mut places = project.references(file, text.offset(at));
                places.retain(|place| with_definition || !definitions.contains(place));
                self.locations(&places)
            }
            Query::Highlights(at) => {
                let places = project.references(file, text.offset(at)).into_iter();
                let ranges =
                    places.filter(|it| it.file == file).map(|it| text.range(&it.span.range()));
                ranges.map(|range| json!(DocumentHighlight { range, kind: None })).collect()
            }
            Query::Completion(at) => {
                project.completions(file, text.offset(at)).into_iter().map(completion).collect()
            }
            Query::Fixes(range) => {
                let fixes = project.fixes(file, text.offset(range.start)..text.offset(range.end));
                fixes.into_iter().filter_map(|fix| self.action(fix)).collect()
            }
            Query::PrepareRename(_) | Query::Rename(..) => {
                let why = "cannot rename in a grammar, because Rust may use the name too";
                return Err((ErrorCode::RequestFailed, why.to_owned()));
            }
            Query::Tokens => Value::Null,
        })
    }

    fn open(&self, file: usize) -> Option<(Uri, Arc<Text>)> {
        let source = &self.project.files()[file];
        self.documents.file(source.name().as_ref(), source.text())
    }

    fn locations(&self, places: &[Loc]) -> Value {
        let mut files = BTreeMap::new();
        let location = |Loc { file, span }: &Loc| {
            let (uri, text) = files.entry(*file).or_insert_with(|| self.open(*file)).as_ref()?;
            Some(json!(Location::new(uri.clone(), text.range(&span.range()))))
        };
        places.iter().filter_map(location).collect()
    }

    fn action(&self, Fix { title, error, file, offset, text: new }: Fix) -> Option<Value> {
        let (faulted, faulted_text) = self.open(error.0)?;
        let (uri, text) = self.open(file)?;
        let raw = match self.documents.get(&uri) {
            Some(document) => document.text.raw.clone(),
            None => {
                String::from_utf8_lossy(&fs::read(self.project.files()[file].name()).ok()?).into()
            }
        };
        let new = if raw.contains("\r\n") { new.replace('\n', "\r\n") } else { new };
        let edit = TextEdit::new(text.range(&(offset..offset)), new);
        Some(json!(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![render::diagnostic(
                &error.1,
                &faulted,
                &faulted_text,
                self.client
            )]),
            edit: Some(WorkspaceEdit::new(HashMap::from([(uri, vec![edit])]))),
            ..CodeAction::default()
        }))
    }
}

fn completion(Completion { name, kind, detail, doc }: Completion) -> Value {
    let kind = match kind {
        CompletionKind::Attribute => CompletionItemKind::PROPERTY,
        CompletionKind::Part => CompletionItemKind::FIELD,
        CompletionKind::Class => CompletionItemKind::CLASS,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
    };
    let unless_empty = |text: String| Some(text).filter(|text| !text.is_empty());
    json!(CompletionItem {
        label: name,
        kind: Some(kind),
        detail: unless_empty(detail),
        documentation: unless_empty(doc).map(Documentation::String),
        ..CompletionItem::default()
    })
}
