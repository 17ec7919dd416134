//! `--show visits`: the visits to each sort of an ordered grammar, and each production's sequence.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::heading;
use crate::source::words;
use crate::spec::analysis::{Action, Order, Scope, visit_sequence};
use crate::spec::model::{Check, Grammar, Production};

pub fn write_visits(
    grammar: &Grammar,
    productions: &[&Production],
    order: &Order,
    out: &mut dyn Write,
) -> io::Result<()> {
    if order.scope == Scope::Firm {
        writeln!(
            out,
            "// This order leaves out {}.",
            words::list(Scope::left_out(grammar), "and")
        )?;
    }
    let children = productions.iter().flat_map(|it| it.children().map(|child| child.2));
    for sort in productions.iter().map(|it| it.sort).chain(children).collect::<BTreeSet<_>>() {
        writeln!(out, "sort {}", grammar.sorts[sort].name)?;
        for (number, visit) in (1..).zip(&order.visits[sort]) {
            writeln!(out, "    visit {number}: {}", visit.spell(grammar))?;
        }
    }
    for production in productions {
        writeln!(out, "\n{}", heading(production, grammar))?;
        for (number, actions) in (1..).zip(visit_sequence(production, order, grammar)) {
            for action in actions {
                match action {
                    Action::Evaluate(target) => {
                        writeln!(out, "    eval  {}", grammar.spell(production, target))?
                    }
                    Action::Visit(node, visit) => {
                        writeln!(out, "    visit {} {}", production.node_name(node), visit + 1)?
                    }
                    Action::Check(index) => {
                        let Check { gravity, loc, .. } = production.checks[index];
                        writeln!(
                            out,
                            "    {:<5} {}",
                            format!("{gravity:?}").to_lowercase(),
                            grammar.line(loc)
                        )?
                    }
                }
            }
            writeln!(out, "    leave {number}")?;
        }
    }
    Ok(())
}
