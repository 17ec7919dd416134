//! Hands each request and notification to the part that deals with its kind of file.

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Weak};

use lsp_server::{ErrorCode, Notification, RequestId};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Position,
    Range, TextDocumentIdentifier, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::{self, Client, Refusal, Reply};
use super::documents::Documents;
use super::folder::Report;
use super::grammars::{self, Grammars};
use super::programs::Programs;
use super::{Event, paths, render};
use crate::cli::report;

/// A request about a document, with its parameters.
pub enum Query {
    Hover(Position),
    Definition(Position),
    References { at: Position, with_definition: bool },
    Highlights(Position),
    PrepareRename(Position),
    Rename(Position, String),
    Completion(Position),
    Fixes(Range),
    Tokens,
}

pub struct Server {
    documents: Documents,
    programs: Programs,
    grammars: Grammars,
    /// The requests that are with a worker.
    unanswered: Vec<Weak<Reply>>,
}

/// The result of `initialize`.
pub fn introduction(client: &Client) -> Value {
    let rename =
        if client.has_prepare_rename { json!({ "prepareProvider": true }) } else { json!(true) };
    json!({
        "serverInfo": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "codeActionProvider": true,
            "renameProvider": rename,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": render::TOKEN_TYPES.map(|it| it.1), "tokenModifiers": [] },
                "full": true,
            },
        },
    })
}

impl Server {
    pub fn new(client: Client, folders: &[PathBuf], events: &Sender<Event>) -> Server {
        Server {
            documents: Documents::default(),
            programs: Programs::new(client.clone(), folders, events),
            grammars: Grammars::new(client, folders),
            unanswered: Vec::new(),
        }
    }

    pub fn request(&mut self, method: &str, mut params: Value, reply: Arc<Reply>) {
        paths::mend_uri(&mut params);
        let parsed = query(method, &params).and_then(|query| {
            Ok((query, field::<TextDocumentIdentifier>(&params, "textDocument")?.uri))
        });
        let (query, uri) = match parsed {
            Ok(parsed) => parsed,
            Err((code, why)) => return reply.fail(code, &why),
        };
        let Some(document) = self.documents.get(&uri).cloned() else {
            return reply.send(Ok(Value::Null));
        };
        if grammars::is_part(&document) {
            // A file that is not open may have changed too.
            self.grammars.touch();
            self.catch_up();
            reply.send(self.grammars.answer(&query, &document, &self.documents));
        } else {
            self.unanswered.retain(|reply| reply.strong_count() > 0);
            self.unanswered.push(Arc::downgrade(&reply));
            self.programs.answer(query, &document, reply);
        }
    }

    pub fn notified(&mut self, Notification { method, mut params }: Notification) {
        paths::mend_uri(&mut params);
        if let Err(error) = self.follow(&method, params) {
            report::print(&format!("a malformed `{method}` is ignored: {error}"));
        }
    }

    fn follow(&mut self, method: &str, mut params: Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => {
                let params: DidOpenTextDocumentParams = serde_json::from_value(params)?;
                let uri = params.text_document.uri.clone();
                self.documents.open(params.text_document);
                self.changed(&uri);
            }
            "textDocument/didChange" => {
                let params: DidChangeTextDocumentParams = serde_json::from_value(params)?;
                self.documents.change(&params.text_document, params.content_changes);
                self.changed(&params.text_document.uri);
            }
            "textDocument/didClose" => {
                let params: DidCloseTextDocumentParams = serde_json::from_value(params)?;
                match self.documents.close(&params.text_document.uri) {
                    Some(closed) if grammars::is_part(&closed) => self.grammars.touch(),
                    _ => client::publish(params.text_document.uri, None, Vec::new()),
                }
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => self.grammars.touch(),
            "$/cancelRequest" => {
                let id = params.get_mut("id").map(Value::take).unwrap_or_default();
                let id: RequestId = serde_json::from_value(id)?;
                let waiting = self.unanswered.iter().filter_map(Weak::upgrade);
                waiting
                    .filter(|it| it.id == id)
                    .for_each(|it| it.fail(ErrorCode::RequestCanceled, "cancelled"));
            }
            _ => {}
        }
        Ok(())
    }

    fn changed(&mut self, uri: &Uri) {
        match self.documents.get(uri) {
            Some(document) if grammars::is_part(document) => self.grammars.touch(),
            Some(document) => self.programs.check(document),
            None => {}
        }
    }

    pub fn built(&mut self, folder: usize, report: Report) {
        // What was asked during the first build has waited for it.
        if !report.is_first {
            let all = self.documents.all().filter(|it| !grammars::is_part(it));
            self.programs.renew(folder, all);
        }
        self.grammars.built(folder, report.files);
    }

    /// Publishes the errors of the grammars that have changed.
    pub fn catch_up(&mut self) {
        self.grammars.refresh(&self.documents);
    }

    /// Answers what has been asked so far.
    pub fn finish(&mut self) {
        self.catch_up();
        self.programs.wait();
        for reply in self.unanswered.iter().filter_map(Weak::upgrade) {
            reply.fail(ErrorCode::RequestFailed, "the server is shutting down");
        }
    }
}

fn query(method: &str, params: &Value) -> Result<Query, Refusal> {
    let position = || field(params, "position");
    Ok(match method {
        "textDocument/hover" => Query::Hover(position()?),
        "textDocument/definition" => Query::Definition(position()?),
        "textDocument/references" => {
            let with_definition = params["context"]["includeDeclaration"] != false;
            Query::References { at: position()?, with_definition }
        }
        "textDocument/documentHighlight" => Query::Highlights(position()?),
        "textDocument/prepareRename" => Query::PrepareRename(position()?),
        "textDocument/rename" => Query::Rename(position()?, field(params, "newName")?),
        "textDocument/completion" => Query::Completion(position()?),
        "textDocument/codeAction" => Query::Fixes(field(params, "range")?),
        "textDocument/semanticTokens/full" => Query::Tokens,
        _ => return Err((ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
    })
}

fn field<T: DeserializeOwned>(params: &Value, name: &str) -> Result<T, Refusal> {
    T::deserialize(&params[name])
        .map_err(|why| (ErrorCode::InvalidParams, format!("`{name}`: {why}")))
}
