//! A function for each written equation and each check.
//!
//! Our own variables begin with `_`. No field does, so neither can hide the other.

use super::out::Out;
use super::{LINTS, get, identifier, parameters, put, snake_case, terms, written};
use crate::source::Span;
use crate::spec::Loc;
use crate::spec::model::*;
use crate::spec::syntax::{Check, Gravity, Help, Message, Word};

pub fn write(grammar: &Grammar, out: &mut Out) {
    for (_, production) in written(grammar) {
        let writer = Writer { production, grammar };
        for (&target, equation) in &production.equations {
            out.within(equation.loc, |out| match &equation.body {
                Body::Rust(value) => writer.equation(target, value, out),
                Body::Send(receiver, condition) => {
                    writer.send(target, receiver, condition.as_ref(), out)
                }
                Body::Copy(_) | Body::Gather(_) | Body::Collect => {}
            });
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
pub fn read(at: Occurrence, this: &str, production: &Production, grammar: &Grammar) -> String {
    get(at.attribute, &id(at.node, this, production, grammar), grammar)
}

/// The id of a node. To ask for a tree's is to build it.
pub fn id(node: Node, this: &str, production: &Production, grammar: &Grammar) -> String {
    match (node, production.builder(node)) {
        (Node::This, _) => this.to_owned(),
        (_, Some(builder)) => get(builder.attribute, this, grammar) + ".0",
        (Node::Child(index), None) => format!("rt::child(ev, {this}, {index})"),
    }
}

struct Writer<'a> {
    production: &'a Production,
    grammar: &'a Grammar,
}

impl Writer<'_> {
    fn heading(&self, target: Occurrence, names: &[Word], out: &mut Out) {
        let name = equation_name(self.production, target, self.grammar);
        let Attribute { ty, loc, parameters, .. } = &self.grammar.attributes[target.attribute];
        out.push(&format!("\nfn {name}(ev: &Eval, this: {}", self.production.name));
        for (name, parameter) in names.iter().zip(parameters) {
            out.push_for(name.loc, &format!(", {}: ", name.text));
            out.push_for(parameter.loc, &parameter.ty);
        }
        out.push(") -> ");
        out.push_for(*loc, ty);
        put!(out, " {{");
    }

    /// The value stands after a `=`, as in the `.ag` file. At the start of a statement Rust would
    /// end `if c { 5 } else { 2 } - 1` before the `-`.
    fn equation(&self, target: Occurrence, value: &Expression, out: &mut Out) {
        let (grammar, attribute) = (self.grammar, &self.grammar.attributes[target.attribute]);
        self.heading(target, &value.parameters, out);
        self.bind_fields(&[value], out);
        let (mut ty, mut result, mut around) =
            (attribute.ty.clone(), "_value".to_owned(), [" = ", ";"]);
        match (&attribute.kind, self.production.child_named(&attribute.name)) {
            (Kind::Tree, Some((Node::Child(place), sort))) => {
                let shape = terms::shape("_value", sort, grammar);
                ty = terms::term_type(sort, grammar);
                result = format!("rt::term::build(ev, _this, {place}, {shape})");
            }
            // `this` is a production's node, and may be collected as one of its sort or role.
            (Kind::Item(_), _) if grammar.classes.contains_key(&ty) => {
                around = [" = Into::into(", ");"]
            }
            _ => {}
        }
        out.push(&format!("    {LINTS}\n    let _value: "));
        out.push_for(attribute.loc, &ty);
        out.within(value.loc, |out| self.statement(around[0], value, around[1], out));
        put!(out, "    {result}\n}}");
    }

    fn send(
        &self,
        target: Occurrence,
        receiver: &Expression,
        condition: Option<&Expression>,
        out: &mut Out,
    ) {
        let Kind::Receivers(collection) = self.grammar.attributes[target.attribute].kind else {
            return;
        };
        self.heading(target, &[], out);
        self.bind_fields(&Vec::from_iter(condition.into_iter().chain([receiver])), out);
        if let Some(condition) = condition {
            self.statement(&format!("    {LINTS}\n    let _holds: bool = "), condition, ";", out);
            put!(out, "    if !_holds {{ return rt::Receivers::default(); }}");
        }
        let before = format!("    {LINTS}\n    let _value = rt::Receivers::of::<{collection}>(");
        self.statement(&before, receiver, ");", out);
        put!(out, "    _value\n}}");
    }

    fn check(&self, index: usize, check: &Check<Expression>, out: &mut Out) {
        let (name, this) = (check_name(self.production, index), &self.production.name);
        put!(out, "\nfn {name}(ev: &Eval, this: {this}) -> Option<rt::Failure> {{");
        self.bind_fields(&Vec::from_iter(&check.expressions()), out);
        self.statement(
            &format!("    {LINTS}\n    let _holds: bool = "),
            &check.condition,
            ";",
            out,
        );
        let is_error = check.gravity == Gravity::Check;
        put!(
            out,
            "    if _holds {{ return None; }}\n    let mut _error = rt::failure(ev, _this, {is_error});"
        );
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
    fn bind_fields(&self, expressions: &[&Expression], out: &mut Out) {
        put!(out, "    let _this = this.0;");
        for (_, piece) in expressions.iter().flat_map(|it| &it.pieces) {
            if let Piece::Captured(local) = piece {
                put!(
                    out,
                    "    let {} = {};",
                    self.grammar.attributes[local.attribute].name,
                    self.read(*local)
                );
            }
        }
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
                format!("rt::{}(ev, {})", name.to_lowercase(), self.id(*node))
            }
            Piece::Reference(attribute) => {
                let Attribute { name, parameters, .. } = &self.grammar.attributes[*attribute];
                format!("{name}(ev{}", if parameters.is_empty() { ")" } else { ", " })
            }
            // The author's arguments follow, so what stands here is a function of them.
            Piece::Read(at) | Piece::Call(at) => {
                match parameters(at.attribute, self.grammar).strip_prefix(", ") {
                    Some(parameters) => format!("(|{parameters}| {})", self.read(*at)),
                    None => self.read(*at),
                }
            }
            Piece::Captured(_) => String::new(),
            Piece::Text(text) => text.clone(),
            Piece::Gather(carrier, parts) => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|&it| read(it, "_this", self.production, self.grammar))
                    .collect();
                let ty = &self.grammar.attributes[*carrier].ty;
                format!("<{ty}>::concat([{}])", parts.join(", "))
            }
        }
    }

    fn id(&self, node: Node) -> String {
        id(node, "_this", self.production, self.grammar)
    }

    fn read(&self, occurrence: Occurrence) -> String {
        let attribute = &self.grammar.attributes[occurrence.attribute];
        if attribute.kind == Kind::Tree {
            return format!("{}(_this).{}(ev)", self.production.name, attribute.name);
        }
        let list = self.grammar.sorts[self.production.sort_of(occurrence.node)].list;
        let Some(list) = list.filter(|_| attribute.kind == Kind::Syn) else {
            return read(occurrence, "_this", self.production, self.grammar);
        };
        let items = format!("rt::items(ev, {})", self.id(occurrence.node));
        let each = format!("map(|&item| {})", get(occurrence.attribute, "item", self.grammar));
        match list.optional {
            true => format!("{items}.first().{each}"),
            false => format!("{items}.iter().{each}.collect::<Vec<_>>()"),
        }
    }
}
