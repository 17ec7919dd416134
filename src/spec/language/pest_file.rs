//! Reads a `.pest` file with pest's own reader, and words its errors as ours.

use pest::error::{Error, InputLocation};
use pest_meta::parser::{self, Rule};
use pest_meta::{ast, validator};

use crate::limits;
use crate::source::{Diagnostic, Span};

/// A rule, and where its name and its `_` are.
pub struct Defined {
    pub rule: ast::Rule,
    pub name: Span,
    pub silencer: Option<Span>,
}

pub fn read(text: &str) -> Result<Vec<Defined>, Vec<Diagnostic>> {
    let pairs = parser::parse(Rule::grammar_rules, text)
        .map_err(|error| reword(vec![error.renamed_rules(parser::rename_meta_rule)]))?;
    let span =
        |pair: pest::iterators::Pair<Rule>| Span::new(pair.as_span().start(), pair.as_span().end());
    let mut places = Vec::new();
    for rule in pairs.clone() {
        let find = |wanted| rule.clone().into_inner().find(|it| it.as_rule() == wanted).map(span);
        let Some(name) = find(Rule::identifier) else { continue };
        // pest recurses once for each term.
        let terms = rule.clone().into_inner().flatten().filter(|it| it.as_rule() == Rule::term);
        if terms.count() > limits::PEST_TERMS {
            let message =
                format!("the rule is too long: the limit is {} terms", limits::PEST_TERMS);
            return Err(vec![Diagnostic::error(name, message)]);
        }
        places.push((name, find(Rule::silent_modifier)));
    }
    validator::validate_pairs(pairs.clone()).map_err(reword)?;
    let rules = parser::consume_rules(pairs).map_err(reword)?.into_iter().zip(places);
    Ok(rules.map(|(rule, (name, silencer))| Defined { rule, name, silencer }).collect())
}

fn reword(errors: Vec<Error<Rule>>) -> Vec<Diagnostic> {
    let one = |error: Error<Rule>| {
        let span = match error.location {
            InputLocation::Pos(at) => Span::new(at, at),
            InputLocation::Span((start, end)) => Span::new(start, end),
        };
        let message = error.variant.message();
        match message.split_once("; pest::") {
            Some((recursion, _)) => Diagnostic::error(span, recursion).help(
                "write a repetition, such as `operand ~ (operator ~ operand)*`, and group it with `by`",
            ),
            None => Diagnostic::error(span, message),
        }
    };
    errors.into_iter().map(one).collect()
}
