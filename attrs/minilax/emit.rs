//! Writes ICode in one walk. Every operand is an attribute, so nothing is patched afterwards.
//!
//! That is right only if `code_size.ag` counts what is written here, so each node confirms it.

use minilax_ag::List;
use minilax_ag::code::*;

use super::types::{Operator, Type};
use super::*;

pub fn program(program: Program, ev: &Eval, out: &mut Emitter) {
    decl(program.main(ev), ev, out);
}

fn decl(decl: Decl, ev: &Eval, out: &mut Emitter) {
    out.confirm(decl, "CodeSizeIn", decl.CodeSizeIn(ev), out.address());
    if let DeclProduction::Proc(this) = decl.production(ev) {
        out.emit(this, ENT(this.LocalSize(ev)));
        stats(this.stats(ev), ev, out);
        out.emit(this, RET);
        this.decls(ev).iter().for_each(|inner| self::decl(inner, ev, out));
    }
    out.confirm(decl, "CodeSizeOut", decl.CodeSizeOut(ev), out.address());
}

fn stats(stats: List<Stat>, ev: &Eval, out: &mut Emitter) {
    for this in stats.iter() {
        out.confirm(this, "CodeSizeIn", this.CodeSizeIn(ev), out.address());
        stat(this, ev, out);
        out.confirm(this, "CodeSizeOut", this.CodeSizeOut(ev), out.address());
    }
}

fn stat(stat: Stat, ev: &Eval, out: &mut Emitter) {
    match stat.production(ev) {
        StatProduction::Assign(this) => {
            expr(this.target(ev), ev, out);
            expr(this.value(ev), ev, out);
            out.emit(this, STI);
        }
        StatProduction::Call(this) => {
            out.emit(this, MST(this.Distance(ev)));
            this.actuals(ev).iter().for_each(|it| actual(it, ev, out));
            out.emit(this, JSR(this.ParSize(ev).saturating_sub(3), this.Label(ev)));
        }
        StatProduction::If(this) => {
            expr(this.cond(ev), ev, out);
            out.emit(this, FJP(this.Label1(ev)));
            stats(this.then(ev), ev, out);
            out.emit(this, JMP(this.Label2(ev)));
            stats(this.otherwise(ev), ev, out);
        }
        StatProduction::While(this) => {
            out.emit(this, JMP(this.Label2(ev)));
            stats(this.body(ev), ev, out);
            expr(this.cond(ev), ev, out);
            out.emit(this, [INV, FJP(this.Label1(ev))]);
        }
        StatProduction::Read(this) => {
            expr(this.target(ev), ev, out);
            out.emit(this, [REA(this.TypeCode(ev)), STI]);
        }
        StatProduction::Write(this) => {
            expr(this.value(ev), ev, out);
            out.emit(this, WRI(this.TypeCode(ev)));
        }
    }
}

fn actual(this: Actual, ev: &Eval, out: &mut Emitter) {
    out.confirm(this, "CodeSizeIn", this.CodeSizeIn(ev), out.address());
    expr(this.value(ev), ev, out);
    out.confirm(this, "CodeSizeOut", this.CodeSizeOut(ev), out.address());
}

/// An expression's own code, and then its coercions.
fn expr(this: Expr, ev: &Eval, out: &mut Emitter) {
    out.confirm(this, "CodeSizeIn", this.CodeSizeIn(ev), out.address());
    match this.production(ev) {
        ExprProduction::Binary(this) => Emitter::deeper(|| binary(this, ev, out)),
        ExprProduction::Index(this) => Emitter::deeper(|| index(this, ev, out)),
        ExprProduction::Not(this) => {
            expr(this.operand(ev), ev, out);
            out.emit(this, INV);
        }
        ExprProduction::IntConst(this) => out.emit(this, LDC(this.value(ev).unwrap_or(0))),
        ExprProduction::RealConst(this) => out.emit(this, LDC(this.value(ev))),
        ExprProduction::BoolConst(this) => out.emit(this, LDC(this.value(ev))),
        ExprProduction::Ident(this) => out.emit(this, LDA(this.Distance(ev), this.Offset(ev))),
    }
    let end = out.address();
    out.confirm(this, "CodeSizeOut", this.CodeSizeOut(ev), end);
    this.Co(ev).instructions().for_each(|op| out.emit(this, op));
    out.confirm(this, "CoercionSize", this.CoercionSize(ev), out.address() - end);
}

fn binary(this: Binary, ev: &Eval, out: &mut Emitter) {
    expr(this.left(ev), ev, out);
    expr(this.right(ev), ev, out);
    let ty = this.TypeCode(ev);
    match this.operator(ev) {
        Operator::Plus => out.emit(this, ADD(ty)),
        Operator::Times => out.emit(this, MUL(ty)),
        Operator::Less => out.emit(this, LES(ty)),
    }
}

fn index(this: Index, ev: &Eval, out: &mut Emitter) {
    expr(this.array(ev), ev, out);
    expr(this.index(ev), ev, out);
    if let Type::Array(array) = this.array(ev).Type(ev) {
        let (lower, size) = (array.lower, array.element.size());
        out.emit(this, [CHK(lower, array.upper), LDC(lower), SUB, IXA(size)]);
    }
}
