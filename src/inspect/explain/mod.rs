//! `explain`: the attributes at a place in a program, and why one has its value.

mod derivation;
mod whole;

pub use derivation::write_values;

use std::io::{self, Write};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::{VALUE_WIDTH, brief, not_traced};
use crate::eval::runtime::Attribute;
use crate::eval::{Attributed, Instance, NodeId, Step, StepId, Trace};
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
    let is_here = |&node: &NodeId| covers(shape.span(node)) && !tree.production(node).is_list;
    let all = || shape.preorder(tree.root()).map(|(node, _)| node).collect();
    let nodes = tree.standing_nodes().unwrap_or_else(|_| all());
    // A built node has the text of the node that it stands for, and gives way to that.
    let innermost = (nodes.into_iter().rev().filter(is_here))
        .min_by_key(|&node| (shape.span(node).range().len(), shape.builder(node).is_some()))
        .ok_or(format!("{position} is outside the program"))?;
    let path = std::iter::successors(Some(innermost), |&node| Some(shape.parent(node)?.0));
    Ok(Place { offset, nodes: path.filter(is_here).collect() })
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
        let trace = tree.trace().ok_or_else(not_traced)?;
        let text = tree.tree().source().slice(tree.tree().span(node));
        let text = words::quote(text.split('\n').next().unwrap_or_default());
        writeln!(out, "{}{}  {text}", if index == 0 { "" } else { "\nin " }, tree.describe(node))?;
        let label = |id: StepId| tree.label(trace.step(id).instance());
        let width = steps.iter().map(|&id| label(id).chars().count()).max().unwrap_or(0);
        for id in steps {
            writeln!(out, "  {:width$} {}", label(id), after_label(tree, &trace, id, index == 0))?;
        }
    }
    match nodes.len() - shown.len() {
        0 => Ok(()),
        more => writeln!(out, "\nin {} more", words::count(more, "node")),
    }
}

/// A value and its kind, or what came of a check and its place.
fn after_label(tree: &dyn Attributed, trace: &Trace, id: StepId, may_be_whole: bool) -> String {
    let (step, outcome) = (trace.step(id), brief(&tree.outcome(trace, id), VALUE_WIDTH));
    let Some(attribute) = tree.table().attribute(step.subject) else {
        return format!("  {outcome}  [{}]", tree.rule(step.instance()).line);
    };
    let whole = may_be_whole.then(|| Whole::of(tree, trace, id, None)).filter(|it| it.is_telling);
    let value = whole.map_or(format!(" {outcome}"), |whole| whole.after_sign("  "));
    format!("={value}  ({})", kind(attribute))
}

fn kind(attribute: &Attribute) -> String {
    format!("{}{}", attribute.kind.name(), if attribute.is_circular { ", circular" } else { "" })
}

/// Whether `name` means this instance: as `Lookup`, as `Lookup(x)`, or as `check` for any condition.
fn is_meant(tree: &dyn Attributed, instance: Instance, name: &str) -> bool {
    let attribute = tree.table().attribute(instance.subject);
    attribute.map_or(name == "check", |it| it.answers_to(name)) || tree.label(instance) == name
}

/// Evaluates what is about to be shown: the named attribute, or all of the nodes that are listed.
pub fn evaluate(
    tree: &dyn Attributed,
    nodes: &[NodeId],
    name: Option<&str>,
) -> Result<(), Diagnostic> {
    if name == Some("lint") {
        tree.lint();
    }
    let wanted = |&node: &NodeId| {
        let attributes =
            tree.production(node).attributes.iter().map(move |&attribute| (node, attribute));
        attributes.filter(move |&(_, attribute)| {
            name.is_none_or(|name| tree.table().attributes[attribute as usize].answers_to(name))
        })
    };
    let nodes = nodes.iter().filter(|node| wanted(node).next().is_some());
    tree.demand(&mut nodes.take(NODES_SHOWN).flat_map(wanted))
}

/// The steps taken at a node that `name` means, in the order of the grammar. Of several
/// rounds, only the last counts.
fn steps_at(tree: &dyn Attributed, node: NodeId, name: Option<&str>) -> Vec<StepId> {
    let Some(trace) = tree.trace() else { return Vec::new() };
    let is_wanted = |step: &Step| {
        step.node == node && name.is_none_or(|name| is_meant(tree, step.instance(), name))
    };
    let found = trace.numbered().filter(|&(id, step)| is_wanted(step) && trace.is_final(id));
    let mut steps: Vec<StepId> = found.map(|(id, _)| id).collect();
    steps.sort_by_key(|&id| trace.step(id).subject);
    steps
}

/// The steps that `name` means at the innermost node that has it. Otherwise, the names that exist.
/// Where there is an error, `check` means the check that failed.
pub fn find(tree: &dyn Attributed, place: &Place, name: &str) -> Result<Vec<StepId>, String> {
    let (nodes, mut failed) = (&place.nodes, failures(tree, place));
    failed
        .retain(|&id| tree.trace().is_some_and(|it| is_meant(tree, it.step(id).instance(), name)));
    if !failed.is_empty() {
        return Ok(failed);
    }
    let (mut known, mut tried) = (IndexSet::new(), FxHashSet::default());
    // Nodes of one production differ only in the arguments that they have been asked for.
    let asked: FxHashSet<NodeId> = tree.with_arguments().iter().map(|it| it.node).collect();
    for &node in nodes
        .iter()
        .filter(|&node| tried.insert(tree.tree().production(*node)) || asked.contains(node))
    {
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
    let stem = name.split('(').next().unwrap_or(name);
    if known.contains(stem) {
        return Err(never_asked(tree, nodes, name, stem));
    }
    let guess = words::did_you_mean(name, known.iter().copied()).map(|guess| format!(" ({guess})"));
    let (name, guess, known) =
        (words::quote(name), guess.unwrap_or_default(), words::list(known, "and"));
    Err(format!("no node here has an attribute {name}{guess}; they have {known}"))
}

/// An attribute with parameters has values only for the arguments that a rule has given it.
fn never_asked(tree: &dyn Attributed, nodes: &[NodeId], name: &str, stem: &str) -> String {
    let here = tree.with_arguments().into_iter().filter(|it| nodes.contains(&it.node));
    let asked: IndexSet<String> =
        here.filter(|&it| is_meant(tree, it, stem)).map(|it| tree.label(it)).collect();
    let others = match asked.is_empty() {
        true => String::new(),
        false => format!(", only for {}", words::list(asked.iter().take(NODES_SHOWN), "and")),
    };
    format!("no rule has asked for {} here{others}", words::quote(name))
}
