//! `--show rules`: each production's full set of equations.

use std::io::{self, Write};

use super::heading;
use crate::spec::model::{Grammar, Kind, Occurrence, Origin, Production};

pub fn write_rules(
    grammar: &Grammar,
    productions: &[&Production],
    out: &mut dyn Write,
) -> io::Result<()> {
    for production in productions {
        writeln!(out, "{}", heading(production, grammar))?;
        // A contribution is two equations, and one rule.
        let is_item =
            |at: &Occurrence| matches!(grammar.attributes[at.attribute].kind, Kind::Item(_));
        for (&target, equation) in production.equations.iter().filter(|it| !is_item(it.0)) {
            let line = grammar.line(equation.loc);
            let mark = match &equation.origin {
                Origin::Written => line,
                Origin::Default(owner) => format!("default of {owner}, {line}"),
                Origin::Copy => "copy rule".to_owned(),
                Origin::Remote => format!("inserted for {line}"),
            };
            write_rule(&grammar.spell_equation(production, target), &mark, out)?;
        }
        for check in &production.checks {
            write_rule(&grammar.text(check.loc), &grammar.line(check.loc), out)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_rule(text: &str, mark: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut lines = text.lines();
    writeln!(out, "    {:<56}  // {mark}", lines.next().unwrap_or_default())?;
    lines.try_for_each(|line| writeln!(out, "    {line}"))
}
