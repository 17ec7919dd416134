//! Pass 2: the attributes, and which productions have them.

use std::collections::BTreeMap;

use super::errors::Errors;
use super::model::*;
use super::syntax::{self, Items, Keyword, Loc, Word};
use super::{fields, roots, tree};
use crate::limits;
use crate::source::{Diagnostic, words};

pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    let mut room = limits::ATTRIBUTE_PLACES;
    for declaration in &items.attributes {
        check_form(declaration, errors);
        let name = &declaration.name.text;
        let halves = match declaration.keyword {
            Keyword::Syn | Keyword::Collect => vec![(name.clone(), Kind::Syn)],
            Keyword::Inh => vec![(name.clone(), Kind::Inh)],
            Keyword::Thread => {
                vec![(format!("{name}In"), Kind::ThreadIn), (format!("{name}Out"), Kind::ThreadOut)]
            }
        };
        for (name, kind) in halves {
            let Some(attribute) = add(declaration, name, kind, grammar, errors) else { continue };
            let Some(left) = room.checked_sub(attach(attribute, &declaration.on, grammar, errors))
            else {
                let limit = limits::ATTRIBUTE_PLACES;
                let message = format!(
                    "the productions have more than {limit} attributes in all, which is the limit"
                );
                return errors.report(declaration.name.loc, message, None);
            };
            room = left;
        }
    }
    find_those_of_sorts(grammar);
    roots::narrow(grammar);
    for declaration in &items.attributes {
        if matches!(declaration.keyword, Keyword::Inh | Keyword::Thread) {
            check_whole_sorts(declaration, items, grammar, errors);
        }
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
            None => words::did_you_mean(text, grammar.attribute_names.keys().map(String::as_str)),
        };
        errors.report(*loc, format!("unknown attribute `{text}`"), help);
    }
    found
}

/// Refuses the parts that a declaration of its kind cannot have.
fn check_form(declaration: &syntax::Attribute, errors: &mut Errors) {
    let syntax::Attribute { keyword, name, parameters, start, default, .. } = declaration;
    check_parameters(parameters.iter().map(|it| &it.name), errors);
    let mut refuse = |loc: Option<Loc>, message: &str, help: String| {
        loc.into_iter().for_each(|loc| errors.report(loc, message.into(), Some(help.clone())));
    };
    let (name, default) = (&name.text, default.as_ref().map(|it| it.loc));
    if *keyword == Keyword::Thread {
        let help = "a thread passes through a node unchanged unless a rule says otherwise";
        refuse(default, "a thread cannot have a default", help.into());
    } else if *keyword == Keyword::Collect {
        let reader = |form: &str| format!("declare `{form}`, and let its rule read `this.{name}`");
        let (parameter, start) = (parameters.first().map(|it| it.name.loc), start.as_ref());
        refuse(
            default,
            "a collection cannot have a default",
            "without contributions it is empty".into(),
        );
        refuse(
            parameter,
            "a collection cannot have parameters",
            reader("syn Name(...): Type on ...;"),
        );
        refuse(
            start.map(|it| it.loc),
            "a collection cannot be circular itself",
            reader("syn Name: Type on ... circular START;"),
        );
    }
}

pub fn check_parameters<'a>(names: impl Iterator<Item = &'a Word>, errors: &mut Errors) {
    let mut seen = BTreeMap::new();
    for name in names.filter(|name| name.text != "_") {
        fields::check_not_reserved(name, "a parameter", errors);
        if let Some(first) = seen.insert(&name.text, name.loc) {
            errors.clash(
                name.loc,
                format!("two parameters are named `{}`", name.text),
                first,
                "the first",
            );
        } else if name.text.starts_with('_') {
            errors.report(
                name.loc,
                "a parameter begins with a small letter".into(),
                Some("one that is not used may be `_`".into()),
            );
        }
    }
}

/// Declares an attribute. Declaring it again, with the same kind and type, puts it on more nodes.
fn add(
    declaration: &syntax::Attribute,
    name: String,
    kind: Kind,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Option<AttributeId> {
    let (loc, is_collection) = (declaration.name.loc, declaration.keyword == Keyword::Collect);
    if INTRINSIC.contains(&name.as_str()) || name == "Self" {
        errors.report(loc, format!("`{name}` is built in and cannot be declared"), None);
        return None;
    }
    let mut ty = declaration.ty.clone();
    if is_collection {
        ty.text = format!("rt::Seq<{}>", ty.text);
    }
    let Some(known) = grammar.attribute_named(&name) else {
        let parameter = |syntax::Field { name, ty }: &syntax::Field| Field {
            name: name.text.clone(),
            ty: ty.text.clone(),
            loc: ty.loc,
            sort: None,
        };
        let parameters = declaration.parameters.iter().map(parameter).collect();
        let attribute = Attribute::new(name, kind, ty.text, declaration.doc.clone(), loc);
        let id = grammar.add_attribute(Attribute { parameters, ..attribute });
        if is_collection {
            add_survey(id, grammar);
        }
        return Some(id);
    };
    let (first, parameters) = (&grammar.attributes[known], &declaration.parameters);
    let difference = if first.kind != kind
        || first.survey.is_some() != is_collection
        || !ty.is_type(&first.ty)
    {
        "another kind or type"
    } else if parameters.len() != first.parameters.len()
        || parameters.iter().zip(&first.parameters).any(|(own, other)| !own.ty.is_type(&other.ty))
    {
        "other parameters"
    } else {
        return Some(known);
    };
    errors.clash(
        loc,
        format!("`{name}` is declared again with {difference}"),
        first.loc,
        "the other declaration",
    );
    None
}

fn add_survey(collection: AttributeId, grammar: &mut Grammar) {
    let Attribute { name, loc, .. } = &grammar.attributes[collection];
    let doc = format!("Finds out where each contribution to `{name}` goes.");
    let (name, kind) = (format!("{name}.survey"), Kind::Survey(collection));
    let survey = grammar.add_attribute(Attribute::new(name, kind, "rt::Survey".into(), doc, *loc));
    grammar.attributes[collection].survey = Some(survey);
}

/// Tells how many productions have gained the attribute.
fn attach(
    attribute: AttributeId,
    on: &[Word],
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> usize {
    let mut gained = 0;
    for name in on {
        if tree::class(name, grammar, errors).is_some() {
            let class = &mut grammar.classes[&name.text];
            class.declared.insert(attribute);
            for &id in &class.productions {
                gained += usize::from(grammar.productions[id].attributes.insert(attribute));
            }
        }
    }
    gained
}

fn find_those_of_sorts(grammar: &mut Grammar) {
    for sort in &mut grammar.sorts {
        let mut sets = sort.productions.iter().map(|&id| &grammar.productions[id].attributes);
        let first = sets.next().cloned().unwrap_or_default();
        sort.attributes = sets.fold(first, |common, set| &common & set);
    }
}

/// A parent knows only the sort of its child, so a whole sort must agree on what it inherits.
fn check_whole_sorts(
    declaration: &syntax::Attribute,
    items: &Items,
    grammar: &Grammar,
    errors: &mut Errors,
) {
    let name = &declaration.name.text;
    let suffix = if declaration.keyword == Keyword::Thread { "In" } else { "" };
    let Some(attribute) = grammar.attribute_named(&format!("{name}{suffix}")) else { return };
    for on in &declaration.on {
        let Some(class) = grammar.classes.get(&on.text) else { continue };
        for &id in &class.productions {
            let sort = grammar.productions[id].sort;
            let (sort_name, is_whole) =
                (&grammar.sorts[sort].name, grammar.sort_has(sort, attribute));
            if is_whole && sort != grammar.root {
                continue;
            }
            let taker = taker(id, class, items, grammar);
            let (message, help) = match is_whole {
                true => (
                    format!("the root sort `{sort_name}` cannot inherit `{name}`"),
                    format!("add a parent that defines it: `sort Top {{ it: {sort_name} }}`"),
                ),
                false => (
                    format!("`{name}` is inherited, so all of `{sort_name}` must have it"),
                    taker.map_or(format!("declare it on `{sort_name}`"), |_| {
                        format!("add `{sort_name} is {};`", on.text)
                    }),
                ),
            };
            let error = Diagnostic::error(taker.unwrap_or(on).loc.span, message).help(help);
            let because = format!("every `{}` inherits it  ({})", on.text, grammar.line(on.loc));
            errors.add(
                taker.unwrap_or(on).loc,
                if taker.is_some() { error.note(because) } else { error },
            );
        }
    }
}

/// The name before the `is` that has brought a production into a role, which may be a library's.
fn taker<'a>(
    id: ProductionId,
    role: &Class,
    items: &'a Items,
    grammar: &Grammar,
) -> Option<&'a Word> {
    let class =
        |name: &Word| grammar.classes.get(&name.text).filter(|it| it.productions.contains(&id));
    let leads_there =
        |name| class(name).is_some_and(|it| it.productions.is_subset(&role.productions));
    let lines = items
        .takes_on
        .iter()
        .filter(|it| role.kind == ClassKind::Role && it.roles.iter().any(leads_there));
    lines
        .flat_map(|line| &line.takers)
        .find(|name| class(name).is_some_and(|it| it.kind != ClassKind::Role))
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
