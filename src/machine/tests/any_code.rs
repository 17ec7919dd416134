//! Random well-typed code that uses every instruction, as a student's language might.

use std::str::FromStr;

use fastrand::Rng;

use crate::machine::assembly::mnemonics::*;
use crate::machine::assembly::{Assembler, Label, Op};
use crate::machine::{Operation, Program, TypeCode};
use crate::source::Span;

/// The main program has two variables of each type, and then an array of three integers.
const ARRAY: i64 = 9;
const GLOBALS: i64 = 9;
const TYPES: [TypeCode; 3] = [INTEGER, REAL, BOOLEAN];

/// The labels of `f(real): real`, `p(var integer)`, `q(array)` and the main program.
const ROUTINES: [u32; 4] = [0, 1, 2, 3];

struct Writer {
    rng: Rng,
    out: Assembler<()>,
    labels: u32,
    /// The static links to the main program's frame.
    level: u32,
}

pub fn program(seed: u64) -> Program {
    let (rng, labels) = (Rng::with_seed(seed), ROUTINES.len() as u32);
    let mut w = Writer { rng, out: Assembler::default(), labels, level: 1 };
    let [f, p, q, main] = ROUTINES.map(Label::numbered);
    w.emit([JMP(main)]);
    w.routine(f, 0, [LOAD(0, -1), NEG(REAL), RETURN(1)]);
    w.routine(p, 1, [LOAD(0, 3), DUP, LDI, LDC(1), SUB, STI, RET]);
    w.routine(q, 0, [LDA(0, -3), FIELD(2), LDI, WRI(INTEGER), LEAVE(3)]);
    w.level = 0;
    w.routine(main, GLOBALS, [RET]);
    w.out.finish(|()| Span::default(), |label| label.to_string()).unwrap().0
}

impl Writer {
    fn emit<const N: usize>(&mut self, ops: [Op; N]) {
        ops.into_iter().for_each(|op| self.out.push(op, ()));
    }

    fn routine<const N: usize>(&mut self, label: Label, cells: i64, end: [Op; N]) {
        self.out.place(label, ());
        self.emit([ENT(cells)]);
        (0..if self.level == 0 { 6 } else { 1 }).for_each(|_| self.statement(2));
        self.emit(end);
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        Label::numbered(self.labels)
    }

    fn ty(&mut self) -> TypeCode {
        TYPES[self.rng.usize(..3)]
    }

    fn variable(&mut self, ty: TypeCode) -> i64 {
        1 + 2 * ty as i64 + self.rng.i64(0..2)
    }

    fn text(&mut self) -> String {
        let c = |rng: &mut Rng| match rng.bool() {
            true => rng.char(..),
            false => {
                rng.choice("\"\\'\n\r\t\0;#/-(*), \u{FEFF}".chars().collect::<Vec<_>>()).unwrap()
            }
        };
        (0..self.rng.usize(..6)).map(|_| c(&mut self.rng)).collect()
    }

    fn statement(&mut self, depth: u32) {
        let (ty, level, text) = (self.ty(), self.level, self.text());
        let (variable, integer) = (self.variable(ty), self.variable(INTEGER));
        let [_, p, q, _] = ROUTINES.map(Label::numbered);
        match self.rng.u32(..if depth == 0 { 11 } else { 14 }) {
            0 | 1 => self.apply(&[ty], 2, [SAVE(level, variable)]),
            2 => {
                self.emit([LDA(level, variable)]);
                self.apply(&[ty], 2, [STI]);
            }
            3 => self.apply(&[ty], 2, [DUP, WRI(ty), PUT(ty, text)]),
            4 => self.apply(&[ty], 1, [POP, NOP, TEXT(text)]),
            5 => self.apply(&[INTEGER], 0, [PUTCHAR(text)]),
            6 => self.emit([LDA(level, integer), READ]),
            7 => self.emit([MST(level), LDA(level, integer), JSR(1, p)]),
            8 => self.emit([LDA(level, ARRAY), FETCH(3), CALL(level, q)]),
            9 => self.emit([LDA(level, ARRAY), LDA(level, 3), FETCH(2), ASSIGN(2)]),
            10 => {
                self.element();
                self.apply(&[INTEGER], 1, [ASSIGN(1)]);
            }
            _ => self.jump_over_or_back(depth),
        }
    }

    fn jump_over_or_back(&mut self, depth: u32) {
        let (label, is_loop) = (self.label(), self.rng.u32(..4) == 0);
        let (ty, jump) = match self.rng.u32(..3) {
            0 => (INTEGER, JZ(label)),
            1 => (INTEGER, JNZ(label)),
            _ => (BOOLEAN, FJP(label)),
        };
        if is_loop {
            self.out.place(label, ());
            self.statement(depth - 1);
        }
        self.apply(&[ty], 2, [jump]);
        if !is_loop {
            self.statement(depth - 1);
            self.out.place(label, ());
        }
    }

    fn element(&mut self) {
        self.emit([LDA(self.level, ARRAY)]);
        match self.rng.bool() {
            true => self.apply(&[INTEGER], 0, [INDEX(-1, 1, 1)]),
            false => self.apply(&[INTEGER], 0, [CHK(0, 2), LDC(0), SUB, IXA(1)]),
        }
    }

    /// Operands of these types, and then the instructions.
    fn apply<const N: usize>(&mut self, operands: &[TypeCode], depth: u32, ops: [Op; N]) {
        operands.iter().for_each(|&ty| self.value(ty, depth));
        self.emit(ops);
    }

    fn value(&mut self, ty: TypeCode, depth: u32) {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let spellings = "+ - * / % && || < <= == != >= >".split(' ').collect::<Vec<_>>();
        let operation = Operation::from_str(self.rng.choice(spellings).unwrap()).unwrap();
        let (any, f) = (self.ty(), CALL(self.level, Label::numbered(ROUTINES[0])));
        match (ty, self.rng.u32(..8)) {
            _ if operation.result(any) == Some(ty) => {
                self.apply(&[any, any], depth, [OPR(any, operation)])
            }
            (INTEGER | REAL, 0) => self.apply(&[ty, ty], depth, [ADD(ty)]),
            (INTEGER | REAL, 1) => self.apply(&[ty], depth, [DUP, MUL(ty)]),
            (INTEGER | REAL, 2) => self.apply(&[ty], depth, [NEG(ty)]),
            (INTEGER, 3) => self.apply(&[REAL], depth, [TRUNC]),
            (INTEGER, 4) => self.apply(&[BOOLEAN], depth, [ORD, NOT]),
            (INTEGER, 5) => self.apply(&[ty], depth, [WITHIN(0, 1)]),
            (INTEGER, _) => self.apply(&[ty, ty], depth, [CALC(operation)]),
            (REAL, 3) => self.apply(&[ty], depth, [f]),
            (REAL, _) => self.apply(&[INTEGER], depth, [FLT]),
            (BOOLEAN, 0..3) => self.apply(&[any, any], depth, [LES(any)]),
            (BOOLEAN, 3..6) => self.apply(&[ty], depth, [INV]),
            (BOOLEAN, _) => self.apply(&[INTEGER], depth, [BOOL]),
        }
    }

    fn leaf(&mut self, ty: TypeCode) {
        let (level, variable) = (self.level, self.variable(ty));
        let op = match (ty, self.rng.u32(..12)) {
            (_, 0..3) => LOAD(level, variable),
            (_, 3) => return self.emit([LDA(level, variable), LDI]),
            (_, 4) => REA(ty),
            (INTEGER, 5) => self.rng.choice([GET, GETCHAR, EOF]).unwrap(),
            (INTEGER, _) => LDC(self.rng.i64(0..3)),
            (REAL, 5) => LDC(f64::from_bits(self.rng.u64(..f64::MAX.to_bits()))),
            (REAL, _) => LDC(self.rng.choice([-0.0, 0.1, 1.0, -2.5]).unwrap()),
            (BOOLEAN, _) => LDC(self.rng.bool()),
        };
        self.emit([op]);
    }
}
