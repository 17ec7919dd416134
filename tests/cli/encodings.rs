//! Files as people save them.

use pretty_assertions::assert_eq;

use crate::support::{Scratch, minilax, run, run_in};

/// Each doubles a number, and has an accent in a comment.
const PROGRAMS: [(&str, &str); 3] = [
    ("mlx", "PROGRAM p; (* é *)\nDECLARE i: INTEGER\nBEGIN READ (i); WRITE (i * 2) END.\n"),
    ("pas", "program p; { é }\nvar i: integer;\nbegin read(i); write(i * 2) end.\n"),
    ("wz", "program p: # é\nvar i: integer;\nbegin read(i); output(i * 2) end p.\n"),
];

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
        text.replace(' ', "\u{a0}").chars().map(|latin| latin as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").into(),
        text.replace(' ', "\u{c}").into(),
        text.replace(' ', "\u{a0}").into(),
        format!("{text}\u{1a}").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_form_of_a_program_gives_the_same_result() {
    for (extension, text) in PROGRAMS {
        let wrong = text.replace("i * 2", "i * k");
        let [good, bad] = [text, &wrong].map(saved_forms);
        let check = |bytes: &[u8]| run("check - --error-format short", bytes);
        for (good, bad) in good.iter().zip(bad) {
            for name in [format!("P.{}", extension.to_uppercase()), "plain".to_owned()] {
                let scratch = Scratch::with(&[(&name, good)]);
                assert_eq!(run_in(scratch.path(), &format!("run {name}"), "21").ok().trim(), "42");
            }
            check(&bad).fails(1, "<stdin>:3:");
            assert_eq!(check(&bad), check(wrong.as_bytes()));
        }
    }
}

#[test]
fn every_form_of_the_input_gives_the_same_result() {
    for (extension, text) in PROGRAMS {
        let name = format!("p.{extension}");
        let scratch = Scratch::with(&[(&name, text.as_bytes())]);
        for input in saved_forms(" \n 21\n") {
            assert_eq!(run_in(scratch.path(), &format!("run {name}"), input).ok().trim(), "42");
        }
    }
}

#[test]
fn a_look_alike_is_named_with_its_replacement() {
    run("check -", minilax("i := 2 ∗ 3")).fails(1, "`*`");
    run("check -", "program p; begin write(2 – 1) end.").fails(1, "`-`");
    run("check -", "program p: begin output(“hi”) end p.").fails(1, "`\"`");
}

#[test]
fn what_is_no_program_gets_one_line() {
    let scratch =
        Scratch::with(&[("empty.mlx", b""), ("binary.mlx", b"\x7fELF\x02\x01\0\0\0\0\0")]);
    let cases = [
        ("empty.mlx", 1, "empty"),
        ("binary.mlx", 1, "binary"),
        (".", 2, "directory"),
        ("no.mlx", 2, "no.mlx"),
    ];
    for (name, status, word) in cases {
        let outcome = scratch.run(&format!("compile {name}"));
        outcome.fails(status, word);
        assert_eq!(outcome.err.lines().count(), 1);
    }
}
