//! `.ag` files.

use expect_test::expect;
use pretty_assertions::assert_eq;

use super::*;
use crate::support::{ROOT, files, read};

const TREE: &str = "\u{FEFF}/* 😀 */ sort Expr { One  Neg { it: Expr } }\r\n";
const VALUE: &str = "/// The <worth>.\r\nsyn Value: i64 on Expr;\r\nOne { this.Value = 1; }\r\n";

fn place() -> Scratch {
    Scratch::with(&[("the trée.ag", TREE.as_bytes()), ("value.ag", VALUE.as_bytes())])
}

#[test]
fn unsaved_text_counts_across_the_files() {
    let place = place();
    let (mut editor, tree, value) =
        (start(&place, "lsp"), uri(&place, "the trée.ag"), uri(&place, "value.ag"));
    assert_eq!(editor.open(&value, VALUE), [Value::Null; 0]);
    let errors = editor.change(&value, range(2, 0, 23), "Neg { it. }\r\nNeg { this.Value = +; }");
    expect![[r#"
        2:10-11: expected a name, found `}`
        3:19-20: expected an expression, found `+`
    "#]]
    .assert_eq(&shown(&errors));
    // An editor shows a file without its byte-order mark.
    assert!(
        editor
            .published(&tree, |_| true)
            .starts_with("0:21-24: `One` has no equation for `this.Value`")
    );
    let completions = editor.ask("completion", at(&value, 2, 9));
    assert_eq!(completions[0]["detail"], "syn Value: i64");
    expect![[r#"
        ```ag
        syn Value: i64 on Expr;
        ```

        The \<worth\>.

        Synthesized: the node's own production defines it."#]]
    .assert_eq(&editor.hover(at(&value, 3, 12)));
    assert_eq!(
        editor.ask("definition", at(&value, 2, 6)),
        json!([{ "uri": tree, "range": range(0, 32, 34) }])
    );
    assert_eq!(editor.ask("references", at(&value, 3, 0)).as_array().unwrap().len(), 3);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": value } }));
    [tree, value].iter().for_each(|file| assert_eq!(editor.published(file, |_| true), ""));
}

#[test]
fn a_quick_fix_inserts_the_missing_equation() {
    let place = place();
    let (mut editor, tree, value) =
        (start(&place, "lsp"), uri(&place, "the trée.ag"), uri(&place, "value.ag"));
    let errors = editor.open(&tree, &TREE.replace("One ", "One Two"));
    let params = json!({ "textDocument": { "uri": tree }, "range": errors[0]["range"], "context": { "diagnostics": errors } });
    let actions = editor.ask("codeAction", params);
    assert_eq!(
        (&actions[0]["kind"], &actions[0]["diagnostics"]),
        (&json!("quickfix"), &json!(errors))
    );
    let new = "\r\nTwo { this.Value = todo!(); }\r\n";
    assert_eq!(
        actions[0]["edit"]["changes"],
        json!({ &value: [{ "range": range(3, 0, 0), "newText": new }] })
    );
    editor.open(&value, &format!("{VALUE}{new}"));
    assert_eq!(editor.published(&tree, |_| true), "");
}

#[test]
fn a_standard_file_can_be_gone_to_and_opened() {
    let place = place();
    let (mut editor, new) = (start(&place, "lsp"), uri(&place, "unsaved.ag"));
    editor.open(&new, "import literals;\nOne is Numeric;");
    let definition = editor.ask("definition", at(&new, 1, 9))[0].take();
    let (file, line) =
        (definition["uri"].as_str().unwrap(), definition["range"]["start"]["line"].as_u64());
    assert!(line_of(file, line.unwrap() as usize).starts_with("role Numeric"));
    assert_eq!(editor.open(file, &read("attrs/common/literals.ag")), [Value::Null; 0]);
}

#[test]
fn the_projects_own_grammars_have_no_errors() {
    let place = place();
    let mut editor = start(&place, "lsp");
    let some = ["attrs/common/names.ag", "attrs/winzig/types.ag", "examples/tiny/names.ag"];
    let some = some.map(|name| Path::new(ROOT).join(name));
    for path in files("tests/grammars/attrs").iter().chain(&some) {
        let uri = uri(&place, path.to_str().unwrap());
        assert_eq!(shown(&editor.open(&uri, &read(path))), "", "{uri}");
        editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    }
}
