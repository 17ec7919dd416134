//! The report's instructions, those added in their style, and how the listing spells them.

use std::fmt;
use std::rc::Rc;

use crate::machine::{Address, Format, Operation};

#[derive(Clone)]
pub enum Op {
    Lit(i64),
    /// A slot of the main program.
    Load(u32),
    Save(u32),
    /// A slot of the running function.
    LoadLocal(u32),
    SaveLocal(u32),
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
    Goto(Address),
    IfFalse(Address),
    IfTrue(Address),
    Call(Address),
    /// Begins a function with this many parameters.
    Enter(u32),
    Return,
    Stop,
}

impl Op {
    pub fn reserve(slots: u32) -> Option<Op> {
        (slots > 0).then_some(Op::Reserve(slots))
    }

    /// The instruction that stores where this one loads.
    pub fn into_save(self) -> Op {
        match self {
            Op::Load(slot) => Op::Save(slot),
            Op::LoadLocal(slot) => Op::SaveLocal(slot),
            _ => Op::Pop,
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = |last: &bool| if *last { "print" } else { "put" };
        let suffix = |format: &Format| if *format == Format::Character { "char" } else { "" };
        match self {
            Op::Lit(value) => write!(f, "lit {value}"),
            Op::Load(slot) => write!(f, "load {slot}"),
            Op::Save(slot) => write!(f, "save {slot}"),
            Op::LoadLocal(slot) => write!(f, "lload {slot}"),
            Op::SaveLocal(slot) => write!(f, "lsave {slot}"),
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
            Op::Call(target) => write!(f, "call {target}"),
            Op::Enter(parameters) => write!(f, "enter {parameters}"),
            Op::Return => f.write_str("return"),
            Op::Stop => f.write_str("stop"),
        }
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
