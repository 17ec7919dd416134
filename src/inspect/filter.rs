//! Choosing attributes by name, and saying why a choice leaves nothing.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use indexmap::IndexSet;

use crate::eval::runtime::Table;
use crate::eval::{Attributed, Step, Subject};
use crate::source::words;

const CONDITIONS: [&str; 3] = ["check", "warn", "lint"];

pub struct Filter {
    attributes: Vec<bool>,
    /// Of `CONDITIONS`, those that are named.
    conditions: Vec<&'static str>,
}

impl Filter {
    /// No names choose everything. `check` chooses every kind of condition, and a thread's name both its halves.
    pub fn new(names: &[impl AsRef<str>], table: &Table) -> Result<Filter, String> {
        let all = names.is_empty();
        let conditions = if all { vec!["check"] } else { Vec::new() };
        let mut filter = Filter { attributes: vec![all; table.attributes.len()], conditions };
        for name in names.iter().map(|name| name.as_ref().trim()) {
            let named = table.attributes.iter().map(|attribute| attribute.answers_to(name));
            let condition = CONDITIONS.into_iter().find(|&it| it == name);
            if condition.is_none() && !named.clone().any(|named| named) {
                let known: IndexSet<&str> =
                    table.attributes.iter().map(|it| it.name).chain(["check"]).collect();
                let guess = words::did_you_mean(name, known.iter().copied());
                let guess = guess.map(|guess| format!(" ({guess})")).unwrap_or_default();
                let (name, known) = (words::quote(name), words::list(known, "and"));
                return Err(format!("there is no attribute {name}{guess}; the names are {known}"));
            }
            filter.conditions.extend(condition);
            filter.attributes.iter_mut().zip(named).for_each(|(chosen, named)| *chosen |= named);
        }
        Ok(filter)
    }

    pub fn accepts(&self, subject: Subject) -> bool {
        match subject {
            Subject::Attribute(id) => self.attributes[id as usize],
            Subject::Check(_) => !self.conditions.is_empty(),
        }
    }

    /// Like `accepts`, but it tells `warn` and `lint` from other conditions.
    pub fn shows(&self, tree: &dyn Attributed, step: &Step) -> bool {
        let is_named =
            |&word: &&str| word == "check" || word == tree.rule(step.instance()).keyword();
        match step.subject {
            Subject::Attribute(_) => self.accepts(step.subject),
            Subject::Check(_) => self.conditions.iter().any(is_named),
        }
    }
}

/// Why a trace of the attributes `names`, on `lines`, has no step. `None` if it has one.
pub fn why_empty(
    tree: &dyn Attributed,
    names: &[String],
    lines: &RangeInclusive<u32>,
) -> Option<String> {
    let (filter, trace) = (Filter::new(names, tree.table()).ok()?, tree.trace()?);
    let chosen = trace.steps.iter().filter(|step| filter.shows(tree, step));
    let found = chosen.map(|step| tree.position(step.node).line);
    if found.clone().any(|line| lines.contains(&line)) {
        return None;
    }
    let found: BTreeSet<u32> = found.collect();
    let what = match names {
        [] => "any attribute".to_owned(),
        _ => words::list(names.iter().map(|name| words::quote(name)), "or"),
    };
    if found.is_empty() {
        return Some(why_never(tree, &filter, &what));
    }
    let (first, last) = (*lines.start(), *lines.end());
    let place =
        if first == last { format!("line {first}") } else { format!("lines {first}-{last}") };
    let nearest = found.range(..first).next_back().into_iter().chain(found.range(last..).next());
    let nearest = words::list(nearest.map(|line| format!("line {line}")), "or");
    Some(format!("no node on {place} has a step for {what}; try {nearest}"))
}

/// Why the chosen attributes have no step on any line.
fn why_never(tree: &dyn Attributed, filter: &Filter, what: &str) -> String {
    if filter.conditions == ["lint"] {
        return "no lint has run: the program has none, or `check --lint` was not asked for"
            .to_owned();
    }
    let has_one = |(node, _)| {
        tree.production(node).attributes.iter().any(|&id| filter.accepts(Subject::Attribute(id)))
    };
    if !tree.tree().preorder(tree.root()).any(has_one) {
        return format!("no node of this program has {what}");
    }
    format!(
        "nothing asked for {what}: an attribute is computed on demand, and what only the code \
         needs is left out by `check` and after an error; `compile --emit attrs` computes all"
    )
}
