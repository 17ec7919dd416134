//! A beginner's mistake gets one error, which names the cure.

use serde_json::Value;

use crate::support::{minilax, run};

/// A language, and a correct program with `@` for some statements.
type Frame = (&'static str, &'static str);

const MINILAX: Frame = (
    "minilax",
    "PROGRAM t; DECLARE i: INTEGER; r: REAL; b: BOOLEAN; m: ARRAY [1..2] OF ARRAY [1..2] OF REAL;
PROCEDURE p; DECLARE k: INTEGER BEGIN k := 1 END\nBEGIN\n  @;\n  WRITE (i)\nEND.",
);
const PASCAL: Frame = (
    "pascal",
    "program t; type R = array [1..2] of integer; M = array [1..2] of R;
var i, total: integer; g: M; procedure p; begin end;\nbegin\n  @;\n  write(i)\nend.",
);
const WINZIG: Frame = (
    "winzig",
    "program t: var i, total: integer;
function f(k: integer): integer; begin return k end f;\nbegin\n  @;\n  output(i)\nend t.",
);

/// The headline and help of each error.
fn errors((language, frame): Frame, text: &str) -> Vec<String> {
    let command = format!("check - --lang {language} --error-format json");
    let said = run(&command, frame.replace('@', text)).err;
    let all = said.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let errors = all.filter(|it| it["severity"] == "error");
    errors.map(|it| format!("{} {}", it["message"], it["help"])).collect()
}

/// Each text gets one error, which holds the cure, or after `!` does not.
#[track_caller]
fn check(frame: Frame, cases: &[(&str, &str)]) {
    let fault = |&(text, cure): &(&str, &str)| {
        let errors = errors(frame, text);
        let fits =
            |said: &str| said.contains(cure.trim_start_matches('!')) != cure.starts_with('!');
        (!matches!(&errors[..], [only] if fits(only))).then(|| format!("{text}\n{errors:#?}"))
    };
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn minilax_statements() {
    let cases = [
        ("i = 1", ":="),
        ("i := 1 i := 2", ";"),
        ("i := i - 1", "no subtraction"),
        ("i := -1", "no negative"),
        ("r := r / 2.0", "no division"),
        ("b := i > 1", "`b < a`"),
        ("b := i <= 1", "NOT (b < a)"),
        ("b := i = 1", "equal"),
        ("b := b AND b", "one IF inside"),
        ("r := 1.", "1.0"),
        ("r := 1E5", "1.0E5"),
        ("IF b THEN i := 1 END", "ELSE"),
        ("IF b THEN p; p END", "`ELSE` before `END`"),
        ("i := 1 + 2)", "unmatched"),
        ("WHILE b do i := 1 END", "upper case"),
        ("r := i + r", "REAL"),
        ("b := not b", "upper case"),
        ("i += 1", "i := i + 1"),
        ("i++", "i := i + 1"),
        ("größe := 1", "English letters"),
        ("i := 1 /* one */", "(* ... *)"),
        ("WRITE ('Hello, World!')", "no strings"),
        ("WRITELN (\"i is \", i)", "no strings"),
        ("WRITELN (i)", "`WRITE (n)`"),
        ("READ (i, r)", "one operand"),
        ("m[1, 2] := r", "a[i][j]"),
        ("r := m(1)(2)", "m[i]"),
        ("p ()", "without brackets"),
        ("REPEAT\n i := 1;\n i := 2\n UNTIL i > 3", "WHILE"),
        ("FOR i := 1 TO 3 DO r := i END", "WHILE"),
        ("FOR j := 1 TO 3 DO\n WRITE (j)", "WHILE"),
        ("for (int j = 0; j < 3; j++) WRITE (j)", "WHILE"),
        ("DO\n i := 1\n WHILE b", "WHILE c DO"),
        ("CASE i OF\n 1: p;\n 2, 3: BEGIN p; p END\n ELSE p\n END", "CASE"),
        ("IF b THEN BEGIN p; p END ELSE p END", "no BEGIN"),
        ("WHILE b DO BEGIN\n p\n END", "no BEGIN"),
        ("WHILE b DO BEGIN\n p\n END END", "no BEGIN"),
        ("WHILE (b) {\n p;\n }", "braces"),
        ("IF b THEN p ELSIF b THEN p ELSE p END", "ELSE IF"),
        ("IF b THEN p ELSE p END IF", "plain END"),
        ("int y = 5;\n WRITE (y)", "y: INTEGER"),
        ("VAR j: INTEGER;\n j := 3", "between DECLARE and BEGIN"),
    ];
    check(MINILAX, &cases);
}

#[test]
fn minilax_declarations() {
    let cases = [
        ("i: INTEGER BEGIN i := 1", "DECLARE"),
        ("VAR i: INTEGER BEGIN i := 1", "DECLARE"),
        ("DECLARE x, y, z: REAL BEGIN x := y + z", "by itself"),
        ("DECLARE total: REAL BEGIN totl := 1", "`total`"),
        ("DECLARE total: REAL BEGIN totl", "!`total`"),
        ("DECLARE s: STRING BEGIN s := 1", "the types are"),
        ("DECLARE s: integer BEGIN s := 1", "upper case"),
        ("DECLARE INTEGER s BEGIN s := 1", "s: INTEGER"),
        ("USES crt; DECLARE i: REAL BEGIN i := 1", "modules"),
        ("CONST k = 3; DECLARE i: REAL BEGIN i := k", "constants"),
        ("DECLARE : REAL BEGIN x := x + 1.0; WRITE (x)", "a name"),
        (
            "DECLARE FUNCTION f (k: REAL): REAL;\nBEGIN RETURN k END\nBEGIN WRITE (f (f (1.0)))",
            "no functions",
        ),
    ];
    check(("minilax", "PROGRAM p;\n@\nEND."), &cases);
}

#[test]
fn pascal_statements() {
    let cases = [
        ("i = 1", ":="),
        ("totl := 1", "`total`"),
        ("if i == 1 then", "`=`"),
        ("if i < 1 && i > 0 then", "`and`"),
        ("if i < 1 then p; else p", "before `else`"),
        ("i := 2 * -3", "(-3)"),
        ("i := sqr(2)", "no functions"),
        ("i--", "i := i - 1"),
        ("g[1, 2] := 3", "a[i][j]"),
        ("p()", "without brackets"),
        ("writeln('Hello, World!')", "no strings"),
        ("write('It''s ', i)", "no strings"),
        ("writeln(i)", "`write(n)`"),
        ("write(i:4)", "no width"),
        ("for i := 1 to 3 do write(i)", "`while`"),
        ("for k := 3 downto 1 do\n begin\n write(k)\n end", "`while`"),
        ("repeat\n p;\n p\n until i > 3", "`while`"),
        ("do\n p;\n while i < 3", "`while`"),
        ("case i of\n 1: p;\n 2, 3: begin p; p end;\n else p\n end", "`if`"),
        ("while (i < 3) {\n i := i + 1;\n }", "begin ... end"),
        ("int y;\n y := 1", "var y: integer"),
        ("const k = 3;\n write(k)", "order"),
        ("procedure q; begin end;\n q", "before `begin`"),
        ("for i := 1 to 3\n begin p end", "`while`"),
        ("if i < 1 then p; p; else p", "one statement"),
        ("var j: integer := 3;\n write(j)", "before `begin`"),
    ];
    check(PASCAL, &cases);
}

#[test]
fn pascal_definitions() {
    let cases = [
        ("(input, output); begin", "list of files"),
        ("; uses crt, math;\nbegin", "no units"),
        ("; type n = integer; var i: n; begin i := 1", "rename"),
        ("; type C = (red, green);\nvar c1: C; begin c1 := red", "array or a record"),
        ("; var a: array [1..2] of integer; begin a[1] := 1", "`type` part"),
        ("; var i: integer; const c = 1; begin i := c", "order"),
        ("; var i: integer;\nvar k: integer; begin i := k", "one `var`"),
        ("; const low = -1;\nhigh = 9; begin write(low)", "no sign"),
        ("; var x: real; begin", "!`read`"),
        ("; procedure a; forward;\nprocedure a; begin end; begin a", "forward"),
        ("; procedure f: integer;\nbegin f := 1 end; begin write(f)", "no result"),
        ("; var x: integr; begin", "`integer`"),
        ("; procedure q(a: integer, b: integer); begin end; begin q(1, 2)", "`;`"),
        ("; var i: integer;\nfunction one: integer; begin one := 1 end; begin i := one", "no func"),
        (
            ";\nfunction f(a, b: integer): integer;\nbegin f := a * f(a - 1, f(1, 2)) end;
             begin write(f(1, 2))",
            "no functions",
        ),
    ];
    check(("pascal", "program p@\nend."), &cases);
}

#[test]
fn winzig_statements() {
    let cases = [
        ("i = 1", ":="),
        ("i 1", "!:=:"),
        ("i <- 1", "`:=`"),
        ("char d;\n d := 'a'", "var d"),
        ("i ) 1", "!:=:"),
        ("output(totl)", "`total`"),
        ("writeln(1)", "`output`"),
        ("output('Hello, World!')", "a string goes in"),
        ("output(7 div 2)", "`/`"),
        ("i++", "i := i + 1"),
        ("f(1)", "d := f(1)"),
        ("i := f()", "at least one"),
        ("i := a[1]", "no arrays"),
        ("loop break; pool", "`exit`"),
        ("int y;\n y := 1", "var y : integer"),
        ("for i := 1 to 3 do output(i)", "for (i := 1;"),
        ("do\n i := 1\n while i < 3", "repeat"),
        ("while (i > 0) {\n i := i - 1;\n }", "begin ... end"),
        ("case i of\n 1: ;\n otherwise: i := 0;\n end", "no `:`"),
        ("case i of\n 1: ;\n else i := 0\n end", "`otherwise"),
        ("switch (i) {\n case 1: break;\n }", "case n of"),
    ];
    check(WINZIG, &cases);
}

#[test]
fn winzig_declarations() {
    let cases = [
        ("const a = 1;\nb = 2;\nbegin output(a, b)", "const a = 1, b = 2"),
        ("var a: array [1..3] of integer;\nbegin a[1] := 2; output(a[1])", "no arrays"),
        ("var x: real; begin", "the only types"),
        ("int f(int a) {\n return a;\n}\nbegin output(f(1))", "function f("),
        ("var i: integer;\nconst k = 1;\nbegin i := k", "order"),
        ("procedure q(k: integer);\nbegin output(k) end;\nbegin q(1); q(2)", "no procedures"),
        ("function q(): integer;\nbegin return 1 end q;\nbegin output(q())", "one parameter"),
        ("function q(k: integer): integer;\nbegin return 1 end;\nbegin", "its name"),
    ];
    check(("winzig", "program p:\n@\nend p."), &cases);
}

#[test]
fn a_foreign_construct_inside_another_gets_its_own_error() {
    for frame in [MINILAX, PASCAL] {
        let errors = errors(frame, "repeat\n repeat i := 1 until i < 1\n until i < 2");
        assert!(errors.len() == 2 && errors.iter().all(|it| it.contains("`repeat`")), "{errors:?}");
    }
}

#[test]
fn a_name_with_an_underscore_does_not_hide_the_language() {
    for program in ["program my_first; begin end.", &minilax("i := 1").replace(" p;", " my_first;")]
    {
        let outcome = run("check - --error-format short", program);
        outcome.fails(1, "_");
        assert!(outcome.err.starts_with("<stdin>:1:9: error"), "{}", outcome.err);
    }
}

#[test]
fn a_refused_character_tells_how_the_file_was_read() {
    let program = minilax("größe := 1");
    let latin: Vec<u8> = program.chars().map(|c| c as u8).collect();
    run("check -", latin).fails(1, "read as Windows-1252");
    assert!(!run("check -", program).err.contains("1252"));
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
