//! The trace as the page's data: each step with its value, its rule and what it read.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::evaluation::Numbering;
use crate::eval::links::{self, Link};
use crate::eval::{Attributed, Detail, Origin, Round, Rule, StepId, Subject, Trace};
use crate::limits;

/// A value of no more bytes does not count towards the limit.
const SHORT_VALUE: usize = 200;

/// Every step's value, with its links. Values share their lines, as environments share scopes.
pub struct Values {
    lines: IndexSet<String>,
    of_step: Vec<Vec<usize>>,
    /// The attributes whose values hold instructions.
    code: FxHashSet<Subject>,
}

impl Values {
    pub fn new(tree: &dyn Attributed, trace: &Trace) -> Values {
        let (lines, of_step, code) = Default::default();
        let mut values = Values { lines, of_step, code };
        // A value may grow from step to step, so that all of them together are quadratic.
        let mut spent: IndexMap<Subject, usize> = IndexMap::new();
        for (id, step) in trace.numbered() {
            let (rule, _) = tree.table().rule(tree.tree(), step.node, step.subject);
            if let (Origin::Copy, &[original]) = (rule.origin, trace.reads(step)) {
                values.of_step.push(values.of_step[original as usize].clone());
                if values.code.contains(&trace.step(original).subject) {
                    values.code.insert(step.subject);
                }
                continue;
            }
            let spent = spent.entry(step.subject).or_default();
            let detail = if *spent < limits::PAGE_TEXT { Detail::Linked } else { Detail::Brief };
            let shown = tree.outcome_in(trace, id, detail);
            *spent += shown.len().saturating_sub(SHORT_VALUE);
            values.add(step.subject, &shown);
        }
        values
    }

    fn add(&mut self, subject: Subject, shown: &str) {
        if links::pieces(shown).iter().any(|(_, link)| matches!(link, Some(Link::Code(_)))) {
            self.code.insert(subject);
        }
        let lines = shown.lines().map(|line| self.lines.insert_full(line.to_owned()).0);
        self.of_step.push(lines.collect());
    }

    pub fn is_code(&self, subject: Subject) -> bool {
        self.code.contains(&subject)
    }

    /// The parts of a step's value that are not references.
    pub fn texts(&self, id: StepId) -> impl Iterator<Item = &str> {
        let lines = self.of_step[id as usize].iter().map(|&line| self.lines[line].as_str());
        lines.flat_map(links::pieces).filter(|(_, link)| link.is_none()).map(|(text, _)| text)
    }

    pub fn lines(&self, numbering: &Numbering) -> Value {
        let piece = |(text, link): links::Piece| match link {
            None => json!({ "text": text }),
            Some(Link::Node(node)) => numbering.link(node, json!({ "text": text })),
            Some(Link::Code(node)) => numbering.link(node, json!({ "text": text, "code": true })),
        };
        let line = |line: &String| links::pieces(line).into_iter().map(piece).collect::<Value>();
        self.lines.iter().map(line).collect()
    }
}

/// The steps, and the rules that they refer to by number.
pub fn describe(
    tree: &dyn Attributed,
    trace: &Trace,
    numbering: &Numbering,
    values: &Values,
) -> (Value, Value) {
    let mut rules = IndexMap::new();
    let steps = trace.numbered().map(|(id, step)| {
        let (rule, owner) = tree.table().rule(tree.tree(), step.node, step.subject);
        let attribute = match step.subject {
            Subject::Attribute(attribute) => attribute.into(),
            Subject::Check(_) => tree.table().attributes.len(),
        };
        json!([
            numbering.of(step.node),
            attribute,
            values.of_step[id as usize],
            rules.insert_full(std::ptr::from_ref(rule), rule).0,
            numbering.of(owner),
            trace.reads(step),
            step.cause,
            particulars(tree, trace, id),
        ])
    });
    let steps = steps.collect();
    (steps, rules.values().copied().map(describe_rule).collect())
}

/// What only some steps have.
fn particulars(tree: &dyn Attributed, trace: &Trace, id: StepId) -> Value {
    let mut particulars = json!({});
    let (step, label) = (trace.step(id), tree.label(trace.step(id).instance()));
    if label != tree.table().name(step.subject) {
        particulars["label"] = label.into();
    }
    if let Some(Round { number, changed, end, is_final, .. }) = trace.round(id) {
        particulars["round"] =
            json!({ "number": number, "changed": changed, "end": end, "final": is_final });
    }
    if trace.failures.contains_key(&id) {
        particulars["failed"] = true.into();
    }
    particulars
}

fn describe_rule(rule: &Rule) -> Value {
    let origin = match rule.origin {
        Origin::Written => "rule",
        Origin::Default => "default rule",
        Origin::Copy => "copy rule",
        Origin::Remote => "remote access",
    };
    json!({ "text": rule.text, "line": rule.line, "origin": origin })
}
