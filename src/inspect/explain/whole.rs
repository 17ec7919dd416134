//! A value in full: an environment scope by scope, with the name that was found in it marked.

use crate::eval::links::{self, Link};
use crate::eval::{Attributed, Detail, StepId, Trace};
use crate::inspect::VALUE_WIDTH;

pub struct Whole {
    /// One for each scope, and more where one is too long.
    lines: Vec<String>,
    /// Whether it has a hit, or scopes that its short form cuts.
    pub is_telling: bool,
}

impl Whole {
    /// A node in the value is a hit if it is what `reader` made of it. With no reader, those at
    /// the value's own node count.
    pub fn of(tree: &dyn Attributed, trace: &Trace, id: StepId, reader: Option<StepId>) -> Whole {
        let shown = tree.outcome_in(trace, id, Detail::Linked);
        let pieces = links::pieces(&shown);
        let has_nodes = pieces.len() > 1 && pieces.iter().any(|(_, link)| link.is_some());
        let hits: Vec<Link> = match reader {
            _ if !has_nodes => Vec::new(),
            Some(reader) => reference(tree, trace, reader).into_iter().collect(),
            None => own_readers(trace, id).filter_map(|it| reference(tree, trace, it)).collect(),
        };
        let is_hit = |link: &Option<Link>| link.is_some_and(|link| hits.contains(&link));
        let mark = |(text, link): &links::Piece| match is_hit(link) {
            true => format!("»{text}«"),
            false => text.to_string(),
        };
        let text: String = pieces.iter().map(mark).collect();
        let is_telling = text.contains('\n') && tree.outcome(trace, id).contains('…')
            || pieces.iter().any(|(_, link)| is_hit(link));
        Whole { lines: text.lines().flat_map(wrapped).collect(), is_telling }
    }

    /// What follows `NAME =`: the value, on the same line if it fits, or else below `margin`.
    pub fn after_sign(&self, margin: &str) -> String {
        match &self.lines[..] {
            [] => String::new(),
            [only] => format!(" {only}"),
            lines => {
                let indent = |line: &str| if line.starts_with("in ") { "  " } else { "     " };
                lines.iter().map(|line| format!("\n{margin}{}{line}", indent(line))).collect()
            }
        }
    }
}

fn own_readers(trace: &Trace, id: StepId) -> impl Iterator<Item = StepId> {
    let at_node = trace.numbered().filter(move |(_, step)| step.node == trace.step(id).node);
    at_node.filter(move |(_, step)| trace.reads(step).contains(&id)).map(|(reader, _)| reader)
}

/// The node that a step's value is, if it is one.
fn reference(tree: &dyn Attributed, trace: &Trace, id: StepId) -> Option<Link> {
    match links::pieces(&tree.outcome_in(trace, id, Detail::Linked))[..] {
        [(_, link @ Some(Link::Node(_)))] => link,
        _ => None,
    }
}

/// Breaks a long line after commas.
fn wrapped(line: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in line.replace(char::is_control, " ").split_inclusive(", ") {
        match lines.last_mut() {
            Some(last) if last.chars().count() + item.chars().count() <= VALUE_WIDTH => {
                *last += item
            }
            _ => lines.push(item.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}
