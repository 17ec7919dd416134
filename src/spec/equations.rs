//! Pass 3: gives each production the equations and checks written for it, its roles and its sort.

use indexmap::IndexMap;

use super::errors::Errors;
use super::model::*;
use super::resolve::{self, resolve};
use super::syntax::{self, Items, Keyword, Mark};
use super::{attributes, tree};

/// An equation that applies to a production, unless a nearer one does.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    equation: &'a syntax::Equation,
    owner: &'a str,
    /// The owner's distance, then whether the equation is for all `children`.
    rank: (Distance, bool),
}

pub fn attach(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for owner in items.rules.iter().flat_map(|rules| &rules.owners) {
        tree::class(owner, grammar, errors);
    }
    for declaration in &items.attributes {
        attach_default(declaration, grammar, errors);
    }
    for id in 0..grammar.productions.len() {
        attach_to(id, items, grammar, errors);
    }
}

fn attach_to(id: ProductionId, items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    let mut candidates = IndexMap::<Occurrence, Vec<Candidate>>::new();
    let classes = grammar.productions[id].classes.clone();
    for rules in &items.rules {
        let owns = |class: &&(String, Distance)| rules.owners.iter().any(|o| o.text == class.0);
        let Some((owner, distance)) = classes.iter().find(owns) else { continue };
        for equation in &rules.equations {
            let rank = (*distance, equation.node.text == "children");
            for target in targets(equation, &grammar.productions[id], grammar, errors) {
                candidates.entry(target).or_default().push(Candidate { equation, owner, rank });
            }
        }
        for check in &rules.checks {
            let check = check.map(|code| resolve(code, id, grammar, errors));
            grammar.productions[id].checks.push(check);
        }
    }
    for (target, candidates) in candidates {
        let best = nearest(candidates, &grammar.spell(&grammar.productions[id], target), errors);
        let body = Body::Rust(resolve(&best.equation.value, id, grammar, errors));
        let production = &mut grammar.productions[id];
        let own = best.owner == production.name;
        let origin = if own { Origin::Written } else { Origin::Default(best.owner.to_owned()) };
        production.equations.insert(target, Equation { origin, loc: best.equation.loc, body });
    }
}

fn nearest<'a>(mut all: Vec<Candidate<'a>>, target: &str, errors: &mut Errors) -> Candidate<'a> {
    all.sort_by_key(|candidate| candidate.rank);
    for (index, second) in all.iter().enumerate() {
        let doubled = |first: &&Candidate| {
            first.rank == second.rank && (first.owner == second.owner || first.rank == all[0].rank)
        };
        if let Some(first) = all[..index].iter().find(doubled) {
            let message = match first.owner == second.owner {
                true => format!("`{target}` has two equations in `{}`", first.owner),
                false => format!(
                    "`{target}` has equations in both `{}` and `{}`",
                    first.owner, second.owner
                ),
            };
            errors.clash(second.equation.loc, message, first.equation.loc, "the other one");
        }
    }
    all[0]
}

/// The occurrences that an equation defines: one, or one for each child that has the attribute.
fn targets(
    equation: &syntax::Equation,
    production: &Production,
    grammar: &Grammar,
    errors: &mut Errors,
) -> Vec<Occurrence> {
    let mut targets: Vec<Occurrence> = if equation.node.text == "children" {
        let attribute = attributes::attribute(&equation.attribute, grammar, errors);
        let has = |(node, _, sort)| {
            Some(Node::at(node, attribute.filter(|&a| grammar.sort_has(sort, a))?))
        };
        production.children().filter_map(has).collect()
    } else {
        resolve::node(&equation.node, production, errors)
            .and_then(|node| {
                resolve::occurrence(node, &equation.attribute, production, grammar, errors)
            })
            .into_iter()
            .collect()
    };
    if targets.iter().any(|&target| !grammar.is_defined_here(target)) {
        report_direction(equation, errors);
        targets.clear();
    }
    targets
}

fn report_direction(equation: &syntax::Equation, errors: &mut Errors) {
    let (node, name) = (&equation.node.text, &equation.attribute.text);
    let (kind, help) = match node.as_str() {
        "this" => ("inherited", format!("the parent defines it, as `child.{name} = ...;`")),
        _ => ("synthesized", format!("the child's production defines it, as `this.{name} = ...;`")),
    };
    let span = equation.node.loc.span.to(equation.attribute.loc.span);
    let message = format!("`{node}.{name}` cannot be defined here: `{name}` is {kind}");
    errors.report(syntax::Loc { span, ..equation.loc }, message, Some(help));
}

/// `syn Name: Type on Sort = default;`
fn attach_default(declaration: &syntax::Attribute, grammar: &mut Grammar, errors: &mut Errors) {
    let Some(code) = &declaration.default else { return };
    if declaration.keyword == Keyword::Thread {
        let help =
            "a thread passes through a node unchanged unless a rule says otherwise".to_owned();
        return errors.report(code.loc, "a thread cannot have a default".into(), Some(help));
    }
    let reads_tree = |mark: &Mark| match mark {
        Mark::Free(word) => word.text == "this",
        Mark::Access(access) => access.name.text.starts_with(char::is_uppercase),
        Mark::Remote(_) => true,
    };
    if code.marks.iter().any(reads_tree) {
        let help = format!("write a rule on the sort: `{} {{ ... }}`", declaration.on[0].text);
        return errors.report(code.loc, "a declared default must be a constant".into(), Some(help));
    }
    let Some(id) = grammar.attribute_named(&declaration.name.text) else { return };
    let default = Expression { loc: code.loc, ..Expression::default() };
    if let Some(first) = grammar.attributes[id].default.replace(default) {
        let message = format!("`{}` has two defaults", declaration.name.text);
        errors.clash(code.loc, message, first.loc, "the other one");
    }
}
