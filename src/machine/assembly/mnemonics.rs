//! A function or constant for each instruction. In the stack pictures the top is on the right.

#![allow(non_snake_case, reason = "code should read like assembly")]

use super::op::{Constant, Op, Target, Whole, count, integer};
use crate::machine::{Instr, Operation, TypeCode};

/// The type operand 1.
pub const INTEGER: TypeCode = TypeCode::Integer;
/// The type operand 2.
pub const REAL: TypeCode = TypeCode::Real;
/// The type operand 3.
pub const BOOLEAN: TypeCode = TypeCode::Boolean;

// Grosch's ICode

/// → address. That of a cell in the frame that is `level` static links away.
#[inline]
pub fn LDA(level: impl Whole, offset: impl Whole) -> Op {
    variable(level, offset, |level, offset| Instr::Lda { level, offset })
}

/// → value
#[inline]
pub fn LDC(value: impl Constant) -> Op {
    value.push()
}

/// address → value
pub const LDI: Op = Op::new(Instr::Ldi);

/// address value →
pub const STI: Op = Op::new(Instr::Sti);

/// Jumps.
#[inline]
pub fn JMP(target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Jmp(target)))
}

/// Boolean →. Jumps if it is false.
#[inline]
pub fn FJP(target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Fjp(target)))
}

/// a b → a + b, of integers or reals.
#[inline]
pub fn ADD(ty: TypeCode) -> Op {
    Op::checked(|| Operation::Add.check(ty).map(|()| Instr::Add(ty)))
}

/// a b → a − b, of integers.
pub const SUB: Op = Op::new(Instr::Sub);

/// a b → a × b, of integers or reals.
#[inline]
pub fn MUL(ty: TypeCode) -> Op {
    Op::checked(|| Operation::Multiply.check(ty).map(|()| Instr::Mul(ty)))
}

/// Boolean → its opposite
pub const INV: Op = Op::new(Instr::Inv);

/// a b → whether a < b
pub fn LES(ty: TypeCode) -> Op {
    Op::new(Instr::Les(ty))
}

/// address i → address + i × `size`
#[inline]
pub fn IXA(size: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Ixa(integer(size, "size")?)))
}

/// integer → real
pub const FLT: Op = Op::new(Instr::Flt);

/// value →. Writes it as a line, aligned to the right. A Boolean is 0 or 1.
pub fn WRI(ty: TypeCode) -> Op {
    Op::new(Instr::Wri(ty))
}

/// → value. Reads a word.
pub fn REA(ty: TypeCode) -> Op {
    Op::new(Instr::Rea(ty))
}

/// → the three links. Begins a call of a procedure that is declared `level` static links away.
#[inline]
pub fn MST(level: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Mst(count(level, "level")?)))
}

/// Calls. The links of [`MST`] and the `cells` of parameters above them become the new frame.
#[inline]
pub fn JSR(cells: impl Whole, target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Jsr { parameters: count(cells, "size")?, target }))
}

/// → undefined cells. Makes room for variables.
#[inline]
pub fn ENT(cells: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Ent(count(cells, "size")?)))
}

/// Drops the frame and returns. In the main program it stops the machine.
pub const RET: Op = Op::new(Instr::Ret);

/// integer → integer. Stops the machine unless it is in the range.
#[inline]
pub fn CHK(lower: impl Whole, upper: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Chk(integer(lower, "bound")?, integer(upper, "bound")?)))
}

// The stack and variables

/// Does nothing.
pub const NOP: Op = Op::new(Instr::Nop);

/// a → a a
pub const DUP: Op = Op::new(Instr::Dup);

/// a →
pub const POP: Op = Op::new(Instr::Pop);

/// → value. [`LDA`] and [`LDI`] in one.
pub fn LOAD(level: impl Whole, offset: impl Whole) -> Op {
    variable(level, offset, |level, offset| Instr::Load { level, offset })
}

/// value →. Stores it in the cell that [`LOAD`] would read.
pub fn SAVE(level: impl Whole, offset: impl Whole) -> Op {
    variable(level, offset, |level, offset| Instr::Save { level, offset })
}

/// address → values. [`LDI`] for several cells.
pub fn FETCH(cells: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Fetch(count(cells, "size")?)))
}

/// address values →. [`STI`] for several cells.
pub fn ASSIGN(cells: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Assign(count(cells, "size")?)))
}

/// address i → address + (i − `lower`) × `size`. Stops the machine unless i is in the range.
pub fn INDEX(lower: impl Whole, upper: impl Whole, size: impl Whole) -> Op {
    Op::checked(|| {
        let (lower, upper) = (integer(lower, "bound")?, integer(upper, "bound")?);
        Ok(Instr::Index { lower, upper, size: count(size, "size")? })
    })
}

/// address → address + `offset`
pub fn FIELD(offset: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Field(count(offset, "offset")?)))
}

// Arithmetic

/// a b → a ∘ b, for operands of the type. A comparison gives a Boolean.
pub fn OPR(ty: TypeCode, operation: Operation) -> Op {
    Op::checked(|| operation.check(ty).map(|()| Instr::Operate(ty, operation)))
}

/// a → −a, of an integer or a real.
pub fn NEG(ty: TypeCode) -> Op {
    Op::checked(|| Operation::Subtract.check(ty).map(|()| Instr::Negate(ty)))
}

/// real → integer, rounded towards zero.
pub const TRUNC: Op = Op::new(Instr::Truncate);

/// Boolean → 0 or 1
pub const ORD: Op = Op::new(Instr::Ordinal);

/// integer → whether it is not 0
pub const BOOL: Op = Op::new(Instr::Truth);

// Truth as an integer: 0 is false, and true is 1 or anything else

/// a b → a ∘ b, of integers. A comparison, `and` and `or` give 0 or 1.
pub fn CALC(operation: Operation) -> Op {
    Op::new(Instr::Compute(operation))
}

/// integer → 1 if it is 0, and else 0
pub const NOT: Op = Op::new(Instr::Not);

/// integer → 1 if it is in the range, and else 0
pub fn WITHIN(lower: impl Whole, upper: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Within(integer(lower, "bound")?, integer(upper, "bound")?)))
}

/// integer →. Jumps if it is 0.
pub fn JZ(target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Branch { when: false, target }))
}

/// integer →. Jumps unless it is 0.
pub fn JNZ(target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Branch { when: true, target }))
}

// Calls with the arguments below the frame

/// [`MST`] and [`JSR`] in one. The arguments are pushed before, and so the last has offset −1.
pub fn CALL(level: impl Whole, target: impl Into<Target>) -> Op {
    Op::jump(target.into(), |target| Ok(Instr::Call { level: count(level, "level")?, target }))
}

/// [`RET`], which also drops the `cells` of arguments below the frame.
pub fn LEAVE(cells: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Leave { arguments: count(cells, "size")?, result: false }))
}

/// result →. [`LEAVE`], which then pushes the result for the caller.
pub fn RETURN(cells: impl Whole) -> Op {
    Op::checked(|| Ok(Instr::Leave { arguments: count(cells, "size")?, result: true }))
}

// Input and output

/// address →. Reads a word, which is an integer, into that cell.
pub const READ: Op = Op::new(Instr::ReadInto);

/// → integer. Reads it as far as its digits go.
pub const GET: Op = Op::new(Instr::Get);

/// → integer. Reads the next character that is not white space, as its code.
pub const GETCHAR: Op = Op::new(Instr::GetChar);

/// → 1 if only white space is left to read, and else 0
pub const EOF: Op = Op::new(Instr::Eof);

/// value →. Writes it without padding, and then the text `end`.
pub fn PUT(ty: TypeCode, end: impl AsRef<str>) -> Op {
    Op::with_text(Instr::Put { ty, end: 0 }, end.as_ref())
}

/// integer →. Writes the character with that code, and then the text `end`.
pub fn PUTCHAR(end: impl AsRef<str>) -> Op {
    Op::with_text(Instr::PutChar { end: 0 }, end.as_ref())
}

/// Writes the text, and nothing after it.
pub fn TEXT(text: impl AsRef<str>) -> Op {
    Op::with_text(Instr::PutText(0), text.as_ref())
}

#[inline]
fn variable(level: impl Whole, offset: impl Whole, make: impl FnOnce(u32, i64) -> Instr) -> Op {
    Op::checked(|| Ok(make(count(level, "level")?, integer(offset, "offset")?)))
}
