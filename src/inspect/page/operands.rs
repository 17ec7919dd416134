//! Finds the attribute that gave each operand of an instruction.
//!
//! The trace knows what was read to make an instruction. Which of those became which operand is
//! told by their values, in order.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::steps::Values;
use crate::eval::{Attributed, NodeId, Origin, StepId, Trace};

pub struct Operands<'a> {
    trace: &'a Trace,
    values: &'a Values,
    /// For each node, the steps in which its rules made code.
    makers: FxHashMap<NodeId, Vec<StepId>>,
}

impl<'a> Operands<'a> {
    pub fn new(tree: &dyn Attributed, trace: &'a Trace, values: &'a Values) -> Operands<'a> {
        let mut makers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, step) in trace.numbered().filter(|(_, step)| values.is_code(step.subject)) {
            let (rule, owner) = tree.table().rule(tree.tree(), step.node, step.subject);
            if rule.origin != Origin::Copy {
                makers.entry(owner).or_default().push(id);
            }
        }
        Operands { trace, values, makers }
    }

    /// An instruction's text in parts, and the steps that went into it. `asked` is what an emitter
    /// read for it. Without an emitter, the rules of `node` made it.
    pub fn explain(&self, text: &str, node: NodeId, asked: &[StepId]) -> (Value, Vec<StepId>) {
        let makers = self.makers.get(&node).map_or(&[][..], Vec::as_slice);
        let read = makers.iter().flat_map(|&maker| self.trace.reads(self.trace.step(maker)));
        let is_data = |id: &StepId| !self.values.is_code(self.trace.step(*id).subject);
        let inputs: IndexSet<StepId> = asked.iter().chain(read).copied().filter(is_data).collect();
        let mut words: Vec<(&str, StepId)> = inputs
            .iter()
            .flat_map(|&id| self.values.texts(id).flat_map(words).map(move |word| (word, id)))
            .collect();
        let parts = split(text);
        let found: Vec<Option<StepId>> = parts
            .iter()
            .map(|&(part, is_operand)| is_operand.then(|| take(part, &mut words))?)
            .collect();
        // An operand that equals no value was worked out: from the one value left, or by the rule.
        let unused: Vec<StepId> =
            inputs.into_iter().filter(|&id| !found.contains(&Some(id))).collect();
        let rest = if unused.len() == 1 { unused.first() } else { makers.last() };
        let givers = parts
            .iter()
            .zip(&found)
            .map(|(part, found)| found.or(rest.copied()).filter(|_| part.1));
        let sources: IndexSet<StepId> =
            givers.clone().flatten().chain([asked, makers].concat()).collect();
        let part = |(&(text, _), giver): (&(&str, bool), Option<StepId>)| match giver {
            Some(step) => json!({ "text": text, "step": step }),
            None => json!({ "text": text }),
        };
        (parts.iter().zip(givers).map(part).collect(), sources.into_iter().collect())
    }
}

/// Removes the word that an operand spells, or that a label such as `L3` has as its number.
fn take(operand: &str, words: &mut Vec<(&str, StepId)>) -> Option<StepId> {
    let find = |wanted: &str| words.iter().position(|&(word, _)| word == wanted);
    let index = find(operand).or_else(|| find(operand.trim_start_matches(char::is_alphabetic)))?;
    Some(words.remove(index).1)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| !word.is_empty())
}

/// Cuts an instruction at its operands, and tells which parts those are. A quoted text is none.
fn split(text: &str) -> Vec<(&str, bool)> {
    let is_separator = |c: char| matches!(c, ' ' | '(' | ')' | ',');
    let (mut rest, quoted) = text.split_at(text.find('"').unwrap_or(text.len()));
    let mut parts = Vec::new();
    while let Some(first) = rest.chars().next() {
        let end = rest.find(|c| is_separator(c) != is_separator(first)).unwrap_or(rest.len());
        // A listing pads its columns, and the page has no room for that.
        let part = if rest[..end].trim().is_empty() { " " } else { &rest[..end] };
        parts.push((part, !is_separator(first) && !parts.is_empty()));
        rest = &rest[end..];
    }
    parts.extend((!quoted.is_empty()).then_some((quoted, false)));
    parts
}
