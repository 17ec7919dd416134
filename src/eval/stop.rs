//! Why an evaluation stops early, and the error that says so.

use super::panics::Panic;
use super::{Attributed, Instance};
use crate::limits;
use crate::source::{Diagnostic, words};

/// What the scheduler unwinds the waiting rules with.
pub enum Stop {
    /// This instance was asked for while its own rule was running.
    Cycle(Instance),
    /// A circular instance, and its last values.
    Unsettled(Instance, Vec<String>),
    EndlessArguments,
    UnfinishedTree,
    TreeTooDeep,
    TreesTooLarge,
}

impl Stop {
    pub fn headline(&self) -> String {
        use limits::*;
        match self {
            Stop::Cycle(_) => "attribute depends on itself".to_owned(),
            Stop::Unsettled(..) => {
                format!(
                    "a circular attribute does not settle: the limit is {CIRCULAR_CHANGES} changes"
                )
            }
            Stop::EndlessArguments => format!(
                "demands with arguments nest too deeply: the limit is {NESTED_ARGUMENTS}, and one for each node"
            ),
            Stop::UnfinishedTree => {
                "a tree cannot be built from a value that has not settled".to_owned()
            }
            Stop::TreeTooDeep => {
                format!("built trees nest too deeply: the limit is {NESTED_TREES}")
            }
            Stop::TreesTooLarge => {
                format!("built trees are too large: the limit is {BUILT_NODES} nodes")
            }
        }
    }

    fn help(&self) -> Option<&'static str> {
        Some(match self {
            Stop::Cycle(_) => return None,
            Stop::Unsettled(..) => {
                "each round may only add to a circular value, and there must be an end to what it can add"
            }
            Stop::EndlessArguments => "the recursion needs a case that ends it",
            Stop::UnfinishedTree => {
                "the tree's own attributes are on the ring: let its rule read only values from outside it"
            }
            Stop::TreeTooDeep | Stop::TreesTooLarge => {
                "a tree that holds its own production needs a case that ends the expansion"
            }
        })
    }
}

/// The error for whatever has unwound the `waiting` demands, which are innermost first.
/// `generated` is the name of the evaluator's own Rust file.
pub fn error(
    tree: &dyn Attributed,
    panic: Panic,
    waiting: &[Instance],
    generated: &str,
) -> Diagnostic {
    let report = Report { tree, waiting };
    match panic.payload.downcast_ref::<Stop>() {
        Some(stop) => report.stop(stop).help(stop.help()),
        // No rule was running, so the panic is the caller's own.
        None if waiting.is_empty() => panic.resume(),
        None => report.panic(&panic, generated),
    }
}

struct Report<'a> {
    tree: &'a dyn Attributed,
    waiting: &'a [Instance],
}

impl Report<'_> {
    fn at(&self, instance: Instance, headline: String) -> Diagnostic {
        Diagnostic::error(self.tree.tree().pos(instance.node), headline)
    }

    /// `Type of Ident i@5:3`
    fn name(&self, instance: Instance) -> String {
        format!("{} of {}", self.tree.label(instance), self.tree.describe(instance.node))
    }

    fn with_rule(&self, instance: Instance) -> String {
        format!("{}  ({})", self.name(instance), self.tree.rule(instance).whence())
    }

    /// Every demand from `again` round to itself.
    fn ring(&self, again: Instance) -> String {
        let length = self.waiting.iter().position(|&it| it == again).map_or(0, |at| at + 1);
        let steps = self.waiting[..length].iter().rev();
        steps.map(|&it| self.with_rule(it) + " needs\n").collect::<String>() + &self.name(again)
    }

    fn stop(&self, stop: &Stop) -> Diagnostic {
        match stop {
            &Stop::Cycle(again) => self.at(again, stop.headline()).note(self.ring(again)),
            Stop::Unsettled(instance, values) => {
                let values = values.iter().map(|value| words::shorten(value, 200) + "\n");
                let values =
                    format!("its last values were\n{}", values.collect::<String>().trim_end());
                self.in_rule(*instance, stop.headline()).note(values)
            }
            _ => self.with_waiting(self.in_rule(self.waiting[0], stop.headline())),
        }
    }

    fn panic(&self, panic: &Panic, generated: &str) -> Diagnostic {
        let failed = self.waiting[0];
        let headline =
            format!("the rule for `{}` panicked: {}", self.tree.label(failed), panic.message());
        let mut error = self.in_rule(failed, headline);
        // Only a place in the author's own Rust is of any use.
        let foreign =
            [generated, "/rustc/", "/.cargo/", "/rustlib/", file!().trim_end_matches("stop.rs")];
        let place = panic.place.as_ref().map(|place| place.replace('\\', "/"));
        if let Some(place) =
            place.filter(|it| !foreign.iter().any(|part| it.contains(&part.replace('\\', "/"))))
        {
            error = error
                .note(format!("the panic is at {}", place.rsplit('/').next().unwrap_or_default()));
        }
        self.with_waiting(error)
    }

    fn in_rule(&self, instance: Instance, headline: String) -> Diagnostic {
        let rule = self.tree.rule(instance);
        self.at(instance, headline).note(format!(
            "in {}  ({})\n{}",
            self.name(instance),
            rule.line,
            rule.text
        ))
    }

    /// Adds the demands that were waiting for the innermost one.
    fn with_waiting(&self, error: Diagnostic) -> Diagnostic {
        let waiting = self.waiting.get(1..).unwrap_or_default();
        let Some((&outermost, inner)) = waiting.split_last() else { return error };
        let shown = inner.iter().take(limits::DEMANDS_SHOWN - 1);
        let mut lines: Vec<String> = shown.map(|&it| self.with_rule(it)).collect();
        let hidden = inner.len() - lines.len();
        lines.extend((hidden > 0).then(|| format!("… {}", words::count(hidden, "more demand"))));
        lines.push(self.with_rule(outermost));
        error.note(format!("waiting for it, innermost first:\n{}", lines.join("\n")))
    }
}
