//! The parser.

use crate::source::Source;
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
    ..Syntax::new(include_str!("../../../minilax.pest"), Rule::program)
};
