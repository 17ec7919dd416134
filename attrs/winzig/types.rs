//! Types, kinds of name, and what operators need and yield.

use std::fmt;
use std::str::FromStr;

use minilax_ag::code::Operation;
use minilax_ag::names::Symbol;

use super::Enumeration;
use super::ops::{Format, Op};

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Char,
    Boolean,
    /// Two enumerations are equal only if they are the same declaration.
    Enumeration(Symbol, Enumeration),
    /// The type of something that is in error. It fits everywhere.
    Unknown,
}

impl Type {
    pub fn fits(&self, other: &Type) -> bool {
        self == other || *self == Type::Unknown || *other == Type::Unknown
    }

    pub fn is_printable(&self) -> bool {
        self.fits(&Type::Integer) || *self == Type::Char
    }

    pub fn format(&self) -> Format {
        if *self == Type::Char { Format::Character } else { Format::Integer }
    }

    /// The result of an operator; `None` if it does not take these operands.
    pub fn of_binary(operator: Operation, left: Type, right: Type) -> Option<Type> {
        use Operation::{Add, And, Or, Subtract};
        match (operator, &left, &right) {
            (_, Type::Unknown, _) | (_, _, Type::Unknown) => Some(Type::Unknown),
            _ if operator.is_comparison() => (left == right).then_some(Type::Boolean),
            (And | Or, Type::Boolean, Type::Boolean) => Some(left),
            (And | Or, ..) => None,
            (_, Type::Integer, Type::Integer)
            | (Add | Subtract, Type::Enumeration(..), Type::Integer) => Some(left),
            _ => None,
        }
    }
}

/// The headline for wrong operands. The report words division's as multiplication's.
pub fn complaint(operator: Operation) -> &'static str {
    match operator {
        Operation::Add => "Illegal type for plus",
        Operation::Subtract => "Illegal type for minus",
        Operation::Multiply | Operation::Divide => "Illegal type for multiplication",
        Operation::Modulo => "Illegal type for mod",
        Operation::And => "Illegal type for and",
        Operation::Or => "Illegal type for or",
        Operation::Equal => "Type clash in equal comparison",
        _ => "Type clash in comparison",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Constant,
    Type,
    Variable,
    Function,
    /// Of a name that is in error, or not declared.
    Unknown,
}

impl Kind {
    pub fn may_be(self, wanted: Kind) -> bool {
        self == wanted || self == Kind::Unknown
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unop {
    Minus,
    Not,
    Succ,
    Pred,
    Chr,
    Ord,
}

impl Unop {
    /// `None` if the operator does not take this operand.
    pub fn result(self, operand: Type) -> Option<Type> {
        match self {
            Unop::Minus => operand.fits(&Type::Integer).then_some(operand),
            Unop::Not => operand.fits(&Type::Boolean).then_some(operand),
            Unop::Succ | Unop::Pred => Some(operand),
            Unop::Chr => operand.fits(&Type::Integer).then_some(Type::Char),
            Unop::Ord => Some(Type::Integer),
        }
    }

    /// Every value is an integer to the machine, so `chr` and `ord` need no code.
    pub fn ops(self) -> Vec<Op> {
        match self {
            Unop::Minus => vec![Op::Negate],
            Unop::Not => vec![Op::Not],
            Unop::Succ => vec![Op::Lit(1), Op::Compute(Operation::Add)],
            Unop::Pred => vec![Op::Lit(1), Op::Compute(Operation::Subtract)],
            Unop::Chr | Unop::Ord => Vec::new(),
        }
    }

    pub fn noun(self) -> String {
        if self == Unop::Minus { "minus".to_owned() } else { self.to_string() }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Type::Integer => "integer",
            Type::Char => "char",
            Type::Boolean => "boolean",
            Type::Enumeration(name, _) => name.text(),
            Type::Unknown => "unknown",
        })
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Kind::Constant => "constant",
            Kind::Type => "type",
            Kind::Variable => "variable",
            Kind::Function => "function",
            Kind::Unknown => "unknown",
        })
    }
}

impl FromStr for Unop {
    type Err = ();

    fn from_str(text: &str) -> Result<Unop, ()> {
        let all = [Unop::Minus, Unop::Not, Unop::Succ, Unop::Pred, Unop::Chr, Unop::Ord];
        all.into_iter().find(|operator| operator.to_string() == text).ok_or(())
    }
}

impl fmt::Display for Unop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Unop::Minus => "-",
            Unop::Not => "not",
            Unop::Succ => "succ",
            Unop::Pred => "pred",
            Unop::Chr => "chr",
            Unop::Ord => "ord",
        })
    }
}

minilax_ag::show_as_displayed!(Type, Kind, Unop);
