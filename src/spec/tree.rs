//! Pass 1: the sorts, productions and roles, and which belongs to which.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::errors::Errors;
use super::model::*;
use super::rust::snake_case;
use super::syntax::{self, Items, Word};
use super::{fields, roots};
use crate::source::words;

/// Names that the generated Rust needs for itself.
const TAKEN_NAMES: &str = "Ast Box Clone Copy Default Err Eval From Into None Ok Option Self Some \
    String Vec";

pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for (id, sort) in items.sorts.iter().enumerate() {
        add_class(&sort.name, ClassKind::Sort(id), grammar, errors);
        fields::add_sort(sort.name.text.clone(), sort.name.loc, None, grammar);
    }
    for role in &items.roles {
        add_class(&role.name, ClassKind::Role, grammar, errors);
    }
    for (id, sort) in items.sorts.iter().enumerate() {
        for shape in &sort.productions {
            if sort.productions.len() > 1 || shape.name.text != sort.name.text {
                add_class(&shape.name, ClassKind::Production, grammar, errors);
            }
            let fields = fields::declare(shape, grammar, errors);
            fields::add_production(shape.name.text.clone(), shape.name.loc, id, fields, grammar);
        }
    }
    assign_classes(items, grammar, errors);
    check_role_fields(items, grammar, errors);
    check_derived_names(grammar, errors);
    check_imported_names(grammar, errors);
    fields::add_trees(items, grammar, errors);
    check_finite(grammar, errors);
    roots::find(grammar);
}

/// Looks up a sort, production or role.
pub fn class<'g>(name: &Word, grammar: &'g Grammar, errors: &mut Errors) -> Option<&'g Class> {
    let class = grammar.classes.get(&name.text);
    if class.is_none() {
        let help = words::did_you_mean(&name.text, grammar.classes.keys().map(String::as_str));
        errors.report(name.loc, format!("unknown sort, production or role `{}`", name.text), help);
    }
    class
}

fn add_class(name: &Word, kind: ClassKind, grammar: &mut Grammar, errors: &mut Errors) {
    let Word { text, loc } = name;
    if TAKEN_NAMES.split(' ').any(|taken| taken == text) {
        errors.report(*loc, format!("the generated Rust needs the name `{text}` itself"), None);
    }
    if let Some(first) = grammar.classes.get(text) {
        return errors.clash(*loc, format!("`{text}` is declared twice"), first.loc, "also here");
    }
    let (productions, declared) = Default::default();
    grammar.classes.insert(text.clone(), Class { loc: *loc, kind, productions, declared });
}

/// The generated Rust has an enum `XProduction` for a class `X`, and names in snake case.
fn check_derived_names(grammar: &Grammar, errors: &mut Errors) {
    let mut seen = BTreeMap::new();
    for (name, class) in &grammar.classes {
        let stem = name.strip_suffix("Production").and_then(|stem| grammar.classes.get(stem));
        let with_enum = stem.filter(|stem| stem.kind != ClassKind::Production);
        if let Some(other) = seen.insert(snake_case(name), class).or(with_enum) {
            let message = format!("in the generated Rust, `{name}` would clash with another name");
            errors.clash(class.loc, message, other.loc, "the one made from this");
        }
    }
}

fn check_imported_names(grammar: &Grammar, errors: &mut Errors) {
    for import in &grammar.uses {
        if let Some((name, class)) =
            import.name.as_ref().and_then(|it| grammar.classes.get_key_value(it))
        {
            let message = format!("`{name}` is also the name of an imported Rust item");
            errors.clash(class.loc, message, import.loc, "the import");
        }
    }
}

/// Follows `is` from each production, and then from its sort.
fn assign_classes(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    let takes_on = checked_roles(items, grammar, errors);
    for (id, production) in grammar.productions.iter_mut().enumerate() {
        let sort = &grammar.sorts[production.sort].name;
        for (start, through_sort) in [(&production.name, false), (sort, true)] {
            let mut queue = VecDeque::from([(start, 0)]);
            while let Some((name, steps)) = queue.pop_front() {
                let Some(class) = grammar.classes.get_mut(name) else { continue };
                if class.productions.insert(id) {
                    production.classes.push((name.clone(), (through_sort, steps)));
                    let roles = takes_on.get(name).into_iter().flatten();
                    queue.extend(roles.map(|role| (*role, steps + 1)));
                }
            }
        }
    }
}

/// The roles that each class takes on directly.
fn checked_roles<'a>(
    items: &'a Items,
    grammar: &Grammar,
    errors: &mut Errors,
) -> BTreeMap<&'a String, Vec<&'a String>> {
    let mut roles = BTreeMap::<_, Vec<_>>::new();
    for item in &items.takes_on {
        for role in &item.roles {
            if class(role, grammar, errors).is_some_and(|class| class.kind != ClassKind::Role) {
                errors.report(role.loc, format!("`{}` is not a role", role.text), None);
                continue;
            }
            let takers = item.takers.iter().filter(|taker| class(taker, grammar, errors).is_some());
            takers.for_each(|taker| roles.entry(&taker.text).or_default().push(&role.text));
        }
    }
    roles
}

fn check_role_fields(items: &Items, grammar: &Grammar, errors: &mut Errors) {
    for role in &items.roles {
        for &id in &grammar.classes[&role.name.text].productions {
            let Production { name: taker, fields, loc, .. } = &grammar.productions[id];
            for syntax::Field { name, ty } in &role.fields {
                if !fields.iter().any(|field| field.name == name.text && ty.is_type(&field.ty)) {
                    let (role, field, ty) = (&role.name.text, &name.text, &ty.text);
                    let message = format!("`{taker}` is a `{role}` and needs `{field}: {ty}`");
                    errors.clash(*loc, message, name.loc, "the role asks for it");
                }
            }
        }
    }
}

fn check_finite(grammar: &Grammar, errors: &mut Errors) {
    let (mut finite, parents) = (BTreeSet::new(), grammar.parents());
    let mut waiting: Vec<ProductionId> = (0..grammar.productions.len()).collect();
    while let Some(production) = waiting.pop().map(|id| &grammar.productions[id]) {
        if production.children().all(|it| finite.contains(&it.2)) && finite.insert(production.sort)
        {
            waiting.extend(&parents[production.sort]);
        }
    }
    let endless = grammar.sorts.iter().enumerate().filter(|(id, _)| !finite.contains(id));
    for (_, sort) in endless {
        let help = "some production must end the recursion".to_owned();
        errors.report(sort.loc, format!("no finite tree has the sort `{}`", sort.name), Some(help));
    }
}
