//! Types, and the operator table.

use std::fmt;
use std::rc::Rc;

use minilax_ag::code::{FRAME_CELLS, Shape, TypeCode};

/// The dimensions of an array type that are written out.
const DIMENSIONS_SHOWN: usize = 4;

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Array(Rc<ArrayType>),
    Procedure,
    /// The type of something that is in error. It fits everywhere.
    Unknown,
}

#[derive(PartialEq)]
pub struct ArrayType {
    pub lower: i64,
    pub upper: i64,
    size: u64,
    pub element: Type,
}

impl Type {
    /// `Unknown` if the bounds, the element or the size are wrong.
    pub fn array(lower: Option<i64>, upper: Option<i64>, element: Type) -> Type {
        match (lower, upper, cells(lower, upper, &element)) {
            (Some(lower), Some(upper), Some(size @ ..=FRAME_CELLS)) => {
                Type::Array(Rc::new(ArrayType { lower, upper, size, element }))
            }
            _ => Type::Unknown,
        }
    }

    pub fn array_fits(lower: Option<i64>, upper: Option<i64>, element: &Type) -> bool {
        cells(lower, upper, element).is_none_or(|size| size <= FRAME_CELLS)
    }

    /// The cells that a value takes.
    pub fn size(&self) -> u64 {
        if let Type::Array(array) = self { array.size } else { 1 }
    }

    pub fn element(&self) -> Type {
        if let Type::Array(array) = self { array.element.clone() } else { Type::Unknown }
    }

    /// The type of a name in an expression, where a procedure is an error.
    pub fn into_variable(self) -> Type {
        if self == Type::Procedure { Type::Unknown } else { self }
    }

    pub fn is_simple(&self) -> bool {
        !matches!(self, Type::Array(_))
    }

    pub fn may_be_array(&self) -> bool {
        matches!(self, Type::Array(_) | Type::Unknown)
    }

    pub fn fits(&self, other: &Type) -> bool {
        self == other || *self == Type::Unknown || *other == Type::Unknown
    }

    /// Whether a variable of this type can be assigned such a value.
    pub fn can_hold(&self, value: &Type) -> bool {
        match (self, value) {
            (Type::Unknown, _) | (_, Type::Unknown) | (Type::Real, Type::Integer) => true,
            _ => self.is_simple() && self == value,
        }
    }

    /// How debugging output groups the cells.
    pub fn shape(&self) -> Shape {
        match self {
            Type::Array(array) => Shape::array(array.lower, array.upper, array.element.shape()),
            _ => Shape::Cell,
        }
    }

    pub fn code(&self) -> TypeCode {
        match self {
            Type::Real => TypeCode::Real,
            Type::Boolean => TypeCode::Boolean,
            _ => TypeCode::Integer,
        }
    }
}

/// The size of an array whose parts are sound.
fn cells(lower: Option<i64>, upper: Option<i64>, element: &Type) -> Option<u64> {
    let last = u64::try_from(upper? - lower?).ok().filter(|_| *element != Type::Unknown)?;
    Some((last + 1).saturating_mul(element.size()))
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ty = self;
        for _ in 0..DIMENSIONS_SHOWN {
            let Type::Array(array) = ty else { break };
            write!(f, "ARRAY [{}..{}] OF ", array.lower, array.upper)?;
            ty = &array.element;
        }
        f.write_str(match ty {
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Boolean => "BOOLEAN",
            Type::Array(_) => "…",
            Type::Procedure => "PROCEDURE",
            Type::Unknown => "unknown",
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Plus,
    Times,
    Less,
}

impl Operator {
    pub fn accepts(self, left: &Type, right: &Type) -> bool {
        *left == Type::Unknown
            || *right == Type::Unknown
            || self.result(left, right) != Type::Unknown
    }

    /// The report's table of operators. `Unknown` if it has no row for these operands.
    pub fn result(self, left: &Type, right: &Type) -> Type {
        match (self, left) {
            _ if left != right => Type::Unknown,
            (Operator::Less, Type::Integer | Type::Real | Type::Boolean) => Type::Boolean,
            (Operator::Plus | Operator::Times, Type::Integer | Type::Real) => left.clone(),
            _ => Type::Unknown,
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Operator::Plus => "+",
            Operator::Times => "*",
            Operator::Less => "<",
        })
    }
}

minilax_ag::show_as_displayed!(Type, Operator);
