//! Finds what a Rust expression reads, as seen from one production.

use super::attributes::attribute;
use super::errors::Errors;
use super::model::*;
use super::syntax::{Code, Mark, Word};
use super::{patterns, remote};
use crate::source::{Span, words};

/// The expression in `code`, standing in a rule of `production`.
pub fn resolve(
    code: &Code,
    production: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Expression {
    let file = grammar.files[code.loc.file].clone();
    let mut resolver = Resolver { code, production, grammar, errors };
    let (mut pieces, mut copied) = (Vec::new(), code.loc.span.start);
    for mark in &code.marks {
        if let Some((span, piece)) = resolver.mark(mark) {
            let text = file.slice(Span { start: copied, end: span.start });
            // An access that spans lines keeps its line ends, so that line numbers stay true.
            let line_ends = file.slice(span).matches('\n').collect();
            pieces.extend([Piece::Text(text.to_owned()), piece, Piece::Text(line_ends)]);
            copied = span.end;
        }
    }
    pieces.push(Piece::Text(file.slice(Span { start: copied, ..code.loc.span }).to_owned()));
    Expression { loc: code.loc, pieces }
}

/// Looks up `this` or a child.
pub fn node(name: &Word, production: &Production, errors: &mut Errors) -> Option<Node> {
    if name.text == "this" {
        return Some(Node::This);
    }
    if let Some((node, _)) = production.child_named(&name.text) {
        return Some(node);
    }
    let children = production.children().map(|(_, field, _)| field.name.as_str());
    let nodes: Vec<&str> = ["this"].into_iter().chain(children).collect();
    let help = match production.fields.iter().find(|field| field.name == name.text) {
        Some(field) => format!("its type `{}` is not a sort, so it has no attributes", field.ty),
        None => words::did_you_mean(&name.text, nodes.iter().copied())
            .unwrap_or_else(|| format!("the nodes here are {}", words::list(nodes, "and"))),
    };
    errors.report(
        name.loc,
        format!("`{}` has no child `{}`", production.name, name.text),
        Some(help),
    );
    None
}

/// Looks up an attribute that `node` must have. A list is asked for what its items have.
pub fn occurrence(
    node: Node,
    name: &Word,
    production: &Production,
    grammar: &Grammar,
    errors: &mut Errors,
) -> Option<Occurrence> {
    let attribute = attribute(name, grammar, errors)?;
    let sort = production.sort_of(node);
    let sort = grammar.sorts[sort].list.map_or(sort, |list| list.item);
    let (has, owner) = match node {
        Node::This => (production.attributes.contains(&attribute), &production.name),
        Node::Child(_) => (grammar.sort_has(sort, attribute), &grammar.sorts[sort].name),
    };
    if !has {
        let declared = grammar.line(grammar.attributes[attribute].loc);
        let help = format!("add `{}` to the declaration at {declared}", grammar.sorts[sort].name);
        errors.report(name.loc, format!("`{owner}` has no attribute `{}`", name.text), Some(help));
    }
    has.then_some(node.at(attribute))
}

struct Resolver<'a> {
    code: &'a Code,
    production: ProductionId,
    grammar: &'a mut Grammar,
    errors: &'a mut Errors,
}

impl Resolver<'_> {
    /// What replaces a mark, and the text that it replaces. Plain Rust gives `None`.
    fn mark(&mut self, mark: &Mark) -> Option<(Span, Piece)> {
        match mark {
            Mark::Word(word) => {
                self.check_word(word);
                None
            }
            Mark::Remote(remote) => {
                let piece = remote::resolve(remote, self.production, self.grammar, self.errors)?;
                Some((remote.loc.span, piece))
            }
            Mark::Access { receiver, name } if name.text.starts_with(char::is_uppercase) => {
                self.attribute(receiver.as_ref(), name)
            }
            Mark::Access { receiver: Some(this), name } if this.text == "this" => self.field(name),
            Mark::Access { .. } => None,
        }
    }

    /// `node.Attribute`, or `.Attribute` on a reference
    fn attribute(&mut self, receiver: Option<&Word>, name: &Word) -> Option<(Span, Piece)> {
        let production = &self.grammar.productions[self.production];
        let known = match receiver.filter(|word| !self.is_local(word)) {
            Some(word) => Some((node(word, production, self.errors)?, word.loc.span)),
            None => None,
        };
        if INTRINSIC.contains(&name.text.as_str()) {
            return Some((name.loc.span, Piece::Accessor(name.text.clone())));
        }
        let Some((node, start)) = known else {
            let attribute = attribute(name, self.grammar, self.errors)?;
            return Some((name.loc.span, Piece::Reference(attribute)));
        };
        let read = occurrence(node, name, production, self.grammar, self.errors)?;
        let sort = production.sort_of(node);
        if self.grammar.sorts[sort].list.is_some() {
            self.grammar.give(sort, read.attribute);
        }
        Some((start.to(name.loc.span), Piece::Read(read)))
    }

    /// `child.Attribute` always means the child, so no variable may take a child's name.
    fn check_word(&mut self, word: &Word) {
        let (text, range) = (self.grammar.files[word.loc.file].text(), word.loc.span.range());
        let code = self.code.loc.span.range();
        let (before, after) = (&text[code.start..range.start], &text[range.end..code.end]);
        let is_child = self.grammar.productions[self.production].child_named(&word.text).is_some();
        let rename = "give it another name".to_owned();
        let (message, help) = match word.text.as_str() {
            "ev" if patterns::binds(before, after) => {
                ("the generated Rust needs the name `ev` itself".to_owned(), rename)
            }
            name if is_child && patterns::binds(before, after) => {
                (format!("this variable hides the child `{name}`"), rename)
            }
            name @ ("including" | "constituents") if after.trim_start().starts_with('(') => (
                format!("this must have the form `{name}(Class.Attribute)`"),
                "for several classes, let them all take on one role".to_owned(),
            ),
            _ => return,
        };
        self.errors.report(word.loc, message, Some(help));
    }

    /// Whether the expression binds the word itself, as in `|decl| decl.Level`.
    fn is_local(&self, word: &Word) -> bool {
        let fields = &self.grammar.productions[self.production].fields;
        let alone = |mark: &Mark| matches!(mark, Mark::Word(other) if other.text == word.text);
        word.text != "this"
            && !fields.iter().any(|field| field.name == word.text)
            && self.code.marks.iter().any(alone)
    }

    /// `this.field`
    fn field(&mut self, name: &Word) -> Option<(Span, Piece)> {
        let Production { name: owner, fields, .. } = &self.grammar.productions[self.production];
        if fields.iter().any(|field| field.name == name.text) {
            return Some((name.loc.span, Piece::Accessor(name.text.clone())));
        }
        let rest = &self.grammar.files[name.loc.file].text()[name.loc.span.range().end..];
        if !rest.starts_with(['(', ':']) {
            let attributes =
                self.grammar.attributes.iter().map(|attribute| attribute.name.as_str());
            let known = fields.iter().map(|field| field.name.as_str()).chain(attributes);
            let help = words::did_you_mean(&name.text, known);
            self.errors.report(name.loc, format!("`{owner}` has no field `{}`", name.text), help);
        }
        None
    }
}
