//! `--trace`: the calls as a tree.

use super::Machine;
use super::fault::Problem;
use super::instruction::{Event, Instr, Service, Step};
use super::store;
use crate::gentle::front::{Category, Kind, Predefined};

/// Beyond this depth a number stands for the bars, so that a trace stays linear in size.
const BARS: usize = 24;

impl Machine<'_> {
    pub(super) fn trace(&mut self, event: Event) -> Result<(), Problem> {
        if self.selections.labelling.is_some_and(|depth| depth < self.depth) {
            return Ok(());
        }
        let number = self.image.predicate_at(self.pc);
        let place = self.files.line(self.image.spans[self.pc]);
        match event {
            Event::Enter => self.line(self.depth - 1, &self.invocation(number, self.base)),
            Event::Rule(_) if self.program.predicates[number].category == Category::Root => Ok(()),
            Event::Rule(rule) => self.inner(&format!("rule {}  [{place}]", rule + 1)),
            Event::DefaultRule => self.inner("default rule"),
            Event::Alternative(tried) => {
                self.inner(&format!("alternative {}  [{place}]", tried + 1))
            }
            Event::Next => self.next_instruction(number),
        }
    }

    fn next_instruction(&mut self, number: usize) -> Result<(), Problem> {
        let predicate = &self.program.predicates[number];
        match self.image.code[self.pc + 1].instr {
            Instr::Return(_) if !predicate.outputs.is_empty() => {
                self.last(&format!("-> {}", self.briefs(self.base, &predicate.outputs)))
            }
            Instr::Return(_) if predicate.library.is_none() => self.last("succeeds"),
            Instr::Fail => self.last("fails"),
            Instr::Is { term, functor } | Instr::Match { term, functor, .. }
                if store::functor(self.get(term)) != functor =>
            {
                let (term, wanted) =
                    (self.get(term), &self.program.functors[functor as usize].name);
                self.inner(&format!("{} does not match {wanted}", self.brief(term, Kind::Term)))
            }
            Instr::Serve(index) => self.next_service(self.image.services[index as usize]),
            _ => Ok(()),
        }
    }

    fn next_service(&mut self, service: Service) -> Result<(), Problem> {
        let designator = self.files.text(self.image.spans[self.pc]);
        let text = match service {
            Service::Compare { relation, left, right, kind } => {
                let (left, right, steps) = (self.get(left), self.get(right), self.steps_left);
                let holds = relation.holds(self.compare(left, right, kind)?);
                self.steps_left = steps;
                let (name, verdict) =
                    (Predefined::Compare(relation).name(), if holds { "holds" } else { "fails" });
                format!("{name}({}, {}) {verdict}", self.brief(left, kind), self.brief(right, kind))
            }
            Service::Print { from, kind } => format!("print({})", self.brief(self.get(from), kind)),
            Service::Store { from, kind, .. } => {
                format!("{designator} <- {}", self.brief(self.get(from), kind))
            }
            Service::Load { key, field, kind, .. } => match self.cells[self.cell(key, field)] {
                Some(value) => format!("{designator} -> {}", self.brief(value, kind)),
                None => return Ok(()),
            },
            Service::Choice(Step::Select(predicate)) => self.costs(predicate),
            _ => return Ok(()),
        };
        self.inner(&text)
    }

    /// `costs: rule 1 = 4 + 3, rule 2 = 1`, with each rule's own cost and then that of its calls.
    fn costs(&self, predicate: u32) -> String {
        let mut covers: Vec<_> =
            self.selections.covers(predicate, self.subject(predicate)).collect();
        covers.sort_by_key(|cover| (cover.rule, cover.cost));
        covers.dedup_by_key(|cover| cover.rule);
        let rules = &self.program.predicates[predicate as usize].rules;
        let sums = covers.iter().filter_map(|cover| {
            let (selection, total) = (rules[cover.rule as usize].selection.as_ref()?, cover.cost);
            let sum = format!(" = {} + {}", selection.cost, total - selection.cost);
            let sum = if selection.covers.is_empty() { "" } else { &sum };
            Some(format!("rule {} costs {total}{sum}", cover.rule + 1))
        });
        match sums.collect::<Vec<_>>() {
            sums if sums.is_empty() => "no rule covers the term".to_owned(),
            sums => sums.join(", "),
        }
    }

    fn inner(&mut self, text: &str) -> Result<(), Problem> {
        self.line(self.depth, text)
    }

    fn last(&mut self, text: &str) -> Result<(), Problem> {
        self.line(self.depth - 1, &format!("└ {text}"))
    }

    fn line(&mut self, depth: usize, text: &str) -> Result<(), Problem> {
        let more = if depth > BARS { format!("[{depth}] ") } else { String::new() };
        let line = format!("{}{more}{text}\n", "│ ".repeat(depth.min(BARS)));
        self.outputs.trace(&line).map_err(Problem::CannotWrite)
    }
}
