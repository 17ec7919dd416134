//! Running: prompts, exact formats, call stacks and the execution trace.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use expect_test::expect;
use pretty_assertions::assert_eq;

use crate::support::{BINARY, Scratch, minilax, run};

const RECURSIVE: &str = "PROGRAM p;
DECLARE
  a: ARRAY [0..DEPTH] OF INTEGER;
  PROCEDURE down (n: INTEGER); DECLARE m: INTEGER
  BEGIN m := a[n]; down (n + 1) END
BEGIN down (0) END.";

#[test]
fn output_appears_before_a_read_waits() {
    let folder = Scratch::with(&[("p.mlx", minilax("WRITE (1); READ (i); WRITE (i)").as_bytes())]);
    let mut command = Command::new(BINARY);
    command.current_dir(folder.path()).args(["run", "p.mlx"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "    1");
    child.stdin.as_ref().unwrap().write_all(b"2\n").unwrap();
    assert_eq!(lines.next().unwrap(), "    2");
    assert!(child.wait().unwrap().success());
}

#[test]
fn another_machines_listing_gets_one_error() {
    let listing = run("compile examples/pascal/hanoi.pas", "").ok();
    let outcome = run("run - --lang icode --error-format short", listing);
    assert_eq!(outcome.err, "<stdin>:1:1: error: no line of this file is ICode\n");
}

#[test]
fn values_are_written_in_columns() {
    let output =
        run("run -", minilax("WRITE (42); WRITE (1234567); WRITE (TRUE); WRITE (1.0E100)"));
    assert_eq!(output.ok(), "   42\n1234567\n    1\n   1.00000E+100\n");
}

#[test]
fn a_fault_has_the_values_and_a_shortened_call_stack() {
    expect![[r#"
        run-time error: range check error: index 51 is outside 0..50
         --> <stdin>:5:15
          |
        5 |   BEGIN m := a[n]; down (n + 1) END
          |               ^
          |
          = note: call stack, innermost first:
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:5:20
                    ... 44 more calls ...
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:5:20
                    in down, called at <stdin>:6:7
                    in p

    "#]]
    .assert_eq(&run("run -", RECURSIVE.replace("DEPTH", "50")).err);
}

#[test]
fn the_execution_trace_shows_the_frames_at_a_call() {
    let trace = run(
        "run - --trace-exec --max-steps 9 --error-format short",
        RECURSIVE.replace("DEPTH", "1"),
    );
    expect![[r#"
           PC  instruction                 AP    SP  top of the stack, after the instruction
            0  ENT    2                     1     5  …, @0, ret 0, ?, ?
            1  MST    0                     1     8  …, ?, @1, @1, ret 0
            2  LDC    1    0                1     9  …, @1, @1, ret 0, 0
            3  JSR    1    5                6     9  …, @1, @1, ret 4, 0
            5  ENT    1                     6    10  …, @1, ret 4, 0, ?
               | frame of down at 6, static link 1, dynamic link 1, return address 4: n = 0, m = ?
               | frame of p at 1, static link 0, dynamic link 0, return address 0: a = [?, ?]
            6  LDA    0    4                6    11  …, ret 4, 0, ?, @10
            7  LDA    1    3                6    12  …, 0, ?, @10, @4
            8  LDA    0    3                6    13  …, ?, @10, @4, @9
            9  LDI                          6    13  …, ?, @10, @4, 0
        <stdin>:5:15: run-time error: too many steps: the limit is 9
    "#]]
    .assert_eq(&trace.err);
}

#[test]
fn the_stepper_and_the_fast_path_agree_on_the_examples() {
    for example in ["minilax/primes.mlx", "pascal/hanoi.pas", "winzig/collatz.wz"] {
        let output = |flag| run(&format!("run examples/{example} {flag}"), "3").ok();
        assert_ne!(output(""), "");
        assert_eq!(output(""), output("--trace-exec"));
    }
}
