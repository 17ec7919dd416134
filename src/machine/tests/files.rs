//! ICode files: any program is saved so that it loads again, and a wrong file gets located errors.

use std::collections::BTreeSet;

use expect_test::{Expect, expect};
use pretty_assertions::assert_eq;

use super::{any_code, programs, stepped};
use crate::machine::{Options, Program, listing, loader};
use crate::source::Source;

fn saved(program: &Program) -> String {
    let mut bytes = Vec::new();
    listing::write(program, &mut bytes).unwrap();
    crate::encoding::decode(bytes).unwrap()
}

#[test]
fn a_saved_program_loads_as_itself() {
    for (program, _) in programs(60) {
        let text = saved(&program);
        let loaded = loader::load(&Source::new("saved", &text)).unwrap().program;
        assert!(loader::recognises(&text));
        assert_eq!((&loaded.code, &loaded.texts), (&program.code, &program.texts));
        // This also tells 0.0 from -0.0.
        assert_eq!(saved(&loaded), text);
        assert_eq!(loaded.start, program.start);
    }
}

#[test]
fn the_random_code_and_the_manual_have_every_instruction() {
    let all: BTreeSet<_> = loader::mnemonics().map(str::to_owned).collect();
    let mut used = BTreeSet::new();
    for program in (0..60).map(any_code::program) {
        let lines = (0..program.code.len() as u32).map(|at| listing::spell(&program, at));
        used.extend(lines.map(|line| line.split(' ').next().unwrap().to_owned()));
    }
    assert_eq!(used, all);
    let manual = include_str!("../../../docs/machine.md");
    for name in all {
        assert!(["`", " "].iter().any(|end| manual.contains(&format!("`{name}{end}"))), "{name}");
    }
}

/// The output and the run-time error, or else the errors of the loader. `|` separates the lines.
fn check(code: &str, expected: Expect) {
    let source = Source::new("f", code.replace(" | ", "\n"));
    let result = match loader::load(&source) {
        Ok(loaded) => match stepped(&loaded.program, Options::default()) {
            (output, None) => output,
            (output, Some((fault, address, _))) => format!("{output}{address}: {fault}"),
        },
        Err(errors) => errors.iter().map(|error| error.render_short(&source) + "\n").collect(),
    };
    expected.assert_eq(&result);
}

#[test]
fn labels_name_addresses() {
    check(
        r#"LDC 1 3 | 1: again: DUP | PUT 1 " " | LDC 1 1 | SUB | DUP | JNZ again | JMP end | end: | RET"#,
        expect!["3 2 1 "],
    );
    check(r#"START main | TEXT "not this" | main: TEXT "this" | RET"#, expect!["this"]);
}

#[test]
fn wrong_labels_are_errors() {
    check(
        "top: NOP | JMP top | JMP nowhere | a: NOP | a: JZ end | CALL 0 9 | end:",
        expect![[r#"
        f:2:1: error: label `top` is at address 0, and to go there is to stop
        f:3:1: error: label `nowhere` is never placed
        f:5:1: error: label `a` is placed twice
        f:5:4: error: label `end` has no instruction after it
        f:6:1: error: address 9 is outside the code, which is 0..5
    "#]],
    );
    check(
        "START 2 | START 1 | NOP | RET",
        expect![[r#"
        f:1:7: error: no instruction is at `2`
        f:2:1: error: write `START target` once, with no address before it
    "#]],
    );
}

#[test]
fn texts_hold_any_characters() {
    check(r#"TEXT "a; (* b \"c#\" -- \\\u{e9}" ; d | RET"#, expect![[r#"a; (* b "c#" -- \é"#]]);
    check(
        r#"TEXT "open | TEXT "\q" | TEXT bare | PUT 1 | RET | RET | RET | RET"#,
        expect![[r#"
        f:1:6: error: expected a text in quotes, whose escapes are \n \r \t \0 \\ \" and \u{…}, found `"open`
        f:2:6: error: expected a text in quotes, whose escapes are \n \r \t \0 \\ \" and \u{…}, found `"\q"`
        f:3:6: error: expected a text in quotes, whose escapes are \n \r \t \0 \\ \" and \u{…}, found `bare`
        f:4:1: error: PUT takes 2 operands, not 1
    "#]],
    );
}

#[test]
fn reals_have_all_of_arithmetic() {
    let two = |a, operation, b, ty| {
        format!("LDC 2 {a} | LDC 2 {b} | OPR 2 {operation} | PUT {ty} \" \" | ")
    };
    let sums = [
        two("1", "/", "8", 2),
        two("1", "-", "3.5", 2),
        two("0.0", "=", "-0.0", 3),
        two("2", "<=", "1", 3),
    ];
    check(
        &(sums.concat() + r#"LDC 2 2.9 | NEG 2 | TRUNC | PUT 1 "" | RET"#),
        expect!["0.125 -2.5 true false -2"],
    );
    check(&(two("1", "/", "0", 2) + "RET"), expect!["2: division by zero: 1E0 divided by 0E0"]);
    check(
        &(two("1E300", "/", "1E-300", 2) + "RET"),
        expect!["2: real overflow: 1E300 divided by 1E-300 is not finite"],
    );
    check(
        "LDC 2 9223372036854775808 | TRUNC | RET",
        expect!["1: integer overflow: 9.223372036854776E18 does not fit in 64 bits"],
    );
    check(
        "OPR 2 mod | OPR 1 and | OPR 3 + | OPR 1 ^ | RET",
        expect![[r#"
        f:1:1: error: the machine has no `mod` for reals
        f:2:1: error: the machine has no `and` for integers
        f:3:1: error: the machine has no `+` for Booleans
        f:4:7: error: expected one of + - * / mod and or < <= = <> >= >, found `^`
    "#]],
    );
}
