//! The classes of a grammar, as the summary gives them: each "no" with its reason, and each "yes"
//! with what it leaves out.

use std::io::{self, Write};

use crate::source::words;
use crate::spec::analysis::{self, Classes, Doubt, Scope, Verdict};
use crate::spec::model::Grammar;

pub fn write_classes(
    grammar: &Grammar,
    has_references: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let classes = Classes::of(grammar);
    let beyond = match (has_references, grammar.attributes.iter().any(|it| it.survey.is_some())) {
        (false, false) => "",
        (true, false) => ", unless reads through references overturn it",
        (false, true) => ", unless collections overturn it",
        (true, true) => ", unless reads through references or collections overturn it",
    };
    let proviso = |scope| match scope {
        Scope::All => beyond.to_owned(),
        Scope::Firm => {
            format!(", leaving out {}{beyond}", words::list(Scope::left_out(grammar), "and"))
        }
    };
    let plain = |verdict: Verdict<Scope>| verdict.map(proviso);
    let visits = classes.ordered.map(|order| {
        let most = order.visits.iter().map(Vec::len).max().unwrap_or(1);
        format!(", with at most {} to a node{}", words::count(most, "visit"), proviso(order.scope))
    });
    let verdicts = [
        ("S-attributed", plain(classes.s_attributed)),
        ("L-attributed", plain(classes.l_attributed)),
        ("ordered", visits),
        ("strongly non-circular", plain(classes.strongly_non_circular)),
        ("non-circular", plain(classes.non_circular)),
    ];
    for (class, verdict) in &verdicts {
        write!(out, "{:<23}", format!("{class}:"))?;
        match verdict {
            Ok(detail) => writeln!(out, "yes{detail}")?,
            Err(Doubt::Undecided(limit)) => writeln!(out, "undecided: {limit}")?,
            Err(Doubt::No(reason)) => writeln!(out, "no\n    {}", reason.join("\n    "))?,
        }
    }
    if grammar.productions.iter().any(|production| !production.trees.is_empty()) {
        writeln!(
            out,
            "\na `tree` counts as any tree of its sort; whether its expansion ends is not tested"
        )?;
    }
    let mut larger = verdicts.iter().skip_while(|(_, verdict)| verdict.is_err());
    let nest = !larger.any(|(_, verdict)| matches!(verdict, Err(Doubt::No(_))));
    match analysis::outside_normal_form(grammar).filter(|_| !nest) {
        Some(why) => writeln!(out, "\nthe classes nest only in normal form:\n    {why}"),
        None => Ok(()),
    }
}
