//! `lsp`: the language server. This is the protocol; the analysis is in `ide`.
//!
//! One thread reads the messages, and the main thread handles them in order. It analyses grammars
//! itself. Each language has a `worker` thread, so that no build or slow program holds up the rest.
//!
//! | Module | Job |
//! | --- | --- |
//! | `transport`, `client` | messages in and out |
//! | `server` | the life cycle, and which handler gets what |
//! | `documents`, `text`, `paths` | the editor's texts, positions in them, and URIs |
//! | `programs`, `grammars` | the requests and errors of each kind of file |
//! | `worker`, `folder`, `process` | asking a language, building a folder, and running its compiler |
//! | `render` | messages, hovers and tokens in the protocol's forms |

mod client;
mod documents;
mod folder;
mod grammars;
mod paths;
mod process;
mod programs;
mod render;
mod server;
mod text;
mod transport;
mod worker;

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::Value;

use super::failure::{Failure, Outcome};
use super::language::{self, Named};
use super::report::Reporter;
use client::{Client, Reply};
use server::Server;

#[derive(clap::Args)]
#[command(after_help = "An editor starts this command. docs/editors.md has the settings for each.")]
pub struct Lsp {
    /// Also serve the language in this folder, whose Rust is compiled and run
    #[arg(id = "folder", long = "lang", value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// Some editors add this. There is no other channel
    #[arg(long, hide = true)]
    stdio: bool,
}

enum Event {
    Message(Message),
    /// The folder with this number has been built, or has failed to.
    Built(usize, folder::Report),
    Closed,
}

enum Phase {
    Starting,
    Running(Box<Server>),
    ShutDown,
}

pub fn lsp(args: &Lsp, reporter: &Reporter) -> Outcome {
    let mut folders = Vec::new();
    for name in &args.folders {
        if let Named::Folder(path) = language::named(name, reporter)? {
            folders.extend(Some(paths::real_folder(path)).filter(|it| !folders.contains(it)));
        }
    }
    let (sender, events) = mpsc::channel();
    let messages = sender.clone();
    thread::spawn(move || read_messages(&messages));
    let mut phase = Phase::Starting;
    loop {
        // Grammars are analysed once the edits that are waiting have been applied.
        let event = events.try_recv().or_else(|_| {
            phase.with_server(Server::catch_up);
            events.recv()
        });
        match event.unwrap_or(Event::Closed) {
            Event::Message(Message::Request(request)) => phase.request(request, &folders, &sender),
            Event::Message(Message::Notification(Notification { method, .. }))
                if method == "exit" =>
            {
                break;
            }
            Event::Message(Message::Notification(it)) => {
                phase.with_server(|server| server.notified(it))
            }
            Event::Message(Message::Response(_)) => {}
            Event::Built(folder, report) => {
                phase.with_server(|server| server.built(folder, report))
            }
            Event::Closed => break phase.with_server(Server::finish),
        }
    }
    // The protocol gives this status to an end without `shutdown`.
    if matches!(phase, Phase::ShutDown) { Ok(()) } else { Err(Failure::Reported(1)) }
}

fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    while let Some(read) = transport::read(&mut input) {
        match read {
            Ok(message) => drop(events.send(Event::Message(message))),
            Err(malformed) => transport::refuse(malformed),
        }
    }
    drop(events.send(Event::Closed));
}

impl Phase {
    fn request(&mut self, request: Request, folders: &[PathBuf], events: &Sender<Event>) {
        let Request { id, method, params } = request;
        let reply = Reply::new(id);
        match (&mut *self, method.as_str()) {
            (Phase::Starting, "initialize") if params.is_object() => {
                let client = Client::new(&params);
                // Nothing may be sent before this answer, so the folders are built after it.
                reply.send(Ok(server::introduction(&client)));
                *self = Phase::Running(Box::new(Server::new(client, folders, events)));
            }
            (Phase::Starting, "initialize") => {
                reply.fail(ErrorCode::InvalidParams, "there are no parameters")
            }
            (Phase::Starting, _) => {
                reply.fail(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => {
                reply.fail(ErrorCode::InvalidRequest, "the server has shut down")
            }
            (Phase::Running(_), "initialize") => {
                reply.fail(ErrorCode::InvalidRequest, "`initialize` comes only once")
            }
            (Phase::Running(_), "shutdown") => {
                self.with_server(Server::finish);
                *self = Phase::ShutDown;
                reply.send(Ok(Value::Null));
            }
            // A reply that is dropped unsent, as in a panic, is sent as an error.
            (Phase::Running(_), _) => {
                self.with_server(|server| server.request(&method, params, reply))
            }
        }
    }

    /// A panic is printed, and ends only this piece of work.
    fn with_server(&mut self, work: impl FnOnce(&mut Server)) {
        if let Phase::Running(server) = self {
            worker::survive(|| work(server));
        }
    }
}
