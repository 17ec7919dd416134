//! Times the language server: from an edit to its errors, as an editor sees it.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/lsp/editor.rs"]
mod editor;
#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "table/shapes.rs"]
mod shapes;

use std::fs;
use std::process::Command;
use std::time::Instant;

use editor::{Editor, range};
use serde_json::json;

const EDITS: usize = 1_000;

fn main() {
    let program = shapes::procedures(100);
    let root = env!("CARGO_MANIFEST_DIR");
    let rules = fs::read_to_string(format!("{root}/attrs/minilax/types.ag")).expect("it is there");
    let grammar = format!("file:///{}/attrs/minilax/types.ag", root.trim_start_matches('/'));
    println!("| Edit | Median, ms | Slowest, ms | MiB after 100 edits | After {EDITS} |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    row("1,000 lines, a wrong name", "file:///large.mlx", &program, "sum := 0", "x");
    row("1,000 lines, a syntax error", "file:///large.mlx", &program, "sum := 0", "(");
    row("MiniLAX's grammar", &grammar.replace('\\', "/"), &rules, "this.Type", "(");
}

/// Types a `slip` before the middle `word` of a text, and deletes it, again and again.
fn row(title: &str, uri: &str, text: &str, word: &str, slip: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_minilax-ag"));
    let mut editor = Editor::start(command.arg("lsp"), json!({ "capabilities": {} }));
    assert!(editor.open(uri, text).is_empty(), "{uri} has errors");
    let places: Vec<_> = (0..)
        .zip(text.lines())
        .filter_map(|(line, it)| Some((line, it.find(word)? as u32)))
        .collect();
    let (line, column) = places[places.len() / 2];
    let (mut times, mut memory) = (Vec::new(), Vec::new());
    for edit in 1..=EDITS {
        let (deleted, typed) = if edit % 2 == 1 { (0, slip) } else { (1, "") };
        let start = Instant::now();
        let errors = editor.change(uri, range(line, column, column + deleted), typed);
        if !typed.is_empty() {
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
        assert_eq!(errors.len(), typed.len());
        if edit == 100 || edit == EDITS {
            memory.push(
                editor.memory().map_or(String::new(), |it| format!("{:.1}", it as f64 / 1024.0)),
            );
        }
    }
    times.sort_by(f64::total_cmp);
    let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
    println!("| {title} | {median:.1} | {slowest:.1} | {} |", memory.join(" | "));
}
