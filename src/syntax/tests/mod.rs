//! Recovery with no configuration, on grammars in many styles.

pub mod mutants;

use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::{Syntax, parse};
use crate::source::{Diagnostic, Source};
use crate::testing::{mangled, seeded};

/// What parsing gives: whether there is a tree, and the errors.
type Parser = fn(&Source) -> (bool, Vec<Diagnostic>);

macro_rules! parsers {
    ($module:ident, $path:literal, $($name:ident = $start:ident),*) => {
        mod $module {
            #[derive(pest_derive::Parser)]
            #[grammar = $path]
            pub struct Pest;
        }
        $(const $name: Parser = |source| {
            let text = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path));
            let syntax = Syntax::new(text, $module::Rule::$start);
            let parsed = parse::<$module::Pest, _>(source, &syntax);
            (parsed.tree.is_some(), parsed.diagnostics)
        };)*
    };
}

parsers!(curly, "src/syntax/tests/curly.pest", CURLY = program);
parsers!(lisp, "src/syntax/tests/lisp.pest", LISP = program);
parsers!(lines, "src/syntax/tests/lines.pest", LINES = program);
parsers!(odd, "src/syntax/tests/odd.pest", TAGS = tags, PAIRS = pairs, NESTS = nests, SLOW = slow);

const CURLY_TEXT: &str = include_str!("curly.txt");
const LISP_TEXT: &str = include_str!("lisp.txt");
const LINES_TEXT: &str = include_str!("lines.txt");

#[test]
fn recovery_gives_one_error_with_no_configuration() {
    let languages = [
        ("C-like", CURLY, CURLY_TEXT, "//"),
        ("Lisp-like", LISP, LISP_TEXT, ";"),
        ("line-based", LINES, LINES_TEXT, "#"),
    ];
    for (name, parser, text, comment) in languages {
        assert_eq!(parser(&Source::new(name, text)), (true, Vec::new()));
        let program = (text.to_owned(), mutants::tokens(text, &[(comment, "\n")], "\""));
        // A mutant that is not repaired gets one error whatever happens, so it does not count.
        let errors = |source: &Source| match parser(source) {
            (true, errors) => Some(errors).filter(|errors| !errors.is_empty()),
            (false, _) => Some(Vec::new()),
        };
        assert!(mutants::measure(name, &[program], errors).one >= 85.0, "{name}");
    }
}

#[track_caller]
fn check(parser: Parser, texts: &[&str], expected: Expect) {
    let mut said = String::new();
    for text in texts {
        let source = Source::new("", *text);
        let (is_repaired, errors) = parser(&source);
        for error in errors {
            let help: String = error.help.iter().map(|help| format!(" ({help})")).collect();
            said += &format!("{} {}{help}\n", source.position(error.span), error.message);
        }
        said += if is_repaired { "\n" } else { "no tree\n\n" };
    }
    expected.assert_eq(&said);
}

#[test]
fn a_c_like_language() {
    let texts = [
        "int f() {\n  x = 1\n  y = (2 + ;\n  whle (x) { g(1 2 x); }\n}",
        "int f() {\n  while (x) {\n    x = 1;\n  y = 2;\n}\nint g() { }",
        "int é = 1 ∗ 2;\nint s = \"open;\nint t = 1 @ 2; /* open",
        "int a[1][2][3][4];\nint while;",
        "int f() { x = ((((((((((1 + ))))))))));\n\
         if (a) if (b) if (c) if (d) if (e) if (f) g(); else g() }",
    ];
    check(
        CURLY,
        &texts,
        expect![[r#"
            2:8 expected `;` before `y`
            3:12 expected an expression before `;`
            4:3 expected `while`, found `whle` (did you mean `while`?)
            4:18 unexpected `2`

            3:11 expected `}` before `y`

            1:11 unexpected character `∗` (`∗` (U+2217) only looks like `*`: type `*`)
            2:9 unclosed quote (end it with `"`)
            3:11 unexpected character `@`
            3:16 unclosed comment (end it with `*/`)

            1:15 expected `=` or `;`, found `[`
            2:5 expected a name, found `while` (`while` is a keyword and cannot be a name)

            1:29 expected an expression before `)`
            2:57 expected `;` before `}`

        "#]],
    );
}

#[test]
fn a_lisp_like_language() {
    let texts = [
        "(define (f x)\n  (g (h x)\n     x)\n\n(f 1)",
        "(f 1))\n(if 1 2 3 4)\n(let ((x)) x)",
        "(display \"one)\n(display \"two\")",
    ];
    check(
        LISP,
        &texts,
        expect![[r#"
            3:8 expected `)` before `(`

            1:6 expected an expression or the end of the file, found `)`
            3:9 expected an expression before `)`

            1:10 unclosed quote (end it with `"`)

        "#]],
    );
}

#[test]
fn a_line_based_language() {
    let texts = [
        "let x = n-1\nlet y 2\nrem it's (fine\nprint x y\nprint \"{ x + 1 }\",\nprnt x",
        "while x\n  if x then\n    print 1\n  print 2\nend\n",
        "print 1 print 2\nlet = 3 # note\n",
    ];
    check(
        LINES,
        &texts,
        expect![[r#"
            2:7 expected `=` before `2`
            4:9 expected the end of the line, an operator or `,`, found `y`
            5:19 expected an expression before the end of the line
            6:1 expected `print`, found `prnt` (did you mean `print`?)

            4:1 expected `end` before `print`

            1:9 expected the end of the line before `print`
            2:5 expected a name before `=`

        "#]],
    );
}

#[test]
fn what_recovery_cannot_follow_gets_one_message_from_pest() {
    check(
        TAGS,
        &["<a><b></b>", "<a><b></a></b>", "<a b>", "<>"],
        expect![[r#"
            1:11 expected `</` or `<`, found the end of the file
            no tree

            1:9 expected `b`, found `a`
            no tree

            1:4 expected `>`, found `b`
            no tree

            1:2 expected a word, found `>`
            no tree

        "#]],
    );
    check(
        PAIRS,
        &["a = 1; b = 0; c = 2;", "a = 1 b = 2;", "a = 0; b = ;"],
        expect![[r#"
            1:8 expected the end of the file, found `b`
            no tree

            1:7 expected `;` before `b`

            1:1 unexpected `a`
            no tree

        "#]],
    );
    check(
        SLOW,
        &[&format!("a b {}", "[".repeat(200))],
        expect![[r#"
        1:3 expected `;`, found `b`
        no tree

    "#]],
    );
}

#[test]
fn depth_is_an_error_and_length_is_none() {
    let deep = ["(".repeat(100_000), format!("{}x y", "x,".repeat(100_000))];
    for (parser, text) in [(NESTS, &deep[0]), (NESTS, &deep[1]), (LISP, &deep[0])] {
        let (_, errors) = parser(&Source::new("deep", text));
        assert!(matches!(&errors[..], [only] if only.message.contains("too deeply")), "{errors:?}");
    }
    let long = Source::new("long", "print 1 2\n".repeat(2_000));
    assert_eq!(LINES(&long).1.len(), 2_000);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_bytes_upset_recovery((language, bytes) in prop_oneof![
        (Just(0), mangled(CURLY_TEXT)),
        (Just(1), mangled(LISP_TEXT)),
        (Just(2), mangled(LINES_TEXT)),
        (0..7_usize, "[ -~∗“”é\n]{0,60}".prop_map(String::into_bytes)),
    ]) {
        let source = Source::new("bytes", String::from_utf8_lossy(&bytes));
        let (has_tree, errors) = [CURLY, LISP, LINES, TAGS, PAIRS, NESTS, SLOW][language](&source);
        prop_assert!(has_tree || !errors.is_empty());
        for error in errors {
            prop_assert!(error.render(&source).contains(&source.place(error.span)));
        }
    }
}
