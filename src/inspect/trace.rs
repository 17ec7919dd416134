//! Writes a trace, as text or as JSON.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::{Filter, VALUE_WIDTH, brief, not_traced};
use crate::eval::{Attributed, Origin, Step, StepId, Subject, Trace};

/// Deeper demands show their depth as a number.
const DEEPEST_INDENT: u32 = 12;
/// The reads named on a line of text; the rest are counted.
const READS_SHOWN: usize = 3;

/// Which steps a trace shows, and how. The default is every step, as text.
///
/// ```
/// let options = minilax_ag::TraceOptions::default().attributes(["Value"]).lines(1..=3).json();
/// ```
#[derive(Clone, Debug, Default)]
pub struct TraceOptions {
    attributes: Vec<String>,
    lines: Option<RangeInclusive<u32>>,
    json: bool,
}

impl TraceOptions {
    /// Only these attributes. A thread's name stands for both halves, and `check` for the checks.
    pub fn attributes(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.attributes.extend(names.into_iter().map(Into::into));
        self
    }

    /// Only the nodes on these source lines.
    pub fn lines(mut self, lines: RangeInclusive<u32>) -> Self {
        self.lines = Some(lines);
        self
    }

    /// One JSON object to a line.
    pub fn json(mut self) -> Self {
        self.json = true;
        self
    }
}

pub fn write_trace(
    tree: &dyn Attributed,
    out: &mut dyn Write,
    options: &TraceOptions,
) -> io::Result<()> {
    let filter = Filter::new(&options.attributes, tree.table()).map_err(io::Error::other)?;
    let trace = tree.trace().ok_or_else(not_traced)?;
    let mut line = String::new();
    for (id, step) in trace.numbered().filter(|(_, step)| filter.accepts(step.subject)) {
        if options.lines.as_ref().is_none_or(|lines| lines.contains(&tree.position(step.node).line))
        {
            line.clear();
            let write = if options.json { json_line } else { text_line };
            write(tree, &trace, id, &mut line).map_err(io::Error::other)?;
            out.write_all(line.as_bytes())?;
        }
    }
    Ok(())
}

/// `12 │ Ident i@5:3  Type (syn) = INTEGER  ← Object #11  for #13  [types.ag:14]`
fn text_line(
    tree: &dyn Attributed,
    trace: &Trace,
    id: StepId,
    out: &mut String,
) -> std::fmt::Result {
    let (table, step) = (tree.table(), trace.step(id));
    write!(out, "{:>5} ", id + 1)?;
    (0..step.depth.min(DEEPEST_INDENT)).for_each(|_| out.push_str("│ "));
    if step.depth > DEEPEST_INDENT {
        write!(out, "+{} ", step.depth - DEEPEST_INDENT)?;
    }
    let (node, value) = (tree.describe(step.node), brief(&tree.outcome(trace, id), VALUE_WIDTH));
    match step.subject {
        Subject::Check(_) => write!(out, "{node}  check {value}")?,
        subject => {
            write!(out, "{node}  {} ({}) = {value}", table.name(subject), table.kind(subject))?
        }
    }
    let reads = trace.reads(step);
    for (index, &read) in reads.iter().take(READS_SHOWN).enumerate() {
        let name = table.name(trace.step(read).subject);
        write!(out, "{}{name} #{}", if index == 0 { "  ← " } else { ", " }, read + 1)?;
    }
    if reads.len() > READS_SHOWN {
        write!(out, " and {} more", reads.len() - READS_SHOWN)?;
    }
    if let Some(cause) = step.cause {
        write!(out, "  for #{}", cause + 1)?;
    }
    let (rule, _) = table.rule(tree.tree(), step.node, step.subject);
    writeln!(out, "  [{}]", rule.whence().rsplit('/').next().unwrap_or_default())
}

fn json_line(
    tree: &dyn Attributed,
    trace: &Trace,
    id: StepId,
    out: &mut String,
) -> std::fmt::Result {
    let Step { node, subject, depth, cause, .. } = *trace.step(id);
    let (table, position) = (tree.table(), tree.position(node));
    let (rule, _) = table.rule(tree.tree(), node, subject);
    let text = |text: &str| serde_json::Value::from(text);
    write!(
        out,
        r#"{{"step":{},"node":{},"production":"{}","#,
        id + 1,
        node.0,
        tree.production(node).name
    )?;
    write!(out, r#""file":{},"#, text(tree.tree().source().name()))?;
    write!(out, r#""line":{},"column":{},"#, position.line, position.column)?;
    write!(out, r#""attribute":"{}","kind":"{}","#, table.name(subject), table.kind(subject))?;
    write!(out, r#""value":{},"#, text(&brief(&tree.outcome(trace, id), 4 * VALUE_WIDTH)))?;
    write!(
        out,
        r#""rule":{},"copy":{},"reads":["#,
        text(rule.whence()),
        rule.origin == Origin::Copy
    )?;
    for (index, read) in trace.reads(trace.step(id)).iter().enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, read + 1)?;
    }
    let cause = serde_json::Value::from(cause.map(|cause| cause + 1));
    writeln!(out, r#"],"depth":{depth},"demanded_by":{cause}}}"#)
}
