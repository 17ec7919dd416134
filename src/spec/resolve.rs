//! Finds what a Rust expression reads, as seen from one production.

use super::attributes::attribute;
use super::errors::Errors;
use super::model::*;
use super::syntax::{Access, Call, Code, Mark, Receiver, Word};
use super::{remote, terms};
use crate::source::{Span, words};

/// The expression in `code`, standing in a rule of `production`.
pub fn resolve(
    code: &Code,
    production: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Expression {
    let mut resolver = Resolver { code, production, grammar, errors, variables: Vec::new() };
    let pieces = code.marks.iter().flat_map(|mark| resolver.mark(mark)).collect();
    let (variables, parameters) = (resolver.variables, Vec::new());
    let mut expression = Expression { loc: code.loc, pieces, variables, parameters };
    expression.sort_pieces();
    expression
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
    let sort = grammar.item_sort(production.sort_of(node));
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

pub fn report_arguments(name: &Word, attribute: &Attribute, given: usize, errors: &mut Errors) {
    let wanted = match attribute.parameters.len() {
        0 => "no parameters".to_owned(),
        count => format!("{}, not {given}", words::count(count, "parameter")),
    };
    let help = format!("write `{}`", attribute.with_parameters());
    errors.report(name.loc, format!("`{}` has {wanted}", name.text), Some(help));
}

struct Resolver<'a> {
    code: &'a Code,
    production: ProductionId,
    grammar: &'a mut Grammar,
    errors: &'a mut Errors,
    variables: Vec<String>,
}

impl Resolver<'_> {
    /// The texts that a mark stands for, and what replaces each. Plain Rust gives none.
    fn mark(&mut self, mark: &Mark) -> Vec<(Span, Piece)> {
        match mark {
            Mark::Free(word) => Vec::from_iter(self.variable(word)),
            Mark::Shorthand(word) if self.local(&word.text).is_some() => {
                vec![(word.loc.span.at_start(), Piece::Text(format!("{}: ", word.text)))]
            }
            Mark::Literal(it) => terms::convert(it, self.production, self.grammar, self.errors),
            Mark::Remote(remote) => {
                let piece = remote::resolve(remote, self.production, self.grammar, self.errors);
                Vec::from_iter(piece.map(|piece| (remote.loc.span, piece)))
            }
            Mark::Access(access) if access.name.text.starts_with(char::is_uppercase) => {
                // A `let` may hold a node, which is then a reference like any other.
                let holder =
                    access.receiver.as_ref().and_then(|it| Some((it.span, self.value(it)?)));
                let receiver = access.receiver.as_ref().filter(|_| holder.is_none());
                let holder = holder.map(|(span, read)| (span, Piece::Read(read)));
                let read = self.attribute(receiver, access);
                holder.into_iter().chain(read).chain(self.clones(access)).collect()
            }
            Mark::Access(Access { receiver: Some(receiver), name, call: None }) => {
                Vec::from_iter(self.field(receiver, name))
            }
            Mark::Access(_) | Mark::Shorthand(_) | Mark::Outcomes(_) => Vec::new(),
        }
    }

    /// The `let` or `tree` of this name.
    fn local(&self, name: &str) -> Option<Occurrence> {
        self.grammar.productions[self.production].locals.get(name).map(|&id| Node::This.at(id))
    }

    /// The `let` that a receiver names.
    fn value(&self, receiver: &Receiver) -> Option<Occurrence> {
        self.local(&receiver.name.text)
            .filter(|it| self.grammar.attributes[it.attribute].kind == Kind::Let)
    }

    /// A `let` is read where it is used, so that it is computed only if it is needed.
    fn variable(&mut self, Word { text, loc }: &Word) -> Option<(Span, Piece)> {
        let Some(local) = self.local(text) else {
            self.variables.push(text.clone());
            return None;
        };
        Some(match self.grammar.files[loc.file].slice(loc.span).contains('"') {
            true => (loc.span.at_start(), Piece::Captured(local)),
            false => (loc.span, Piece::Read(local)),
        })
    }

    /// `node.Attribute`, or `.Attribute` on a reference
    fn attribute(&mut self, receiver: Option<&Receiver>, access: &Access) -> Option<(Span, Piece)> {
        let (production, name) = (&self.grammar.productions[self.production], &access.name);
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
            let bracket =
                self.call(attribute, access).map(|it| Span { end: it.span.start + 1, ..it.span });
            return Some((
                name.loc.span.to(bracket.unwrap_or(name.loc.span)),
                Piece::Reference(attribute),
            ));
        };
        let read = occurrence(node, name, production, self.grammar, self.errors)?;
        let sort = production.sort_of(node);
        if self.grammar.sorts[sort].list.is_some() {
            self.grammar.give(sort, read.attribute);
        }
        let is_other = self.call(read.attribute, access).is_some_and(|call| !call.forwards);
        Some((whole(start), if is_other { Piece::Call(read) } else { Piece::Read(read) }))
    }

    /// A variable that is given to an attribute is cloned, and so can be used again.
    fn clones(&self, Access { name, call, .. }: &Access) -> Vec<(Span, Piece)> {
        let attribute =
            self.grammar.attribute_named(&name.text).map(|id| &self.grammar.attributes[id]);
        let call = call.iter().filter(|_| attribute.is_some_and(|it| !it.parameters.is_empty()));
        let around = |span: &Span| [(span.at_start(), "Clone::clone(&"), (span.at_end(), ")")];
        call.flat_map(|it| &it.variables)
            .flat_map(around)
            .map(|(at, text)| (at, Piece::Text(text.into())))
            .collect()
    }

    /// The arguments of an attribute that has parameters.
    fn call<'a>(&mut self, attribute: AttributeId, access: &'a Access) -> Option<&'a Call> {
        let (attribute, call) = (&self.grammar.attributes[attribute], access.call.as_ref());
        // A value may be a function, and be called.
        let is_plain = attribute.parameters.is_empty();
        let may_be_function =
            attribute.ty.contains(char::is_uppercase) || attribute.ty.contains("fn");
        let given = call.map(|call| call.arguments);
        if given != Some(attribute.parameters.len()).filter(|_| !is_plain)
            && !(is_plain && may_be_function)
        {
            report_arguments(&access.name, attribute, given.unwrap_or(0), self.errors);
        }
        call.filter(|_| !is_plain)
    }

    /// Whether a macro binds the name itself. What it binds, it must mention without a dot.
    fn is_local(&self, Receiver { name, in_macro, .. }: &Receiver) -> bool {
        let Production { fields, trees, .. } = &self.grammar.productions[self.production];
        *in_macro
            && name.text != "this"
            && !fields.iter().chain(trees).any(|field| field.name == name.text)
            && self.code.free_variables().any(|other| other.text == name.text)
    }

    /// `this.field`, or `child.field` where the child's sort has one production
    fn field(&mut self, receiver: &Receiver, name: &Word) -> Option<(Span, Piece)> {
        if let Some(local) = self.local(&name.text).filter(|_| receiver.name.text == "this") {
            return Some((receiver.span.to(name.loc.span), Piece::Read(local)));
        }
        let Grammar { productions, sorts, attribute_names, .. } = &*self.grammar;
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
        let attributes = attribute_names.keys().map(String::as_str);
        let known = fields.iter().map(|field| field.name.as_str()).chain(attributes);
        let is_let = productions.iter().any(|it| it.locals.contains_key(&name.text));
        let hidden = "only its own production sees a `let`: declare a `syn` attribute for it";
        let help = words::did_you_mean(&name.text, known).or(is_let.then(|| hidden.to_owned()));
        self.errors.report(name.loc, format!("`{owner}` has no field `{}`", name.text), help);
        None
    }
}
