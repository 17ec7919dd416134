//! A function for each written equation and each check.
//!
//! Our own variables begin with `_`. No field does, so neither can hide the other.

use super::out::Out;
use super::{LINTS, identifier, put, snake_case, written};
use crate::source::Span;
use crate::spec::Loc;
use crate::spec::model::*;
use crate::spec::syntax::{Check, Help, Message};

pub fn write(grammar: &Grammar, out: &mut Out) {
    for (_, production) in written(grammar) {
        let writer = Writer { production, grammar };
        for (&target, equation) in &production.equations {
            if let Body::Rust(value) = &equation.body {
                out.within(equation.loc, |out| writer.equation(target, value, out));
            }
        }
        for (index, check) in production.checks.iter().enumerate() {
            out.within(check.loc, |out| writer.check(index, check, out));
        }
    }
}

pub fn equation_name(production: &Production, target: Occurrence, grammar: &Grammar) -> String {
    let (node, attribute) =
        (production.node_name(target.node), identifier(target.attribute, grammar));
    format!("{}_{node}_{attribute}", production.name)
}

pub fn check_name(production: &Production, index: usize) -> String {
    format!("check_{}_{}", snake_case(&production.name), index + 1)
}

/// Reads an occurrence in the production whose node has the id `this`.
pub fn read(occurrence: Occurrence, this: &str, grammar: &Grammar) -> String {
    format!("get_{}(ev, {})", identifier(occurrence.attribute, grammar), id(occurrence.node, this))
}

fn id(node: Node, this: &str) -> String {
    match node {
        Node::This => this.to_owned(),
        Node::Child(index) => format!("rt::child(ev, {this}, {index})"),
    }
}

struct Writer<'a> {
    production: &'a Production,
    grammar: &'a Grammar,
}

impl Writer<'_> {
    /// The value stands after a `=`, as in the `.ag` file. At the start of a statement Rust would
    /// end `if c { 5 } else { 2 } - 1` before the `-`.
    fn equation(&self, target: Occurrence, value: &Expression, out: &mut Out) {
        let name = equation_name(self.production, target, self.grammar);
        let Attribute { ty, loc, .. } = &self.grammar.attributes[target.attribute];
        out.push(&format!("\nfn {name}(ev: &Eval, this: {}) -> ", self.production.name));
        out.push_for(*loc, ty);
        put!(out, " {{");
        self.bind_fields(std::slice::from_ref(value), out);
        out.push(&format!("    {LINTS}\n    let _value: "));
        out.push_for(*loc, ty);
        self.statement(" = ", value, ";", out);
        put!(out, "    _value\n}}");
    }

    fn check(&self, index: usize, check: &Check<Expression>, out: &mut Out) {
        let (name, this) = (check_name(self.production, index), &self.production.name);
        put!(out, "\nfn {name}(ev: &Eval, this: {this}) -> Option<rt::Failure> {{");
        self.bind_fields(&check.expressions(), out);
        self.statement(
            &format!("    {LINTS}\n    let _holds: bool = "),
            &check.condition,
            ";",
            out,
        );
        put!(out, "    if _holds {{ return None; }}\n    let mut _error = rt::failure(ev, _this);");
        let remarks = check.labels.iter().map(|label| ("label", label));
        for (method, remark) in [("headline", &check.error)].into_iter().chain(remarks) {
            match &remark.place {
                Some(place) => {
                    self.statement(&format!("    {LINTS}\n    let _place = &("), place, ");", out)
                }
                None => put!(out, "    let _place = &rt::Here;"),
            }
            let at = remark.place.as_ref().map_or(check.loc, |place| place.loc);
            out.push(&format!("    {LINTS}\n    let () = _error.{method}("));
            out.push_for(at, "_place");
            out.push(", &|| ");
            self.message(&remark.message, out);
            put!(out, ");");
        }
        for help in &check.help {
            out.push(&format!("    {LINTS}\n    let () = _error.help(&|| rt::Advice::into_text("));
            match help {
                Help::Text(message) => self.message(message, out),
                Help::Computed(expression) => self.expression(expression, out),
            }
            put!(out, "));");
        }
        put!(out, "    Some(_error.finish())\n}}");
    }

    /// Makes a variable of each field that the rule mentions.
    fn bind_fields(&self, expressions: &[Expression], out: &mut Out) {
        put!(out, "    let _this = this.0;");
        for Field { name, .. } in &self.production.fields {
            if expressions.iter().any(|it| it.variables.contains(name)) {
                put!(out, "    let {name} = this.{name}(ev);");
            }
        }
    }

    fn statement(&self, before: &str, value: &Expression, after: &str, out: &mut Out) {
        out.push(before);
        self.expression(value, out);
        put!(out, "{after}");
    }

    fn message(&self, message: &Message<Expression>, out: &mut Out) {
        out.push(&format!("format!(\"{}\"", message.format));
        for hole in &message.holes {
            out.within(hole.loc, |out| {
                out.push(", rt::show(ev, &(");
                self.expression(hole, out);
                out.push("))");
            });
        }
        out.push(")");
    }

    fn expression(&self, expression: &Expression, out: &mut Out) {
        let at = |span| Loc { span, ..expression.loc };
        let mut copied = expression.loc.span.start;
        for (span, piece) in &expression.pieces {
            out.copy(at(Span { start: copied, end: span.start }));
            out.push_for(at(*span), &self.piece(piece));
            copied = span.end;
        }
        out.copy(at(Span { start: copied, ..expression.loc.span }));
    }

    fn piece(&self, piece: &Piece) -> String {
        match piece {
            Piece::Accessor(None, name) => format!("{name}(ev)"),
            Piece::Accessor(Some(node), name) => {
                format!("rt::{}(ev, {})", name.to_lowercase(), id(*node, "_this"))
            }
            Piece::Reference(attribute) => {
                format!("{}(ev)", self.grammar.attributes[*attribute].name)
            }
            Piece::Read(occurrence) => self.read(*occurrence),
            Piece::Gather(carrier, parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|&it| read(it, "_this", self.grammar)).collect();
                let ty = &self.grammar.attributes[*carrier].ty;
                format!("<{ty}>::concat([{}])", parts.join(", "))
            }
        }
    }

    fn read(&self, occurrence: Occurrence) -> String {
        let attribute = &self.grammar.attributes[occurrence.attribute];
        let list = self.grammar.sorts[self.production.sort_of(occurrence.node)].list;
        let Some(list) = list.filter(|_| attribute.kind == Kind::Syn) else {
            return read(occurrence, "_this", self.grammar);
        };
        let items = format!("rt::items(ev, {})", id(occurrence.node, "_this"));
        let each = format!("map(|&item| get_{}(ev, item))", attribute.name);
        match list.optional {
            true => format!("{items}.first().{each}"),
            false => format!("{items}.iter().{each}.collect::<Vec<_>>()"),
        }
    }
}
