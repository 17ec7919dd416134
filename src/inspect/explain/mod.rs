//! `explain`: the attributes at a place in a program, and why one has its value.

mod derivation;
mod whole;

pub use derivation::write_values;

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{VALUE_WIDTH, brief, not_traced};
use crate::eval::{Attributed, NodeId, StepId, Subject};
use crate::source::{Diagnostic, Position, Span, words};
use whole::Whole;

/// The nodes listed for a place, from the innermost out.
const NODES_SHOWN: usize = 8;

/// A place in a program.
pub struct Place {
    offset: u32,
    /// The nodes whose text covers it, innermost first. Lists are left out.
    pub nodes: Vec<NodeId>,
}

pub fn place(tree: &dyn Attributed, position: Position) -> Result<Place, String> {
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
    if path.is_empty() {
        Err(format!("{position} is outside the program"))
    } else {
        Ok(Place { offset, nodes: path })
    }
}

/// The checks whose errors point at a place, or else those around it that have underlined it.
pub fn failures(tree: &dyn Attributed, place: &Place) -> Vec<StepId> {
    let Some(trace) = tree.trace() else { return Vec::new() };
    let covers = |span: Span| (span.start..span.end.max(span.start + 1)).contains(&place.offset);
    let those = |wanted: &dyn Fn(StepId, &Diagnostic) -> bool| -> Vec<StepId> {
        trace.failures.iter().filter(|&(&id, error)| wanted(id, error)).map(|(&id, _)| id).collect()
    };
    let pointing = those(&|_, error| covers(error.span));
    if !pointing.is_empty() {
        return pointing;
    }
    those(&|id, error| {
        error.labels.iter().any(|&(span, _)| covers(span))
            && place.nodes.contains(&trace.step(id).node)
    })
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
                _ => {
                    let (name, kind) = (table.name(subject), table.kind(subject));
                    let whole = (index == 0).then(|| Whole::of(tree, &trace, id, None));
                    let value = match whole.filter(|it| it.is_telling) {
                        Some(whole) => whole.after_sign("  "),
                        None => format!(" {value}"),
                    };
                    writeln!(out, "  {name:width$} ={value}  ({kind})")?
                }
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
/// Where there is an error, `check` means the check that failed.
pub fn find(tree: &dyn Attributed, place: &Place, name: &str) -> Result<Vec<StepId>, String> {
    let (nodes, failed) = (&place.nodes, failures(tree, place));
    if name == "check" && !failed.is_empty() {
        return Ok(failed);
    }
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
