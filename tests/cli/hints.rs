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
        ("b := not b", "upper case"),
        ("i += 1", "n := n + 1"),
        ("größe := 1", "English letters"),
        ("i := 1 /* one */", "(* ... *)"),
        ("REPEAT i := 1 UNTIL b", "WHILE"),
        ("FOR i := 1 TO 3 DO r := i END", "WHILE"),
    ] {
        check(&minilax(statement), cure);
    }
}

#[test]
fn minilax_blocks() {
    check("PROGRAM p; i: INTEGER BEGIN i := 1 END.", "DECLARE");
    check("PROGRAM p; DECLARE x, y: REAL BEGIN x := y END.", "by itself");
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
    check("program p; var i: integer; const c = 1; begin i := c end.", "order");
    check("program p(input, output); begin end.", "list of files");
    check("program p: begin writeln(1) end p.", "`output`");
    check("program p: var i: integer; begin i = 1 end p.", ":=");
    check("program p: var total: integer; begin output(totl) end p.", "`total`");
}

#[test]
fn a_slip_on_every_line_is_an_error_on_every_line() {
    let frames = [
        ("PROGRAM p; DECLARE i: REAL BEGIN", "END."),
        ("program p; var i: integer; begin", "end."),
        ("program p: begin", "end p."),
    ];
    for (head, tail) in frames {
        for (line, message) in [("i := 1\n", "expected `;`"), ("i = 1;\n", "expected `:=`")] {
            let program = format!("{head}\n{}i := 2\n{tail}", line.repeat(9));
            let errors = run("check - --error-format short", program).err;
            assert_eq!(
                (errors.lines().count(), errors.matches(message).count()),
                (9, 9),
                "{errors}"
            );
        }
    }
}

#[test]
fn help_is_about_the_slip_alone() {
    for program in
        [&minilax("IF b THEN i := 1 else i := 2 END"), "program p; begin if 1 ≤ 2 then end."]
    {
        assert_eq!(run("check -", program).err.matches("help:").count(), 1, "{program}");
    }
}

#[test]
fn errors_beyond_a_hundred_are_counted() {
    let outcome = run("check - --error-format short", minilax(&["i := b"; 130].join(";\n")));
    outcome.fails(1, "30 more errors not shown");
    assert_eq!(outcome.err.lines().count(), 101);
}
