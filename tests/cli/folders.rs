//! Language folders. The tests share one cache, whose first build takes a minute.

use std::fs;
use std::path::Path;

use expect_test::expect;
use pretty_assertions::assert_eq;

use crate::support::{Outcome, ROOT, Scratch, files, run, run_in};

const PEST: &str = "sum = { SOI ~ (number | pair)* ~ EOI }
pair = { \"(\" ~ number ~ number ~ \")\" }
number = @{ ASCII_DIGIT+ }
WHITESPACE = _{ \" \" | NEWLINE }
";

const RULES: &str = "language Sum { start sum; result Sum.Value; }
sort Sum { terms: [Term] }
sort Term { Number { value: Option<i64> }  Pair { left: Term, right: Term } }
syn Value: i64 on Sum, Term;
Sum { this.Value = terms.Value.iter().sum(); }
Number { this.Value = scaled(value.unwrap_or(0)); }
Pair { this.Value = left.Value * right.Value; }
";

const HELPER: &str = "pub fn scaled(n: i64) -> i64 {\r\n    n * include!(\"scale.txt\")\r\n}\r\n";

fn sum() -> Scratch {
    let files = [
        ("sum.pest", PEST),
        ("sum.ag", RULES),
        ("help.rs", HELPER),
        ("scale.txt", "1"),
        ("p", "1 (2 3)"),
    ];
    Scratch::with(&files.map(|(name, text)| (name, text.as_bytes())))
}

/// Without the notes on progress, which depend on the other tests.
fn messages(outcome: &Outcome) -> String {
    outcome.err.split_inclusive('\n').filter(|line| !line.starts_with("note: ")).collect()
}

#[test]
fn the_starter_has_every_command() {
    let place = Scratch::with(&[]);
    place.run("new 2-my-Try").ok();
    place.run("new 2-my-Try").fails(2, "not empty");
    assert!(place.read("2-my-Try/language.ag").contains("language MyTry {"));
    let tested = place.run("test 2-my-Try");
    assert_eq!(messages(&tested), "");
    assert_eq!(tested.ok(), format!("{} passed, 0 failed\n", files("examples/tiny/tests").len()));
    Outcome::of(place.command("test ./2-my-Try/").env("PATH", "")).ok();
    let with = |words, input| run_in(place.path(), &format!("{words} --lang 2-my-Try"), input);
    assert_eq!(with("run 2-my-Try/tests/euclid.mytry", "21 14").ok(), "7\n");
    with("run -", "print 1 / 0;").fails(3, "division by zero");
    with("check -", "print x;").fails(1, "`x` is not declared");
    assert!(with("explain - 1:7 Type", "print true;").ok().contains("2-my-Try/types.ag:"));
    assert!(with("compile - --trace-out -", "print 1;").ok().contains("FreeIn"));
    assert!(with("view - -o -", "print 1;").ok().contains("FreeIn"));
}

#[test]
fn a_copy_of_a_built_in_language_passes_its_tests() {
    let place = Scratch::with(&[]);
    for language in ["minilax", "pascal", "winzig"] {
        place.run(&format!("new {language} --from {language}")).ok();
        let outcome = place.run(&format!("test ./{language} --timeout 120"));
        assert_eq!(messages(&outcome), "");
        assert_eq!(
            outcome.out,
            format!("{} passed, 0 failed\n", files(format!("attrs/{language}/tests")).len())
        );
    }
    place.run("check --lang pascal none").fails(2, "the folder is `./pascal`");
}

#[test]
fn the_other_languages_pass_their_tests() {
    let places = ["examples", "tests/languages"].map(|it| fs::read_dir(Path::new(ROOT).join(it)));
    let mut folders: Vec<_> =
        places.into_iter().flatten().flatten().map(|it| it.unwrap().path()).collect();
    folders.retain(|folder| folder.join("tests").is_dir() && !folder.join("Cargo.toml").exists());
    assert!(!folders.is_empty());
    for folder in folders {
        let name = folder.strip_prefix(ROOT).unwrap().display();
        let outcome = run(&format!("test {name} --timeout 120"), "");
        assert!(outcome.status == 0 && messages(&outcome).is_empty(), "{name}: {outcome:#?}");
    }
}

#[test]
fn a_folder_is_built_when_an_input_has_changed_and_only_then() {
    let (folder, namesake) = (sum(), sum());
    namesake.edit("sum.ag", "left.Value *", "left.Value -");
    let both = std::thread::scope(|scope| {
        let other = scope.spawn(|| namesake.run("run --lang . p").ok());
        [folder.run("run --lang . p").ok(), other.join().unwrap()]
    });
    assert_eq!(both, ["7\n", "0\n"]);
    let without_cargo = || Outcome::of(folder.command("compile --lang . p").env("PATH", ""));
    assert_eq!(without_cargo(), Outcome { status: 0, out: "7\n".into(), err: "".into() });
    folder.run("run --lang . p --trace-exec").fails(2, "needs a language with `code`");

    folder.edit("scale.txt", "1", "{ let spare = 1; 10 }");
    without_cargo().fails(2, "https://rustup.rs");
    let mut command = folder.command("run --lang . p --error-format short");
    command.env("RUSTFLAGS", "-D warnings").env("CARGO_TARGET_DIR", folder.path().join("target"));
    for outcome in [Outcome::of(&mut command), Outcome::of(&mut command)] {
        assert_eq!(messages(&outcome), "scale.txt:1:7: warning: unused variable: `spare`\n");
        assert_eq!(outcome.ok(), "610\n");
    }
    assert!(!folder.path().join("target").exists());
}

#[test]
fn rust_errors_are_in_the_terms_of_the_folder() {
    let folder = sum();
    let mistakes = "
role Leaf;
Number, Pair is Leaf;
syn Cost: Cost on Leaf;
syn Name: String on Leaf;
syn Seen: BTreeSet<i64> on Sum = Default::default();
Leaf { this.Cost = Cost;  this.Name = \"ä\";  check this.is_odd() else 1 \"odd\"; }
Number { check valeu > hidden() else \"small\"; }
";
    folder.edit("sum.ag", "\nSum {", &format!("{mistakes}Sum {{"));
    folder.edit(
        "help.rs",
        "}\r\n",
        "}\r\npub struct Cost;\r\nfn hidden() -> i64 { /* ä */ 1.5 }\r\n",
    );
    let outcome = folder.run("check --lang . p");
    assert_eq!((outcome.status, outcome.out.as_str()), (1, ""));
    expect![[r#"
        error: `Cost` cannot be cloned, as a value is at each read
         --> sum.ag:7:5
          |
        7 | syn Cost: Cost on Leaf;
          |     ^^^^
          |
          = help: put `#[derive(Clone)]` before a type of your own, and keep any other in an `Rc`

        error: `Cost` cannot be shown in a trace
         --> sum.ag:7:5
          |
        7 | syn Cost: Cost on Leaf;
          |     ^^^^
          |
          = help: a type of your own needs `minilax_ag::Show`; if it is `Display`, `minilax_ag::show_as_displayed!(Cost);` gives it that

        error: cannot find type `BTreeSet` in this scope
         --> sum.ag:9:11
          |
        9 | syn Seen: BTreeSet<i64> on Sum = Default::default();
          |           ^^^^^^^^ not found in this scope
          |
          = help: consider importing this struct: `use std::collections::BTreeSet;`

        error: mismatched types
          --> sum.ag:10:39
           |
         8 | syn Name: String on Leaf;
           |           ------ expected due to this
         9 | syn Seen: BTreeSet<i64> on Sum = Default::default();
        10 | Leaf { this.Cost = Cost;  this.Name = "ä";  check this.is_odd() else 1 "odd"; }
           |                                       ^^^ expected `String`, found `&str`
           |
           = help: try using a conversion method: `"ä".to_string()`

        error: no method named `is_odd` found for struct `Number` in the current scope
          --> sum.ag:10:56
           |
         3 | sort Term { Number { value: Option<i64> }  Pair { left: Term, right: Term } }
           |             ------ method `is_odd` not found for this struct
        ...
        10 | Leaf { this.Cost = Cost;  this.Name = "ä";  check this.is_odd() else 1 "odd"; }
           |                                                        ^^^^^^ method not found in `Number`

        error: `{integer}` is no place for a message
          --> sum.ag:10:70
           |
        10 | Leaf { this.Cost = Cost;  this.Name = "ä";  check this.is_odd() else 1 "odd"; }
           |                                                                      ^
           |
           = help: give a node, a `Span`, or an `Option` of either

        error: cannot find value `valeu` in this scope
          --> sum.ag:11:16
           |
        11 | Number { check valeu > hidden() else "small"; }
           |                ^^^^^ not found in this scope
           |
           = help: did you mean `value`?

        error: cannot find function `hidden` in this scope
          --> sum.ag:11:24
           |
        11 | Number { check valeu > hidden() else "small"; }
           |                        ^^^^^^ not found in this scope
           |
           = note: function `help::hidden` exists but is inaccessible: help.rs:5:1
           = help: only what is `pub` can be used outside its `.rs` file

        error: mismatched types
         --> help.rs:5:30
          |
        5 | fn hidden() -> i64 { /* ä */ 1.5 }
          |                ---           ^^^ expected `i64`, found floating-point number
          |                |
          |                expected `i64` because of return type

    "#]].assert_eq(&messages(&outcome));

    let json = folder.run("check --lang . p --error-format json").err;
    let objects = json.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let place = |it: serde_json::Value| {
        format!("{}:{}:{}", it["file"].as_str().unwrap(), it["line"], it["column"])
    };
    let places: Vec<_> = objects.filter(|it| it["severity"] == "error").map(place).collect();
    assert_eq!(
        places,
        outcome.err.lines().filter_map(|line| line.trim().strip_prefix("--> ")).collect::<Vec<_>>()
    );
}

#[test]
fn a_wrong_part_of_code_is_one_error() {
    let place = Scratch::with(&[]);
    place.run("new tiny").ok();
    place.edit("tiny/code.ag", "[this: stats.Code]", "[this: this.FreeIn]");
    expect![[r#"
        tiny/code.ag:12:35: error: `i64` cannot be a part of this code
    "#]]
    .assert_eq(&messages(&place.run("test tiny --error-format short")));
}

#[test]
fn a_misspelt_constant_is_one_warning_for_all_productions() {
    let folder = sum();
    folder.edit("help.rs", "pub fn", "pub const ZERO: i64 = 0;\npub fn");
    let rule =
        "Term { check match this.Value { ZREO => true } || this.Value == ZERO else \"no\"; }";
    folder.edit("sum.ag", "\nSum {", &format!("\n{rule}\nSum {{"));
    let outcome = folder.run("run --lang . p");
    expect![[r#"
        warning: unused variable: `ZREO`
         --> sum.ag:5:33
          |
        5 | Term { check match this.Value { ZREO => true } || this.Value == ZERO else "no"; }
          |                                 ^^^^
          |
          = note: no constant or variant `ZREO` is in scope, so as a pattern it matches everything
          = help: you might have meant to pattern match on the similarly named constant `ZERO`: `help::ZERO`

    "#]].assert_eq(&messages(&outcome));
    assert_eq!(outcome.ok(), "7\n");
}

#[test]
fn a_lint_is_shown_when_asked_for_and_can_be_tested() {
    let folder = sum();
    folder.edit(
        "sum.pest",
        "WHITESPACE",
        "COMMENT = _{ \"<!--\" ~ (!\"-->\" ~ ANY)* ~ \"-->\" }\nWHITESPACE",
    );
    folder.edit(
        "sum.ag",
        "\nSum {",
        "\nNumber { lint value != Some(1) else \"only one\"; }\nSum {",
    );
    assert_eq!(messages(&folder.run("check --lang . p")), "");
    folder.run("check --lang . p --lint --error-format short").fails(0, "p:1:1: warning: only one");
    folder.edit("p", "3)", "3) <!-- out: 7 --> <!-- lint at 1: one -->");
    assert_eq!(folder.run("test . p").ok(), "1 passed, 0 failed\n");
    folder.edit("p", "at 1", "at 4");
    assert!(folder.run("test . p").out.starts_with("p:1: missing lint at 4: one\n"));
}

#[test]
#[cfg(unix)]
fn endless_recursion_in_a_helper_is_an_error() {
    let folder = sum();
    folder.edit("help.rs", "n * include", "(if n > 0 { scaled(n + 1) } else { 0 }) * include");
    folder.run("run --lang . p").fails(1, "has overflowed its stack");
}

#[test]
fn what_is_no_language_is_refused_without_a_build() {
    let folder = sum();
    folder.run("run --lang nowhere p").fails(2, "nowhere is no folder");
    folder.run("new .").fails(2, "not empty");
    folder.run("new 42").fails(2, "cannot name a language");
    folder.edit("sum.ag", "language Sum { start sum; result Sum.Value; }", "");
    folder.run("run --lang . p").fails(1, "declares no `language`");
    folder.edit("sum.ag", "Pair { this.Value = left.Value * right.Value; }", "");
    folder.run("test .").fails(1, "this.Value =");
}

#[test]
fn a_panic_in_a_rule_is_an_error_after_the_trace_so_far() {
    let folder = sum();
    folder.edit("help.rs", "n * include", "100 / (n - 3) * include");
    let outcome = folder.run("run --lang . p --trace-attrs");
    assert_eq!(outcome.status, 1);
    expect![[r#"
            1 │ Number 1@1:1  Value (syn) = -50  [sum.ag:6]
            2 │ │ Number 2@1:4  Value (syn) = -100  [sum.ag:6]
        error: the rule for `Value` panicked: attempt to divide by zero
         --> p:1:6
          |
        1 | 1 (2 3)
          |      ^
          |
          = note: in Value of Number 3@1:6  (sum.ag:6)
                  this.Value = scaled(value.unwrap_or(0));
          = note: the panic is at help.rs:2
          = note: waiting for it, innermost first:
                  Value of Pair@1:3  (sum.ag:7)
                  Value of Sum@1:1  (sum.ag:5)

    "#]]
    .assert_eq(&messages(&outcome));
}

#[test]
fn a_type_that_a_new_kind_cannot_use_is_shown_at_its_line() {
    let folder = sum();
    let rules = "syn Live: Seq<u8> on Sum circular Seq::default() = Seq::default();
syn Scaled(by: f64): u8 on Sum = 0;
syn Count: u8 on Sum circular false = 0;
collect All: Term on Sum;
Pair { this.Value.All += this;  [left, right].All += 1; }
Sum { tree core: Term = Pair { left: this, right: Number { value: 1 } }; }
Sum { tree more: [Term] = [terms, 2];  check this.Scaled(true) > 0 else \"no\"; }
";
    fs::write(folder.path().join("kinds.ag"), rules).unwrap();
    expect![[r#"
        kinds.ag:1:5: error: a circular attribute cannot have the type `Seq<u8>`
        kinds.ag:2:5: error: a parameter cannot have the type `f64`
        kinds.ag:3:31: error: mismatched types
        kinds.ag:5:8: error: `i64` cannot receive this contribution
        kinds.ag:5:33: error: `[Term; 2]` cannot receive this contribution
        kinds.ag:5:54: error: the trait bound `Term: From<{integer}>` is not satisfied
        kinds.ag:6:38: error: expected one node of the sort `Term`, found `Sum`
        kinds.ag:6:67: error: mismatched types
        kinds.ag:7:35: error: expected nodes of this list's sort, found `{integer}`
        kinds.ag:7:58: error: mismatched types
    "#]]
    .assert_eq(&messages(&folder.run("check --lang . p --error-format short")));
}
