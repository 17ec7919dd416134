//! The instructions that the inner loop leaves to others.

use std::cmp::Ordering;

use super::Machine;
use super::fault::Problem;
use super::instruction::{Reg, Service, Step};
use super::store::{self, Word};
use crate::gentle::front::Kind;

impl Machine<'_> {
    /// Gives the address to go on at.
    pub(super) fn serve(&mut self, service: Service) -> Result<usize, Problem> {
        let mut holds = true;
        match service {
            Service::Halt => {}
            Service::Compare { relation, left, right, kind } => {
                holds = relation.holds(self.compare(self.get(left), self.get(right), kind)?);
            }
            Service::Print { from, kind } => self.print(self.get(from), kind)?,
            Service::NewKey { to, fields } => {
                self.set(to, self.cells.len() as Word);
                self.cells.try_reserve(fields).map_err(|_| Problem::Memory)?;
                self.cells.resize(self.cells.len() + fields, None);
                self.room()?;
            }
            Service::Store { key, field, from, .. } => {
                let cell = self.cell(key, field);
                self.cells[cell] = Some(self.get(from));
            }
            Service::Load { key, field, to, .. } => {
                self.set(to, self.cells[self.cell(key, field)].ok_or(Problem::Undefined)?);
            }
            Service::NextPart { term, index, to, labelled_only } => {
                holds = self.next_part(self.get(term), index, to, labelled_only);
            }
            Service::Library(library) => {
                holds = self.library(library)?;
                self.room()?;
            }
            Service::Choice(Step::Select(predicate)) => match self.select(predicate) {
                Some(address) => return Ok(address),
                None => holds = false,
            },
            Service::Choice(step) => holds = self.choose(step)?,
            Service::Trace(event) => self.trace(event)?,
            Service::NoRule => return Err(Problem::NoRule),
            Service::Broken(member) => return Err(Problem::Broken(member)),
        }
        Ok(if holds { self.pc + 1 } else { self.image.code[self.pc].otherwise as usize })
    }

    pub(super) fn cell(&self, key: Reg, field: u32) -> usize {
        self.get(key) as usize + field as usize
    }

    /// Terms that differ are in some order, which nobody can ask for.
    pub(super) fn compare(
        &mut self,
        left: Word,
        right: Word,
        kind: Kind,
    ) -> Result<Ordering, Problem> {
        Ok(match kind {
            Kind::String => self.texts.string(left).cmp(self.texts.string(right)),
            Kind::Term if self.are_equal(left, right)? => Ordering::Equal,
            _ => left.cmp(&right),
        })
    }

    fn are_equal(&mut self, left: Word, right: Word) -> Result<bool, Problem> {
        let (mut next, mut waiting) = (Some((left, right)), Vec::new());
        while let Some((left, right)) = next.take().or_else(|| waiting.pop()) {
            if store::functor(left) != store::functor(right) {
                return Ok(false);
            }
            if left == right {
                continue;
            }
            self.step()?;
            for (index, &kind) in self.functor(left).fields.iter().enumerate() {
                let [a, b] = [left, right].map(|term| self.terms[store::address(term) + index]);
                match kind {
                    _ if a == b => {}
                    Kind::Term => waiting.extend(next.replace((a, b))),
                    _ => return Ok(false),
                }
            }
        }
        Ok(true)
    }

    fn next_part(&mut self, term: Word, index: Reg, to: Reg, labelled_only: bool) -> bool {
        let is_wanted =
            |part| !labelled_only || self.image.labelled[self.functor(part).ty as usize];
        let rest = (self.get(index) as usize..).map_while(|at| Some((at, self.field(term, at)?)));
        let mut parts = rest.filter(|&(_, (part, kind))| kind == Kind::Term && is_wanted(part));
        let Some((at, (part, _))) = parts.next() else { return false };
        self.set(index, at as Word + 1);
        self.set(to, part);
        true
    }
}
