//! `--show summary`: counts, unused attributes, and the class of the grammar with the reasons.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::classes::write_classes;
use crate::source::words;
use crate::spec::Loc;
use crate::spec::model::*;

pub fn write_summary(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let references = references(grammar);
    write_counts(grammar, out)?;
    writeln!(out)?;
    // Nothing reads a check, so its own reads close no cycle.
    write_classes(grammar, references.keys().any(|(_, target)| target.is_some()), out)?;
    writeln!(out)?;
    write_references(&references, grammar, out)
}

fn written(grammar: &Grammar) -> impl Iterator<Item = &Production> {
    grammar.productions.iter().filter(|production| !grammar.is_list(production))
}

fn write_counts(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let of_kind = |kind: Kind| {
        grammar.attributes.iter().filter(|it| it.kind == kind && it.survey.is_none()).count()
    };
    let carriers = grammar.attributes.iter().filter(|it| it.is_remote()).count();
    // A contribution is two equations, and one rule.
    let is_counted = |it: &&Equation| !matches!(it.body, Body::Send(..));
    let equations = || written(grammar).flat_map(|it| it.equations.values()).filter(is_counted);
    let of_origin =
        |wanted: fn(&Origin) -> bool| equations().filter(|it| wanted(&it.origin)).count();
    let checks: BTreeSet<_> =
        written(grammar).flat_map(|it| &it.checks).map(|check| check.loc).collect();
    let roles = grammar.classes.values().filter(|class| class.kind == ClassKind::Role).count();
    let sorts = grammar.sorts.iter().filter(|sort| sort.list.is_none()).count();
    let (syn, inh, threads) = (of_kind(Kind::Syn), of_kind(Kind::Inh), of_kind(Kind::ThreadIn));
    let defaults = of_origin(|origin| matches!(origin, Origin::Default(_)));

    writeln!(out, "files:        {}", grammar.files.len())?;
    writeln!(out, "sorts:        {sorts}, with the root {}", grammar.sorts[grammar.root].name)?;
    write_unreached(grammar, out)?;
    writeln!(out, "productions:  {}", written(grammar).count())?;
    writeln!(out, "roles:        {roles}")?;
    writeln!(
        out,
        "attributes:   {syn} syn, {inh} inh, {threads} thread, {carriers} for remote access"
    )?;
    write_beyond_knuth(grammar, out)?;
    writeln!(
        out,
        "equations:    {} written, {defaults} from defaults",
        of_origin(|it| *it == Origin::Written)
    )?;
    writeln!(out, "copy rules:   {} inserted", of_origin(|it| *it == Origin::Copy))?;
    writeln!(out, "checks:       {}", checks.len())?;
    match unused(grammar) {
        unused if unused.is_empty() => writeln!(out, "unused:       none"),
        unused => writeln!(
            out,
            "unused:       {}  (no written rule reads them, but Rust may)",
            unused.join(", ")
        ),
    }
}

/// Names the attributes of each further kind that the grammar has.
fn write_beyond_knuth(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    type Test = fn(&Attribute) -> bool;
    let kinds: [(&str, Test); 5] = [
        ("circular:", |it| it.start.is_some()),
        ("parameters:", |it| !it.parameters.is_empty()),
        ("collections:", |it| it.survey.is_some()),
        ("trees:", |it| it.kind == Kind::Tree),
        ("lets:", |it| it.kind == Kind::Let),
    ];
    for (title, is_of_kind) in kinds {
        let of_kind = grammar.attributes.iter().filter(|it| is_of_kind(it));
        let names: Vec<String> = of_kind.map(Attribute::with_parameters).collect();
        if !names.is_empty() {
            writeln!(out, "{title:<14}{}", names.join(", "))?;
        }
    }
    Ok(())
}

/// A misspelt sort in a field is taken for a Rust type, and shows in this way.
fn write_unreached(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let reached = grammar.reached(grammar.root);
    let sorts = grammar.sorts.iter().enumerate();
    let others = sorts.filter(|(id, sort)| !reached.contains(id) && sort.list.is_none());
    match words::list(others.map(|(_, sort)| &sort.name), "and") {
        names if names.is_empty() => Ok(()),
        names => writeln!(out, "unreached:    {names}  (is a field's sort misspelt?)"),
    }
}

/// The attributes that no written rule reads, not even by way of inserted ones, and that
/// the language does not name.
fn unused(grammar: &Grammar) -> Vec<&str> {
    let named = grammar.language.iter().flat_map(|language| language.attributes());
    let mut waiting: Vec<_> = named.filter_map(|name| grammar.attribute_named(name)).collect();
    let mut fed_by = vec![Vec::new(); grammar.attributes.len()];
    for production in &grammar.productions {
        for (target, equation) in &production.equations {
            if equation.expressions().next().is_none() {
                fed_by[target.attribute].extend(equation.reads().iter().map(|it| it.attribute));
            }
        }
        for (_, expression) in production.expressions() {
            waiting.extend(expression.reads().iter().map(|read| read.attribute));
            waiting.extend(expression.references());
        }
    }
    let mut is_used = vec![false; grammar.attributes.len()];
    while let Some(id) = waiting.pop() {
        is_used[id] = true;
        waiting.append(&mut fed_by[id]);
    }
    let attributes = grammar.attributes.iter().zip(is_used);
    let is_declared = |it: &Attribute| !it.is_local() || it.kind == Kind::Let;
    attributes
        .filter(|(it, is_used)| !is_used && is_declared(it))
        .map(|(it, _)| it.name.as_str())
        .collect()
}

/// The reads through references, by their rule's place and what it defines.
type References<'a> = BTreeMap<(Loc, Option<String>), BTreeSet<&'a str>>;

fn references(grammar: &Grammar) -> References<'_> {
    let mut references = References::new();
    for production in written(grammar) {
        for (target, expression) in production.expressions() {
            let key = match target {
                Some(at) => (production.equations[&at].loc, Some(grammar.spell(production, at))),
                None => (expression.loc, None),
            };
            for id in expression.references() {
                references.entry(key.clone()).or_default().insert(&grammar.attributes[id].name);
            }
        }
    }
    references
}

fn write_references(
    references: &References,
    grammar: &Grammar,
    out: &mut dyn Write,
) -> io::Result<()> {
    let none = if references.is_empty() { " nothing" } else { "" };
    writeln!(out, "read through references, and so checked only at run time:{none}")?;
    references.iter().try_for_each(|((loc, target), names)| {
        let (reader, names) = (target.as_deref().unwrap_or("a check"), words::list(names, "and"));
        writeln!(out, "    {reader} reads {names}  ({})", grammar.line(*loc))
    })
}
