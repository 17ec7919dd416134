//! `--show visits`: the visits to each sort of an ordered grammar, and each production's sequence.

use std::io::{self, Write};

use super::{heading, productions};
use crate::spec::analysis::{Action, Visit, visit_sequence};
use crate::spec::model::{AttributeId, Grammar};

pub fn write_visits(
    grammar: &Grammar,
    visits: &[Vec<Visit>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = |attributes: &[AttributeId]| {
        let names: Vec<&str> =
            attributes.iter().map(|&id| grammar.attributes[id].name.as_str()).collect();
        if names.is_empty() { "nothing".to_owned() } else { names.join(", ") }
    };
    for (sort, visits) in grammar.sorts.iter().zip(visits) {
        writeln!(out, "sort {}", sort.name)?;
        for (number, visit) in (1..).zip(visits) {
            writeln!(
                out,
                "    visit {number}: takes {}; gives {}",
                names(&visit.inherited),
                names(&visit.synthesized)
            )?;
        }
    }
    for production in productions(grammar) {
        writeln!(out, "\n{}", heading(production, grammar))?;
        for (number, actions) in (1..).zip(visit_sequence(production, visits)) {
            for action in actions {
                match action {
                    Action::Evaluate(target) => {
                        writeln!(out, "    eval  {}", grammar.spell(production, target))?
                    }
                    Action::Visit(node, visit) => {
                        writeln!(out, "    visit {} {}", production.node_name(node), visit + 1)?
                    }
                    Action::Check(index) => {
                        writeln!(out, "    check {}", grammar.line(production.checks[index].loc))?
                    }
                }
            }
            writeln!(out, "    leave {number}")?;
        }
    }
    Ok(())
}
