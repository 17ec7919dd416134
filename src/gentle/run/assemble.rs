//! Lays out each category of predicate around the code of its rules.

use super::instruction::{Address, Event, Image, Instr, Service, Step};
use super::translate::{Failure, Translator};
use super::writer::{Label, Writer};
use crate::gentle::front::{Category, CheckedRule, Op, Program, Routine, Selection};
use crate::limits;
use crate::source::Diagnostic;

pub fn assemble(program: &Program, traced: bool) -> Result<Image, Diagnostic> {
    let mut out = Writer::default();
    let entries = program.predicates.iter().map(|_| [out.label(), out.label()]).collect();
    let labeller = out.label();
    out.traced = traced;
    out.push(Instr::Jump);
    out.serve(Service::Halt);
    let translator = Translator { out, entries, texts: Default::default() };
    let mut assembler = Assembler { program, translator, labeller };

    let (mut starts, mut rules) = (Vec::new(), Vec::new());
    for (number, predicate) in program.predicates.iter().enumerate() {
        starts.push(assembler.out().here());
        rules.push(assembler.predicate(number, predicate));
    }
    starts.push(assembler.out().here());
    assembler.labeller();

    let Translator { out, texts, .. } = assembler.translator;
    if let Some(span) = out.too_large {
        let message =
            format!("the rule is too large: the limit is {} values", limits::GENTLE_RULE_VALUES);
        return Err(Diagnostic::error(span, message).help("move a part of it into an action"));
    }
    let (code, spans, services) = out.finish();
    Ok(Image { code, spans, services, starts, rules, labelled: labelled(program), texts })
}

struct Assembler<'a> {
    program: &'a Program,
    translator: Translator,
    labeller: Label,
}

impl Assembler<'_> {
    fn out(&mut self) -> &mut Writer {
        &mut self.translator.out
    }

    /// Gives the addresses of the rules.
    fn predicate(&mut self, number: usize, predicate: &Routine) -> Vec<Address> {
        let [entry, selected] = self.translator.entries[number];
        self.out().span = predicate.span;
        self.out().bind(entry);
        self.out().trace(Event::Enter);
        if predicate.category == Category::Choice {
            self.select(number, predicate, selected);
        }
        let rules = predicate.rules.iter().zip(0..);
        let addresses = rules.map(|(rule, index)| self.rule(predicate, rule, index)).collect();
        let out = self.out();
        out.span = predicate.span;
        match (predicate.library, predicate.category) {
            (Some(library), _) => {
                let failed = out.label();
                out.otherwise = failed;
                out.serve(Service::Library(library));
                out.succeed();
                out.bind(failed);
                out.fail();
            }
            (_, Category::Action) => out.serve(Service::NoRule),
            (_, Category::Condition) => out.fail(),
            (_, Category::Sweep) => default_rule(out, predicate, entry),
            _ => {}
        }
        addresses
    }

    /// A rule that fails leads to the next, unless it was selected by the parser or by its cost.
    fn rule(&mut self, predicate: &Routine, rule: &CheckedRule, index: u32) -> Address {
        let (start, next) = (self.out().here(), self.out().label());
        let is_parsed = predicate.category.has_grammar_rules();
        let mut failure = match is_parsed || rule.selection.is_some() {
            true => Failure::Stops(Vec::new()),
            false => Failure::LeadsTo(next),
        };
        if is_parsed {
            self.out().trace(Event::Enter);
        }
        let traced = std::mem::take(&mut self.out().traced);
        self.translator.code(&rule.head, &mut failure);
        self.out().traced = traced;
        self.out().span = rule.span;
        self.out().trace(Event::Rule(index));
        self.translator.code(&rule.body, &mut failure);
        let out = self.out();
        out.span = rule.span;
        if rule.selection.is_some() {
            out.serve(Service::Choice(Step::End));
        }
        out.succeed();
        if let Failure::Stops(members) = failure {
            for (label, member) in members {
                out.bind(label);
                out.serve(Service::Broken(member));
            }
        }
        out.bind(next);
        start
    }

    /// A call from outside labels the whole term first. One from a choice rule enters at `selected`.
    fn select(&mut self, number: usize, predicate: &Routine, selected: Label) {
        let (labeller, out) = (self.labeller, self.out());
        let (subject, free) = (predicate.outputs.len(), predicate.registers());
        let (select, uncovered) = (out.label(), out.label());
        out.serve(Service::Choice(Step::Begin));
        out.copy(free, subject);
        out.call(labeller, free);
        out.jump(select);
        out.bind(selected);
        out.trace(Event::Enter);
        out.bind(select);
        out.otherwise = uncovered;
        out.trace(Event::Next);
        out.serve(Service::Choice(Step::Select(number as u32)));
        out.bind(uncovered);
        out.serve(Service::Choice(Step::End));
        out.fail();
    }

    /// Finds the cheapest rule of each choice predicate for a term: first for its parts, then by
    /// the rules that have its functor, and then by the chain rules until no cost falls.
    fn labeller(&mut self) {
        let (labeller, out) = (self.labeller, self.out());
        out.traced = false;
        out.bind(labeller);
        each_part(out, 0, 1, 2, true, |out| out.call(labeller, 2));
        out.serve(Service::Choice(Step::Afresh));
        self.trials(false);
        let again = self.out().label();
        self.out().bind(again);
        self.trials(true);
        let out = self.out();
        out.otherwise = again;
        out.serve(Service::Choice(Step::Settled));
        out.succeed();
    }

    /// The order is that of Gentle 97, since it settles ties.
    fn trials(&mut self, chain_rules: bool) {
        for (number, predicate) in self.program.predicates.iter().enumerate().rev() {
            for (rule, selection) in selections(predicate) {
                if selection.is_chain == chain_rules {
                    let next = self.out().label();
                    self.out().otherwise = next;
                    if let Some(ty) = predicate.subject.filter(|_| chain_rules) {
                        self.out().serve(Service::Choice(Step::HasType(ty)));
                    }
                    self.out().copy(predicate.outputs.len(), 0);
                    self.translator.code(&selection.trial, &mut Failure::LeadsTo(next));
                    let offer = Step::Offer { predicate: number as u32, rule };
                    self.out().serve(Service::Choice(offer));
                    self.out().bind(next);
                }
            }
        }
    }
}

/// A sweep visits the parts of a term, and hands its second input along.
fn default_rule(out: &mut Writer, sweep: &Routine, entry: Label) {
    let (subject, index) = (sweep.outputs.len(), sweep.registers());
    let (base, is_threaded) = (index + 1, !sweep.outputs.is_empty());
    out.trace(Event::DefaultRule);
    if is_threaded {
        out.copy(0, subject + 1);
    }
    each_part(out, subject, index, base + subject, false, |out| {
        if sweep.inputs.len() > 1 {
            out.copy(base + subject + 1, if is_threaded { 0 } else { 1 });
        }
        out.call(entry, base);
        if is_threaded {
            out.copy(0, base);
        }
    });
    out.succeed();
}

/// A loop that puts each field of `term` that is a term into `to`, and counts in `index`.
fn each_part(
    out: &mut Writer,
    term: usize,
    index: usize,
    to: usize,
    labelled_only: bool,
    body: impl FnOnce(&mut Writer),
) {
    let (again, done) = (out.label(), out.label());
    let [term, index, to] = [term, index, to].map(|register| out.reg(register));
    out.push(Instr::Const { to: index, value: 0 });
    out.bind(again);
    out.otherwise = done;
    out.serve(Service::NextPart { term, index, to, labelled_only });
    body(out);
    out.jump(again);
    out.bind(done);
}

fn selections(predicate: &Routine) -> impl Iterator<Item = (u32, &Selection)> {
    (0..).zip(predicate.rules.iter().filter_map(|rule| rule.selection.as_ref()))
}

/// Choice rules look at the types of their first inputs, and at those that their patterns open.
fn labelled(program: &Program) -> Vec<bool> {
    let mut labelled = vec![false; program.functors.len()];
    for predicate in program.predicates.iter() {
        for (_, selection) in selections(predicate) {
            let opened = selection.trial.iter().filter_map(|(op, _)| match *op {
                Op::Match { functor, .. } => Some(program.functors[functor as usize].ty),
                _ => None,
            });
            opened.chain(predicate.subject).for_each(|ty| labelled[ty as usize] = true);
        }
    }
    labelled
}
