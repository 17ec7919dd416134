//! Pass 2: the attributes, and which productions have them.

use super::errors::Errors;
use super::model::*;
use super::syntax::{self, Items, Keyword, Word};
use super::tree;
use crate::source::words;

pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for declaration in &items.attributes {
        let name = &declaration.name.text;
        let halves = match declaration.keyword {
            Keyword::Syn => vec![(name.clone(), Kind::Syn)],
            Keyword::Inh => vec![(name.clone(), Kind::Inh)],
            Keyword::Thread => {
                vec![(format!("{name}In"), Kind::ThreadIn), (format!("{name}Out"), Kind::ThreadOut)]
            }
        };
        for (name, kind) in halves {
            if let Some(attribute) = add(declaration, name, kind, grammar, errors) {
                attach(attribute, &declaration.on, grammar, errors);
            }
        }
    }
    for declaration in items.attributes.iter().filter(|item| item.keyword != Keyword::Syn) {
        check_whole_sorts(declaration, grammar, errors);
    }
    share_with_lists(grammar);
}

/// Looks up an attribute.
pub fn attribute(name: &Word, grammar: &Grammar, errors: &mut Errors) -> Option<AttributeId> {
    let Word { text, loc } = name;
    let found = grammar.attribute_named(text);
    if found.is_none() {
        let help = match grammar.attribute_named(&format!("{text}In")) {
            Some(_) => Some(format!("`{text}` is a thread: write `{text}In` or `{text}Out`")),
            None => words::did_you_mean(text, grammar.attributes.iter().map(|a| a.name.as_str())),
        };
        errors.report(*loc, format!("unknown attribute `{text}`"), help);
    }
    found
}

/// Declares an attribute. Declaring it again, with the same kind and type, puts it on more nodes.
fn add(
    declaration: &syntax::Attribute,
    name: String,
    kind: Kind,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Option<AttributeId> {
    let (loc, ty) = (declaration.name.loc, declaration.ty.text.clone());
    if INTRINSIC.contains(&name.as_str()) || name == "Self" {
        errors.report(loc, format!("`{name}` is built in and cannot be declared"), None);
        return None;
    }
    let Some(known) = grammar.attribute_named(&name) else {
        let doc = declaration.doc.clone();
        grammar.attributes.push(Attribute { name, kind, ty, doc, loc, default: None });
        return Some(grammar.attributes.len() - 1);
    };
    let first = &grammar.attributes[known];
    if first.kind != kind || !declaration.ty.is_type(&first.ty) {
        let message = format!("`{name}` is declared again with another kind or type");
        errors.clash(loc, message, first.loc, "the other declaration");
        return None;
    }
    Some(known)
}

fn attach(attribute: AttributeId, on: &[Word], grammar: &mut Grammar, errors: &mut Errors) {
    for name in on {
        if tree::class(name, grammar, errors).is_some() {
            let class = &mut grammar.classes[&name.text];
            class.declared.insert(attribute);
            for &id in &class.productions {
                grammar.productions[id].attributes.insert(attribute);
            }
        }
    }
}

/// A parent knows only the sort of its child, so a whole sort must agree on what it inherits.
fn check_whole_sorts(declaration: &syntax::Attribute, grammar: &Grammar, errors: &mut Errors) {
    let name = &declaration.name.text;
    let suffix = if declaration.keyword == Keyword::Thread { "In" } else { "" };
    let Some(attribute) = grammar.attribute_named(&format!("{name}{suffix}")) else { return };
    for on in &declaration.on {
        let productions = grammar.classes.get(&on.text).into_iter().flat_map(|c| &c.productions);
        for sort in productions.map(|&id| grammar.productions[id].sort) {
            let sort_name = &grammar.sorts[sort].name;
            if !grammar.sort_has(sort, attribute) {
                let message =
                    format!("`{name}` is inherited, so all of `{sort_name}` must have it");
                errors.report(on.loc, message, Some(format!("declare it on `{sort_name}`")));
            } else if sort == grammar.root {
                let message = format!("the root sort `{sort_name}` cannot inherit `{name}`");
                let help =
                    format!("add a parent that defines it: `sort Top {{ it: {sort_name} }}`");
                errors.report(on.loc, message, Some(help));
            }
        }
    }
}

/// A list hands its items what they inherit, and threads run through it.
fn share_with_lists(grammar: &mut Grammar) {
    for sort in 0..grammar.sorts.len() {
        let Some(list) = grammar.sorts[sort].list else { continue };
        for attribute in grammar.sort_attributes(list.item) {
            if grammar.attributes[attribute].kind != Kind::Syn {
                grammar.give(sort, attribute);
            }
        }
    }
}
