//! Pass 3: gives each production the equations and checks written for it, its roles and its sort.

use indexmap::IndexMap;

use super::errors::Errors;
use super::model::*;
use super::resolve::{self, resolve};
use super::syntax::{self, Items, Rules};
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
    let mut blocks = vec![Vec::new(); grammar.productions.len()];
    for rules in &items.rules {
        for owner in &rules.owners {
            tree::class(owner, grammar, errors);
        }
        grammar.owners(rules).into_iter().for_each(|id| blocks[id].push(rules));
    }
    for (id, blocks) in blocks.iter().enumerate() {
        attach_to(id, blocks, grammar, errors);
    }
}

fn attach_to(id: ProductionId, blocks: &[&Rules], grammar: &mut Grammar, errors: &mut Errors) {
    let mut candidates = IndexMap::<Occurrence, Vec<Candidate>>::new();
    for rules in blocks {
        let Some((owner, distance)) = grammar.productions[id].owner_of(rules) else { continue };
        let Some(owner) = rules.owners.iter().find(|it| it.text == *owner) else { continue };
        for equation in &rules.equations {
            let (owner, rank) = (&owner.text, (*distance, equation.node.text == "children"));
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
        let value = resolve(&best.equation.value, id, grammar, errors);
        let body = Body::Rust(Expression { parameters: best.equation.parameters.clone(), ..value });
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
    let attribute = targets.first().map(|target| &grammar.attributes[target.attribute]);
    attribute.into_iter().for_each(|attribute| check_form(equation, attribute, errors));
    let is_collection = attribute.is_some_and(|attribute| attribute.survey.is_some());
    if !is_collection && targets.iter().any(|&target| !grammar.is_defined_here(target)) {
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

fn check_form(equation: &syntax::Equation, attribute: &Attribute, errors: &mut Errors) {
    let syntax::Equation { node, attribute: name, parameters, .. } = equation;
    attributes::check_parameters(parameters.iter(), errors);
    if attribute.survey.is_some() {
        let help = format!("contribute an item: `{}.{} += ...;`", node.text, name.text);
        errors.report(
            name.loc,
            format!("`{}` is a collection and has no equation", name.text),
            Some(help),
        );
    } else if parameters.len() != attribute.parameters.len() {
        resolve::report_arguments(name, attribute, parameters.len(), errors);
    }
}
