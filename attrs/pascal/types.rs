//! Types, kinds of object, and what operators need and yield.

use std::fmt;

use minilax_ag::code::Operation;
use minilax_ag::names::Symbol;

use super::Decl;
use super::ops::Op;

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    /// An array or record type. Its properties are the attributes of its definition.
    Defined(Symbol, Decl),
    /// The type of something that is in error. It fits everywhere.
    Unknown,
}

impl Type {
    pub fn definition(&self) -> Option<Decl> {
        if let Type::Defined(_, definition) = self { Some(*definition) } else { None }
    }

    pub fn fits(&self, other: &Type) -> bool {
        self == other || *self == Type::Unknown || *other == Type::Unknown
    }

    /// This type if all is well, and else none.
    pub fn provided(self, all_is_well: bool) -> Type {
        if all_is_well { self } else { Type::Unknown }
    }

    /// Help for a value of this type where another is required.
    pub fn advice(&self, required: &Type) -> Option<&'static str> {
        self.definition().map(|_| match required {
            Type::Defined(..) => "two types are the same only if they come from one definition",
            _ => "an array or record can be assigned and passed, but not compared or computed with",
        })
    }

    /// What an operator needs of its operands. A comparison goes by the left one.
    pub fn needed(operator: Operation, left: &Type) -> Type {
        let compares_booleans = operator.is_comparison() && *left == Type::Boolean;
        let logical = matches!(operator, Operation::And | Operation::Or);
        if logical || compares_booleans { Type::Boolean } else { Type::Integer }
    }

    pub fn result(operator: Operation) -> Type {
        Type::needed(operator, &Type::Boolean)
    }
}

/// The cells of an array. Bounds in the wrong order count as one element.
pub fn array_space((lower, upper): (i64, i64), element: u64) -> u64 {
    (u64::try_from(upper - lower).unwrap_or(0) + 1).saturating_mul(element)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Of a name that is in error.
    Undefined,
    Type,
    Procedure,
    Constant,
    Variable,
    ValueParameter,
    VarParameter,
    Field,
}

impl Kind {
    pub fn may_be(self, wanted: Kind) -> bool {
        self == wanted || self == Kind::Undefined
    }

    /// Whether a name of this kind could stand where one of the `wanted` kind belongs.
    pub fn serves_as(self, wanted: Kind) -> bool {
        self == wanted || wanted == Kind::Variable && self.has_value()
    }

    pub fn has_value(self) -> bool {
        !matches!(self, Kind::Type | Kind::Procedure)
    }
}

#[derive(Clone, Copy)]
pub enum Unop {
    Plus,
    Minus,
    Not,
}

impl Unop {
    /// What the operator needs, and yields.
    pub fn ty(self) -> Type {
        if matches!(self, Unop::Not) { Type::Boolean } else { Type::Integer }
    }

    pub fn op(self) -> Option<Op> {
        match self {
            Unop::Plus => None,
            Unop::Minus => Some(Op::Minus),
            Unop::Not => Some(Op::Not),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Type::Integer => "integer",
            Type::Boolean => "Boolean",
            Type::Defined(name, _) => name.text(),
            Type::Unknown => "unknown",
        })
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Undefined => "undefined",
            Kind::Type => "type",
            Kind::Procedure => "procedure",
            Kind::Constant => "constant",
            Kind::Variable => "variable",
            Kind::ValueParameter => "value parameter",
            Kind::VarParameter => "var parameter",
            Kind::Field => "field",
        })
    }
}

impl fmt::Display for Unop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Unop::Plus => "+",
            Unop::Minus => "-",
            Unop::Not => "not",
        })
    }
}

minilax_ag::show_as_displayed!(Type, Kind, Unop);
