//! Writes instructions, with labels for the addresses that are not known yet.

use super::instruction::{Address, Event, Instr, Line, Move, Reg, Service};
use crate::gentle::front::Register;
use crate::source::Span;

/// An index into the writer's table of addresses.
pub type Label = u32;

const NO_MOVE: Move = (0, 0);

#[derive(Default)]
pub struct Writer {
    code: Vec<Line>,
    spans: Vec<Span>,
    services: Vec<Service>,
    addresses: Vec<Address>,
    /// A jump leads here, so the line before cannot be merged with the next.
    fence: usize,
    /// The text that the next lines come from.
    pub span: Span,
    /// Where the next lines go if they fail.
    pub otherwise: Label,
    pub traced: bool,
    /// The first place that needs more registers than there are.
    pub too_large: Option<Span>,
}

impl Writer {
    pub fn here(&self) -> Address {
        self.code.len() as Address
    }

    pub fn label(&mut self) -> Label {
        self.addresses.push(0);
        self.addresses.len() as Label - 1
    }

    pub fn bind(&mut self, label: Label) {
        self.addresses[label as usize] = self.here();
        self.fence = self.code.len();
    }

    pub fn reg(&mut self, register: Register) -> Reg {
        Reg::try_from(register).unwrap_or_else(|_| {
            self.too_large.get_or_insert(self.span);
            0
        })
    }

    pub fn push(&mut self, instr: Instr) {
        self.code.push(Line { instr, otherwise: self.otherwise });
        self.spans.push(self.span);
    }

    pub fn serve(&mut self, service: Service) {
        self.push(Instr::Serve(self.services.len() as u32));
        self.services.push(service);
    }

    pub fn trace(&mut self, event: Event) {
        if self.traced {
            self.serve(Service::Trace(event));
        }
    }

    pub fn jump(&mut self, label: Label) {
        self.code.push(Line { instr: Instr::Jump, otherwise: label });
        self.spans.push(self.span);
    }

    pub fn copy(&mut self, to: Register, from: Register) {
        let copy = (self.reg(to), self.reg(from));
        if to != from {
            let earlier = self.take_moves(|moves| moves[0] == NO_MOVE);
            self.push(Instr::Move([earlier[1], copy]));
        }
    }

    pub fn call(&mut self, target: Label, base: Register) {
        let (base, moves) = (self.reg(base), self.take_moves(|_| true));
        self.push(Instr::Call { target, base, moves });
    }

    pub fn succeed(&mut self) {
        self.trace(Event::Next);
        let [_, copy] = self.take_moves(|moves| moves[0] == NO_MOVE);
        self.push(Instr::Return(copy));
    }

    pub fn fail(&mut self) {
        self.trace(Event::Next);
        self.push(Instr::Fail);
    }

    /// Removes the last line if it has moves that the next can do as well.
    fn take_moves(&mut self, has_room: impl Fn([Move; 2]) -> bool) -> [Move; 2] {
        match self.code[self.fence..] {
            [.., Line { instr: Instr::Move(moves), .. }] if has_room(moves) => {
                self.code.pop();
                self.spans.pop();
                moves
            }
            _ => [NO_MOVE; 2],
        }
    }

    /// Puts addresses in place of the labels.
    pub fn finish(mut self) -> (Vec<Line>, Vec<Span>, Vec<Service>) {
        for line in &mut self.code {
            line.otherwise = self.addresses[line.otherwise as usize];
            if let Instr::Call { target, .. } = &mut line.instr {
                *target = self.addresses[*target as usize];
            }
        }
        (self.code, self.spans, self.services)
    }
}
