//! Equations, and the Rust in them with the places where it reads the tree.

use super::{AttributeId, Check, Node, Occurrence};
use crate::source::Span;
use crate::spec::syntax::{Loc, Word};

#[derive(Clone)]
pub struct Equation {
    pub origin: Origin,
    /// The equation in its file; for an inserted one, the declaration or use that caused it.
    pub loc: Loc,
    pub body: Body,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Written for the named sort or role, or in the attribute's declaration.
    Default(String),
    Copy,
    /// Inserted to implement `including` or `constituents`.
    Remote,
}

#[derive(Clone)]
pub enum Body {
    Rust(Expression),
    Copy(Occurrence),
    /// A sequence made of single values and other sequences.
    Gather(Vec<Occurrence>),
    /// The receivers of a contribution, and its condition.
    Send(Expression, Option<Expression>),
    /// A collection or its survey, which reads all over the tree.
    Collect,
}

/// A Rust expression, and the places where it reads the tree.
#[derive(Clone, Default)]
pub struct Expression {
    pub loc: Loc,
    /// In the order of the text, each with the text that it stands for.
    pub pieces: Vec<(Span, Piece)>,
    /// The variables that it uses and does not bind, such as fields.
    pub variables: Vec<String>,
    /// Its names for the attribute's parameters.
    pub parameters: Vec<Word>,
}

#[derive(Clone)]
pub enum Piece {
    /// With the equation's own parameters, if the attribute has any.
    Read(Occurrence),
    /// A read with other arguments.
    Call(Occurrence),
    /// A `let` in a format string. It has no text of its own, and is read before the rest.
    Captured(Occurrence),
    /// `.Attribute` on a node that is known only at run time, with the `(` of any arguments.
    Reference(AttributeId),
    /// `.field` or an intrinsic attribute, together with its node if that is known.
    Accessor(Option<Node>, String),
    /// `constituents(...)`: the concatenation of these sequences, all of one attribute.
    Gather(AttributeId, Vec<Occurrence>),
    /// Rust that reads nothing.
    Text(String),
}

impl Expression {
    /// Into the order of the text. Insertions at one place keep their order.
    pub fn sort_pieces(&mut self) {
        self.pieces.sort_by_key(|(span, _)| (span.start, span.end));
    }

    pub fn reads(&self) -> Vec<Occurrence> {
        let reads = self.pieces.iter().flat_map(|(_, piece)| match piece {
            Piece::Read(it) | Piece::Call(it) | Piece::Captured(it) => std::slice::from_ref(it),
            Piece::Gather(_, parts) => parts,
            _ => &[],
        });
        reads.copied().collect()
    }

    /// The attributes read through references.
    pub fn references(&self) -> impl Iterator<Item = AttributeId> {
        self.pieces.iter().filter_map(|(_, piece)| match piece {
            Piece::Reference(attribute) => Some(*attribute),
            _ => None,
        })
    }
}

impl Equation {
    /// The author's Rust in it.
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let (first, second) = match &self.body {
            Body::Rust(value) => (Some(value), None),
            Body::Send(receiver, condition) => (Some(receiver), condition.as_ref()),
            Body::Copy(_) | Body::Gather(_) | Body::Collect => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub fn reads(&self) -> Vec<Occurrence> {
        match &self.body {
            Body::Copy(from) => vec![*from],
            Body::Gather(parts) => parts.clone(),
            _ => self.expressions().flat_map(Expression::reads).collect(),
        }
    }
}

impl Check<Expression> {
    pub fn expressions(&self) -> Vec<Expression> {
        let mut all = Vec::new();
        self.map(|expression| all.push(expression.clone()));
        all
    }
}
