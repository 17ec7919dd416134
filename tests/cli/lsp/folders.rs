//! Programs in a language folder, whose compiler answers in a process of its own.

use std::fs;

use pretty_assertions::assert_eq;

use super::*;

const PROGRAM: &str = "var n: int = 1;\nprint n +;\nprint n;\nprint m;\n";

/// Each number makes the language misbehave in a way of its own.
const ODD_RULES: &str = "
syn Odd: bool on Number;
syn Times(n: i64): i64 on Number;
syn Worse: bool on Number;
Number {
    this.Odd = odd(value);
    this.Worse = value.unwrap() / 0_i64.min(value.unwrap()) > 0;
    this.Times(n) = n * value.unwrap();
    check this.Odd && this.Times(3) > 0 else \"even\";
    lint value != Some(5) else \"five\";
}
";

const ODD_RUST: &str = "pub fn odd(value: Option<i64>) -> bool {
    print!(\"noise without a line end\");
    match value {
        Some(2) => panic!(\"two\"),
        Some(3) => std::process::abort(),
        Some(4) => loop { std::thread::park() },
        _ => true,
    }
}
";

fn with_language() -> Scratch {
    let place = Scratch::with(&[]);
    place.run("new é/tiny").ok();
    place
}

#[test]
fn a_folder_is_served_and_built_again_when_it_changes() {
    let place = with_language();
    let (mut editor, file) = (start(&place, "lsp --lang é/tiny"), uri(&place, "a.tiny"));
    assert!(shown(&editor.open(&file, PROGRAM)).contains("3:6-7: `m` is not declared"));
    editor.wait_for(|it| it["params"]["value"]["kind"] == "end");
    assert_eq!(editor.ask("definition", at(&file, 2, 6))["range"], range(0, 4, 5));
    assert!(equation(&editor.hover(at(&file, 2, 6)), "Found").contains("find_where"));
    assert_eq!(editor.ask("semanticTokens/full", at(&file, 0, 0))["data"][3], 0);

    place.edit("é/tiny/names.ag", "is not declared", "is new to me");
    editor.published(&file, |errors| errors.contains("`m` is new to me"));
    editor.wait_for(|it| it["method"] == "workspace/semanticTokens/refresh");

    // rustc's error appears on the folder's file and follows edits there. The last build serves on.
    let types = uri(&place, "é/tiny/types.ag");
    place.edit("é/tiny/types.ag", "this.Type = Type::Int;", "this.Type = 1;");
    let error = editor.published(&types, |errors| errors.contains("mismatched types"));
    let line: usize = error.split(':').next().unwrap().parse().unwrap();
    assert!(line_of(&types, line).contains("this.Type = 1;"));
    let moved = editor.open(&types, &format!("\n{}", place.read("é/tiny/types.ag")));
    assert_eq!(moved[0]["range"]["start"]["line"], line + 1);
    assert!(editor.hover(at(&file, 2, 6)).contains("Name n"));
    place.edit("é/tiny/types.ag", "this.Type = 1;", "this.Type = Type::Int;");
    editor.published(&types, str::is_empty);

    place.edit("é/tiny/tiny.pest", "SOI ~ block", "SOI ~ blok");
    editor.published(&uri(&place, "é/tiny/tiny.pest"), |errors| errors.contains("blok"));
}

#[test]
fn a_language_that_panics_crashes_or_hangs_leaves_the_server_running() {
    let place = with_language();
    fs::write(place.path().join("é/tiny/odd.ag"), ODD_RULES).unwrap();
    fs::write(place.path().join("é/tiny/odd.rs"), ODD_RUST).unwrap();
    let params = json!({ "capabilities": {}, "initializationOptions": { "lint": true } });
    let (mut editor, file) =
        (Editor::start(&mut place.command("lsp --lang é/tiny"), params), uri(&place, "a.tiny"));
    assert_eq!(shown(&editor.open(&file, "print 5;")), "0:6-7: five\n");
    let hover = editor.hover(at(&file, 0, 6));
    assert!(hover.contains("- `Times(3)` = `15`"), "{hover}");
    assert!(hover.contains("`Worse` has no value: ") && hover.contains("- `Type` = "), "{hover}");

    assert!(shown(&editor.change(&file, range(0, 6, 7), "2")).contains("panicked: two"));
    assert!(shown(&editor.change(&file, range(0, 6, 7), "3")).contains("has crashed"));
    assert_eq!(editor.request("textDocument/hover", at(&file, 0, 6))["error"]["code"], -32603);

    editor.type_in(&file, range(0, 6, 7), "4");
    let waiting = editor.post("textDocument/hover", at(&file, 0, 6));
    editor.notify("$/cancelRequest", json!({ "id": waiting }));
    assert_eq!(editor.response(waiting.into())["error"]["code"], -32800);
    assert_eq!(editor.open("file:///other.pas", "program p; begin end."), [Value::Null; 0]);
    editor.published(&file, |errors| errors.contains("the limit is 10 seconds"));
    assert_eq!(editor.change(&file, range(0, 6, 7), "1"), [Value::Null; 0]);
}
