//! The parser.

use crate::source::Source;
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
    ..Syntax::new(include_str!("../../../winzig.pest"), Rule::program)
};
