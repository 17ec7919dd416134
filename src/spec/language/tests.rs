//! What is said about a lowering that does not suit its `.pest` file. `tests/grammars` runs some
//! that do.

use std::io;

use expect_test::{Expect, expect};
use proptest::prelude::*;

use crate::source::Source;
use crate::spec::model::Grammar;
use crate::spec::{Errors, read_grammar, rust};
use crate::testing::{mangled, seeded};

const PEST: &str = r#"program = { SOI ~ stat* ~ EOI }
stat = _{ print | if_ }
print = { "print" ~ sum }
if_ = { "if" ~ sum ~ block ~ ("else" ~ block)? }
block = { "{" ~ stat* ~ "}" }
sum = { operand ~ (sign ~ operand)* }
operand = _{ number | "(" ~ sum ~ ")" }
sign = { "+" | "-" }
number = @{ ASCII_DIGIT+ }"#;

const AG: &str = r#"language Sample { result Program.Size; }
sort Program { body: [Stat] }
sort Stat { Print { value: Expr }  If { cond: Expr, then: [Stat], otherwise: [Stat] } }
sort Expr { Number { value: i64 }  Binary { sign: char, left: Expr, right: Expr } }
syn Size: u8 on Program = 0;
sum => Binary by "+" "-";"#;

fn read(pest: &str, ag: &str) -> Result<Grammar, Errors> {
    let files = vec![Source::new("a.ag", ag), Source::new("a.pest", pest)];
    read_grammar(files, &|_| Err(io::ErrorKind::NotFound.into()))
}

/// Each line is `old ==> new`, a change to whichever file holds `old`. Gives the errors of each.
fn check_each(changes: &str, expected: Expect) {
    let describe = |line: &str| {
        let (old, new) = line.trim().split_once(" ==> ").unwrap();
        let errors = read(&PEST.replacen(old, new, 1), &AG.replacen(old, new, 1));
        let errors = errors.err().unwrap_or_else(|| panic!("no error in {line}"));
        let one = |(file, error): &(usize, crate::Diagnostic)| {
            format!("{}: {}\n", errors.files[*file].place(error.span), error.message)
        };
        errors.found.iter().map(one).collect::<String>()
    };
    expected.assert_eq(&changes.lines().map(describe).collect::<String>());
}

#[test]
fn a_rule_that_builds_nothing_is_blamed_at_its_line() {
    check_each(
        r#"if_ } ==> if_ | skip } skip = { "skip" }
           if_ } ==> if_ | loop_ } loop_ = { "loop" ~ block }
           if_ } ==> if_ | say ~ end } say = { "say" ~ block } end = { ";" }
           ")" } ==> ")" | minus } minus = { "-" ~ operand }
           sum => Binary by "+" "-"; ==> //
           Number { ==> Numeral {"#,
        expect![[r#""#]],
    );
}

#[test]
fn parts_that_do_not_suit_their_fields() {
    check_each(
        r#""print" ~ sum ==> "print" ~ sum?
           "print" ~ sum ==> "print" ~ sum+
           "print" ~ sum ==> "print" ~ sum ~ sum
           "print" ~ sum ==> "print"
           "print" ~ sum ==> "print" ~ (sum | print)
           block ~ ("else" ~ block)? ==> stat* ~ "else" ~ stat*
           Number { value: i64 } ==> Number { value: i64, left: Expr }"#,
        expect![[r#""#]],
    );
}

#[test]
fn wrong_lines() {
    check_each(
        r#"sum => ==> sume => Print; sum =>
           sum => ==> stat => Print; sum =>
           sum => ==> print => Prynt; sum =>
           sum => ==> print => Print { valeu: sum }; sum =>
           sum => ==> print => Print { value: number }; sum =>
           sum => ==> print => Print { value: 1 + 1 }; sum =>
           sum => ==> print => Print { value: If }; sum =>
           sum => ==> print => Print { value: sum, value: sum }; sum =>
           sum => ==> print => Print; print => If; sum =>
           sum => ==> print => Print | If; sum =>
           sum => ==> print => Print at "say"; sum =>
           sum => ==> number => Binary { left: this, right: this }; sum =>"#,
        expect![[r#""#]],
    );
}

#[test]
fn wrong_operators() {
    check_each(
        r#"by "+" "-" ==> by "+"
           by "+" "-" ==> by "+" "-" < "*"
           by "+" "-" ==> by "+" "-" < "+"
           by "+" "-" ==> by "+" < prefix "-"
           by "+" "-" ==> by block
           Binary by ==> Number by
           Binary by ==> Binary { left, right: left } by
           (sign ~ operand)* ==> (("+" | "-") ~ operand)*
           (sign ~ operand)* ==> (sign ~ operand?)*"#,
        expect![[r#""#]],
    );
}

#[test]
fn wrong_settings_and_wrong_pest() {
    check_each(
        r#"result ==> reslt
           Program.Size; ==> Size;
           Program.Size; ==> Stat.Size;
           Program.Size; ==> Program.Sise;
           Program.Size; ==> Program.Size; code Program.Size;
           Program.Size; ==> Program.Size; grammar "b.pest";
           Program.Size; ==> Program.Size; start block;
           language Sample { result Program.Size; } ==> //
           ~ EOI ==> ~ ""
           ~ stat* ~ EOI ==> ~ stats ~ EOI
           { operand ~ (sign ==> { sum ~ (sign
           "print" ~ sum ==> "print" sum"#,
        expect![[r#""#]],
    );
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_change_gives_rust_or_located_errors(
        (pest, ag) in prop_oneof![(mangled(PEST), Just(AG.into())), (Just(PEST.into()), mangled(AG))]
    ) {
        match read(&String::from_utf8_lossy(&pest), &String::from_utf8_lossy(&ag)) {
            Err(errors) => prop_assert!(errors.render().contains("--> a.")),
            Ok(grammar) => {
                let text = rust::write(&grammar).text;
                prop_assert_eq!(text.contains("fn _lower"), grammar.language.is_some());
            }
        }
    }
}
