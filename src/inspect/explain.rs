//! `explain`: the attributes at a place in a program, and why one has its value.

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{VALUE_WIDTH, brief, not_traced};
use crate::eval::{Attributed, NodeId, Origin, Rule, StepId, Subject, Trace};
use crate::source::{Diagnostic, Position, Span, words};

/// The nodes listed for a place, from the innermost out.
const NODES_SHOWN: usize = 8;
/// The values listed below one value.
const READS_SHOWN: usize = 12;
/// Deeper values are indented no further, which keeps the output linear.
const WIDEST_MARGIN: usize = 120;

/// The nodes whose text covers a position, innermost first. Lists are left out.
pub fn nodes_at(tree: &dyn Attributed, position: Position) -> Result<Vec<NodeId>, String> {
    let (shape, source) = (tree.tree(), tree.tree().source());
    let line =
        source.line_span(position.line).ok_or(format!("there is no line {}", position.line))?;
    let columns = source.slice(line).char_indices().map(|(offset, _)| offset as u32);
    let offset = columns.chain([line.end - line.start]).nth(position.column as usize - 1);
    let offset = line.start
        + offset.ok_or(format!("line {} has no column {}", position.line, position.column))?;
    let covers = |span: Span| span.start <= offset && offset < span.end;
    let mut path: Vec<NodeId> = shape.preorder(tree.root()).map(|(node, _)| node).collect();
    path.retain(|&node| covers(shape.span(node)) && !tree.production(node).is_list);
    path.reverse();
    if path.is_empty() { Err(format!("{position} is outside the program")) } else { Ok(path) }
}

/// Lists the nodes with all their attributes and checks.
pub fn write_nodes(tree: &dyn Attributed, nodes: &[NodeId], out: &mut dyn Write) -> io::Result<()> {
    let shown = &nodes[..nodes.len().min(NODES_SHOWN)];
    for (index, &node) in shown.iter().enumerate() {
        let steps = steps_at(tree, node, None);
        let (trace, table) = (tree.trace().ok_or_else(not_traced)?, tree.table());
        let text = tree
            .tree()
            .source()
            .slice(tree.tree().span(node))
            .split('\n')
            .next()
            .unwrap_or_default();
        writeln!(
            out,
            "{}{}  {}",
            if index == 0 { "" } else { "\nin " },
            tree.describe(node),
            words::quote(text)
        )?;
        let width =
            steps.iter().map(|&id| table.name(trace.step(id).subject).len()).max().unwrap_or(0);
        for id in steps {
            let (subject, value) =
                (trace.step(id).subject, brief(&tree.outcome(&trace, id), VALUE_WIDTH));
            match subject {
                Subject::Check(_) => {
                    let (rule, _) = table.rule(tree.tree(), node, subject);
                    writeln!(out, "  {:width$}   {value}  [{}]", "check", rule.line)?;
                }
                _ => writeln!(
                    out,
                    "  {:width$} = {value}  ({})",
                    table.name(subject),
                    table.kind(subject)
                )?,
            }
        }
    }
    match nodes.len() - shown.len() {
        0 => Ok(()),
        more => writeln!(out, "\nin {} more", words::count(more, "node")),
    }
}

/// Whether `name` means this attribute or check. No name means all.
fn is_meant(tree: &dyn Attributed, subject: Subject, name: Option<&str>) -> bool {
    name.is_none_or(|name| {
        tree.table().attribute(subject).map_or(name == "check", |it| it.answers_to(name))
    })
}

/// Evaluates what is about to be shown: the named attribute, or all of the nodes that are listed.
pub fn evaluate(
    tree: &dyn Attributed,
    nodes: &[NodeId],
    name: Option<&str>,
) -> Result<(), Diagnostic> {
    let wanted = |&node: &NodeId| {
        let attributes =
            tree.production(node).attributes.iter().map(move |&attribute| (node, attribute));
        attributes
            .filter(move |&(_, attribute)| is_meant(tree, Subject::Attribute(attribute), name))
    };
    let nodes = nodes.iter().filter(|node| wanted(node).next().is_some());
    tree.demand(&mut nodes.take(NODES_SHOWN).flat_map(wanted))
}

/// The steps taken at a node that `name` means, in the order of the grammar.
fn steps_at(tree: &dyn Attributed, node: NodeId, name: Option<&str>) -> Vec<StepId> {
    let Some(trace) = tree.trace() else { return Vec::new() };
    let found = trace
        .numbered()
        .filter(|(_, step)| step.node == node && is_meant(tree, step.subject, name));
    let mut steps: Vec<StepId> = found.map(|(id, _)| id).collect();
    steps.sort_by_key(|&id| trace.step(id).subject);
    steps
}

/// The steps that `name` means at the innermost node that has it. Otherwise, the names that exist.
pub fn find(tree: &dyn Attributed, nodes: &[NodeId], name: &str) -> Result<Vec<StepId>, String> {
    let (mut known, mut tried) = (IndexSet::new(), FxHashSet::default());
    for &node in nodes.iter().filter(|&&node| tried.insert(tree.tree().production(node))) {
        let steps = steps_at(tree, node, Some(name));
        if !steps.is_empty() {
            return Ok(steps);
        }
        known.extend(
            tree.production(node)
                .attributes
                .iter()
                .map(|&id| tree.table().attributes[id as usize].name),
        );
    }
    let guess = words::did_you_mean(name, known.iter().copied()).map(|guess| format!(" ({guess})"));
    let (name, guess, known) =
        (words::quote(name), guess.unwrap_or_default(), words::list(known, "and"));
    Err(format!("no node here has an attribute {name}{guess}; they have {known}"))
}

/// Writes each value, its equation, and the values that it came from, `depth` levels down.
pub fn write_values(
    tree: &dyn Attributed,
    steps: &[StepId],
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let trace = tree.trace().ok_or_else(not_traced)?;
    let mut writer = Writer { tree, trace: &trace, out, seen: FxHashSet::default(), cut: false };
    for (index, &id) in steps.iter().enumerate() {
        write!(writer.out, "{}", if index == 0 { "" } else { "\n" })?;
        writer.heading(id)?;
        writer.reads(id, "", depth)?;
    }
    if writer.cut {
        writeln!(out, "\nA line that ends in … has more below it: raise `--depth` from {depth}.")?;
    }
    Ok(())
}

struct Writer<'a> {
    tree: &'a dyn Attributed,
    trace: &'a Trace,
    out: &'a mut dyn Write,
    seen: FxHashSet<StepId>,
    /// Whether the depth limit has hidden anything.
    cut: bool,
}

impl Writer<'_> {
    fn rule(&self, id: StepId) -> (&'static Rule, NodeId) {
        let step = self.trace.step(id);
        self.tree.table().rule(self.tree.tree(), step.node, step.subject)
    }

    /// `Type of Ident i@5:3`
    fn name(&self, id: StepId) -> String {
        let step = self.trace.step(id);
        format!("{} of {}", self.tree.table().name(step.subject), self.tree.describe(step.node))
    }

    fn statement(&self, id: StepId) -> String {
        let sign = if matches!(self.trace.step(id).subject, Subject::Check(_)) { "" } else { " =" };
        format!(
            "{}{sign} {}",
            self.name(id),
            brief(&self.tree.outcome(self.trace, id), VALUE_WIDTH)
        )
    }

    fn heading(&mut self, id: StepId) -> io::Result<()> {
        let ((rule, owner), subject) = (self.rule(id), self.trace.step(id).subject);
        writeln!(self.out, "{}", self.statement(id))?;
        if let Some(attribute) = self.tree.table().attribute(subject) {
            writeln!(
                self.out,
                "  {}",
                format!("({}) {}", attribute.kind.name(), attribute.doc).trim_end()
            )?;
        }
        let how = match rule.origin {
            Origin::Written => "the rule at",
            Origin::Default => "the default rule at",
            Origin::Copy => "a copy rule, for the attribute at",
            Origin::Remote => "a rule inserted for the remote access at",
        };
        writeln!(self.out, "\nby {how} {}, applied to {}:", rule.line, self.tree.describe(owner))?;
        rule.text.lines().try_for_each(|line| writeln!(self.out, "    {line}"))?;
        if self.trace.reads(self.trace.step(id)).is_empty() {
            Ok(())
        } else {
            writeln!(self.out, "\nfrom:")
        }
    }

    fn reads(&mut self, id: StepId, margin: &str, depth: usize) -> io::Result<()> {
        let reads = self.trace.reads(self.trace.step(id));
        for (index, &read) in reads.iter().enumerate().take(READS_SHOWN) {
            let (branch, below) =
                if index + 1 == reads.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            write!(self.out, "{margin}{branch}")?;
            let wider = match margin.chars().count() < WIDEST_MARGIN {
                true => format!("{margin}{below}"),
                false => margin.to_owned(),
            };
            crate::eval::deeper(|| self.value(read, &wider, depth.saturating_sub(1)))?;
        }
        match reads.len().saturating_sub(READS_SHOWN) {
            0 => Ok(()),
            more => writeln!(self.out, "{margin}└─ and {more} more"),
        }
    }

    /// One value with its rule. A run of copy rules is folded into a line.
    fn value(&mut self, id: StepId, margin: &str, depth: usize) -> io::Result<()> {
        let copied_from =
            |&id: &StepId| match (self.rule(id).0.origin, self.trace.reads(self.trace.step(id))) {
                (Origin::Copy, &[from]) => Some(from),
                _ => None,
            };
        let (copies, origin) =
            std::iter::successors(Some(id), copied_from).enumerate().last().unwrap_or((0, id));
        let has_reads = !self.trace.reads(self.trace.step(origin)).is_empty();
        if has_reads && self.seen.contains(&origin) {
            return writeln!(self.out, "{}  (see above)", self.statement(id));
        }
        writeln!(self.out, "{}", self.statement(id))?;
        if copies > 0 {
            writeln!(
                self.out,
                "{margin}  by {} from {}",
                words::count(copies, "copy rule"),
                self.name(origin)
            )?;
        }
        let (rule, _) = self.rule(origin);
        let text = rule.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let more = if has_reads && depth == 0 { " …" } else { "" };
        writeln!(self.out, "{margin}  {}  [{}]{more}", brief(&text, VALUE_WIDTH), rule.line)?;
        self.cut |= !more.is_empty();
        if depth == 0 {
            return Ok(());
        }
        self.seen.insert(origin);
        self.reads(origin, margin, depth)
    }
}
