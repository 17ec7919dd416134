//! What the editor can do, and the messages that it is sent.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::sync::{Arc, Weak};

use lsp_server::{ErrorCode, Notification, Request, RequestId, Response};
use lsp_types::notification::{self, PublishDiagnostics};
use lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri};
use serde::Serialize;
use serde_json::Value;

use super::transport;

#[derive(Clone)]
pub struct Client {
    pub has_markdown: bool,
    pub has_related_information: bool,
    pub has_prepare_rename: bool,
    pub has_progress: bool,
    pub has_token_refresh: bool,
    pub wants_lints: bool,
    requests: Arc<AtomicI32>,
}

impl Client {
    /// Only what is needed is read, so that no other part of the parameters can be at fault.
    pub fn new(params: &Value) -> Client {
        let capabilities = &params["capabilities"];
        let document = &capabilities["textDocument"];
        let formats = document["hover"]["contentFormat"].as_array();
        Client {
            has_markdown: formats.is_none_or(|all| all.iter().any(|it| it == "markdown")),
            has_related_information: document["publishDiagnostics"]["relatedInformation"] == true,
            has_prepare_rename: document["rename"]["prepareSupport"] == true,
            has_progress: capabilities["window"]["workDoneProgress"] == true,
            has_token_refresh: capabilities["workspace"]["semanticTokens"]["refreshSupport"]
                == true,
            wants_lints: params["initializationOptions"]["lint"] == true,
            requests: Arc::default(),
        }
    }

    /// Asks the editor for something. Its answer is not needed.
    pub fn ask<R: lsp_types::request::Request>(&self, params: R::Params) {
        let id = self.requests.fetch_add(1, Ordering::Relaxed);
        transport::send(Request::new(id.into(), R::METHOD.into(), params));
    }
}

pub fn notify<N: notification::Notification>(params: N::Params) {
    transport::send(Notification::new(N::METHOD.into(), params));
}

pub fn warn(message: String) {
    notify::<notification::ShowMessage>(ShowMessageParams { typ: MessageType::WARNING, message });
}

pub fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    notify::<PublishDiagnostics>(params);
}

/// Does `send` if `subject` still exists. Whoever drops that has their own message sent later.
pub fn while_alive<T>(subject: &Weak<T>, send: impl FnOnce()) {
    let _no_other_message = io::stdout().lock();
    if subject.strong_count() > 0 {
        send();
    }
}

/// An error's code and message.
pub type Refusal = (ErrorCode, String);

/// The duty to answer a request. Whatever happens, it is answered exactly once.
pub struct Reply {
    pub id: RequestId,
    is_sent: AtomicBool,
}

impl Reply {
    pub fn new(id: RequestId) -> Arc<Reply> {
        Arc::new(Reply { id, is_sent: AtomicBool::new(false) })
    }

    pub fn is_sent(&self) -> bool {
        self.is_sent.load(Ordering::Relaxed)
    }

    pub fn send(&self, result: Result<impl Serialize, Refusal>) {
        if !self.is_sent.swap(true, Ordering::Relaxed) {
            transport::send(match result {
                Ok(result) => Response::new_ok(self.id.clone(), result),
                Err((code, why)) => Response::new_err(self.id.clone(), code as i32, why),
            });
        }
    }

    pub fn fail(&self, code: ErrorCode, why: &str) {
        self.send(Err::<(), _>((code, why.to_owned())));
    }
}

impl Drop for Reply {
    fn drop(&mut self) {
        self.fail(ErrorCode::InternalError, "the server failed; its standard error tells why");
    }
}
