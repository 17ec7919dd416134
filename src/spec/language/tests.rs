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

/// Each line is `old ==> new`, a change to whichever file holds `old`. Gives the messages of each.
fn check_each(changes: &str, expected: Expect) {
    let describe = |line: &str| {
        let (old, new) = line.trim().split_once(" ==> ").unwrap();
        let errors = read(&PEST.replacen(old, new, 1), &AG.replacen(old, new, 1));
        let errors = errors.map_or_else(|errors| errors, |grammar| grammar.messages());
        assert!(!errors.found.is_empty(), "no message for {line}");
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
        expect![[r#"
            a.pest:2:32: the rule `skip` builds nothing
            a.pest:2:33: the rule `loop_` builds nothing
            a.pest:2:37: the rule `say` builds nothing
            a.pest:7:49: the rule `minus` builds nothing
            a.pest:6:1: the rule `sum` builds nothing
            a.pest:9:1: the rule `number` builds nothing
        "#]],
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
           Number { value: i64 } ==> Number { value: i64, left: Expr? }"#,
        expect![[r#"
            a.pest:3:1: `sum` may be absent, but `Print.value` is required
            a.pest:3:1: `sum` can be repeated, but `Print.value` holds only one
            a.pest:3:1: no field takes the `sum` of `print`
            a.pest:3:1: `print` has no part for `Print.value`
            a.pest:3:1: the sort `Expr` is needed here, but `print` builds `Stat`
            a.pest:4:1: in `if_`, one `print` cannot be told from another
            a.pest:9:1: `number` has no part for `Number.left`
        "#]],
    );
}

#[test]
fn nothing_that_was_written_is_lost_in_silence() {
    check_each(
        r#""print" ~ sum ==> "print" ~ pair } pair = { number ~ "+" ~ number
           "print" ~ sum ==> "print" ~ sign ~ sum
           "print" ~ sum ==> "print" ~ ("<" | ">") ~ sum
           "print" ~ sum ==> "print" ~ "-"? ~ sum
           _{ number | ==> _{ number | "-" ~ operand |
           "+" | "-" } ==> "+" | "-" } less = { "<" | ">" | "<=" }
           { value: Expr } ==> { value: Expr, other: Exp }"#,
        expect![[r#"
            a.pest:3:28: the rule `pair` builds nothing
            a.pest:3:1: no field takes the `sign` of `print`
            a.pest:3:1: the tree cannot tell whether `<` was written
            a.pest:3:1: the tree cannot tell whether `-` was written
            a.pest:7:1: the tree cannot tell whether `-` was written
            a.pest:8:22: "<=" can never match, since "<" is tried before it
            a.ag:3:41: `Exp` is not a sort, and no token is left for it
        "#]],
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
        expect![[r#"
            a.ag:6:1: the `.pest` file has no rule `sume`
            a.ag:6:1: `stat` is silent, so it leaves no node to build from
            a.ag:6:10: unknown production `Prynt`
            a.ag:6:18: `Print` has no field `valeu`
            a.ag:6:25: `print` has no part `number`
            a.ag:6:25: `Print.value` is made from a part or a production
            a.ag:6:25: the sort `Expr` is needed here, and `If` is not of it
            a.ag:6:30: the field `value` is given twice
            a.ag:6:17: `print` has two lines for the sort `Stat`
            a.ag:6:10: this choice is always taken, since it needs no optional part
            a.ag:6:19: `print` has no literal "say"
            a.ag:6:1: `number` builds its `Expr` out of itself, without end
        "#]],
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
           (sign ~ operand)* ==> (sign ~ operand?)*
           _{ number | "(" ~ sum ~ ")" } ==> _{ not* ~ number } not = { "!" }"#,
        expect![[r#"
            a.ag:6:1: in `sum`, `-` can follow an operand, and has no precedence
            a.ag:6:28: no part of the rule on the left is spelt "*"
            a.ag:6:28: the operator "+" is listed twice
            a.ag:6:8: `sign` has no part for `Binary.right`
            a.ag:6:18: `block` is no part of the rule on the left
            a.ag:6:8: an operand goes into no field
            a.ag:6:30: the operator has no such operand, or another field has it
            a.ag:6:18: no part of the rule on the left is spelt "+"
            a.ag:6:1: in `sum`, `number` can follow an operand, and has no precedence
            a.pest:7:30: the rule `not` builds nothing
        "#]],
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
        expect![[r#"
            a.ag:1:19: unknown setting `reslt`
            a.ag:1:19: this must have the form `result Program.Value;`
            a.ag:1:26: the root is `Program`, not `Stat`
            a.ag:1:34: unknown attribute `Sise`
            a.ag:1:40: the language already has its `result`
            a.ag:1:48: cannot read `b.pest`: entity not found
            a.pest:5:1: the start rule `block` need not match the whole text
            a.ag:6:1: this belongs to a language, and the grammar declares none
            a.ag:1:10: the `.pest` file has no rule for a whole program
            a.pest:1:19: rule stats is undefined
            a.pest:6:9: rule sum is left-recursive (sum -> sum)
            a.pest:3:19: expected `{`, `}`, `&`, `|`, `?`, `*`, or `+`
        "#]],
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
