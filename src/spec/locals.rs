//! `let` and `tree`: each is an attribute that only its own production can see.

use super::errors::Errors;
use super::model::*;
use super::resolve::resolve;
use super::syntax::{Access, Code, Items, Local, Mark};
use super::{fields, terms};

/// Declares them all, and then gives them their equations, which may use each other.
pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    let mut declared = Vec::new();
    for rules in &items.rules {
        for local in &rules.locals {
            let (name, ty) = (&local.field.name, local.field.ty.text.clone());
            fields::check_not_reserved(name, "a value", errors);
            let (kind, ty) =
                if local.is_tree { (Kind::Tree, "rt::term::Top".into()) } else { (Kind::Let, ty) };
            let attribute =
                Attribute::new(name.text.clone(), kind, ty, local.doc.clone(), name.loc);
            let attribute = grammar.add_attribute(attribute);
            for id in grammar.owners(rules) {
                if give(local, attribute, id, grammar, errors) {
                    declared.push((local, attribute, id, rules));
                }
            }
        }
    }
    for (local, attribute, id, rules) in declared {
        let mut value = resolve(&local.value, id, grammar, errors);
        if local.is_tree {
            terms::convert_tree(local, id, &mut value, grammar, errors);
        }
        let production = &mut grammar.productions[id];
        let (origin, body) = (production.origin_of(rules), Body::Rust(value));
        production
            .equations
            .insert(Node::This.at(attribute), Equation { origin, loc: local.loc, body });
    }
}

/// Tells whether the production still had the name free.
fn give(
    local: &Local,
    attribute: AttributeId,
    id: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> bool {
    let (name, production) = (&local.field.name, &mut grammar.productions[id]);
    let field = production.fields.iter().find(|field| field.name == name.text).map(|it| it.loc);
    let earlier = production.locals.get(&name.text).map(|&it| grammar.attributes[it].loc);
    if let Some(other) = field.or(earlier) {
        let message = format!("`{}` has something named `{}` already", production.name, name.text);
        errors.clash(name.loc, message, other, "rename one of the two");
        return false;
    }
    production.locals.insert(name.text.clone(), attribute);
    production.attributes.insert(attribute);
    if local.is_tree {
        let used = nodes_used(&local.value).filter_map(|name| production.child_named(name));
        let used: Vec<Node> = used.map(|(node, _)| node).collect();
        production.replaced.extend(used);
    }
    true
}

/// The names that an expression uses as they are: not for a field of theirs, nor as a place.
fn nodes_used(code: &Code) -> impl Iterator<Item = &str> {
    let accesses = || {
        code.marks.iter().filter_map(|it| if let Mark::Access(it) = it { Some(it) } else { None })
    };
    let own_fields =
        accesses().filter(|it| it.receiver.as_ref().is_some_and(|it| it.name.text == "this"));
    let names = code.free_variables().chain(own_fields.map(|access| &access.name));
    let aside = move |access: &Access| match &access.call {
        Some(call) => (access.name.text == "at").then_some(call.span),
        None => access.receiver.as_ref().map(|it| it.span),
    };
    let is_aside =
        move |at: u32| accesses().filter_map(aside).any(|it| (it.start..it.end).contains(&at));
    names.filter(move |name| !is_aside(name.loc.span.start)).map(|name| name.text.as_str())
}
