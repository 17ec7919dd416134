//! A function for each written equation and each check.
//!
//! Every line that holds the author's Rust ends with its `.ag` file and line, so that an error
//! from rustc shows where to look.

use super::strings::open_string;
use super::{identifier, put, snake_case, written};
use crate::spec::model::*;
use crate::spec::syntax::{Check, Help, Message};

pub fn write(grammar: &Grammar, out: &mut String) {
    for (_, production) in written(grammar) {
        let writer = Writer { production, grammar };
        for (&target, equation) in &production.equations {
            if let Body::Rust(value) = &equation.body {
                writer.equation(target, value, out);
            }
        }
        for (index, check) in production.checks.iter().enumerate() {
            writer.check(index, check, out);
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
    let attribute = identifier(occurrence.attribute, grammar);
    match occurrence.node {
        Node::This => format!("get_{attribute}(ev, {this})"),
        Node::Child(index) => format!("get_{attribute}(ev, rt::child(ev, {this}, {index}))"),
    }
}

struct Writer<'a> {
    production: &'a Production,
    grammar: &'a Grammar,
}

impl Writer<'_> {
    fn equation(&self, target: Occurrence, value: &Expression, out: &mut String) {
        let name = equation_name(self.production, target, self.grammar);
        let Attribute { ty, loc, .. } = &self.grammar.attributes[target.attribute];
        let line = self.grammar.line(*loc);
        put!(out, "\nfn {name}(ev: &Eval, this: {}) -> {ty} {{ // {line}", self.production.name);
        self.bind_fields(std::slice::from_ref(value), out);
        self.statement(value, &self.expression(value), out);
        put!(out, "}}");
    }

    fn check(&self, index: usize, check: &Check<Expression>, out: &mut String) {
        let (name, this) = (check_name(self.production, index), &self.production.name);
        put!(out, "\nfn {name}(ev: &Eval, this: {this}) -> Option<rt::Failure> {{");
        self.bind_fields(&check.expressions(), out);
        let condition = self.expression(&check.condition);
        self.statement(&check.condition, &format!("if ({condition}) {{ return None; }}"), out);
        // Capitals keep these variables from hiding a field.
        put!(out, "    let mut Error = rt::failure(ev, this.0);");
        let call = |method: &str, place: &Option<Expression>, text: String, out: &mut String| {
            let at = place.as_ref().unwrap_or(&check.condition);
            let place =
                place.as_ref().map_or("rt::Here".to_owned(), |place| self.expression(place));
            self.statement(at, &format!("Error.{method}(&({place}), &|| {text});"), out);
        };
        call("headline", &check.error.place, self.message(&check.error.message), out);
        for label in &check.labels {
            call("label", &label.place, self.message(&label.message), out);
        }
        for help in &check.help {
            let (at, text) = match help {
                Help::Text(message) => (&check.condition, self.message(message)),
                Help::Computed(expression) => (expression, self.expression(expression)),
            };
            self.statement(at, &format!("Error.help(&|| rt::Advice::into_text({text}));"), out);
        }
        put!(out, "    Some(Error.finish())\n}}");
    }

    /// Makes a variable of each field that the rule mentions.
    fn bind_fields(&self, expressions: &[Expression], out: &mut String) {
        let texts: Vec<String> = expressions.iter().map(|it| self.expression(it)).collect();
        let words =
            || texts.iter().flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_'));
        for field in
            self.production.fields.iter().filter(|field| words().any(|it| it == field.name))
        {
            put!(out, "    let {0} = this.{0}(ev);", field.name);
        }
    }

    /// Writes `text`, which begins on the line of `at`.
    fn statement(&self, at: &Expression, text: &str, out: &mut String) {
        let file = &self.grammar.files[at.loc.file];
        let mut string = None;
        out.push_str("    ");
        for (line, number) in text.split('\n').zip(file.line(at.loc.span)..) {
            string = open_string(line, string);
            match string {
                // A comment here would become text.
                Some(_) => put!(out, "{line}"),
                None => put!(out, "{line} // {}:{number}", file.name()),
            }
        }
    }

    fn message(&self, message: &Message<Expression>) -> String {
        let hole = |hole: &Expression| format!(", rt::show(ev, &({}))", self.expression(hole));
        format!(
            "format!(\"{}\"{})",
            message.format,
            message.holes.iter().map(hole).collect::<String>()
        )
    }

    fn expression(&self, expression: &Expression) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Accessor(name) => format!("{name}(ev)"),
            Piece::Reference(attribute) => {
                format!("{}(ev)", self.grammar.attributes[*attribute].name)
            }
            Piece::Read(occurrence) => self.read(*occurrence),
            Piece::Gather(carrier, parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|&it| read(it, "this.0", self.grammar)).collect();
                format!(
                    "<{}>::concat([{}])",
                    self.grammar.attributes[*carrier].ty,
                    parts.join(", ")
                )
            }
        };
        let text: String = expression.pieces.iter().map(piece).collect();
        // What follows the expression must not end up in its last comment.
        let last_line = text.rsplit('\n').next().unwrap_or_default();
        if last_line.contains("//") { text + "\n" } else { text }
    }

    fn read(&self, occurrence: Occurrence) -> String {
        let attribute = &self.grammar.attributes[occurrence.attribute];
        let (node, name) = (self.production.node_name(occurrence.node), &attribute.name);
        match self.grammar.sorts[self.production.sort_of(occurrence.node)].list {
            None if !attribute.is_remote() => format!("{node}.{name}(ev)"),
            Some(list) if attribute.kind == Kind::Syn => match list.optional {
                true => format!("{node}.map(|item| item.{name}(ev))"),
                false => format!("{node}.iter().map(|item| item.{name}(ev)).collect::<Vec<_>>()"),
            },
            _ => read(occurrence, "this.0", self.grammar),
        }
    }
}
