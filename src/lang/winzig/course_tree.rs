//! `--emit ast` in the course's format: `. . label(children)`, one node to a line.

use std::io::{self, Write};

use super::attrs::*;
use crate::eval::{Attributed, Handle, List};
use crate::machine::Operation;
use crate::source::Span;

/// A node of the course's tree. Those of our own tree are opened only when they are printed.
enum Part {
    Node(String, Vec<Part>),
    Stat(Stat),
    Expr(Expr),
}

fn node(label: impl ToString, children: impl IntoIterator<Item = Part>) -> Part {
    Part::Node(label.to_string(), children.into_iter().collect())
}

pub fn write(program: Program, ev: &Eval, out: &mut dyn Write) -> io::Result<()> {
    let (shaper, mut dots) = (Shaper { ev }, String::new());
    let mut waiting = vec![(shaper.program(program), 0)];
    while let Some((part, depth)) = waiting.pop() {
        match part {
            Part::Stat(stat) => waiting.push((shaper.stat(stat), depth)),
            Part::Expr(expr) => waiting.push((shaper.expr(expr), depth)),
            Part::Node(label, children) => {
                dots.extend((dots.len() / 2..depth).map(|_| ". "));
                writeln!(out, "{}{label}({})", &dots[..2 * depth], children.len())?;
                waiting.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
            }
        }
    }
    Ok(())
}

struct Shaper<'a> {
    ev: &'a Eval,
}

impl Shaper<'_> {
    /// A token is a node with its text, exactly as written, as the only child.
    fn token(&self, class: &str, span: Span) -> Part {
        node(class, [node(self.ev.tree().source().slice(span), [])])
    }

    /// The name that a node is positioned at.
    fn name(&self, named: impl Handle) -> Part {
        self.token("<identifier>", self.ev.tree().pos(named.id()))
    }

    fn program(&self, it: Program) -> Part {
        let ev = self.ev;
        let [consts, types, dclns] = self.declarations(it.consts(ev), it.types(ev), it.dclns(ev));
        let subprogs = node("subprogs", it.subprogs(ev).iter().map(|fcn| self.function(fcn)));
        let (body, closing) = (Part::Stat(it.body(ev)), self.name(it.closing(ev)));
        node("program", [self.name(it), consts, types, dclns, subprogs, body, closing])
    }

    fn function(&self, it: Fcn) -> Part {
        let ev = self.ev;
        let (params, result) = (self.groups("params", it.params(ev)), self.name(it.outcome(ev)));
        let [consts, types, dclns] = self.declarations(it.consts(ev), it.types(ev), it.dclns(ev));
        let (body, closing) = (Part::Stat(it.body(ev)), self.name(it.closing(ev)));
        node("fcn", [self.name(it), params, result, consts, types, dclns, body, closing])
    }

    fn declarations(&self, consts: List<Decl>, types: List<Decl>, dclns: List<Dcln>) -> [Part; 3] {
        let decl = |decl: Decl| match decl.production(self.ev) {
            DeclProduction::Const(it) => {
                node("const", [self.name(it), self.constant(it.value(self.ev))])
            }
            DeclProduction::Enumeration(it) => {
                let literals = it.literals(self.ev).iter().map(|literal| self.name(literal));
                node("type", [self.name(it), node("lit", literals)])
            }
            _ => self.name(decl),
        };
        [
            node("consts", consts.iter().map(decl)),
            node("types", types.iter().map(decl)),
            self.groups("dclns", dclns),
        ]
    }

    fn groups(&self, label: &str, groups: List<Dcln>) -> Part {
        let group = |it: Dcln| {
            node(
                "var",
                it.vars(self.ev)
                    .iter()
                    .map(|var| self.name(var))
                    .chain([self.name(it.ty(self.ev))]),
            )
        };
        node(label, groups.iter().map(group))
    }

    fn constant(&self, constant: Constant) -> Part {
        let class = match constant.production(self.ev) {
            ConstantProduction::Integer(_) => "<integer>",
            ConstantProduction::Char(_) => "<char>",
            ConstantProduction::ConstName(_) => "<identifier>",
        };
        self.token(class, constant.Span(self.ev))
    }

    fn stat(&self, stat: Stat) -> Part {
        use Part::{Expr as E, Stat as S};
        use StatProduction::*;
        let ev = self.ev;
        match stat.production(ev) {
            Null(_) => node("<null>", []),
            Exit(_) => node("exit", []),
            Assign(it) => node("assign", [self.name(it.target(ev)), E(it.value(ev))]),
            Swap(it) => node("swap", [self.name(it.left(ev)), self.name(it.right(ev))]),
            Output(it) => node("output", it.items(ev).iter().map(|item| self.item(item))),
            Read(it) => node("read", it.inputs(ev).iter().map(|input| self.name(input))),
            If(it) => node("if", [E(it.cond(ev)), S(it.then(ev))]),
            IfElse(it) => node("if", [E(it.cond(ev)), S(it.then(ev)), S(it.otherwise(ev))]),
            While(it) => node("while", [E(it.cond(ev)), S(it.body(ev))]),
            Repeat(it) => node("repeat", it.body(ev).iter().map(S).chain([E(it.cond(ev))])),
            For(it) => {
                let cond = it.cond(ev).map_or(node("true", []), E);
                node("for", [S(it.start(ev)), cond, S(it.step(ev)), S(it.body(ev))])
            }
            Loop(it) => node("loop", it.body(ev).iter().map(S)),
            Case(it) => {
                let clauses = it.clauses(ev).iter().map(|clause| self.clause(clause));
                let otherwise = it.otherwise(ev).map(|stat| node("otherwise", [S(stat)]));
                node("case", [E(it.selector(ev))].into_iter().chain(clauses).chain(otherwise))
            }
            Return(it) => node("return", [E(it.value(ev))]),
            Block(it) => node("block", it.stats(ev).iter().map(S)),
        }
    }

    fn item(&self, item: Item) -> Part {
        match item.production(self.ev) {
            ItemProduction::Value(it) => node("integer", [Part::Expr(it.value(self.ev))]),
            ItemProduction::Text(it) => node("string", [self.token("<string>", it.Span(self.ev))]),
        }
    }

    fn clause(&self, clause: Clause) -> Part {
        let ev = self.ev;
        let label = |label: Label| match label.production(ev) {
            LabelProduction::Single(it) => self.constant(it.value(ev)),
            LabelProduction::Between(it) => {
                node("..", [self.constant(it.low(ev)), self.constant(it.high(ev))])
            }
        };
        node(
            "case_clause",
            clause.labels(ev).iter().map(label).chain([Part::Stat(clause.body(ev))]),
        )
    }

    fn expr(&self, expr: Expr) -> Part {
        let ev = self.ev;
        match expr.production(ev) {
            ExprProduction::Binary(it) => {
                let symbol = if it.operator(ev) == Operation::Divide {
                    "/"
                } else {
                    it.operator(ev).symbol()
                };
                node(symbol, [it.left(ev), it.right(ev)].map(Part::Expr))
            }
            ExprProduction::Unary(it) => node(it.operator(ev), [Part::Expr(it.operand(ev))]),
            ExprProduction::Call(it) => {
                let arguments =
                    it.arguments(ev).iter().map(|argument| Part::Expr(argument.value(ev)));
                node("call", [self.name(it)].into_iter().chain(arguments))
            }
            ExprProduction::Ident(it) => self.name(it),
            ExprProduction::Lit(it) => self.constant(it.value(ev)),
            ExprProduction::Eof(_) => node("eof", []),
        }
    }
}
