//! Plain Rust for the rules. They can use whatever is `pub` in the folder's `.rs` files.

use super::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Int,
    Bool,
    /// The type of what is already in error. It fits everywhere, so one mistake gives one message.
    Unknown,
}

impl Type {
    pub fn fits(self, other: Type) -> bool {
        self == other || self == Type::Unknown || other == Type::Unknown
    }

    pub fn of_result(operator: Operation) -> Type {
        if operator.result(INTEGER) == Some(BOOLEAN) { Type::Bool } else { Type::Int }
    }

    /// What the machine calls this type.
    pub fn code(self) -> TypeCode {
        if self == Type::Bool { BOOLEAN } else { INTEGER }
    }
}

/// How traces and messages write a type.
impl minilax_ag::Show for Type {
    fn show(&self, _: &minilax_ag::Nodes) -> String {
        match self {
            Type::Int => "int".into(),
            Type::Bool => "bool".into(),
            Type::Unknown => "unknown".into(),
        }
    }
}
