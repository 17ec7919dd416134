//! The operations of the Pascal computer (Waite, chapter 8): their spelling and their meaning.

use std::fmt;

use minilax_ag::code::{self, *};

#[derive(Clone, Copy)]
pub enum Op {
    /// Static chain steps, displacement.
    Variable(u32, u64),
    /// The same, and the offset from the static link, which the listing does not show.
    ValParam(u32, u64, i64),
    VarParam(u32, u64, i64),
    /// Bounds, length of an element, line.
    Index((i64, i64), u32, u32),
    Field(u64),
    Constant(i64),
    Value(u64),
    Compute(Operation),
    Minus,
    Not,
    Assign(u64),
    Read,
    Write,
    /// The number of a label.
    DefAddr(u32),
    Do(u32),
    Goto(u32),
    /// Size of the parameters, size of the links and variables, label, line.
    Procedure(u32, u32, u32, u32),
    EndProc(u32),
    /// Static chain steps, label.
    ProcCall(u32, u32),
    /// Size of the links and variables, line.
    Program(u64, u32),
    EndProg,
}

impl Op {
    /// The same call, made from `steps` levels further in.
    pub fn with_steps(self, steps: u32) -> Op {
        if let Op::ProcCall(_, label) = self { Op::ProcCall(steps, label) } else { self }
    }
}

/// The cells of a frame's links, which the machine's `ENT` does not count.
const LINKS: u64 = 3;

impl Instruction for Op {
    fn op(&self) -> code::Op {
        match *self {
            Op::Variable(steps, displ) => LDA(steps, displ),
            Op::ValParam(steps, _, offset) => LDA(steps, offset),
            Op::VarParam(steps, _, offset) => LOAD(steps, offset),
            Op::Index((lower, upper), length, _) => INDEX(lower, upper, length),
            Op::Field(displ) => FIELD(displ),
            Op::Constant(value) => LDC(value),
            Op::Value(length) => FETCH(length),
            Op::Compute(operation) => CALC(operation),
            Op::Minus => NEG(INTEGER),
            Op::Not => NOT,
            Op::Assign(length) => ASSIGN(length),
            Op::Read => READ,
            Op::Write => PUT(INTEGER, "\n"),
            Op::DefAddr(_) => NOP,
            Op::Do(label) => JZ(Label::numbered(label)),
            Op::Goto(label) => JMP(Label::numbered(label)),
            Op::Procedure(_, size, ..) => ENT(u64::from(size).saturating_sub(LINKS)),
            Op::EndProc(parameters) => LEAVE(parameters),
            Op::ProcCall(steps, label) => CALL(steps, Label::numbered(label)),
            Op::Program(size, _) => ENT(size.saturating_sub(LINKS)),
            Op::EndProg => RET,
        }
    }

    fn label(&self) -> Option<Label> {
        match *self {
            Op::DefAddr(label) | Op::Procedure(_, _, label, _) => Some(Label::numbered(label)),
            _ => None,
        }
    }
}

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The 0 in two of these is the size of temporaries, which Waite's compiler leaves at 0 too.
        match *self {
            Op::Variable(steps, displ) => write!(f, "Variable({steps},{displ})"),
            Op::ValParam(steps, displ, _) => write!(f, "ValParam({steps},{displ})"),
            Op::VarParam(steps, displ, _) => write!(f, "VarParam({steps},{displ})"),
            Op::Index((lower, upper), length, line) => {
                write!(f, "Index({lower},{upper},{length},{line})")
            }
            Op::Field(displ) => write!(f, "Field({displ})"),
            Op::Constant(value) => write!(f, "Constant({value})"),
            Op::Value(length) => write!(f, "Value({length})"),
            Op::Compute(operation) => f.write_str(name(operation)),
            Op::Minus => f.write_str("Minus"),
            Op::Not => f.write_str("Not"),
            Op::Assign(length) => write!(f, "Assign({length})"),
            Op::Read => f.write_str("Read"),
            Op::Write => f.write_str("Write"),
            Op::DefAddr(label) => write!(f, "DefAddr(L{label})"),
            Op::Do(label) => write!(f, "Do(L{label})"),
            Op::Goto(label) => write!(f, "Goto(L{label})"),
            Op::Procedure(parameters, size, label, line) => {
                write!(f, "Procedure({parameters},{size},0,L{label},{line})")
            }
            Op::EndProc(parameters) => write!(f, "EndProc({parameters})"),
            Op::ProcCall(steps, label) => write!(f, "ProcCall({steps},L{label})"),
            Op::Program(size, line) => write!(f, "Program({size},0,{line})"),
            Op::EndProg => f.write_str("EndProg"),
        }
    }
}

fn name(operation: Operation) -> &'static str {
    match operation {
        Operation::Add => "Add",
        Operation::Subtract => "Subtract",
        Operation::Multiply => "Multiply",
        Operation::Divide => "Divide",
        Operation::Modulo => "Modulo",
        Operation::And => "And",
        Operation::Or => "Or",
        Operation::Less => "Less",
        Operation::LessOrEqual => "NotGreater",
        Operation::Equal => "Equal",
        Operation::NotEqual => "NotEqual",
        Operation::GreaterOrEqual => "NotLess",
        Operation::Greater => "Greater",
    }
}

minilax_ag::show_as_displayed!(Op);
