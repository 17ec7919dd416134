//! Turns the operations of a rule into instructions.

use super::instruction::{Event, Instr, MATCHED_FIELDS, Service};
use super::store::{self, Texts};
use super::writer::{Label, Writer};
use crate::gentle::front::{Code, Kind, Op, Operator, Register, Relation};
use crate::source::Span;

pub struct Translator {
    pub out: Writer,
    /// For each predicate, where a call enters it, and where one enters whose rule is selected.
    pub entries: Vec<[Label; 2]>,
    pub texts: Texts,
}

/// What happens when a rule fails.
pub enum Failure {
    LeadsTo(Label),
    /// The program stops. Each member gets a label of its own, so that the message can name it.
    Stops(Vec<(Label, Span)>),
}

/// An alternative statement that is being translated.
struct Open {
    end: Label,
    /// The next alternative. The last has none, and fails as the whole statement does.
    next: Option<Label>,
    tried: u32,
}

impl Translator {
    pub fn code(&mut self, code: &Code, failure: &mut Failure) {
        let mut open: Vec<Open> = Vec::new();
        for (op, span) in code.iter() {
            let out = &mut self.out;
            out.span = *span;
            match op {
                Op::Open => open.push(Open { end: out.label(), next: None, tried: 0 }),
                &Op::Alternative { has_next } => {
                    let statement = open.last_mut().expect("an alternative is in a statement");
                    if let Some(this) = statement.next.take() {
                        out.jump(statement.end);
                        out.bind(this);
                        out.trace(Event::Alternative(statement.tried));
                    }
                    statement.next = has_next.then(|| out.label());
                    statement.tried += 1;
                }
                Op::Close => {
                    let statement = open.pop().expect("a statement was opened");
                    [Some(statement.end), statement.next]
                        .into_iter()
                        .flatten()
                        .for_each(|it| out.bind(it));
                }
                op => {
                    if matches!(op, Op::Match { .. } | Op::Compare { .. } | Op::Call { .. }) {
                        let next = open.iter().rev().find_map(|statement| statement.next);
                        out.otherwise = next.unwrap_or_else(|| failure.label(out));
                    }
                    self.operation(op);
                }
            }
        }
    }

    fn operation(&mut self, op: &Op) {
        let out = &mut self.out;
        match *op {
            Op::Number { to, value } => constant(out, to, value),
            Op::Text { to, ref text } => constant(out, to, self.texts.word(text.as_bytes())),
            Op::Move { to, from } => out.copy(to, from),
            Op::Compute { operator, to, left, right } => compute(out, operator, [to, left, right]),
            Op::Build { to, functor, count: 0, .. } => constant(out, to, store::term(functor, 0)),
            Op::Build { to, functor, from, count } => {
                let [to, from, count, _] = [to, from, count, from + count].map(|it| out.reg(it));
                out.push(Instr::Build { to, functor, from, count });
            }
            Op::Match { term, functor, to, count } => take_apart(out, term, functor, to, count),
            Op::Compare { relation, left, right, kind } => {
                compare(out, relation, [left, right], kind)
            }
            Op::Call { predicate, base, is_selected } => {
                out.call(self.entries[predicate as usize][usize::from(is_selected)], base)
            }
            Op::NewKey { to, fields } => {
                let to = out.reg(to);
                out.serve(Service::NewKey { to, fields });
            }
            Op::Print { from, kind } => {
                let from = out.reg(from);
                shown(out, Service::Print { from, kind });
            }
            Op::Store { key, field, from, kind } => {
                let [key, from] = [key, from].map(|it| out.reg(it));
                shown(out, Service::Store { key, field, from, kind });
            }
            Op::Load { key, field, to, kind } => {
                let [key, to] = [key, to].map(|it| out.reg(it));
                shown(out, Service::Load { key, field, to, kind });
            }
            Op::Open | Op::Alternative { .. } | Op::Close => {}
        }
    }
}

impl Failure {
    fn label(&mut self, out: &mut Writer) -> Label {
        match self {
            Failure::LeadsTo(label) => *label,
            Failure::Stops(members) => {
                let label = out.label();
                members.push((label, out.span));
                label
            }
        }
    }
}

fn constant(out: &mut Writer, to: Register, value: store::Word) {
    let to = out.reg(to);
    out.push(Instr::Const { to, value });
}

fn compute(out: &mut Writer, operator: Operator, registers: [Register; 3]) {
    let [to, left, right] = registers.map(|it| out.reg(it));
    out.push(match operator {
        Operator::Add => Instr::Add { to, left, right },
        Operator::Subtract => Instr::Subtract { to, left, right },
        Operator::Multiply => Instr::Multiply { to, left, right },
        Operator::Divide => Instr::Divide { to, left, right },
    });
}

fn take_apart(out: &mut Writer, term: Register, functor: u32, to: Register, fields: usize) {
    let [term, to, count, _] = [term, to, fields, to + fields].map(|it| out.reg(it));
    out.trace(Event::Next);
    if (1..=MATCHED_FIELDS).contains(&fields) {
        return out.push(Instr::Match { term, functor, to });
    }
    out.push(Instr::Is { term, functor });
    if fields > 0 {
        out.push(Instr::Unpack { term, to, count });
    }
}

/// Equal strings are the same word. A trace needs the kind, which only the service has.
fn compare(out: &mut Writer, relation: Relation, operands: [Register; 2], kind: Kind) {
    let [left, right] = operands.map(|it| out.reg(it));
    if kind == Kind::Term || kind == Kind::String && relation.is_ordering() || out.traced {
        shown(out, Service::Compare { relation, left, right, kind });
    } else {
        out.push(Instr::Test { relation, left, right });
    }
}

/// A service that has a line in the trace.
fn shown(out: &mut Writer, service: Service) {
    out.trace(Event::Next);
    out.serve(service);
}
