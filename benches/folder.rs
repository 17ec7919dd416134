//! Prints the table of `docs/performance.md` on building a language folder, from an empty cache.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const EDITS: usize = 3;
const ROUNDS: usize = 15;

fn main() {
    let place = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).expect("a folder to work in");
    let place = place.path();
    let best =
        |rounds, work: &dyn Fn() -> f64| (0..rounds).map(|_| work()).fold(f64::MAX, f64::min);
    let time = |words: &str| seconds(place, words);
    let after_edit = |folder: &str, words: &str| {
        edit(&place.join(folder));
        time(words)
    };
    time("new tiny");
    time("new copy --from minilax");
    for (from, to) in
        [("examples/minilax/count.mlx", "small.mlx"), ("benches/kernels/fib.mlx", "fib.mlx")]
    {
        fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join(from), place.join(to)).expect(from);
    }
    let (tiny, copy) =
        ("run --lang ./tiny tiny/tests/countdown.tiny", "run --lang ./copy small.mlx");
    let row = |title: &str, seconds: f64| println!("| {title} | {seconds:.3} |");
    println!("\n| A language folder | s |\n| --- | ---: |");
    row("the first build, of the starter", time(tiny));
    row("an edit of the starter", best(EDITS, &|| after_edit("tiny", tiny)));
    row("a second language, the MiniLAX copy", time(copy));
    row("an edit of the copy", best(EDITS, &|| after_edit("copy", copy)));
    row("a small program, with the unchanged copy", best(ROUNDS, &|| time(copy)));
    row("the same, built in", best(ROUNDS, &|| time("run small.mlx")));
    row("the kernel `fib`, with the copy", best(EDITS, &|| time("run --lang ./copy fib.mlx")));
    row("the same, built in", best(EDITS, &|| time("run fib.mlx")));
}

fn seconds(place: &Path, words: &str) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_minilax-ag"));
    command.args(words.split(' ')).current_dir(place).env("MINILAX_AG_CACHE", place.join("cache"));
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output().expect("the binary starts");
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    start.elapsed().as_secs_f64()
}

/// Changes the message of a check, and moves every line of its file.
fn edit(folder: &Path) {
    let paths = fs::read_dir(folder).expect("the folder").flatten().map(|entry| entry.path());
    let rules = paths.filter(|path| path.extension().is_some_and(|it| it == "ag"));
    let texts = rules.filter_map(|path| Some((fs::read_to_string(&path).ok()?, path)));
    let (text, path) = texts.filter(|(text, _)| text.contains(" else \"")).max().expect("a check");
    fs::write(path, format!("\n{}", text.replacen(" else \"", " else \"!", 1))).expect("an edit");
}
