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

/// Runs a command on `text`, in a process that may have 300 MB.
#[cfg(target_os = "linux")]
fn short_of_memory(words: &str, text: &str) -> crate::support::Outcome {
    let folder = Scratch::with(&[("p.mlx", text.as_bytes())]);
    let script = format!("ulimit -v 300000 && exec \"$0\" {words} p.mlx");
    let mut command = Command::new("sh");
    crate::support::Outcome::of(command.current_dir(folder.path()).args(["-c", &script, BINARY]))
}

#[test]
#[cfg(target_os = "linux")]
fn endless_recursion_runs_out_of_memory_on_both_executors() {
    let endless = "PROGRAM p; DECLARE PROCEDURE q; DECLARE i: INTEGER BEGIN q END BEGIN q END.";
    for flag in ["", "--check-undefined"] {
        let words = format!("run --max-store 18446744073709551615 {flag}");
        short_of_memory(&words, endless).fails(3, "the stack is full: out of memory");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_source_that_cannot_fit_is_refused() {
    let huge = minilax(&("i := i + 1;\n".repeat(500_000) + "i := 0"));
    short_of_memory("compile", &huge).fails(2, "out of memory: p.mlx needs about");
}

#[test]
fn threads_run_through_long_lists() {
    let (count, statement) = (5_000, "x := x + 1; ");
    let body = format!("x := 0; if x = 0 then begin {} end; y := x", statement.repeat(count));
    let program = format!("program p: begin {body}; output(y) end p.");
    assert_eq!(run("run -", program.as_str()).ok(), format!("{count}\n"));
    // A trace takes the items in no other order than the rules ask for them.
    let traced = run("compile - --trace-attrs=Entry", program.as_str());
    assert_eq!(run("compile -", program).ok(), traced.out);
}
