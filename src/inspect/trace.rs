//! Writes a trace, as text or as JSON.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::{Filter, VALUE_WIDTH, brief, not_traced};
use crate::eval::{Attributed, Origin, Round, Step, StepId, Subject, Trace};
use crate::source::words;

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
    // For the last step of each open round: its changes so far, and whether any of it is shown.
    let mut rounds = BTreeMap::<StepId, (usize, bool)>::new();
    for (id, step) in trace.numbered() {
        let on_lines = |lines: &RangeInclusive<u32>| lines.contains(&tree.position(step.node).line);
        let is_shown = filter.shows(tree, step) && options.lines.as_ref().is_none_or(on_lines);
        if is_shown {
            line.clear();
            let write = if options.json { json_line } else { text_line };
            write(tree, &trace, id, &mut line).map_err(io::Error::other)?;
            out.write_all(line.as_bytes())?;
        }
        if let Some(Round { end: Some(end), changed, .. }) =
            trace.round(id).filter(|_| !options.json)
        {
            let (changes, any_shown) = rounds.remove(&end).unwrap_or_default();
            let so_far = (changes + usize::from(changed == Some(true)), any_shown || is_shown);
            if end != id {
                rounds.insert(end, so_far);
            } else if so_far.1 {
                out.write_all(round_line(tree, &trace, end, so_far.0).as_bytes())?;
            }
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
    let (label, round) = (tree.label(step.instance()), trace.round(id));
    match table.attribute(step.subject) {
        None => write!(out, "{node}  {label} {value}")?,
        Some(attribute) => {
            let circular = if attribute.is_circular { ", circular" } else { "" };
            write!(out, "{node}  {label} ({}{circular}) = {value}", attribute.kind.name())?
        }
    }
    if let Some(round) = round {
        write!(out, "  ({})", round_in_words(tree, trace, round))?;
    }
    let reads = trace.reads(step);
    for (index, &read) in reads.iter().take(READS_SHOWN).enumerate() {
        let name = tree.label(trace.step(read).instance());
        write!(out, "{}{name} #{}", if index == 0 { "  ← " } else { ", " }, read + 1)?;
    }
    if reads.len() > READS_SHOWN {
        write!(out, " and {} more", reads.len() - READS_SHOWN)?;
    }
    if let Some(cause) = step.cause {
        write!(out, "  for #{}", cause + 1)?;
    }
    writeln!(out, "  [{}]", whence(tree, trace, id).rsplit('/').next().unwrap_or_default())
}

fn whence(tree: &dyn Attributed, trace: &Trace, id: StepId) -> &'static str {
    match trace.round(id) {
        Some(Round { number: 0, .. }) => "start value",
        _ => tree.rule(trace.step(id).instance()).whence(),
    }
}

/// `round 2, was {x}`
pub fn round_in_words(tree: &dyn Attributed, trace: &Trace, round: Round) -> String {
    let number = round.number;
    match (round.changed, round.previous) {
        (Some(true), Some(previous)) => {
            format!("round {number}, was {}", brief(&tree.outcome(trace, previous), VALUE_WIDTH))
        }
        (Some(true), None) => format!("round {number}, changed"),
        (Some(false), _) => format!("round {number}, unchanged"),
        (None, _) => format!("round {number}"),
    }
}

/// `── round 2 of Live at While@3:1: 4 values changed`
fn round_line(tree: &dyn Attributed, trace: &Trace, end: StepId, changes: usize) -> String {
    let (head, number) = (trace.step(end).instance(), trace.round(end).map_or(0, |it| it.number));
    let result = match changes {
        0 => "nothing changed, so this is the fixpoint".to_owned(),
        _ => format!("{} changed", words::count(changes, "value")),
    };
    format!(
        "      ── round {number} of {} at {}: {result}\n",
        tree.label(head),
        tree.describe(head.node)
    )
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
    let whence = whence(tree, trace, id);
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
    let kind = if let Subject::Check(_) = subject { rule.keyword() } else { table.kind(subject) };
    write!(out, r#""attribute":"{}","kind":"{kind}","#, table.name(subject))?;
    write!(out, r#""value":{},"#, text(&brief(&tree.outcome(trace, id), 4 * VALUE_WIDTH)))?;
    write!(
        out,
        r#""rule":{},"copy":{},"reads":["#,
        text(whence),
        rule.origin == Origin::Copy && whence == rule.whence()
    )?;
    for (index, read) in trace.reads(trace.step(id)).iter().enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, read + 1)?;
    }
    let cause = serde_json::Value::from(cause.map(|cause| cause + 1));
    write!(out, r#"],"depth":{depth},"demanded_by":{cause}"#)?;
    for (name, value) in json_extras(tree, trace, id) {
        write!(out, r#","{name}":{value}"#)?;
    }
    writeln!(out, "}}")
}

/// The fields that only some steps have.
fn json_extras(
    tree: &dyn Attributed,
    trace: &Trace,
    id: StepId,
) -> Vec<(&'static str, serde_json::Value)> {
    let (instance, mut extras) = (trace.step(id).instance(), Vec::new());
    extras.extend(tree.arguments(instance).map(|text| ("arguments", text.into())));
    extras.extend(tree.tree().builder(instance.node).map(|node| ("built_by", node.0.into())));
    if let Some(Round { number, changed, previous, end, is_final }) = trace.round(id) {
        let shown = |step: Option<StepId>| step.map(|step| step + 1).into();
        extras.extend([
            ("round", number.into()),
            ("round_end", shown(end)),
            ("changed", changed.into()),
        ]);
        extras.extend([("previous", shown(previous)), ("final", is_final.into())]);
    }
    extras
}
