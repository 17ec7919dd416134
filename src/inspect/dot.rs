//! Draws an attributed tree for Graphviz: inherited left of a node, synthesized right of it.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::boxes::{self, Cell};
use super::{Filter, brief, not_traced};
use crate::eval::{Attributed, Origin, StepId, Subject, Trace};

const CELL_WIDTH: usize = 22;

pub fn write_dot(tree: &dyn Attributed, filter: &Filter, out: &mut dyn Write) -> io::Result<()> {
    let trace = tree.trace().ok_or_else(not_traced)?;
    // An instance on a ring has a step in each round, and is drawn with its last.
    let last: FxHashMap<_, _> = trace.numbered().map(|(id, step)| (step.instance(), id)).collect();
    let latest = |id: StepId| last[&trace.step(id).instance()];
    // Checks that hold would only crowd the picture.
    let shown = |id: StepId| match trace.step(id).subject {
        _ if id != latest(id) || !trace.is_final(id) => false,
        Subject::Check(_) => trace.failures.contains_key(&id) && filter.accepts(Subject::Check(0)),
        subject => filter.accepts(subject),
    };
    let mut at_node = vec![Vec::new(); tree.tree().len()];
    for (id, step) in trace.numbered().filter(|&(id, _)| shown(id)) {
        at_node[step.node.index()].push(id);
    }
    writeln!(out, "digraph attributed_tree {{\n{}", boxes::STYLE)?;
    for (node, _) in tree.tree().preorder(tree.root()) {
        let cells = cells(tree, &trace, &mut at_node[node.index()]);
        let built = if tree.tree().builder(node).is_some() { "built, " } else { "" };
        let title = [&*tree.title(node), &format!("{built}{}", tree.position(node))];
        writeln!(out, "  n{} [label={}];", node.0, boxes::label(title, &cells))?;
    }
    write_branches(tree, out)?;
    for (id, step) in trace.numbered().filter(|&(id, _)| shown(id)) {
        let (rule, owner) = tree.table().rule(tree.tree(), step.node, step.subject);
        for read in trace.reads(step).iter().map(|&read| latest(read)).filter(|&read| shown(read)) {
            let (from, to) = (trace.step(read).node, step.node);
            let sides = [from, to].map(|node| boxes::side(node == owner));
            let ends = [format!("n{}:s{read}", from.0), format!("n{}:s{id}", to.0)];
            writeln!(out, "  {}", boxes::arrow(ends, sides, rule.origin == Origin::Copy))?;
        }
    }
    writeln!(out, "}}")
}

fn write_branches(tree: &dyn Attributed, out: &mut dyn Write) -> io::Result<()> {
    for (node, _) in tree.tree().preorder(tree.root()) {
        let children: Vec<_> =
            tree.tree().all_children(node).map(|it| format!("n{}", it.0)).collect();
        for line in boxes::branches(&format!("n{}", node.0), &children) {
            writeln!(out, "  {line}")?;
        }
    }
    Ok(())
}

fn cells(tree: &dyn Attributed, trace: &Trace, steps: &mut [StepId]) -> Vec<Cell> {
    steps.sort_by_key(|&id| trace.step(id).subject);
    let cell = |&id: &StepId| {
        let subject = trace.step(id).subject;
        Cell {
            port: format!("s{id}"),
            inherited: tree.table().is_inherited(subject),
            name: tree.label(trace.step(id).instance()),
            value: brief(&tree.outcome(trace, id), CELL_WIDTH),
        }
    };
    steps.iter().map(cell).collect()
}
