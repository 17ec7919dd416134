//! `--show summary`: counts, unused attributes, and the class of the grammar with the reasons.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::limits;
use crate::source::words;
use crate::spec::analysis::{self, Circularity, Reason};
use crate::spec::model::*;

pub fn write_summary(
    grammar: &Grammar,
    circularity: &Circularity,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_counts(grammar, out)?;
    writeln!(out)?;
    write_classes(grammar, circularity, out)?;
    writeln!(out)?;
    write_references(grammar, out)
}

fn written(grammar: &Grammar) -> impl Iterator<Item = &Production> {
    grammar.productions.iter().filter(|production| !grammar.is_list(production))
}

fn write_counts(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let of_kind = |kind: Kind| grammar.attributes.iter().filter(|it| it.kind == kind).count();
    let carriers = grammar.attributes.iter().filter(|it| it.is_remote()).count();
    let equations = || written(grammar).flat_map(|production| production.equations.values());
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
            "unused:       {}  (no rule needs them, but Rust may read them)",
            unused.join(", ")
        ),
    }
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

/// The attributes that no check and no other attribute's equation reads.
fn unused(grammar: &Grammar) -> Vec<&str> {
    let family = |id: AttributeId| id - usize::from(grammar.attributes[id].kind == Kind::ThreadOut);
    let in_expression = |it: &Expression| -> Vec<_> {
        it.reads().iter().map(|it| it.attribute).chain(it.references()).collect()
    };
    let mut used = BTreeSet::new();
    for production in &grammar.productions {
        for (target, equation) in &production.equations {
            let reads = match &equation.body {
                Body::Rust(expression) => in_expression(expression),
                _ => equation.reads().iter().map(|read| read.attribute).collect(),
            };
            used.extend(
                reads.into_iter().map(family).filter(|&read| read != family(target.attribute)),
            );
        }
        let checks = production.checks.iter().flat_map(|check| check.expressions());
        used.extend(checks.flat_map(|expression| in_expression(&expression)).map(family));
    }
    let attributes = grammar.attributes.iter().enumerate();
    attributes
        .filter(|(id, _)| !used.contains(&family(*id)))
        .map(|(_, it)| it.name.as_str())
        .collect()
}

fn write_classes(
    grammar: &Grammar,
    circularity: &Circularity,
    out: &mut dyn Write,
) -> io::Result<()> {
    let yes = |()| "yes".to_owned();
    verdict("S-attributed", analysis::s_attributed(grammar).map(yes), out)?;
    verdict("L-attributed", analysis::l_attributed(grammar).map(yes), out)?;
    let most_visits =
        analysis::ordered(grammar).map(|visits| visits.iter().map(Vec::len).max().unwrap_or(1));
    verdict(
        "ordered",
        most_visits
            .map(|most| format!("yes, with at most {} to a node", words::count(most, "visit"))),
        out,
    )?;
    verdict("strongly non-circular", analysis::strongly_non_circular(grammar).map(yes), out)?;
    let indented = |title: &str, lines: Vec<String>| {
        [title.to_owned()].into_iter().chain(lines.into_iter().map(|line| format!("  {line}")))
    };
    let exact = match circularity {
        Circularity::None => Ok("yes".to_owned()),
        Circularity::Undecided => Ok(format!(
            "undecided: Knuth's test stops at its limit of {} combinations",
            limits::CIRCULARITY_WORK
        )),
        Circularity::Cycle(witness) => {
            let tree = indented("a smallest tree with a cycle:", witness.tree(grammar));
            Err(tree.chain(indented("the cycle:", witness.cycle(grammar))).collect())
        }
    };
    verdict("non-circular", exact, out)
}

fn verdict(class: &str, answer: Result<String, Reason>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{:<23}{}", format!("{class}:"), answer.as_deref().unwrap_or("no"))?;
    answer.err().into_iter().flatten().try_for_each(|line| writeln!(out, "    {line}"))
}

fn write_references(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = BTreeSet::new();
    for production in written(grammar) {
        let equations =
            production.equations.iter().filter_map(|(&target, equation)| match &equation.body {
                Body::Rust(expression) => Some((
                    grammar.spell(production, target),
                    equation.loc,
                    vec![expression.clone()],
                )),
                _ => None,
            });
        let checks = production
            .checks
            .iter()
            .map(|check| ("a check".to_owned(), check.loc, check.expressions()));
        for (subject, loc, expressions) in equations.chain(checks) {
            let read = expressions.iter().flat_map(Expression::references);
            let names: BTreeSet<&str> =
                read.map(|id| grammar.attributes[id].name.as_str()).collect();
            if !names.is_empty() {
                lines.insert((loc, format!("{subject} reads {}", words::list(names, "and"))));
            }
        }
    }
    let none = if lines.is_empty() { " nothing" } else { "" };
    writeln!(out, "read through references, and so checked only at run time:{none}")?;
    lines
        .into_iter()
        .try_for_each(|(loc, text)| writeln!(out, "    {text}  ({})", grammar.line(loc)))
}
