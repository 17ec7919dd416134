//! The report's instructions, and those added in their style: their spelling and their meaning.

use std::fmt;
use std::rc::Rc;

use minilax_ag::code::{self, *};

/// Where a variable is: for the listing, and for the machine.
#[derive(Clone, Copy)]
pub struct Place {
    pub slot: u32,
    /// Whether it belongs to a function, and not to the main program.
    pub is_local: bool,
    /// The static links to its frame.
    pub level: u8,
    pub offset: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Integer,
    Character,
}

#[derive(Clone)]
pub enum Op {
    Lit(i64),
    Load(Place),
    Save(Place),
    Reserve(u32),
    Dup,
    Pop,
    Negate,
    Not,
    Compute(Operation),
    Within(i64, i64),
    Read(Format),
    Eof,
    /// The last item of an `output` ends the line. The others are followed by a space.
    Print(Format, bool),
    PrintText(Rc<str>, bool),
    Goto(u32),
    IfFalse(u32),
    IfTrue(u32),
    /// The static links to the main program's frame, and the function's address.
    Call(u8, u32),
    /// Begins a function with this many parameters.
    Enter(u32),
    /// Ends one.
    Return(u32),
    Stop,
}

impl Op {
    pub fn reserve(slots: u32) -> Option<Op> {
        (slots > 0).then_some(Op::Reserve(slots))
    }

    /// The instruction that stores where this one loads.
    pub fn into_save(self) -> Op {
        if let Op::Load(place) = self { Op::Save(place) } else { Op::Pop }
    }
}

impl Instruction for Op {
    const NUMBERED: bool = true;

    fn op(&self) -> code::Op {
        let end = |last: bool| if last { "\n" } else { " " };
        match *self {
            Op::Lit(value) => LDC(value),
            Op::Load(place) => LOAD(place.level, place.offset),
            Op::Save(place) => SAVE(place.level, place.offset),
            Op::Reserve(slots) => ENT(slots),
            Op::Dup => DUP,
            Op::Pop => POP,
            Op::Negate => NEG(INTEGER),
            Op::Not => NOT,
            Op::Compute(operation) => CALC(operation),
            Op::Within(low, high) => WITHIN(low, high),
            Op::Read(Format::Integer) => GET,
            Op::Read(Format::Character) => GETCHAR,
            Op::Eof => EOF,
            Op::Print(Format::Integer, last) => PUT(INTEGER, end(last)),
            Op::Print(Format::Character, last) => PUTCHAR(end(last)),
            Op::PrintText(ref text, last) => TEXT(format!("{text}{}", end(last))),
            Op::Goto(target) => JMP(target),
            Op::IfFalse(target) => JZ(target),
            Op::IfTrue(target) => JNZ(target),
            Op::Call(level, target) => CALL(level, target),
            Op::Enter(_) => ENT(0),
            Op::Return(parameters) => RETURN(parameters),
            Op::Stop => RET,
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = |place: &Place| if place.is_local { "l" } else { "" };
        let verb = |last: &bool| if *last { "print" } else { "put" };
        let suffix = |format: &Format| if *format == Format::Character { "char" } else { "" };
        match self {
            Op::Lit(value) => write!(f, "lit {value}"),
            Op::Load(place) => write!(f, "{}load {}", prefix(place), place.slot),
            Op::Save(place) => write!(f, "{}save {}", prefix(place), place.slot),
            Op::Reserve(slots) => write!(f, "reserve {slots}"),
            Op::Dup => f.write_str("dup"),
            Op::Pop => f.write_str("pop"),
            Op::Negate => f.write_str("negate"),
            Op::Not => f.write_str("not"),
            Op::Compute(operation) => f.write_str(name(*operation)),
            Op::Within(low, high) => write!(f, "within {low} {high}"),
            Op::Read(format) => write!(f, "read{}", suffix(format)),
            Op::Eof => f.write_str("eof"),
            Op::Print(format, last) => write!(f, "{}{}", verb(last), suffix(format)),
            Op::PrintText(text, last) => write!(f, "{}string \"{text}\"", verb(last)),
            Op::Goto(target) => write!(f, "goto {target}"),
            Op::IfFalse(target) => write!(f, "iffalse {target}"),
            Op::IfTrue(target) => write!(f, "iftrue {target}"),
            Op::Call(_, target) => write!(f, "call {target}"),
            Op::Enter(parameters) => write!(f, "enter {parameters}"),
            Op::Return(_) => f.write_str("return"),
            Op::Stop => f.write_str("stop"),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "slot {} at offset {}", self.slot, self.offset)
    }
}

fn name(operation: Operation) -> &'static str {
    match operation {
        Operation::Add => "add",
        Operation::Subtract => "subtract",
        Operation::Multiply => "mul",
        Operation::Divide => "div",
        Operation::Modulo => "mod",
        Operation::And => "and",
        Operation::Or => "or",
        Operation::Less => "less",
        Operation::LessOrEqual => "lessequal",
        Operation::Equal => "equal",
        Operation::NotEqual => "notequal",
        Operation::GreaterOrEqual => "greaterequal",
        Operation::Greater => "greater",
    }
}

minilax_ag::show_as_displayed!(Op, Place);
