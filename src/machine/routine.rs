//! The names of a frame's cells, for run-time errors, `--trace-exec` and the explorer.

use std::rc::Rc;

use super::{Address, Program};

/// A procedure's name and variables. It only describes the frame: the code alone lays it out.
#[derive(Clone, Debug, PartialEq)]
pub struct Routine {
    pub(crate) name: String,
    pub(crate) variables: Vec<Variable>,
}

/// A named part of a frame or of a record.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) offset: i64,
    pub(crate) size: u64,
    pub(crate) shape: Shape,
}

/// What a variable's cells mean.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// One cell with a value.
    Cell,
    /// One cell with the address of another variable.
    Reference,
    /// The lowest and highest index, and the shape of an element.
    Array(i64, i64, Rc<Shape>),
    /// The fields, with offsets from the record's first cell.
    Record(Rc<[Variable]>),
}

impl Routine {
    /// The procedure with this name and these variables.
    pub fn new<'a>(
        name: impl ToString,
        variables: impl IntoIterator<Item = &'a Variable>,
    ) -> Routine {
        Routine { name: name.to_string(), variables: variables.into_iter().cloned().collect() }
    }

    /// Stands in for a procedure of which only the address is known.
    pub(crate) fn unnamed(entry: Address, program: &Program) -> Routine {
        match entry == program.start {
            true => Routine::new("the main program", []),
            false => Routine::new(format!("procedure {entry}"), []),
        }
    }

    /// The variable that the cell at `offset` is a part of.
    pub(crate) fn variable_at(&self, offset: i64) -> Option<&Variable> {
        self.variables.iter().find(|it| offset >= it.offset && offset.abs_diff(it.offset) < it.size)
    }
}

impl Variable {
    /// The variable whose first cell has this offset, as `LDA` takes it.
    pub fn new(name: impl ToString, offset: i64, shape: Shape) -> Variable {
        Variable { name: name.to_string(), offset, size: shape.size(), shape }
    }
}

impl Shape {
    /// An array with these bounds.
    pub fn array(lower: i64, upper: i64, element: Shape) -> Shape {
        Shape::Array(lower, upper, Rc::new(element))
    }

    /// A record with these fields.
    pub fn record<'a>(fields: impl IntoIterator<Item = &'a Variable>) -> Shape {
        Shape::Record(fields.into_iter().cloned().collect())
    }

    /// The cells that it takes.
    pub fn size(&self) -> u64 {
        let (mut shape, mut copies) = (self, 1_u64);
        while let Shape::Array(lower, upper, element) = shape {
            let length = if lower <= upper { upper.abs_diff(*lower).saturating_add(1) } else { 0 };
            (shape, copies) = (element, copies.saturating_mul(length));
        }
        let Shape::Record(fields) = shape else { return copies };
        let end = |field: &Variable| field.size.saturating_add_signed(field.offset);
        copies.saturating_mul(fields.iter().map(end).max().unwrap_or(0))
    }
}
