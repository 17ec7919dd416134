//! The language server, over its standard streams.

mod editor;
mod folders;
mod grammars;
mod programs;
mod protocol;

use std::path::Path;

use serde_json::{Value, json};

use crate::support::Scratch;
use editor::{Editor, range};

/// A server for an editor that can do everything.
fn start(place: &Scratch, words: &str) -> Editor {
    let capabilities = json!({
        "textDocument": { "publishDiagnostics": { "relatedInformation": true } },
        "window": { "workDoneProgress": true },
        "workspace": { "semanticTokens": { "refreshSupport": true } },
    });
    Editor::start(&mut place.command(words), json!({ "capabilities": capabilities }))
}

fn uri(place: &Scratch, name: &str) -> String {
    let path = place.path().join(name).to_str().unwrap().replace('\\', "/");
    format!("file:///{}", path.trim_start_matches('/').replace(' ', "%20").replace('é', "%C3%A9"))
}

/// The text of the line that a link or location names.
fn line_of(uri: &str, line: usize) -> String {
    let path = uri.trim_start_matches(if cfg!(windows) { "file:///" } else { "file://" });
    let text = std::fs::read_to_string(Path::new(&path.replace("%20", " ").replace("%C3%A9", "é")));
    text.unwrap().lines().nth(line).unwrap().to_owned()
}

/// The line that a hover's link for this attribute leads to.
fn equation(hover: &str, attribute: &str) -> String {
    let row = hover.lines().find(|it| it.starts_with(&format!("- `{attribute}`"))).expect(hover);
    let (uri, line) = row.rsplit_once("](").unwrap().1.split_once("#L").unwrap();
    line_of(uri, line.trim_end_matches(')').parse::<usize>().unwrap() - 1)
}

fn at(uri: &str, line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": character } })
}

/// `LINE:START-END: message`
fn shown(diagnostics: &[Value]) -> String {
    let line = |it: &Value| {
        let (start, end) = (&it["range"]["start"], &it["range"]["end"]["character"]);
        format!(
            "{}:{}-{end}: {}\n",
            start["line"],
            start["character"],
            it["message"].as_str().unwrap()
        )
    };
    diagnostics.iter().map(line).collect()
}

impl Editor {
    /// The result of a request on a document, which must not fail.
    #[track_caller]
    fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    fn hover(&mut self, params: Value) -> String {
        self.ask("hover", params)["contents"]["value"].as_str().unwrap().to_owned()
    }

    /// Waits for diagnostics of a file that are as `wanted`, and forgets all before them.
    fn published(&mut self, uri: &str, wanted: impl Fn(&str) -> bool) -> String {
        loop {
            let message = self.wait_for(|it| it["params"]["uri"] == uri);
            let text = shown(message["params"]["diagnostics"].as_array().unwrap());
            if wanted(&text) {
                return text;
            }
        }
    }
}
