//! The parser.

use crate::source::Source;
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
    ..Syntax::new(include_str!("../../../pascal.pest"), Rule::program)
};
