//! The instruction set: ICode's twenty, and those added for other languages.

use super::Cell;

/// An instruction's place in the code.
pub type Address = u32;

pub struct Program {
    pub code: Vec<Instr>,
    /// Where execution begins.
    pub start: Address,
    /// What `PutText` prints.
    pub texts: Vec<String>,
}

impl Program {
    pub fn new(code: Vec<Instr>) -> Program {
        Program { code, start: 0, texts: Vec::new() }
    }
}

/// ICode's type codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer = 1,
    Real = 2,
    Boolean = 3,
}

/// A `level` counts steps along the static links. An `offset` counts from that frame's base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instr {
    Lda {
        level: u32,
        offset: i64,
    },
    Ldc(Cell),
    Ldi,
    Sti,
    Jmp(Address),
    Fjp(Address),
    Add(Type),
    Sub,
    Mul(Type),
    Inv,
    Les(Type),
    Ixa(i64),
    Flt,
    Wri(Type),
    Rea(Type),
    Mst(u32),
    Jsr {
        parameters: u32,
        target: Address,
    },
    Ent(u32),
    Ret,
    Chk(i64, i64),

    // The additions know only integers and addresses. For truth they use 0 and 1.
    Nop,
    Dup,
    Pop,
    /// `LDA` and `LDI` in one.
    Load {
        level: u32,
        offset: i64,
    },
    /// Pops into a variable.
    Save {
        level: u32,
        offset: i64,
    },
    /// `LDI` for this many cells.
    Fetch(u32),
    /// `STI` for this many cells.
    Assign(u32),
    /// `CHK`, `LDC`, `SUB` and `IXA` in one.
    Index {
        lower: i64,
        upper: i64,
        size: u32,
    },
    /// Adds to the address on top.
    Field(u32),
    Compute(Operation),
    Negate,
    Not,
    /// Whether the top lies between the bounds.
    Within(i64, i64),
    /// Pops, and jumps if the value's truth is `when`.
    Branch {
        when: bool,
        target: Address,
    },
    /// `MST` and `JSR` in one, after the arguments, which so lie below the new frame.
    Call {
        level: u32,
        target: Address,
        arguments: u32,
        result: bool,
    },
    /// `RET` for `Call`: it removes the arguments, and carries the top cell over as the `result`.
    Leave {
        arguments: u32,
        result: bool,
    },
    /// Reads an integer, which is a whole word, into the address on top.
    ReadInto,
    /// Pushes the next character, or the integer up to the first non-digit.
    Get(Format),
    /// Pushes whether only white space is left to read.
    Eof,
    /// Pops and prints without padding, and then prints `end`.
    Put {
        format: Format,
        end: char,
    },
    PutText {
        text: u32,
        end: char,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Integer,
    Character,
}

/// What can be done to two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}
