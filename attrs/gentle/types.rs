//! The types of Gentle's values.

use std::rc::Rc;

use minilax_ag::names::Symbol;
use minilax_ag::{Nodes, Show};

use super::*;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    String,
    Pos,
    /// A type with functors.
    Term(Definition, Symbol),
    /// A type without functors, whose values come from the library.
    Abstract(Definition, Symbol),
    /// The keys of a table.
    Key(Definition, Symbol),
    /// A generic position takes a value of any type.
    Any,
    /// After an error. It fits everything, so that one mistake gives one message.
    Unknown,
}

impl Type {
    pub fn basic(name: &Symbol) -> Option<Type> {
        match name.text() {
            "INT" => Some(Type::Int),
            "STRING" => Some(Type::String),
            "POS" => Some(Type::Pos),
            _ => None,
        }
    }

    pub fn declared(item: Definition, name: Symbol, is_abstract: bool) -> Type {
        if is_abstract { Type::Abstract(item, name) } else { Type::Term(item, name) }
    }

    /// The declaration.
    pub fn item(&self) -> Option<Definition> {
        match self {
            Type::Term(item, _) | Type::Abstract(item, _) | Type::Key(item, _) => Some(*item),
            _ => None,
        }
    }

    pub fn fits(&self, other: &Type) -> bool {
        self == other || self.is_open() || other.is_open()
    }

    pub fn is_open(&self) -> bool {
        matches!(self, Type::Any | Type::Unknown)
    }

    pub fn is_ordered(&self) -> bool {
        self.is_open() || matches!(self, Type::Int | Type::String | Type::Pos)
    }

    pub fn may_be_term(&self) -> bool {
        self.is_open() || matches!(self, Type::Term(..))
    }

    pub fn may_be_key(&self) -> bool {
        self.is_open() || matches!(self, Type::Key(..))
    }

    /// This type, or `actual` in place of `ANY`.
    pub fn or_generic(self, actual: Type) -> Type {
        if self == Type::Any { actual } else { self }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Type::Int => Kind::Int,
            Type::String => Kind::String,
            Type::Pos => Kind::Pos,
            Type::Term(..) | Type::Any => Kind::Term,
            Type::Abstract(..) | Type::Unknown => Kind::Abstract,
            Type::Key(..) => Kind::Key,
        }
    }
}

impl Show for Type {
    fn show(&self, nodes: &Nodes) -> String {
        let name = match self {
            Type::Int => "INT",
            Type::String => "STRING",
            Type::Pos => "POS",
            Type::Term(_, name) | Type::Abstract(_, name) | Type::Key(_, name) => &name.show(nodes),
            Type::Any => "ANY",
            Type::Unknown => "unknown",
        };
        name.to_owned()
    }
}

/// The types of a list of positions.
#[derive(Clone, Default)]
pub struct Types(Rc<[Type]>);

impl Types {
    pub fn at(&self, index: usize) -> Type {
        self.get(index).cloned().unwrap_or(Type::Unknown)
    }

    /// These types, if a list has as many items. Otherwise nobody can tell which is meant for which.
    pub fn if_there_are(self, count: usize) -> Types {
        if self.len() == count { self } else { Types::default() }
    }

    /// These types, with `actual` in place of `ANY`.
    pub fn with_any(self, actual: Type) -> Types {
        let actual = actual.or_generic(Type::Unknown);
        Types(self.iter().map(|ty| ty.clone().or_generic(actual.clone())).collect())
    }

    pub fn kinds(&self) -> Vec<Kind> {
        self.iter().map(Type::kind).collect()
    }
}

impl std::ops::Deref for Types {
    type Target = [Type];

    fn deref(&self) -> &[Type] {
        &self.0
    }
}

impl From<Vec<Type>> for Types {
    fn from(types: Vec<Type>) -> Types {
        Types(types.into())
    }
}

impl Show for Types {
    fn show(&self, nodes: &Nodes) -> String {
        self.0.show(nodes)
    }
}

pub fn is_sweep_form(inputs: &[Type], outputs: &[Type]) -> bool {
    match (inputs, outputs) {
        ([first] | [first, _], []) => first.is_open(),
        ([first, threaded], [output]) => first.is_open() && threaded.fits(output),
        _ => false,
    }
}

/// Whether a head or a call has the right numbers of items. For a grammar symbol with inputs, which
/// is an error of its own, any will do.
pub fn has_arity(of: Category, inputs: &[Type], outputs: &[Type], ins: usize, outs: usize) -> bool {
    (inputs.len(), outputs.len()) == (ins, outs) || of.is_grammar_symbol() && !inputs.is_empty()
}
