//! Programs: finds the language of each, and has its worker check it and answer requests.

use std::collections::HashMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use lsp_server::ErrorCode;
use lsp_types::request::SemanticTokensRefresh;
use lsp_types::{DocumentHighlight, Location, TextEdit, WorkspaceEdit};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::{self, Client, Refusal, Reply};
use super::documents::{Document, Documents};
use super::folder::Folder;
use super::server::Query;
use super::worker::{Analyst, Worker};
use super::{Event, grammars, render};
use crate::ide::program::{Name, Places, Question, Tokens};
use crate::ide::{Hover, Message};
use crate::lang::LANGUAGES;
use crate::limits;

struct Served {
    /// `None` for a built-in language.
    folder: Option<PathBuf>,
    /// What an editor may call it.
    name: String,
    extensions: Vec<String>,
    recognises: fn(&str) -> bool,
    worker: Worker,
}

pub struct Programs {
    client: Client,
    /// The folders by their numbers, and then the built-in languages.
    languages: Vec<Served>,
}

impl Programs {
    pub fn new(client: Client, folders: &[PathBuf], events: &Sender<Event>) -> Programs {
        let own = folders.iter().enumerate().map(|(number, path)| {
            let folder = Folder::new(number, path.clone(), client.clone(), events.clone());
            let worker = Worker::new(Analyst::Folder(Box::new(folder)));
            let (name, extensions) =
                grammars::language(path, &Documents::default()).unwrap_or_default();
            Served { folder: Some(path.clone()), name, extensions, recognises: |_| false, worker }
        });
        let built_in = LANGUAGES.map(|language| Served {
            folder: None,
            name: language.name.to_owned(),
            extensions: language.extensions.iter().map(|&it| it.to_owned()).collect(),
            recognises: language.recognises,
            worker: Worker::new(Analyst::BuiltIn(language)),
        });
        Programs { languages: own.chain(built_in).collect(), client }
    }

    /// By the extension, else by the editor's word for it, else by the heading. Where folders share
    /// an extension, one that holds the program wins.
    fn language(&self, document: &Document) -> Option<&Served> {
        let (all, extension) = (|| self.languages.iter(), document.extension());
        let fitting = || all().filter(|it| it.extensions.contains(&extension));
        let holds =
            |it: &&Served| it.folder.as_ref().is_some_and(|it| document.path.starts_with(it));
        (fitting().find(holds).or_else(|| fitting().next()))
            .or_else(|| all().find(|it| !it.name.is_empty() && it.name == document.language))
            .or_else(|| all().find(|it| (it.recognises)(&document.text.plain)))
    }

    /// Publishes the program's errors, unless it changes again first.
    pub fn check(&self, document: &Arc<Document>) {
        let Some(language) = self.language(document) else {
            return client::publish(document.uri.clone(), Some(document.version), Vec::new());
        };
        let (current, client) = (Arc::downgrade(document), self.client.clone());
        language.worker.give(move |analyst| {
            let Some(Document { uri, version, text, .. }) =
                current.upgrade().map(Arc::unwrap_or_clone)
            else {
                return;
            };
            let failed =
                |text| vec![Message { is_error: true, range: 0..0, text, labels: Vec::new() }];
            let answer = match text.is_refused() {
                true => Some(Err(format!(
                    "this is no text of at most {} MiB",
                    limits::SOURCE_BYTES >> 20
                ))),
                false => analyst.ask(&text.plain, &Question::Check { lint: client.wants_lints }),
            };
            let messages = answer.map(|answer| answer.unwrap_or_else(failed)).unwrap_or_default();
            let all =
                messages.iter().map(|it| render::diagnostic(it, &uri, &text, &client)).collect();
            client::while_alive(&current, || client::publish(uri, Some(version), all));
        });
    }

    /// A folder has been built again. Its extensions may be others now, so every program is checked.
    pub fn renew<'a>(&mut self, folder: usize, documents: impl Iterator<Item = &'a Arc<Document>>) {
        let served = &mut self.languages[folder];
        let saved =
            served.folder.as_ref().and_then(|it| grammars::language(it, &Documents::default()));
        if let Some((name, extensions)) = saved {
            (served.name, served.extensions) = (name, extensions);
        }
        documents.for_each(|document| self.check(document));
        if self.client.has_token_refresh {
            self.client.ask::<SemanticTokensRefresh>(());
        }
    }

    pub fn answer(&self, query: Query, document: &Document, reply: Arc<Reply>) {
        let Some(language) = self.language(document) else { return reply.send(Ok(Value::Null)) };
        let (document, client) = (document.clone(), self.client.clone());
        language.worker.give(move |analyst| {
            // It may have been cancelled.
            if !reply.is_sent() {
                reply.send(Inquiry { analyst, document, client }.answer(query));
            }
        });
    }

    /// Waits for the work that has been given out, though not for a long build or an endless rule.
    pub fn wait(&self) {
        let (busy, all_done) = mpsc::channel::<()>();
        for language in &self.languages {
            let busy = busy.clone();
            language.worker.give(move |_| drop(busy));
        }
        drop(busy);
        let _ = all_done.recv_timeout(Duration::from_secs(limits::SHUTDOWN_SECONDS));
    }
}

/// A request, on its worker's thread.
struct Inquiry<'a> {
    analyst: &'a mut Analyst,
    document: Document,
    client: Client,
}

impl Inquiry<'_> {
    fn answer(mut self, query: Query) -> Result<Value, Refusal> {
        let Document { uri, text, .. } = &self.document.clone();
        let location = |bytes: &Range<usize>| Location::new(uri.clone(), text.range(bytes));
        Ok(match query {
            Query::Hover(at) => {
                let hover: Option<Hover> = self.ask(Question::Hover(text.offset(at)))?;
                json!(hover.map(|hover| render::hover(&hover, text, &self.client)))
            }
            Query::Definition(at) => {
                let name: Option<Name> = self.ask(Question::Name(text.offset(at)))?;
                json!(name.and_then(|name| name.definition).as_ref().map(location))
            }
            Query::References { at, with_definition } => {
                let places = self.mentions(text.offset(at), with_definition)?;
                json!(places.iter().map(location).collect::<Vec<_>>())
            }
            Query::Highlights(at) => {
                let highlight = |bytes| DocumentHighlight { range: text.range(bytes), kind: None };
                json!(
                    self.mentions(text.offset(at), true)?.iter().map(highlight).collect::<Vec<_>>()
                )
            }
            Query::PrepareRename(at) => {
                let at = text.offset(at);
                let places = self.places(at, None)?;
                json!(
                    places
                        .iter()
                        .find(|it| (it.start..=it.end).contains(&at))
                        .map(|it| text.range(it))
                )
            }
            Query::Rename(at, new) => {
                let places = self.places(text.offset(at), Some(new.clone()))?;
                let edits = places.iter().map(|it| TextEdit::new(text.range(it), new.clone()));
                json!(WorkspaceEdit::new(HashMap::from([(uri.clone(), edits.collect())])))
            }
            Query::Tokens => {
                let tokens: Option<Tokens> = self.ask(Question::Tokens)?;
                json!(tokens.map(|tokens| render::tokens(&tokens, text)))
            }
            Query::Completion(_) | Query::Fixes(_) => Value::Null,
        })
    }

    /// `None` also if the language has not been built.
    fn ask<T: DeserializeOwned>(&mut self, question: Question) -> Result<Option<T>, Refusal> {
        let answer = self.analyst.ask(&self.document.text.plain, &question);
        answer.unwrap_or(Ok(None)).map_err(|why| (ErrorCode::InternalError, why))
    }

    fn mentions(&mut self, at: usize, with_definition: bool) -> Result<Vec<Range<usize>>, Refusal> {
        let Some(Name { definition, mut mentions }) = self.ask(Question::Name(at))? else {
            return Ok(Vec::new());
        };
        mentions.retain(|it| with_definition || Some(it) != definition.as_ref());
        Ok(mentions)
    }

    fn places(&mut self, at: usize, new: Option<String>) -> Result<Vec<Range<usize>>, Refusal> {
        let places: Option<Places> = self.ask(Question::Rename(at, new))?;
        let places = places.unwrap_or(Err("the language has errors".to_owned()));
        places.map_err(|why| (ErrorCode::RequestFailed, format!("cannot rename: {why}")))
    }
}
