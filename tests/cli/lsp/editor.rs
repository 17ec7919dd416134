//! A client that talks to `minilax-ag lsp` over its standard streams. The benchmark uses it too.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

/// Enough for a folder's first build on a busy machine. It only keeps a fault from hanging the run.
const PATIENCE: Duration = Duration::from_secs(1800);

pub struct Editor {
    pub server: Child,
    input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What has arrived, and has not been waited for.
    pub unread: Vec<Value>,
    /// The last id or version.
    count: i32,
}

impl Editor {
    pub fn spawn(command: &mut Command) -> Editor {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stream, (sender, output)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            std::iter::from_fn(|| read(&mut stream)).for_each(|it| drop(sender.send(it)))
        });
        Editor { input: server.stdin.take(), server, output, unread: Vec::new(), count: 0 }
    }

    pub fn start(command: &mut Command, params: Value) -> Editor {
        let mut editor = Editor::spawn(command);
        assert_eq!(
            editor.request("initialize", params)["result"]["serverInfo"]["name"],
            "minilax-ag"
        );
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn write(&mut self, bytes: &str) {
        self.input.as_mut().unwrap().write_all(bytes.as_bytes()).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the request's id, and does not wait.
    pub fn post(&mut self, method: &str, params: Value) -> i32 {
        self.count += 1;
        let id = self.count;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        id
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.post(method, params);
        self.response(id.into())
    }

    pub fn response(&mut self, id: Value) -> Value {
        self.wait_for(|it| it.get("id") == Some(&id) && it.get("method").is_none())
    }

    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_it) {
                return self.unread.remove(at);
            }
            let next = self.output.recv_timeout(PATIENCE);
            self.unread.push(next.unwrap_or_else(|why| panic!("{why}, after {:#?}", self.unread)));
        }
    }

    /// Gives the diagnostics of the text.
    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.count += 1;
        let document = json!({ "uri": uri, "languageId": "", "version": self.count, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.of_last_version()
    }

    /// Replaces a range, or with `null` the whole text, and does not wait.
    pub fn type_in(&mut self, uri: &str, range: Value, text: &str) {
        self.count += 1;
        let (document, change) =
            (json!({ "uri": uri, "version": self.count }), json!({ "range": range, "text": text }));
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Gives the diagnostics after the change.
    pub fn change(&mut self, uri: &str, range: Value, text: &str) -> Vec<Value> {
        self.type_in(uri, range, text);
        self.of_last_version()
    }

    fn of_last_version(&mut self) -> Vec<Value> {
        let version = self.count;
        let published = self.wait_for(|it| it["params"]["version"] == version);
        published["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The server's resident memory in KiB, where the system tells it.
    pub fn memory(&self) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
    }

    /// Closes the input, and gives the exit status.
    pub fn leave(&mut self) -> Option<i32> {
        self.input = None;
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// A range within one line.
pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn read(stream: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        stream.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let message: Value = serde_json::from_reader(stream.take(length)).unwrap();
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}
