//! Pass 4: turns `including` and `constituents` into ordinary attributes and equations.
//!
//! As in Eli, the value is carried node by node. So remote access costs no tree search, shows in
//! traces, and is covered by the circularity test.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::errors::Errors;
use super::model::*;
use super::syntax::{Loc, Remote, Word};
use super::{attributes, resolve, roots, tree};
use crate::source::Diagnostic;

/// What stands in an expression of production `id` in place of the remote access.
pub fn resolve(
    remote: &Remote,
    id: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Option<Piece> {
    let target = target(remote, grammar, errors)?;
    let carrier = carrier(remote, target.clone(), grammar);
    if remote.upward {
        grammar.give(grammar.productions[id].sort, carrier);
        return Some(Piece::Read(Node::This.at(carrier)));
    }
    let production = &grammar.productions[id];
    let only = match &remote.child {
        Some(child) => resolve::node(child, production, errors)?,
        None => Node::This,
    };
    let holding = sorts_holding(&target, grammar);
    let children: Vec<(Node, SortId)> = production
        .children()
        .filter(|&(node, ..)| {
            only == node || only == Node::This && !production.replaced.contains(&node)
        })
        .filter(|child| holding.contains(&child.2))
        .map(|(node, _, sort)| (node, sort))
        .collect();
    for &(_, sort) in &children {
        grammar.give(sort, carrier);
    }
    Some(Piece::Gather(carrier, children.iter().map(|(node, _)| node.at(carrier)).collect()))
}

fn target(remote: &Remote, grammar: &Grammar, errors: &mut Errors) -> Option<Target> {
    let class = tree::class(&remote.class, grammar, errors)?;
    let attribute = attributes::attribute(&remote.attribute, grammar, errors)?;
    if !grammar.class_has(class, attribute) {
        let message =
            format!("`{}` has no attribute `{}`", remote.class.text, remote.attribute.text);
        errors.report(remote.attribute.loc, message, None);
        return None;
    }
    if !grammar.attributes[attribute].parameters.is_empty() {
        let Remote { class: Word { text: class, .. }, attribute: name, .. } = remote;
        let help = format!(
            "fetch the node, as `{class}.Node` after `{class} {{ this.Node = this.into(); }}`, and ask it for `{}`",
            grammar.attributes[attribute].with_parameters()
        );
        errors.report(
            name.loc,
            format!("a remote access cannot give `{}` its arguments", name.text),
            Some(help),
        );
        return None;
    }
    if let Some(shield) = remote.shields.first().filter(|_| remote.upward) {
        errors.report(shield.loc, "only `constituents` takes a shield".into(), None);
    }
    let shields = remote.shields.iter().filter_map(|name| tree::class(name, grammar, errors));
    let shields = shields.flat_map(|class| class.productions.iter().copied()).collect();
    Some(Target { productions: class.productions.clone(), attribute, shields })
}

/// The attribute that carries the target's value. Equal accesses share one.
fn carrier(remote: &Remote, target: Target, grammar: &mut Grammar) -> AttributeId {
    let ty = grammar.attributes[target.attribute].ty.clone();
    let (kind, ty) = match remote.upward {
        true => (Kind::Including(target), ty),
        false => (Kind::Constituents(target), format!("rt::Seq<{ty}>")),
    };
    if let Some(known) = grammar.attributes.iter().position(|attribute| attribute.kind == kind) {
        return known;
    }
    let mut name = format!("{}.{}", remote.class.text, remote.attribute.text);
    while grammar.attribute_named(&name).is_some() {
        name.push('\'');
    }
    let doc = format!("Carries `{}`.", grammar.text(remote.loc));
    grammar.add_attribute(Attribute::new(name, kind, ty, doc, remote.loc))
}

/// The sorts whose trees can hold an unshielded target.
fn sorts_holding(target: &Target, grammar: &Grammar) -> BTreeSet<SortId> {
    let mut sorts = BTreeSet::new();
    loop {
        let known = sorts.len();
        for (id, production) in grammar.productions.iter().enumerate() {
            let below = production.standing().any(|child| sorts.contains(&child.2));
            if target.productions.contains(&id) || below && !target.shields.contains(&id) {
                sorts.insert(production.sort);
            }
        }
        if sorts.len() == known {
            return sorts;
        }
    }
}

/// Writes the equations of all carriers, and spreads each to the sorts that it passes through.
pub fn connect(grammar: &mut Grammar, errors: &mut Errors) {
    for carrier in 0..grammar.attributes.len() {
        let Attribute { kind, loc, .. } = &grammar.attributes[carrier];
        match (kind.clone(), *loc) {
            (Kind::Including(target), loc) => while hand_down(carrier, &target, loc, grammar) {},
            (Kind::Constituents(target), loc) => {
                let holding = sorts_holding(&target, grammar);
                while gather_up(carrier, &target, &holding, loc, grammar) {}
            }
            _ => {}
        }
    }
    roots::narrow(grammar);
    for &carrier in &grammar.sorts[grammar.root].attributes {
        if let Kind::Including(target) = &grammar.attributes[carrier].kind {
            report_orphans(carrier, target, grammar, errors);
        }
    }
}

/// Reports each `including` that the root can reach without passing its target, and shows how.
fn report_orphans(carrier: AttributeId, target: &Target, grammar: &Grammar, errors: &mut Errors) {
    // Each sort that is so reached, with the production and child that first hold it.
    let (mut ways, mut next) = (IndexMap::from([(grammar.root, None)]), 0);
    while let Some((&sort, _)) = ways.get_index(next) {
        next += 1;
        for id in &grammar.sorts[sort].productions {
            let production = &grammar.productions[*id];
            for (_, field, inner) in
                production.children().filter(|_| !target.productions.contains(id))
            {
                ways.entry(inner).or_insert(Some((production, field)));
            }
            let class = grammar.attributes[carrier].name.split('.').next().unwrap_or_default();
            for loc in uses(carrier, production) {
                let mut way: Vec<_> =
                    std::iter::successors(ways[&sort], |(it, _)| ways[&it.sort]).collect();
                way.retain(|(above, _)| !grammar.is_list(above));
                let tree = way.iter().fold(production.name.clone(), |inner, (above, field)| {
                    format!("{} {{ {}: {inner} }}", above.name, field.name)
                });
                let error =
                    Diagnostic::error(loc.span, format!("there may be no enclosing `{class}`"))
                        .note(format!(
                            "this tree has no `{class}` above its `{}`:\n{tree}",
                            production.name
                        ))
                        .help(format!(
                            "let `{class}` and the root take on one role, and name that here"
                        ));
                errors.add(loc, error);
            }
        }
    }
}

/// The places where the rules of a production read a carrier.
fn uses(carrier: AttributeId, production: &Production) -> Vec<Loc> {
    let mut places = Vec::new();
    for (_, expression) in production.expressions() {
        let is_use = |piece: &Piece| matches!(piece, Piece::Read(it) if it.attribute == carrier);
        let pieces = expression.pieces.iter().filter(|(_, piece)| is_use(piece));
        places.extend(pieces.map(|&(span, _)| Loc { span, ..expression.loc }));
    }
    places
}

/// One round of defining the carrier for the children that have it. Tells if anything was new.
fn hand_down(carrier: AttributeId, target: &Target, loc: Loc, grammar: &mut Grammar) -> bool {
    let mut changed = false;
    for id in 0..grammar.productions.len() {
        let production = &grammar.productions[id];
        let children = production.children().filter(|child| grammar.sort_has(child.2, carrier));
        let wanted: Vec<Occurrence> = children.map(|child| child.0.at(carrier)).collect();
        let from = if target.productions.contains(&id) { target.attribute } else { carrier };
        let origin = if from == carrier { Origin::Copy } else { Origin::Remote };
        if from == carrier && !wanted.is_empty() {
            grammar.give(production.sort, carrier);
        }
        for child in wanted {
            let equation =
                Equation { origin: origin.clone(), loc, body: Body::Copy(Node::This.at(from)) };
            changed |= grammar.productions[id].equations.insert(child, equation).is_none();
        }
    }
    changed
}

/// One round of defining the carrier in the productions that have it. Tells if anything was new.
fn gather_up(
    carrier: AttributeId,
    target: &Target,
    holding: &BTreeSet<SortId>,
    loc: Loc,
    grammar: &mut Grammar,
) -> bool {
    let mut changed = false;
    for id in 0..grammar.productions.len() {
        let production = &grammar.productions[id];
        if !production.attributes.contains(&carrier) {
            continue;
        }
        let open = |sort: &SortId| holding.contains(sort) && !target.shields.contains(&id);
        let children = production.standing().filter(|child| open(&child.2));
        let children: Vec<(Node, SortId)> = children.map(|(node, _, sort)| (node, sort)).collect();
        let own = target.productions.contains(&id).then_some(Node::This.at(target.attribute));
        let parts = own.into_iter().chain(children.iter().map(|(node, _)| node.at(carrier)));
        let equation =
            Equation { origin: Origin::Remote, loc, body: Body::Gather(parts.collect()) };
        changed |=
            grammar.productions[id].equations.insert(Node::This.at(carrier), equation).is_none();
        for (_, sort) in children {
            grammar.give(sort, carrier);
        }
    }
    changed
}
