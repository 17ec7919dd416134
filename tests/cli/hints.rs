//! A beginner's slip gets one error, and help that names the cure.

use serde_json::Value;

use crate::support::{minilax, run};

#[track_caller]
fn check(program: &str, cure: &str) {
    let outcome = run("check - --error-format json", program);
    let errors: Vec<Value> =
        outcome.err.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    let helps = matches!(&errors[..], [only] if only["help"].to_string().contains(cure));
    assert!(outcome.status == 1 && helps, "{program}\n{}", outcome.err);
}

#[test]
fn minilax_statements() {
    for (statement, cure) in [
        ("i = 1", ":="),
        ("i := 1 i := 2", ";"),
        ("i := i - 1", "MiniLAX"),
        ("r := r / 2.0", "MiniLAX"),
        ("b := i > 1", "<"),
        ("b := i = 1", "MiniLAX"),
        ("b := b AND b", "MiniLAX"),
        ("r := 1.", "1.0"),
        ("r := 1E5", "1.0E5"),
        ("IF b THEN i := 1 END", "ELSE"),
        ("WHILE b do i := 1 END", "upper case"),
        ("r := i + r", "REAL"),
    ] {
        check(&minilax(statement), cure);
    }
}

#[test]
fn minilax_blocks() {
    check("PROGRAM p; i: INTEGER BEGIN i := 1 END.", "DECLARE");
    check("PROGRAM p; DECLARE total: REAL BEGIN totl := 1 END.", "`total`");
}

#[test]
fn the_other_languages() {
    check("program p; var i: integer; begin i = 1 end.", ":=");
    check("program p; var total: integer; begin totl := 1 end.", "`total`");
    check("program p; var i: integer; begin if i == 1 then end.", "`=`");
    check("program p; var i: integer; begin for i := 1 to 3 do write(i) end.", "`while`");
    check("program p; type n = integer; var i: n; begin i := 1 end.", "rename");
    check("program p; var a: array [1..2] of integer; begin a[1] := 1 end.", "`type` part");
    check("program p: var i: integer; begin i = 1 end p.", ":=");
    check("program p: var total: integer; begin output(totl) end p.", "`total`");
}

#[test]
fn errors_beyond_a_hundred_are_counted() {
    let outcome = run("check - --error-format short", minilax(&["i := b"; 130].join(";\n")));
    outcome.fails(1, "30 more errors not shown");
    assert_eq!(outcome.err.lines().count(), 101);
}
