//! `--emit ast` in the course's format: `. . label(children)`, one node to a line.

use std::io::{self, Write};

use minilax_ag::List;
use minilax_ag::names::Symbol;

use super::*;

/// A node of the course's tree. Those of our own tree are opened only when they are printed.
enum Part {
    Node(String, Vec<Part>),
    Stat(Stat),
    Expr(Expr),
}

fn node(label: impl ToString, children: impl IntoIterator<Item = Part>) -> Part {
    Part::Node(label.to_string(), children.into_iter().collect())
}

/// A token is a node with its text, exactly as written, as the only child.
fn token(class: &str, text: &str) -> Part {
    node(class, [node(text, [])])
}

fn name(name: Symbol) -> Part {
    token("<identifier>", name.text())
}

pub fn write(root: Root, ev: &Eval, out: &mut dyn Write) -> io::Result<()> {
    let mut dots = String::new();
    let mut waiting = vec![(program(root.standard(ev).program(ev), ev), 0)];
    while let Some((part, depth)) = waiting.pop() {
        match part {
            Part::Stat(it) => waiting.push((stat(it, ev), depth)),
            Part::Expr(it) => waiting.push((expr(it, ev), depth)),
            Part::Node(label, children) => {
                dots.extend((dots.len() / 2..depth).map(|_| ". "));
                writeln!(out, "{}{label}({})", &dots[..2 * depth], children.len())?;
                waiting.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
            }
        }
    }
    Ok(())
}

fn program(it: Program, ev: &Eval) -> Part {
    let [consts, types, dclns] = declarations(it.consts(ev), it.types(ev), it.dclns(ev), ev);
    let subprogs = node("subprogs", it.subprogs(ev).iter().map(|fcn| function(fcn, ev)));
    let (body, closing) = (Part::Stat(it.body(ev)), name(it.closing(ev).name(ev)));
    node("program", [name(it.name(ev)), consts, types, dclns, subprogs, body, closing])
}

fn function(it: Fcn, ev: &Eval) -> Part {
    let (params, result) =
        (groups("params", it.params(ev), ev), name(it.outcome(ev).ty(ev).name(ev)));
    let [consts, types, dclns] = declarations(it.consts(ev), it.types(ev), it.dclns(ev), ev);
    let (body, closing) = (Part::Stat(it.body(ev)), name(it.closing(ev).name(ev)));
    node("fcn", [name(it.name(ev)), params, result, consts, types, dclns, body, closing])
}

fn declarations(consts: List<Decl>, types: List<Decl>, dclns: List<Dcln>, ev: &Eval) -> [Part; 3] {
    let decl = |decl: Decl| match decl.production(ev) {
        DeclProduction::Const(it) => node("const", [name(it.name(ev)), constant(it.value(ev), ev)]),
        DeclProduction::Enumeration(it) => {
            let literals = it.literals(ev).iter().map(|literal| name(literal.name(ev)));
            node("type", [name(it.name(ev)), node("lit", literals)])
        }
        _ => token("<identifier>", decl.Text(ev)),
    };
    [
        node("consts", consts.iter().map(decl)),
        node("types", types.iter().map(decl)),
        groups("dclns", dclns, ev),
    ]
}

fn groups(label: &str, groups: List<Dcln>, ev: &Eval) -> Part {
    let group = |it: Dcln| {
        node(
            "var",
            it.vars(ev).iter().map(|var| name(var.name(ev))).chain([name(it.ty(ev).name(ev))]),
        )
    };
    node(label, groups.iter().map(group))
}

fn constant(constant: Constant, ev: &Eval) -> Part {
    let class = match constant.production(ev) {
        ConstantProduction::Integer(_) => "<integer>",
        ConstantProduction::Char(_) => "<char>",
        ConstantProduction::ConstName(_) => "<identifier>",
    };
    token(class, constant.Text(ev))
}

fn stat(stat: Stat, ev: &Eval) -> Part {
    use Part::{Expr as E, Stat as S};
    use StatProduction::*;
    match stat.production(ev) {
        Null(_) => node("<null>", []),
        Exit(_) => node("exit", []),
        Assign(it) => node("assign", [name(it.target(ev).name(ev)), E(it.value(ev))]),
        Swap(it) => node("swap", [name(it.left(ev).name(ev)), name(it.right(ev).name(ev))]),
        Output(it) => node("output", it.items(ev).iter().map(|it| item(it, ev))),
        Read(it) => node("read", it.inputs(ev).iter().map(|input| name(input.target(ev).name(ev)))),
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
            let clauses = it.clauses(ev).iter().map(|it| clause(it, ev));
            let otherwise = it.otherwise(ev).map(|stat| node("otherwise", [S(stat)]));
            node("case", [E(it.selector(ev))].into_iter().chain(clauses).chain(otherwise))
        }
        Return(it) => node("return", [E(it.value(ev))]),
        Block(it) => node("block", it.stats(ev).iter().map(S)),
    }
}

fn item(item: Item, ev: &Eval) -> Part {
    match item.production(ev) {
        ItemProduction::Value(it) => node("integer", [Part::Expr(it.value(ev))]),
        ItemProduction::Text(it) => node("string", [token("<string>", it.Text(ev))]),
    }
}

fn clause(clause: Clause, ev: &Eval) -> Part {
    let label = |label: Label| match label.production(ev) {
        LabelProduction::Single(it) => constant(it.value(ev), ev),
        LabelProduction::Between(it) => {
            node("..", [constant(it.low(ev), ev), constant(it.high(ev), ev)])
        }
    };
    node("case_clause", clause.labels(ev).iter().map(label).chain([Part::Stat(clause.body(ev))]))
}

fn expr(expr: Expr, ev: &Eval) -> Part {
    match expr.production(ev) {
        ExprProduction::Binary(it) => {
            node(it.operator(ev), [it.left(ev), it.right(ev)].map(Part::Expr))
        }
        ExprProduction::Unary(it) => node(it.operator(ev), [Part::Expr(it.operand(ev))]),
        ExprProduction::Call(it) => {
            let arguments = it.arguments(ev).iter().map(|argument| Part::Expr(argument.value(ev)));
            node("call", [name(it.name(ev))].into_iter().chain(arguments))
        }
        ExprProduction::Ident(it) => name(it.name(ev)),
        ExprProduction::Lit(it) => constant(it.value(ev), ev),
        ExprProduction::Eof(_) => node("eof", []),
    }
}
