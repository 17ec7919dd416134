//! Large and deep programs. How long they take is the benchmark's concern.

use std::fs::File;

use pretty_assertions::assert_eq;

use crate::shapes::SHAPES;
use crate::support::{Scratch, minilax, run};

#[test]
fn long_chains_and_deep_nesting_run() {
    let outputs = ["", "20000", "", "20000", "1", "1", "1"];
    for (shape, output) in SHAPES.iter().zip(outputs) {
        let size = if shape.name == "procedures" { 200 } else { shape.size.min(20_000) };
        assert_eq!(run("run -", (shape.program)(size)).ok().trim(), output, "{}", shape.name);
    }
}

#[test]
fn every_view_of_every_shape_grows_linearly() {
    for shape in SHAPES {
        for flag in ["--emit cst", "--emit ast", "--emit attrs", "--emit dot", "--trace-out -"] {
            let size = if shape.name == "procedures" { 10 } else { 200 };
            let bytes = |size| run(&format!("compile - {flag}"), (shape.program)(size)).ok().len();
            assert!(bytes(5 * size) < 7 * bytes(size), "{} {flag}", shape.name);
        }
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let (open, close) = ("(".repeat(50_000), ")".repeat(50_000));
    for program in [
        minilax(&format!("WRITE ({open}1{close})")),
        format!("program p; begin write({open}1{close}) end."),
        format!("program p: begin output({open}1{close}) end p."),
    ] {
        run("check -", program).fails(1, "nested too deeply: the limit is 10000");
    }
}

#[test]
fn unclosed_nesting_is_an_ordinary_error() {
    for opening in ["i := i[", "IF b THEN "] {
        let (first, again) = opening.split_at(if opening.contains('[') { 5 } else { 0 });
        run("check -", minilax(&(first.to_owned() + &again.repeat(200)))).fails(1, "expected");
    }
}

#[test]
fn a_source_past_the_limit_is_refused() {
    let folder = Scratch::with(&[]);
    File::create(folder.path().join("huge.mlx")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.run("check huge.mlx").fails(1, "the limit is 64 MiB");
}
