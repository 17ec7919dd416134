//! Prints the tables of `docs/performance.md`, which also says how to name the peers.

mod process;
mod shapes;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use minilax_ag::{__phases as phases, Source};

use process::{Tool, race};
use shapes::SHAPES;

const KERNELS: [&str; 4] = ["sieve", "fib", "matmul", "queens"];
const LINES: [usize; 2] = [10_000, 100_000];
const ROUNDS: u32 = 15;
/// A peer can take seconds over a kernel.
const LONG_ROUNDS: u32 = 7;

fn main() {
    running();
    compiling();
    by_phase();
    scaling();
    if cfg!(feature = "gentle") {
        gentle();
    }
}

fn running() {
    let (ours, peer) = (Tool::ours("run"), Tool::peer("PEER_RUN"));
    let lua = Tool::peer("LUA").or_else(|| Tool::installed("lua5.4"));
    heading(&["Run", "ms", "Lua, ms", "Ratio", "Peer, ms", "Ratio"]);
    let mut product = Some(1.0);
    for name in KERNELS {
        let file = |extension| in_repository(&format!("benches/kernels/{name}.{extension}"));
        let output = ours.on(&file("mlx")).output().expect("the binary starts").stdout;
        assert_eq!(output, fs::read(file("out")).expect("a kernel's output"), "{name} is wrong");
        let (twin, program) = (file("lua"), file("mlx"));
        let commands = [Some(ours.on(&program)), on(&lua, &twin), on(&peer, &program)];
        let [own, lua, peer] = race(LONG_ROUNDS, commands);
        let (to_lua, to_peer) = (ratio(own, lua), ratio(own, peer));
        row(name, &[(own, 0), (lua, 0), (to_lua, 2), (peer, 0), (to_peer, 2)]);
        product = product.zip(to_lua).map(|(product, ratio)| product * ratio);
    }
    let mean = product.map(|product: f64| product.powf(1.0 / KERNELS.len() as f64));
    row("geometric mean", &[(None, 0), (None, 0), (mean, 2), (None, 0), (None, 0)]);
    let [small] = race(ROUNDS, [Some(ours.on(&in_repository("examples/minilax/count.mlx")))]);
    row("a small program", &[(small, 1), (None, 0), (None, 0), (None, 0), (None, 0)]);
}

fn compiling() {
    let (ours, peer) = (Tool::ours("compile"), Tool::peer("PEER_COMPILE"));
    heading(&["Compile and list", "ms", "Peer, ms", "Ratio"]);
    for lines in LINES {
        let file = saved("procedures", &shapes::procedures(lines / 10));
        let [own, peer] = race(ROUNDS, [Some(ours.on(&file)), on(&peer, &file)]);
        row(&format!("{lines} lines"), &[(own, 0), (peer, 0), (ratio(own, peer), 2)]);
    }
}

fn by_phase() {
    heading(&[&["Phase, ms"], &phases::NAMES[..], &["Instances", "Million a second"]].concat());
    for lines in LINES {
        let source = Source::new("large", shapes::procedures(lines / 10));
        let runs: Vec<_> = (0..ROUNDS).map(|_| phases::times(&source)).collect();
        let best = |phase| runs.iter().map(|times: &[Duration; 5]| times[phase]).min();
        let times: [f64; 5] =
            std::array::from_fn(|phase| best(phase).unwrap_or_default().as_secs_f64() * 1e3);
        let (instances, [_, _, check, emit, _]) = (phases::instances(&source) as f64, times);
        let mut cells = times.map(|time| (Some(time), 1)).to_vec();
        cells.extend([(Some(instances), 0), (Some(instances / (check + emit) / 1e3), 0)]);
        row(&format!("{lines} lines"), &cells);
    }
}

fn scaling() {
    heading(&["Compile", "Size", "ms", "A tenth of it, ms", "Ratio"]);
    for shape in SHAPES {
        let compile = |size| {
            let file = saved(&format!("{}-{size}", shape.name), &(shape.program)(size));
            Some(Tool::ours("compile").on(&file))
        };
        let [large, small] = race(ROUNDS, [compile(shape.size), compile(shape.size / 10)]);
        let size = Some(shape.size as f64);
        row(shape.name, &[(size, 0), (large, 1), (small, 1), (ratio(large, small), 1)]);
    }
}

fn gentle() {
    let (ours, terms) = (Tool::ours("gentle"), in_repository("benches/kernels/terms.g"));
    let output = ours.on(&terms).output().expect("the binary starts").stdout;
    assert_eq!(
        output,
        fs::read(terms.with_extension("out")).expect("its output"),
        "terms is wrong"
    );
    heading(&["Gentle", "ms", "Peer, ms", "Ratio"]);
    let [own, peer] =
        race(LONG_ROUNDS, [Some(ours.on(&terms)), on(&Tool::peer("PEER_TERMS"), &terms)]);
    row("terms", &[(own, 0), (peer, 0), (ratio(own, peer), 2)]);
    let mut tiny = ours.on(&in_repository("examples/gentle/tiny/tiny.g"));
    tiny.arg(in_repository("examples/tiny/tests/euclid.tiny"));
    let [small] = race(ROUNDS, [Some(tiny)]);
    row("the compiler for Tiny, on a small program", &[(small, 1), (None, 0), (None, 0)]);
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn saved(name: &str, program: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.mlx"));
    fs::write(&path, program).expect("the target folder can be written");
    path
}

fn on(tool: &Option<Tool>, file: &Path) -> Option<std::process::Command> {
    tool.as_ref().map(|tool| tool.on(file))
}

fn ratio(time: Option<f64>, other: Option<f64>) -> Option<f64> {
    Some(time? / other?)
}

fn heading(titles: &[&str]) {
    println!("\n| {} |\n| --- |{}", titles.join(" | "), " ---: |".repeat(titles.len() - 1));
}

/// Each cell is a figure, if it was measured, and its decimal places.
fn row(title: &str, cells: &[(Option<f64>, usize)]) {
    let show = |&(figure, places): &(Option<f64>, usize)| {
        figure.map(|figure| format!("{figure:.places$}")).unwrap_or_default()
    };
    println!("| {title} | {} |", cells.iter().map(show).collect::<Vec<_>>().join(" | "));
}
