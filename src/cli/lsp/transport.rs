//! The framing of messages. `lsp-server`'s own reader ends at the first malformed one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde_json::{Value, json};

use crate::limits;

const LENGTH: &str = "content-length:";

/// Why something is no message.
pub struct Malformed {
    /// `null` if it has none that can be read.
    id: Value,
    code: ErrorCode,
    why: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let unreadable = |why: String| Malformed { id: Value::Null, code: ErrorCode::ParseError, why };
    let Some(length) = header(input)? else {
        return Some(Err(unreadable("the header has no `Content-Length`".into())));
    };
    let (mut body, mut content) = (Vec::new(), input.take(length));
    if length > limits::MESSAGE_BYTES {
        io::copy(&mut content, &mut io::sink()).ok()?;
        let limit = limits::MESSAGE_BYTES >> 20;
        return Some(Err(unreadable(format!(
            "the message is too large: the limit is {limit} MiB"
        ))));
    }
    content.read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    let text = String::from_utf8_lossy(&body);
    let json = serde_json::from_str(&text).or_else(|_| serde_json::from_str(&whole_pairs(&text)));
    Some(json.map_err(|error| unreadable(error.to_string())).and_then(message))
}

/// Reads up to the empty line, and gives the length that is announced.
fn header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(limits::MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&it| it > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        // The rest of a message with a wrong length may stand before it.
        length = line.rsplit_once(LENGTH).map_or(length, |(_, number)| number.trim().parse().ok());
    }
}

/// An editor's text may hold half of a surrogate pair, which Rust's cannot. It keeps its one unit.
fn whole_pairs(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        let (kept, length) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&escape[..12], 12),
            (Some(0xD800..=0xDFFF), _) => ("\u{FFFD}", 6),
            _ if escape.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.extend([before, kept]);
        rest = &escape[length..];
    }
    mended + rest
}

fn message(mut json: Value) -> Result<Message, Malformed> {
    let id = json.get("id").cloned();
    let invalid = |why: &str| Malformed {
        id: id.clone().filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        why: why.to_owned(),
    };
    let Some(method) = json.get("method").and_then(Value::as_str).map(str::to_owned) else {
        let response = serde_json::from_value(json).map(Message::Response);
        return response.map_err(|_| invalid("the message has no method"));
    };
    let params = json["params"].take();
    match id.clone().map(serde_json::from_value::<RequestId>) {
        None => Ok(Notification { method, params }.into()),
        Some(Ok(id)) => Ok(Request { id, method, params }.into()),
        Some(Err(_)) => Err(invalid("an id is a string, or an integer of 32 bits")),
    }
}

/// If the editor has gone, the end of the input will say so.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// `lsp-server` has no response without an id.
pub fn refuse(Malformed { id, code, why }: Malformed) {
    let error = json!({ "code": code as i32, "message": why });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}
