//! The instruction set: ICode's twenty, and those added for other languages.

use std::rc::Rc;

use super::Cell;

/// An instruction's place in the code.
pub type Address = u32;

pub struct Program {
    pub code: Vec<Instr>,
    /// Where execution begins.
    pub start: Address,
    /// What the instructions for output refer to by number.
    pub texts: Vec<Rc<str>>,
}

/// The type operand of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeCode {
    /// 64 bits, with a sign.
    Integer = 1,
    /// A finite IEEE double.
    Real = 2,
    /// False or true.
    Boolean = 3,
}

impl TypeCode {
    pub(crate) fn name(self) -> &'static str {
        match self {
            TypeCode::Integer => "integer",
            TypeCode::Real => "real",
            TypeCode::Boolean => "Boolean",
        }
    }
}

/// `assembly/mnemonics.rs` says what each does.
///
/// A `level` counts steps along the static links. An `offset` counts from that frame's base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instr {
    Lda { level: u32, offset: i64 },
    Ldc(Cell),
    Ldi,
    Sti,
    Jmp(Address),
    Fjp(Address),
    Add(TypeCode),
    Sub,
    Mul(TypeCode),
    Inv,
    Les(TypeCode),
    Ixa(i64),
    Flt,
    Wri(TypeCode),
    Rea(TypeCode),
    Mst(u32),
    Jsr { parameters: u32, target: Address },
    Ent(u32),
    Ret,
    Chk(i64, i64),

    // The additions
    Nop,
    Dup,
    Pop,
    Load { level: u32, offset: i64 },
    Save { level: u32, offset: i64 },
    Fetch(u32),
    Assign(u32),
    Index { lower: i64, upper: i64, size: u32 },
    Field(u32),
    Operate(TypeCode, Operation),
    Negate(TypeCode),
    Truncate,
    Ordinal,
    Truth,
    Compute(Operation),
    Not,
    Within(i64, i64),
    Branch { when: bool, target: Address },
    Call { level: u32, target: Address },
    Leave { arguments: u32, result: bool },
    ReadInto,
    Get,
    GetChar,
    Eof,
    Put { ty: TypeCode, end: u32 },
    PutChar { end: u32 },
    PutText(u32),
}

impl Instr {
    /// Where a jump or call goes.
    #[inline]
    pub fn target(mut self) -> Option<Address> {
        self.target_mut().copied()
    }

    #[inline]
    pub fn target_mut(&mut self) -> Option<&mut Address> {
        use Instr::*;
        match self {
            Jmp(target) | Fjp(target) | Branch { target, .. } => Some(target),
            Jsr { target, .. } | Call { target, .. } => Some(target),
            _ => None,
        }
    }

    /// The number of the text that it writes.
    pub fn text_mut(&mut self) -> Option<&mut u32> {
        match self {
            Instr::Put { end, .. } | Instr::PutChar { end } | Instr::PutText(end) => Some(end),
            _ => None,
        }
    }
}

/// What can be done to two operands. It parses from the usual spellings, in any case.
///
/// ```
/// use minilax_ag::code::Operation;
///
/// assert_eq!("!=".parse(), Ok(Operation::NotEqual));
/// assert_eq!("MOD".parse(), Ok(Operation::Modulo));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/` or `div`. An integer quotient is rounded towards zero.
    Divide,
    /// `%` or `mod`. It has the sign of the dividend.
    Modulo,
    /// `and` or `&&`
    And,
    /// `or` or `||`
    Or,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `=` or `==`
    Equal,
    /// `<>` or `!=`
    NotEqual,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
}
