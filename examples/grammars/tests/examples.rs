//! Each example's results, errors and trace.

use minilax_ag::Source;
use pretty_assertions::assert_eq;
use worked_examples::{Example, Mode, binary, calculator, derivation, repmin, selection};

/// The result on one line, or the first error's column and headline.
fn check(example: Example, input: &str, expected: &str) {
    let got = match example(&Source::new("test", input), Mode::Result) {
        Ok(text) => text.trim_end().replace('\n', "; "),
        Err(errors) => format!("{}: {}", errors[0].span().range().start + 1, errors[0].message()),
    };
    assert_eq!(got, expected, "for {input}");
}

#[test]
fn binary_numbers() {
    check(binary::run, "1101.01", "13.25");
    check(binary::run, "101", "5");
    check(binary::run, "0.001", "0.125");
    check(binary::run, "10.", "4: expected `0` or `1`");
    check(binary::run, "1ä", "2: expected `0` or `1`");
}

#[test]
fn repmin() {
    check(repmin::run, "((5 3) (8 (2 9)))", "fork(fork(2, 2), fork(2, fork(2, 2)))");
    check(repmin::run, "7", "7");
}

#[test]
fn calculator() {
    check(calculator::run, "10 + 20 * 30", "610");
    check(calculator::run, "8 - 3 - -(+4) / 2", "7");
    check(calculator::run, "1 + 6 / (2 - 2)", "7: division by zero");
    check(calculator::run, "4000000000 * 4000000000 + 1", "12: overflow");
    check(calculator::run, "2 * y", "5: `y` has no value");
}

#[test]
fn derivation() {
    check(derivation::run, "x * x + 3", "plus(plus(mult(num(1), x), mult(x, num(1))), num(0))");
    check(
        derivation::run,
        "-(1 / x)",
        "neg(div(minus(mult(num(0), x), mult(num(1), num(1))), mult(x, x)))",
    );
}

#[test]
fn selection_gives_the_primers_three_listings() {
    check(selection::run, "r := x-y", "LOADACCU x; ACCUMINUS y; STOREACCU r");
    check(
        selection::run,
        "r := (x-y)-(a-b)",
        "PUSH x; PUSH y; MINUS; PUSH a; PUSH b; MINUS; MINUS; POP r",
    );
    check(
        selection::run,
        "r := (x-y-z)-(a-b)",
        "LOADACCU x; ACCUMINUS y; ACCUMINUS z; ACCUTOSTACK; PUSH a; PUSH b; MINUS; MINUS; POP r",
    );
}

#[test]
fn selection_moves_to_the_accumulator_when_that_pays() {
    let expected =
        "PUSH a; PUSH b; PUSH c; PLUS; MINUS; STACKTOACCU; ACCUPLUS d; ACCUPLUS e; STOREACCU r";
    check(selection::run, "r := a - (b + c) + d + e", expected);
}

#[test]
fn every_example_has_a_trace_and_a_graph() {
    let cases: [(Example, &str, &str); 5] = [
        (binary::run, "1.1", "Scale (inh) = -1"),
        (repmin::run, "(2 1)", "Least (inh) = 1"),
        (calculator::run, "6 * 7", "Value (syn) = 42"),
        (derivation::run, "-x", "Derivative (syn) = neg(num(1))"),
        (selection::run, "r := x - y", "AccuCost (syn) = 20"),
    ];
    for (example, input, step) in cases {
        let output = |mode| example(&Source::new("test", input), mode).unwrap();
        assert!(output(Mode::Trace).contains(step), "{}", output(Mode::Trace));
        assert!(
            output(Mode::Dot).starts_with("digraph")
                && output(Mode::Dot).contains("constraint=false")
        );
    }
}
