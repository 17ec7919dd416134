//! The parser, and the words of its error messages.

use crate::source::{Source, words};
use crate::syntax::messages::{Hint, Messages, Slip};
use crate::syntax::{self, Gaps, Parsed, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "winzig.pest"]
pub struct WinZigParser;

pub fn parse(source: &Source) -> Parsed<Rule> {
    syntax::parse::<WinZigParser, _>(source, &SYNTAX)
}

const SYNTAX: Syntax<Rule> = Syntax {
    names: &["name"],
    declarations: &["constant_definition", "enumeration", "group", "function"],
    gaps: Gaps {
        is_open_ended: |rule| !matches!(rule, Rule::string | Rule::character),
        comments: &[("{", "}", false), ("#", "\n", false)],
        ..Gaps::NONE
    },
    messages: MESSAGES,
    ..Syntax::new(include_str!("../../../winzig.pest"), Rule::program)
};

const MESSAGES: Messages = Messages {
    phrases: &[
        ("expression", "an expression"),
        ("statement", "a statement"),
        ("constant", "a constant"),
        ("name", "a name"),
        ("string", "a string"),
        ("operator", "an operator"),
        ("relational", "an operator"),
    ],
    slips: SLIPS,
    hints: HINTS,
    foreign: FOREIGN,
    stray: |text| format!("{} is not a token", words::quote(text)),
};

const SLIPS: &[Slip] = &[
    Slip::dropped("unclosed_comment", "unclosed comment", "end it with `}`"),
    Slip::dropped(
        "foreign_comment",
        "illegal comment",
        "write a comment as `{ ... }` or after `#`",
    ),
    Slip::of("string", "unclosed_string", "unclosed string", "end it with `\"` on the same line"),
    Slip::of(
        "character",
        "long_character",
        "malformed char",
        "a char is one character; a string goes in `\"`",
    ),
    Slip::of("integer", "fraction", "{} is not a token", "WinZigC has no real numbers"),
];

const HINTS: &[Hint] = &[
    Hint::new("=", ":=", "an assignment is written `:=`"),
    Hint::new("+= -= *=", "", "write it out, as in `n := n + 1`"),
    Hint::new(":=", "=", "declarations and comparisons are written with `=`"),
    Hint::new("==", "", "\"equal\" is written `=`"),
    Hint::new(";", ":", "the program's name is followed by `:`, and so is a function's `)`"),
    Hint::new("(", ":=", "a call is an expression: assign its result, as in `d := f(x)`"),
    Hint::new("div", "", "division is written `/`"),
    Hint::new("%", "", "the remainder is written `mod`"),
    Hint::new("!=", "", "\"not equal\" is written `<>`"),
    Hint::new("&&", "", "write `and`"),
    Hint::new("||", "", "write `or`"),
    Hint::new("[ ]", "", "WinZigC has no arrays"),
    Hint::new(
        "< > <= >= <>",
        "",
        "comparisons do not chain, and bind loosest: write `(a < b) and (b < c)`",
    ),
    Hint::new("else", "", "no `;` goes before `else`"),
    Hint::new(". ;", "a name", "the last `end` of a program or function is followed by its name"),
    Hint::new(
        "",
        ";",
        "a `;` goes between statements, and after each declaration and `case` clause",
    ),
    Hint::new("", "end", "each `begin` and `case` needs an `end` of its own"),
];

const FOREIGN: &[(&str, &str)] = &[
    ("write writeln print", "values are written with `output`"),
    ("procedure", "write a `function`, and ignore its result"),
];
