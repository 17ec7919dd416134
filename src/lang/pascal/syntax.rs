//! The parser, and the words of its error messages.

use crate::source::{Source, words};
use crate::syntax::messages::{Hint, Messages, Slip};
use crate::syntax::{self, Gaps, Parsed, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "pascal.pest"]
pub struct PascalParser;

pub fn parse(source: &Source) -> Parsed<Rule> {
    syntax::parse::<PascalParser, _>(source, &SYNTAX)
}

const SYNTAX: Syntax<Rule> = Syntax {
    names: &["name"],
    declarations: &["constant_definition", "type_definition", "group", "procedure", "parameters"],
    gaps: Gaps {
        is_open_ended: |rule| !matches!(rule, Rule::name),
        comments: &[("{", "}", true)],
        ..Gaps::NONE
    },
    messages: MESSAGES,
    ..Syntax::new(include_str!("../../../pascal.pest"), Rule::program)
};

const MESSAGES: Messages = Messages {
    phrases: &[
        ("expression", "an expression"),
        ("factor", "an operand"),
        ("statement", "a statement"),
        ("constant", "a constant"),
        ("name", "a name"),
        ("multiplying", "an operator"),
        ("adding", "an operator"),
        ("relational", "an operator"),
    ],
    slips: SLIPS,
    hints: HINTS,
    foreign: FOREIGN,
    stray: |text| match text.chars().next().unwrap_or_default() {
        c if text.len() == 1 => {
            format!("char '{}' (ascii:{}) is not a token", c.escape_debug(), c as u32)
        }
        _ => format!("{} is not a token", words::quote(text)),
    },
};

const SLIPS: &[Slip] = &[
    Slip::dropped(
        "unclosed_comment",
        "file ends in comment",
        "comments nest, so each `{` needs its own `}`",
    ),
    Slip::dropped("foreign_comment", "illegal comment", "write a comment as `{ ... }`"),
    Slip::dropped("files", "a program has no parameters", "delete the list of files"),
    Slip::of("numeral", "unseparated", "Missing separator", "put a space after the numeral"),
    Slip::of("numeral", "fraction", "{} is not a token", "Pascal- has no real numbers"),
    Slip::of(
        "name",
        "underscored",
        "char '_' (ascii:95) is not a token",
        "a name has only letters and digits",
    ),
];

const HINTS: &[Hint] = &[
    Hint::new("=", ":=", "an assignment is written `:=`"),
    Hint::new("+= -= *=", "", "write it out, as in `n := n + 1`"),
    Hint::new(":=", "=", "definitions and comparisons are written with `=`"),
    Hint::new("==", "", "\"equal\" is written `=`"),
    Hint::new("/", "", "integer division is written `div`"),
    Hint::new("%", "", "the remainder is written `mod`"),
    Hint::new("!=", "", "\"not equal\" is written `<>`"),
    Hint::new("&&", "", "write `and`"),
    Hint::new("||", "", "write `or`"),
    Hint::new("' \"", "", "Pascal- has no strings or characters"),
    Hint::new(
        "- +",
        "",
        "a sign may only begin an expression, as in `2 * (-3)`; a constant has none",
    ),
    Hint::new(
        "< > <= >= <>",
        "",
        "comparisons do not chain, and bind loosest: write `(a < b) and (b < c)`",
    ),
    Hint::new("else", "", "no `;` goes before `else`"),
    Hint::new(
        "array record",
        "a name",
        "define the type in the `type` part, and use its name here",
    ),
    Hint::new("const type var", "", "a block has each part once, in this order: const, type, var"),
    Hint::new(
        "",
        "record",
        "a type definition makes an array or a record; it cannot rename a type",
    ),
    Hint::new("", ";", "a `;` goes between statements, and after each definition"),
    Hint::new("", "end", "each `begin` and `record` needs an `end` of its own"),
];

const FOREIGN: &[(&str, &str)] = &[
    ("for repeat until", "the only loop is `while`"),
    ("case", "use `if` and `else`"),
    ("function", "a procedure gives results through `var` parameters"),
    ("with", "write the record's name before each field"),
];
