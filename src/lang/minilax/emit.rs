//! Writes ICode in one walk. Every operand is an attribute, so nothing is patched afterwards.

use super::attrs::*;
use super::types::{Operator, Type};
use crate::eval::{Attributed, Handle, List, NodeId, deeper};
use crate::machine::{self, Cell, Instr};

struct Emitter<'a> {
    ev: &'a Eval,
    code: Vec<Instr>,
    nodes: Vec<NodeId>,
}

/// The code, and for each instruction the node that it is code for.
pub fn emit(program: Program, ev: &Eval) -> (machine::Program, Vec<NodeId>) {
    // Room that is never used costs nothing, and growing would copy.
    let room = 2 * ev.tree().len();
    let mut emitter =
        Emitter { ev, code: Vec::with_capacity(room), nodes: Vec::with_capacity(room) };
    emitter.decl(program.main(ev));
    (machine::Program::new(emitter.code), emitter.nodes)
}

impl Emitter<'_> {
    fn emit(&mut self, node: impl Handle, instructions: impl IntoIterator<Item = Instr>) {
        for instruction in instructions {
            self.code.push(instruction);
            self.nodes.push(node.id());
        }
    }

    fn decl(&mut self, decl: Decl) {
        let ev = self.ev;
        let DeclProduction::Proc(this) = decl.production(ev) else { return };
        self.emit(this, [Instr::Ent(this.LocalSize(ev) as u32)]);
        self.stats(this.stats(ev));
        self.emit(this, [Instr::Ret]);
        this.decls(ev).iter().for_each(|inner| self.decl(inner));
    }

    fn stats(&mut self, stats: List<Stat>) {
        stats.iter().for_each(|stat| self.stat(stat));
    }

    fn stat(&mut self, stat: Stat) {
        let ev = self.ev;
        match stat.production(ev) {
            StatProduction::Assign(this) => {
                self.expr(this.target(ev));
                self.expr(this.value(ev));
                self.emit(this, [Instr::Sti]);
            }
            StatProduction::Call(this) => {
                self.emit(this, [Instr::Mst(this.Distance(ev))]);
                this.actuals(ev).iter().for_each(|actual| self.expr(actual.value(ev)));
                let parameters = this.ParSize(ev).saturating_sub(3) as u32;
                self.emit(this, [Instr::Jsr { parameters, target: this.Label(ev) }]);
            }
            StatProduction::If(this) => {
                self.expr(this.cond(ev));
                self.emit(this, [Instr::Fjp(this.Label1(ev))]);
                self.stats(this.then(ev));
                self.emit(this, [Instr::Jmp(this.Label2(ev))]);
                self.stats(this.otherwise(ev));
            }
            StatProduction::While(this) => {
                self.emit(this, [Instr::Jmp(this.Label2(ev))]);
                self.stats(this.body(ev));
                self.expr(this.cond(ev));
                self.emit(this, [Instr::Inv, Instr::Fjp(this.Label1(ev))]);
            }
            StatProduction::Read(this) => {
                self.expr(this.target(ev));
                self.emit(this, [Instr::Rea(this.TypeCode(ev)), Instr::Sti]);
            }
            StatProduction::Write(this) => {
                self.expr(this.value(ev));
                self.emit(this, [Instr::Wri(this.TypeCode(ev))]);
            }
        }
    }

    /// An expression's own code, and then its coercions.
    fn expr(&mut self, expr: Expr) {
        let ev = self.ev;
        match expr.production(ev) {
            ExprProduction::Binary(this) => deeper(|| self.binary(this)),
            ExprProduction::Index(this) => deeper(|| self.index(this)),
            ExprProduction::Not(this) => {
                self.expr(this.operand(ev));
                self.emit(this, [Instr::Inv]);
            }
            ExprProduction::IntConst(this) => {
                self.constant(expr, Cell::Int(this.value(ev).unwrap_or(0)))
            }
            ExprProduction::RealConst(this) => self.constant(expr, Cell::Real(this.value(ev))),
            ExprProduction::BoolConst(this) => self.constant(expr, Cell::Bool(this.value(ev))),
            ExprProduction::Ident(this) => {
                self.emit(
                    this,
                    [Instr::Lda { level: this.Distance(ev), offset: this.Offset(ev) as i64 }],
                );
            }
        }
        self.emit(expr, expr.Co(ev).instructions());
    }

    fn constant(&mut self, expr: Expr, value: Cell) {
        self.emit(expr, [Instr::Ldc(value)]);
    }

    fn binary(&mut self, this: Binary) {
        let ev = self.ev;
        self.expr(this.left(ev));
        self.expr(this.right(ev));
        let instruction = match this.operator(ev) {
            Operator::Plus => Instr::Add,
            Operator::Times => Instr::Mul,
            Operator::Less => Instr::Les,
        };
        self.emit(this, [instruction(this.TypeCode(ev))]);
    }

    fn index(&mut self, this: Index) {
        let ev = self.ev;
        self.expr(this.array(ev));
        self.expr(this.index(ev));
        if let Type::Array(array) = this.array(ev).Type(ev) {
            let (lower, size) = (array.lower, array.element.size() as i64);
            let check = Instr::Chk(lower, array.upper);
            self.emit(this, [check, Instr::Ldc(Cell::Int(lower)), Instr::Sub, Instr::Ixa(size)]);
        }
    }
}
