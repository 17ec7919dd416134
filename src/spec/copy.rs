//! Pass 5: inserts declared defaults and copy rules, and reports the equations still missing.

use super::errors::Errors;
use super::model::*;
use crate::limits;
use crate::source::Diagnostic;

pub fn complete(grammar: &mut Grammar, errors: &mut Errors) {
    let mut missing = 0;
    for id in 0..grammar.productions.len() {
        for target in grammar.undefined(&grammar.productions[id]) {
            let production = &grammar.productions[id];
            match implied(target, production, grammar) {
                Some(equation) => drop(grammar.productions[id].equations.insert(target, equation)),
                None => {
                    missing += 1;
                    let is_last = missing == limits::ERRORS_SHOWN;
                    report_missing(target, production, is_last, grammar, errors);
                    if is_last {
                        return;
                    }
                }
            }
        }
        grammar.productions[id].equations.sort_keys();
    }
}

impl Grammar {
    /// The occurrences that a production must define, and has no equation for.
    pub fn undefined(&self, production: &Production) -> Vec<Occurrence> {
        let mut all = self.occurrences(production);
        all.retain(|&it| self.is_defined_here(it) && !production.equations.contains_key(&it));
        all
    }
}

/// The equation that goes without saying, if there is one.
fn implied(target: Occurrence, production: &Production, grammar: &Grammar) -> Option<Equation> {
    let attribute = &grammar.attributes[target.attribute];
    let in_list = grammar.is_list(production);
    if let Some(default) = attribute.default.as_ref().filter(|_| !in_list) {
        let origin = Origin::Default(attribute.name.clone());
        return Some(Equation { origin, loc: default.loc, body: Body::Rust(default.clone()) });
    }
    let body = match attribute.kind {
        Kind::Syn if in_list => {
            Body::Gather(production.children().map(|child| child.0.at(target.attribute)).collect())
        }
        Kind::Syn | Kind::Survey(_) if attribute.survey.is_some() || attribute.is_local() => {
            return Some(Equation {
                origin: Origin::Remote,
                loc: attribute.loc,
                body: Body::Collect,
            });
        }
        Kind::Syn => Body::Copy(only_child_with(target.attribute, production, grammar)?),
        Kind::ThreadIn => {
            Body::Copy(thread_before(target.node, target.attribute, production, grammar)?)
        }
        Kind::ThreadOut => {
            Body::Copy(thread_before(Node::This, target.attribute - 1, production, grammar)?)
        }
        _ => Body::Copy(own(target.attribute, production)?),
    };
    Some(Equation { origin: Origin::Copy, loc: attribute.loc, body })
}

fn own(attribute: AttributeId, production: &Production) -> Option<Occurrence> {
    production.attributes.contains(&attribute).then_some(Node::This.at(attribute))
}

/// A synthesized attribute is copied up if there is no doubt where from.
fn only_child_with(
    attribute: AttributeId,
    production: &Production,
    grammar: &Grammar,
) -> Option<Occurrence> {
    let list = |sort: SortId| grammar.sorts[sort].list;
    let has = |sort| grammar.sort_has(grammar.item_sort(sort), attribute);
    match production.standing().filter(|child| has(child.2)).collect::<Vec<_>>()[..] {
        [(node, _, sort)] if list(sort).is_none() => Some(node.at(attribute)),
        _ => None,
    }
}

/// Where a thread comes from at the child `node`, or for `this` after the last child.
fn thread_before(
    node: Node,
    thread_in: AttributeId,
    production: &Production,
    grammar: &Grammar,
) -> Option<Occurrence> {
    let earlier = production.standing().take_while(|child| node == Node::This || child.0 < node);
    match earlier.filter(|child| grammar.sort_has(child.2, thread_in)).last() {
        Some((previous, ..)) => Some(previous.at(thread_in + 1)),
        None => own(thread_in, production),
    }
}

fn report_missing(
    target: Occurrence,
    production: &Production,
    is_last: bool,
    grammar: &Grammar,
    errors: &mut Errors,
) {
    let (name, spelt) = (&production.name, grammar.spell_whole(production, target));
    let file = grammar.files[grammar.attributes[target.attribute].loc.file].name();
    let help = format!("add a line like this to {file}:\n{name} {{ {spelt} = ...; }}");
    let error =
        Diagnostic::error(production.loc.span, format!("`{name}` has no equation for `{spelt}`"));
    let note = format!("the search for missing equations stops at {}", limits::ERRORS_SHOWN);
    errors.add(production.loc, if is_last { error.note(note) } else { error }.help(help));
}
