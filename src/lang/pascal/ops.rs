//! The operations of the Pascal computer (Waite, chapter 8), and how the listing spells them.

use std::fmt;

use crate::machine::Operation;

pub type Label = u32;

#[derive(Clone, Copy)]
pub enum Op {
    /// Static chain steps, displacement.
    Variable(u32, u64),
    ValParam(u32, u64),
    VarParam(u32, u64),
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
    DefAddr(Label),
    Do(Label),
    Goto(Label),
    /// Size of the parameters, size of the links and variables, label, line.
    Procedure(u32, u32, Label, u32),
    EndProc(u32),
    /// Static chain steps, label.
    ProcCall(u32, Label),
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

impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The 0 in two of these is the size of temporaries, which Waite's compiler leaves at 0 too.
        match *self {
            Op::Variable(steps, displ) => write!(f, "Variable({steps},{displ})"),
            Op::ValParam(steps, displ) => write!(f, "ValParam({steps},{displ})"),
            Op::VarParam(steps, displ) => write!(f, "VarParam({steps},{displ})"),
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
