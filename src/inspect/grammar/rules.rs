//! `--show rules`: each production's full set of equations.

use std::io::{self, Write};

use super::{heading, productions};
use crate::spec::model::{Grammar, Origin};

pub fn write_rules(grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    for production in productions(grammar) {
        writeln!(out, "{}", heading(production, grammar))?;
        for (&target, equation) in &production.equations {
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
