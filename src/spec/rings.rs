//! Which attributes may lie on a ring with a circular one. Only those are evaluated in rounds.
//!
//! This goes by names alone, so it covers reads through references too. It may name too many,
//! which costs only time.

use std::collections::BTreeSet;

use super::digraph;
use super::model::*;

pub fn may_be_on_ring(grammar: &Grammar) -> Vec<bool> {
    let component = digraph::components(&needs(grammar));
    let circular = grammar.attributes.iter().zip(&component).filter(|(it, _)| it.start.is_some());
    let rings: BTreeSet<usize> = circular.map(|(_, &component)| component).collect();
    component.iter().take(grammar.attributes.len()).map(|it| rings.contains(it)).collect()
}

/// For each attribute, those that its rules may read. One more vertex stands for "any".
pub fn needs(grammar: &Grammar) -> Vec<Vec<AttributeId>> {
    let any = grammar.attributes.len();
    let mut needs = vec![Vec::new(); any];
    for production in &grammar.productions {
        for (target, equation) in &production.equations {
            let needs = &mut needs[target.attribute];
            needs.extend(production.needs(equation.reads()).iter().map(|read| read.attribute));
            for expression in equation.expressions() {
                needs.extend(expression.references());
                // A function that is given the evaluator can read what it likes.
                needs.extend(expression.variables.iter().any(|it| it == "ev").then_some(any));
            }
        }
    }
    let trees: Vec<_> = (0..any).filter(|&id| grammar.attributes[id].kind == Kind::Tree).collect();
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        needs[id].extend(attribute.survey);
        match attribute.kind {
            Kind::Survey(_) => needs[id].extend(&trees),
            Kind::Item(collection) => needs[collection].push(id),
            Kind::Receivers(collection) => {
                grammar.attributes[collection].survey.into_iter().for_each(|it| needs[it].push(id));
            }
            _ => {}
        }
    }
    needs.push((0..any).collect());
    needs
}
