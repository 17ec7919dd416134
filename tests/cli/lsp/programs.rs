//! Programs in the built-in languages.

use expect_test::expect;
use pretty_assertions::assert_eq;

use super::*;
use crate::support::read;

/// With a byte-order mark, CRLF, emoji, and a missing `;`.
const PROGRAM: &str = "\u{FEFF}PROGRAM p; DECLARE n: INTEGER;\r\n(* 😀\r\né *) b: BOOLEAN BEGIN\r\n\
                       (* 😀😀 *) n := b;\r\nWRITE (1.5) WRITE (2);\r\nREAD (n) END.\r\n";

fn opened(place: &Scratch) -> (Editor, String) {
    let (mut editor, file) = (start(place, "lsp"), uri(place, "my café.mlx"));
    assert_eq!(editor.open(&file, PROGRAM).len(), 2);
    (editor, file)
}

#[test]
fn errors_follow_the_edits() {
    let place = Scratch::with(&[]);
    let (mut editor, file) = opened(&place);
    let errors = editor.change(&file, range(3, 11, 12), "nn");
    expect![[r#"
        3:11-13: identifier not declared
        no `nn` is declared in this block or around it
        4:12-17: expected `;` before `WRITE`
        help: a `;` goes between statements, and between declarations
    "#]]
    .assert_eq(&shown(&errors));
    editor.change(&file, range(4, 11, 11), ";");
    let errors = editor.change(&file, range(2, 5, 6), "n");
    let label =
        &errors.iter().find(|it| it["range"] == range(2, 5, 6)).unwrap()["relatedInformation"][0];
    assert_eq!(label["location"], json!({ "uri": file, "range": range(0, 20, 21) }));
    let warnings =
        editor.change(&file, Value::Null, "PROGRAM p; DECLARE n: REAL BEGIN n := 1; END.");
    assert_eq!((warnings.len(), &warnings[0]["severity"]), (1, &json!(2)));
}

#[test]
fn hover_links_each_value_to_its_equation() {
    let place = Scratch::with(&[]);
    let (mut editor, file) = opened(&place);
    let hover = editor.hover(at(&file, 3, 16));
    assert!(
        hover.starts_with("**`Ident b`**\n\n- ")
            && hover.contains("- `Type` = `BOOLEAN` (syn, [types.ag:")
    );
    assert!(equation(&hover, "Type").contains("this.Type"));
    assert!(equation(&hover, "Found").contains("this.Env.find(&name)"));
    assert!(equation(&hover, "Env").starts_with("inh Env"));
    assert_eq!(editor.ask("hover", at(&file, 3, 13))["range"], range(3, 11, 17));
    assert_eq!(editor.ask("hover", at(&file, 3, 4)), Value::Null);
}

#[test]
fn names_are_found_and_renamed_in_spite_of_errors() {
    let place = Scratch::with(&[]);
    let (mut editor, file) = opened(&place);
    let places = [range(0, 20, 21), range(3, 11, 12), range(5, 6, 7)];
    let ranges = |all: &Value| {
        all.as_array().unwrap().iter().map(|it| it["range"].clone()).collect::<Vec<_>>()
    };
    let mut params = at(&file, 3, 11);
    assert_eq!(
        editor.ask("definition", params.clone()),
        json!({ "uri": file, "range": places[0] })
    );
    assert_eq!(ranges(&editor.ask("documentHighlight", params.clone())), places);
    assert_eq!(editor.ask("prepareRename", params.clone()), places[1]);
    params["context"] = json!({ "includeDeclaration": false });
    assert_eq!(ranges(&editor.ask("references", params.clone())), places[1..]);
    params["newName"] = json!("count");
    assert_eq!(ranges(&editor.ask("rename", params.clone())["changes"][&file]), places);
    params["newName"] = json!("END");
    let refusal =
        json!({ "code": -32803, "message": "cannot rename: `END` cannot be a name here" });
    assert_eq!(editor.request("textDocument/rename", params)["error"], refusal);
}

#[test]
fn tokens_are_coloured_line_by_line() {
    let place = Scratch::with(&[]);
    let (mut editor, file) = opened(&place);
    let data =
        editor.ask("semanticTokens/full", json!({ "textDocument": { "uri": file } }))["data"]
            .take();
    let (mut line, mut start, mut shown) = (0, 0, String::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let units: Vec<_> = PROGRAM.lines().nth(line).unwrap().encode_utf16().collect();
        let kind = ["keyword", "variable", "number", "string", "comment", "operator"][token[3]];
        let gap = if token[0] > 0 { "\n" } else { " " };
        shown += &format!(
            "{gap}{kind}:{}",
            String::from_utf16(&units[start..start + token[2]]).unwrap()
        );
    }
    expect![[r#"
        keyword:PROGRAM variable:p keyword:DECLARE variable:n keyword:INTEGER
        comment:(* 😀
        comment:é *) variable:b keyword:BOOLEAN keyword:BEGIN
        comment:(* 😀😀 *) variable:n operator::= variable:b
        keyword:WRITE number:1.5 keyword:WRITE number:2
        keyword:READ variable:n keyword:END"#]]
    .assert_eq(shown.trim());
}

#[test]
fn the_language_is_known_by_extension_or_heading() {
    let place = Scratch::with(&[]);
    let mut editor = start(&place, "lsp");
    let winzig = read("examples/winzig/collatz.wz") + "?";
    for (uri, text, errors) in [
        ("file:///a/[1] é.PAS", "program p; begin x := 1 end.", 1),
        ("file:///a/winzig_01", &winzig, 1),
        ("untitled:Untitled-1", PROGRAM, 2),
        ("file:///a/binary.mlx", "\0\0\0\u{1}\u{2}", 1),
        ("file:///a/notes.txt", "no program", 0),
    ] {
        assert_eq!(editor.open(uri, text).len(), errors, "{uri}");
    }
    assert!(editor.hover(at("file:///a/[1] é.PAS", 0, 17)).contains("Name x"));
}

#[test]
fn a_plain_editor_gets_plain_text() {
    let place = Scratch::with(&[]);
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    let mut editor =
        Editor::start(&mut place.command("lsp"), json!({ "capabilities": capabilities }));
    let errors =
        editor.open("file:///a.mlx", "PROGRAM p; DECLARE n: REAL;\nn: REAL BEGIN n := 1 END.");
    assert!(shown(&errors).contains("\nline 1: ") && errors[0].get("relatedInformation").is_none());
    assert!(
        editor
            .hover(at("file:///a.mlx", 1, 19))
            .contains("\n  Type = INTEGER (syn, attrs/minilax/types.ag:")
    );
}
