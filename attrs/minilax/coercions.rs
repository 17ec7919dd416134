//! Coercions: the operations that a program needs but does not write.

use minilax_ag::code::{FLT, LDI, Op};
use minilax_ag::{Nodes, Show};

use super::types::Type;

/// What the context of an expression needs on the stack.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Address,
    Value,
    /// The value, which is an integer, as a real.
    Real,
}

impl Wanted {
    pub fn address_if(by_reference: bool) -> Wanted {
        if by_reference { Wanted::Address } else { Wanted::Value }
    }

    pub fn converting(from: &Type, to: &Type) -> Wanted {
        if (from, to) == (&Type::Integer, &Type::Real) { Wanted::Real } else { Wanted::Value }
    }
}

#[derive(Clone, Copy)]
pub struct Coercions {
    /// How many times an address is replaced by its content.
    contents: u8,
    int_to_real: bool,
}

impl Coercions {
    /// From a value behind `ref_level` addresses to what is wanted.
    pub fn new(ref_level: u8, wanted: Wanted) -> Coercions {
        let contents = ref_level.saturating_sub(u8::from(wanted == Wanted::Address));
        Coercions { contents, int_to_real: wanted == Wanted::Real }
    }

    pub fn size(self) -> u32 {
        u32::from(self.contents) + u32::from(self.int_to_real)
    }

    pub fn instructions(self) -> impl Iterator<Item = Op> {
        (0..self.size()).map(move |step| if step < self.contents.into() { LDI } else { FLT })
    }
}

impl Show for Wanted {
    fn show(&self, _: &Nodes) -> String {
        match self {
            Wanted::Address => "address",
            Wanted::Value => "value",
            Wanted::Real => "value as REAL",
        }
        .to_owned()
    }
}

/// In the report's words: `[Content, IntToReal]`.
impl Show for Coercions {
    fn show(&self, _: &Nodes) -> String {
        let names = self.instructions().map(|it| if it == LDI { "Content" } else { "IntToReal" });
        format!("[{}]", names.collect::<Vec<_>>().join(", "))
    }
}
