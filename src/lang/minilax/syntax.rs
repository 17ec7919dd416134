//! The parser, and the words of its error messages.

use crate::source::{Source, words};
use crate::syntax::messages::{Hint, Messages, Slip};
use crate::syntax::{self, Gaps, Parsed, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "minilax.pest"]
pub struct MiniLaxParser;

pub fn parse(source: &Source) -> Parsed<Rule> {
    syntax::parse::<MiniLaxParser, _>(source, &SYNTAX)
}

const SYNTAX: Syntax<Rule> = Syntax {
    names: &["name"],
    declarations: &["variable", "procedure", "formal"],
    gaps: Gaps {
        is_open_ended: |rule| !matches!(rule, Rule::name | Rule::real),
        comments: &[("(*", "*)", false)],
        ..Gaps::NONE
    },
    messages: MESSAGES,
    ..Syntax::new(include_str!("../../../minilax.pest"), Rule::program)
};

const MESSAGES: Messages = Messages {
    phrases: &[
        ("expression", "an expression"),
        ("statement", "a statement"),
        ("declaration", "a declaration"),
        ("type_", "a type"),
        ("operator", "an operator"),
        ("name", "a name"),
        ("integer", "an integer"),
    ],
    slips: SLIPS,
    hints: HINTS,
    foreign: FOREIGN,
    stray: |text| {
        let noun = if text.chars().count() == 1 { "character" } else { "characters" };
        format!("illegal {noun} {}", words::quote(text))
    },
};

const SLIPS: &[Slip] = &[
    Slip::dropped("unclosed_comment", "unclosed comment", "end it with `*)`"),
    Slip::dropped("foreign_comment", "illegal comment", "write a comment as `(* ... *)`"),
    Slip::of(
        "real",
        "no_fraction",
        "malformed real {}",
        "digits must follow the point, as in `1.0`",
    ),
    Slip::of("real", "no_point", "malformed real {}", "a real needs a point, as in `1.0E5`"),
    Slip::of("real", "small_exponent", "malformed real {}", "the `E` is a capital, as in `1.0E5`"),
    Slip::of(
        "name",
        "underscored",
        "illegal character `_` in {}",
        "a name has only letters and digits",
    ),
];

const HINTS: &[Hint] = &[
    Hint::new("=", ":=", "an assignment is written `:=`"),
    Hint::new("+= -= *=", "", "write it out, as in `n := n + 1`"),
    Hint::new(
        "-",
        "",
        "MiniLAX has no subtraction and no negative numbers; it has `+`, `*`, `<` and NOT",
    ),
    Hint::new("/ % DIV MOD div mod", "", "MiniLAX has no division; it has `+`, `*`, `<` and NOT"),
    Hint::new(">", "", "MiniLAX has no `>`: write `a > b` as `b < a`"),
    Hint::new(">=", "", "MiniLAX has no `>=`: write `a >= b` as `NOT (a < b)`"),
    Hint::new("<=", "", "MiniLAX has no `<=`: write `a <= b` as `NOT (b < a)`"),
    Hint::new(
        "= ==",
        "",
        "MiniLAX has no `=`: test `a < b` and `b < a`; they are equal if neither holds",
    ),
    Hint::new(
        "<> != #",
        "",
        "MiniLAX has no `<>`: test `a < b` and `b < a`; they differ if either holds",
    ),
    Hint::new("AND and & &&", "", "MiniLAX has no AND: put one IF inside another"),
    Hint::new("OR or | ||", "", "MiniLAX has no OR: put a second IF into the ELSE part"),
    Hint::new("' \"", "", "MiniLAX has no strings or characters"),
    Hint::new(",", ":", "declare each variable by itself: `a: INTEGER; b: INTEGER`"),
    Hint::new(",", "]", "give each index its own brackets: `a[i][j]`"),
    Hint::new("BEGIN", "a statement", "DO, THEN and ELSE take several statements without a BEGIN"),
    Hint::new("READ WRITE", "a statement", "READ and WRITE take one operand, in brackets"),
    Hint::new("", "ELSE", "every IF has an ELSE; to do nothing, write `ELSE n := n`"),
    Hint::new("", "DECLARE", "every block begins with DECLARE and at least one declaration"),
    Hint::new(
        "BEGIN",
        "a declaration",
        "a block needs at least one declaration, even if it is not used",
    ),
    Hint::new(
        "END ELSE",
        "a statement",
        "there is no empty statement; to do nothing, write `n := n`",
    ),
    Hint::new("", ";", "a `;` goes between statements, and between declarations"),
    Hint::new("", "END", "each IF, WHILE and BEGIN needs an END of its own"),
];

const FOREIGN: &[(&str, &str)] = &[
    ("FOR REPEAT UNTIL LOOP", "the only loop is `WHILE ... DO ... END`"),
    ("ELSIF ELIF ELSEIF CASE", "put another IF into the ELSE part"),
    ("FUNCTION RETURN", "a PROCEDURE gives results through VAR parameters"),
];
