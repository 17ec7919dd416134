//! `test`, and with it the programs in `attrs/*/tests` and `tests/programs`.

use expect_test::expect;

use crate::support::{Scratch, files, minilax, run};

#[test]
fn programs_do_what_their_comments_say() {
    for (words, folder) in [
        ("minilax", "attrs/minilax/tests"),
        ("pascal", "attrs/pascal/tests"),
        ("winzig", "attrs/winzig/tests"),
        ("icode tests/programs/icode", "tests/programs/icode"),
    ] {
        let outcome = run(&format!("test {words} --timeout 120"), "");
        assert_eq!(outcome.out, format!("{} passed, 0 failed\n", files(folder).len()));
        outcome.ok();
    }
}

#[test]
fn each_difference_is_named() {
    let programs = [
        ("code.mlx", "WRITE (1) (* out: 1 *) (* code: ENT 3 | RET *)"),
        ("column.mlx", "i := b (* error at 1: compatible *)"),
        ("fault.mlx", "READ (i) (* out: *)"),
        ("good.mlx", "READ (i); WRITE (i); WRITE (2) (* in: 1 *) (* out: 1 | 2 *)"),
        ("less.mlx", "WRITE (1) (* out: 1 *)\n(* out: 2 *)"),
        ("line.mlx", "i := b\n(* error: compatible *)"),
        ("more.mlx", "WRITE (1); WRITE (2) (* out: 1 *)"),
        ("nothing.mlx", "i := 1 (* Out: 1 *)"),
        ("notes.txt", ""),
        ("silent.mlx", "i := 1 (* out: *)"),
    ];
    let texts = programs.map(|(name, statements)| (name, minilax(statements)));
    let folder = Scratch::with(&texts.each_ref().map(|(name, text)| (*name, text.as_bytes())));
    let outcome = folder.run("test minilax .");
    outcome.fails(1, "notes.txt: note: skipped");
    expect![[r#"
        ./code.mlx:2: line 2 of `code`: expected `RET`, found `LDC 1 1`
        ./column.mlx:2: missing error at 1: compatible
        ./column.mlx:2: unexpected error at 3: types not assignment compatible
        ./fault.mlx:2: unexpected run-time error at 1: the input has ended where an integer was expected
        ./less.mlx:3: line 2 of `out`: expected `2`, found no more
        ./line.mlx:2: unexpected error at 3: types not assignment compatible
        ./line.mlx:3: missing error: compatible
        ./more.mlx: line 2 of `out`: expected no more, found `2`
        ./nothing.mlx: no comment expects anything; an empty `out:` expects no output
        2 passed, 7 failed
    "#]].assert_eq(&outcome.out.replace('\\', "/"));
}

#[test]
fn an_endless_program_fails() {
    let program = minilax("WHILE TRUE DO i := 1 END (* out: *)");
    let outcome = Scratch::with(&[("p", program.as_bytes())]).run("test minilax p --timeout 1");
    assert_eq!(outcome.status, 1);
    assert!(outcome.out.starts_with("p: no end after 1s"), "{}", outcome.out);
}

#[test]
fn no_program_is_no_success() {
    Scratch::with(&[]).run("test minilax .").fails(2, "no program to test");
}
