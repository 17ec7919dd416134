//! Collection attributes, made of ordinary ones.
//!
//! A contribution is two attributes of its production: its receivers and its item. A collection
//! has a survey, which is an attribute of the root. So all of them are steps in a trace.

use super::attributes;
use super::errors::Errors;
use super::model::*;
use super::resolve::{self, resolve};
use super::syntax::{Contribution, Items, Mark};

/// Gives the surveys to the root, once that is known.
pub fn place_surveys(grammar: &mut Grammar) {
    for &id in grammar.roots.iter().flat_map(|&root| &grammar.sorts[root].productions) {
        grammar.productions[id]
            .attributes
            .extend(grammar.attributes.iter().filter_map(|it| it.survey));
    }
}

pub fn attach(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for rules in &items.rules {
        for rule in &rules.contributions {
            let Some(collection) = collection(rule, grammar, errors) else { continue };
            let halves = declare_halves(rule, collection, grammar);
            for id in grammar.owners(rules) {
                check_receiver(rule, &grammar.productions[id], grammar, errors);
                let mut resolve = |code| resolve(code, id, grammar, errors);
                let send =
                    Body::Send(resolve(&rule.receiver), rule.condition.as_ref().map(&mut resolve));
                let bodies = [send, Body::Rust(resolve(&rule.item))];
                let production = &mut grammar.productions[id];
                for (half, body) in halves.into_iter().zip(bodies) {
                    let equation =
                        Equation { origin: production.origin_of(rules), loc: rule.loc, body };
                    production.attributes.insert(half);
                    production.equations.insert(Node::This.at(half), equation);
                }
            }
        }
    }
}

fn collection(rule: &Contribution, grammar: &Grammar, errors: &mut Errors) -> Option<AttributeId> {
    let id = attributes::attribute(&rule.collection, grammar, errors)?;
    let Attribute { name, survey, .. } = &grammar.attributes[id];
    if survey.is_none() {
        let help =
            format!("define it with `=`, or declare it as `collect {name}: ItemType on ...;`");
        errors.report(rule.collection.loc, format!("`{name}` is not a collection"), Some(help));
    }
    survey.map(|_| id)
}

fn declare_halves(
    rule: &Contribution,
    collection: AttributeId,
    grammar: &mut Grammar,
) -> [AttributeId; 2] {
    let Attribute { name, ty, .. } = &grammar.attributes[collection];
    let item = ty.strip_prefix("rt::Seq<").and_then(|it| it.strip_suffix('>')).unwrap_or(ty);
    let halves = [
        (
            "to",
            Kind::Receivers(collection),
            "rt::Receivers",
            format!("Whose `{name}` this node adds to."),
        ),
        ("item", Kind::Item(collection), item, format!("What this node adds to `{name}`.")),
    ];
    let halves = halves.map(|(half, kind, ty, doc)| {
        Attribute::new(format!("{name}.{half}"), kind, ty.to_owned(), doc, rule.collection.loc)
    });
    halves.map(|half| grammar.add_attribute(half))
}

/// Of `this` and the children it is known here whether they have the collection.
fn check_receiver(
    rule: &Contribution,
    production: &Production,
    grammar: &Grammar,
    errors: &mut Errors,
) {
    let node = match &rule.receiver.marks[..] {
        [Mark::Free(name)] if name.loc != rule.receiver.loc => None,
        [Mark::Free(name)] if name.text == "this" => Some(Node::This),
        [Mark::Free(name)] => production.child_named(&name.text).map(|(node, _)| node),
        _ => None,
    };
    if let Some(node) = node {
        resolve::occurrence(node, &rule.collection, production, grammar, errors);
    }
}
