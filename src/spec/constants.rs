//! The two constants that a declaration may give: a default, and a circular attribute's start.

use super::errors::Errors;
use super::model::*;
use super::syntax::{self, Code, Items, Keyword, Loc, Mark};

pub fn attach(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for declaration in &items.attributes {
        let name = &declaration.name.text;
        for id in declared(declaration, grammar) {
            let attribute = &mut grammar.attributes[id];
            let help = format!("write a rule on the sort: `{} {{ ... }}`", declaration.on[0].text);
            if let Some(mut default) =
                constant(&declaration.default, "a declared default", help, errors)
            {
                default.parameters =
                    declaration.parameters.iter().map(|it| it.name.clone()).collect();
                if let Some(first) = attribute.default.replace(default.clone()) {
                    errors.clash(
                        default.loc,
                        format!("`{name}` has two defaults"),
                        first.loc,
                        "the other one",
                    );
                }
            }
            let help = "start from the least value, such as `false` or an empty set".to_owned();
            if let Some(start) = constant(&declaration.start, "a start value", help, errors)
                && let Some(first) = attribute.start.replace(start.clone())
                && grammar.text(first.loc) != grammar.text(start.loc)
            {
                errors.clash(
                    start.loc,
                    format!("`{name}` has two start values"),
                    first.loc,
                    "the other one",
                );
            }
        }
    }
}

/// One attribute, or both halves of a thread.
fn declared(declaration: &syntax::Attribute, grammar: &Grammar) -> Vec<AttributeId> {
    let halves: &[&str] =
        if declaration.keyword == Keyword::Thread { &["In", "Out"] } else { &[""] };
    halves
        .iter()
        .filter_map(|it| grammar.attribute_named(&format!("{}{it}", declaration.name.text)))
        .collect()
}

fn constant(
    code: &Option<Code>,
    what: &str,
    help: String,
    errors: &mut Errors,
) -> Option<Expression> {
    let Code { loc, marks } = code.as_ref()?;
    let reads_tree = |mark: &Mark| match mark {
        Mark::Free(word) => word.text == "this",
        Mark::Access(access) => access.name.text.starts_with(char::is_uppercase),
        mark => matches!(mark, Mark::Remote(_)),
    };
    if marks.iter().any(reads_tree) {
        errors.report(*loc, format!("{what} must be a constant"), Some(help));
    }
    Some(Expression { loc: *loc, ..Expression::default() })
}

/// A default belongs to the attribute's name, so it also serves the nodes of its other
/// declarations. There it takes the place of a copy rule, or hides a missing equation.
pub fn warn_of_far_defaults(items: &Items, grammar: &mut Grammar) {
    let mut warnings = Vec::new();
    for (id, production) in grammar.productions.iter().enumerate() {
        for (&target, equation) in &production.equations {
            let Attribute { name, default, .. } = &grammar.attributes[target.attribute];
            let sort = &grammar.sorts[grammar.item_sort(production.sort_of(target.node))];
            let served = if target.node == Node::This { &[id][..] } else { &sort.productions };
            let is_default = default.as_ref().is_some_and(|it| it.loc == equation.loc);
            if is_default && !is_declared_on(equation.loc, served, items, grammar) {
                let (sort, line) = (&sort.name, grammar.spell_equation(production, target));
                let message = format!(
                    "this default of `{name}` also applies to `{sort}`, which its `on` does not name"
                );
                let help = format!(
                    "it gives `{} {{ {line} }}`; add `{sort}` here if that is meant, or else write the default as a rule",
                    production.name
                );
                warnings.push((equation.loc, message, help));
            }
        }
    }
    warnings.into_iter().for_each(|(loc, message, help)| grammar.warn(loc, message, help));
}

/// Whether the declaration that holds this default names any of the productions.
fn is_declared_on(
    default: Loc,
    productions: &[ProductionId],
    items: &Items,
    grammar: &Grammar,
) -> bool {
    // The declarations are in the order of the text.
    let so_far = &items.attributes[..items.attributes.partition_point(|it| it.name.loc < default)];
    let mut classes = so_far
        .last()
        .into_iter()
        .flat_map(|it| &it.on)
        .filter_map(|on| grammar.classes.get(&on.text));
    classes.any(|class| productions.iter().any(|id| class.productions.contains(id)))
}
