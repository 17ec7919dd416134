//! The life cycle, and messages that are wrong.

use pretty_assertions::assert_eq;

use super::*;
use crate::support::minilax;

const FILE: &str = "file:///nowhere/a.mlx";

fn code(response: Value) -> Value {
    assert!(response.get("result").is_none(), "{response}");
    response["error"]["code"].clone()
}

#[test]
fn requests_are_served_only_between_initialize_and_shutdown() {
    let place = Scratch::with(&[]);
    let mut editor = Editor::spawn(&mut place.command("lsp --stdio"));
    assert_eq!(code(editor.request("textDocument/hover", at(FILE, 0, 0))), -32002);
    assert_eq!(code(editor.request("initialize", json!(7))), -32602);
    let mut introduced = editor.request("initialize", json!({ "capabilities": {} }));
    let result: lsp_types::InitializeResult =
        serde_json::from_value(introduced["result"].take()).unwrap();
    assert_eq!(result.capabilities.position_encoding, Some(lsp_types::PositionEncodingKind::UTF16));
    assert_eq!(code(editor.request("initialize", json!({}))), -32600);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(editor.request("textDocument/hover", at(FILE, 0, 0))), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn an_end_without_shutdown_has_status_1() {
    let place = Scratch::with(&[]);
    let mut editor = Editor::spawn(&mut place.command("lsp"));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
    let mut editor = start(&place, "lsp");
    editor.write("Content-Length: 99999999999999\r\n\r\n{");
    assert_eq!(editor.leave(), Some(1));
    place.run("lsp --lang nothing").fails(2, "nothing is no folder");
}

#[test]
fn each_wrong_request_gets_an_error_and_the_server_goes_on() {
    let place = Scratch::with(&[]);
    let mut editor = start(&place, "lsp");
    editor.open(FILE, &minilax("i := 1"));
    for (body, id, expected) in [
        ("{ not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        ("[1]", Value::Null, -32600),
        (r#"{"id": 70}"#, json!(70), -32600),
        (r#"{"id": "a", "method": 1}"#, json!("a"), -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (r#"{"id": "b", "method": "$/unknown"}"#, json!("b"), -32601),
        (r#"{"id": "c", "method": "textDocument/hover"}"#, json!("c"), -32602),
        (r#"{"id": "d", "method": "textDocument/rename", "params": [1]}"#, json!("d"), -32602),
    ] {
        editor.send(body);
        assert_eq!(code(editor.response(id)), expected, "{body}");
    }
    editor.write("Content-Type: text\r\n\r\n{}");
    assert_eq!(code(editor.response(Value::Null)), -32700);
    let mut negative = at(FILE, 0, 0);
    negative["position"]["line"] = json!(-1);
    assert_eq!(code(editor.request("textDocument/hover", negative)), -32602);

    editor.notify("unknown", json!({}));
    editor.notify("textDocument/didChange", json!("nonsense"));
    editor.notify("$/cancelRequest", json!({ "id": 12345 }));
    editor.type_in("file:///not/open.mlx", Value::Null, "x");
    assert_eq!(editor.ask("hover", at("file:///not/open.mlx", 0, 0)), Value::Null);
    assert_eq!(editor.ask("hover", at(FILE, u32::MAX >> 1, 5)), Value::Null);
    assert!(editor.hover(at(FILE, 1, 0)).contains("Ident i"));
    assert_eq!(editor.unread, [Value::Null; 0]);
}

#[test]
fn half_a_surrogate_pair_keeps_its_place() {
    let place = Scratch::with(&[]);
    let mut editor = start(&place, "lsp");
    let document = json!({ "uri": FILE, "languageId": "", "version": 1, "text": minilax(r"(* \¤😀 *) j := 1") });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    editor.send(&message.to_string().replace('¤', r"\ud83d").replace('😀', r"\ud83d\ude00"));
    assert!(editor.published(FILE, |_| true).starts_with("1:11-12: identifier not declared"));
}

#[test]
fn the_last_of_many_edits_is_the_one_whose_errors_stay() {
    let place = Scratch::with(&[]);
    let mut editor = start(&place, "lsp");
    editor.open(FILE, &minilax("i := 1"));
    (0..200).for_each(|_| editor.type_in(FILE, range(1, 0, 0), "j"));
    let hover = editor.post("textDocument/hover", at(FILE, 0, 8));
    assert_eq!(editor.change(FILE, range(1, 0, 200), ""), [Value::Null; 0]);
    assert!(editor.response(hover.into())["result"].is_object());
    editor.type_in(FILE, range(1, 0, 0), "j");
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": FILE } }));
    editor.request("shutdown", Value::Null);
    assert_eq!(editor.unread.last().unwrap()["params"], json!({ "uri": FILE, "diagnostics": [] }));
}

#[test]
#[cfg(target_os = "linux")]
fn memory_stays_flat_over_a_thousand_edits() {
    let grammar = "sort Bit { Zero One }\nsyn Value: u8 on Bit = 0;\nOne { this.Value = 1; }\n";
    let padding = " ".repeat(8_000);
    let place = Scratch::with(&[]);
    let mut editor = start(&place, "lsp");
    let files = [
        (FILE.to_owned(), minilax(&format!("i := 1 (*{padding}*)"))),
        (uri(&place, "a.ag"), format!("{grammar}//{padding}")),
    ];
    files.iter().for_each(|(uri, text)| assert_eq!(editor.open(uri, text), [Value::Null; 0]));
    let mut after = |edits: usize| {
        for edit in 0..edits {
            let (uri, is_broken) = (&files[edit % 2].0, edit % 4 < 2);
            let (end, text) = if is_broken { (0, "+") } else { (1, "") };
            assert_eq!(editor.change(uri, range(1, 0, end), text).len(), usize::from(is_broken));
        }
        editor.memory().unwrap()
    };
    let (warm, late) = (after(100), after(1_000));
    assert!(late < warm + 2_000, "{warm} KiB have grown to {late}");
}
