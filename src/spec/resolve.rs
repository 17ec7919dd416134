//! Finds what a Rust expression reads, as seen from one production.

use super::attributes::attribute;
use super::errors::Errors;
use super::model::*;
use super::remote;
use super::syntax::{Access, Code, Mark, Receiver, Word};
use crate::source::{Span, words};

/// The expression in `code`, standing in a rule of `production`.
pub fn resolve(
    code: &Code,
    production: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Expression {
    let mut resolver = Resolver { code, production, grammar, errors, variables: Vec::new() };
    let pieces = code.marks.iter().filter_map(|mark| resolver.mark(mark)).collect();
    Expression { loc: code.loc, pieces, variables: resolver.variables }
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
    variables: Vec<String>,
}

impl Resolver<'_> {
    /// The text that a mark stands for, and what replaces it. Plain Rust gives `None`.
    fn mark(&mut self, mark: &Mark) -> Option<(Span, Piece)> {
        match mark {
            Mark::Free(word) => {
                self.variables.push(word.text.clone());
                None
            }
            Mark::Remote(remote) => {
                let piece = remote::resolve(remote, self.production, self.grammar, self.errors)?;
                Some((remote.loc.span, piece))
            }
            Mark::Access(access) if access.name.text.starts_with(char::is_uppercase) => {
                self.attribute(access.receiver.as_ref(), &access.name)
            }
            Mark::Access(Access { receiver: Some(receiver), name, is_call: false }) => {
                self.field(receiver, name)
            }
            Mark::Access(_) => None,
        }
    }

    /// `node.Attribute`, or `.Attribute` on a reference
    fn attribute(&mut self, receiver: Option<&Receiver>, name: &Word) -> Option<(Span, Piece)> {
        let production = &self.grammar.productions[self.production];
        let known = match receiver.filter(|receiver| !self.is_local(receiver)) {
            Some(receiver) => Some((node(&receiver.name, production, self.errors)?, receiver.span)),
            None => None,
        };
        let whole = |start: Span| start.to(name.loc.span);
        if self.grammar.is_intrinsic(&name.text) {
            let node = known.map(|(node, _)| node);
            let span = known.map_or(name.loc.span, |(_, start)| whole(start));
            return Some((span, Piece::Accessor(node, name.text.clone())));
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
        Some((whole(start), Piece::Read(read)))
    }

    /// Whether a macro binds the name itself. What it binds, it must mention without a dot.
    fn is_local(&self, Receiver { name, in_macro, .. }: &Receiver) -> bool {
        let fields = &self.grammar.productions[self.production].fields;
        *in_macro
            && name.text != "this"
            && !fields.iter().any(|field| field.name == name.text)
            && self.code.free_variables().any(|other| other.text == name.text)
    }

    /// `this.field`, or `child.field` where the child's sort has one production
    fn field(&mut self, receiver: &Receiver, name: &Word) -> Option<(Span, Piece)> {
        let Grammar { productions, sorts, attributes, .. } = &*self.grammar;
        let own = &productions[self.production];
        let (owner, fields) = match own.child_named(&receiver.name.text) {
            None if receiver.name.text == "this" => (&own.name, &own.fields[..]),
            None => return None,
            Some((_, sort)) => match sorts[sort].productions[..] {
                [only] => (&sorts[sort].name, &productions[only].fields[..]),
                _ => (&sorts[sort].name, &[][..]),
            },
        };
        if fields.iter().any(|field| field.name == name.text) {
            return Some((name.loc.span, Piece::Accessor(None, name.text.clone())));
        }
        let attributes = attributes.iter().map(|attribute| attribute.name.as_str());
        let known = fields.iter().map(|field| field.name.as_str()).chain(attributes);
        let help = words::did_you_mean(&name.text, known);
        self.errors.report(name.loc, format!("`{owner}` has no field `{}`", name.text), help);
        None
    }
}
