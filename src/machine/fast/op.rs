//! The register form's instructions.

use crate::machine::{Format, Operation, Type};

/// An operand: the cell at `offset` from a base register.
///
/// Base register `n` points at the innermost frame of level `n`, so a variable of an enclosing
/// procedure costs no more than a local one. Register 0 points at the constants.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Slot {
    pub offset: i32,
    pub base: u8,
}

/// An array element, with its bounds check.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Element {
    pub lower: i64,
    /// `upper - lower`
    pub last: u32,
    pub size: u32,
    pub array: Slot,
    /// Whether `array` holds the array's address, and is not its first cell.
    pub indirect: bool,
    pub index: Slot,
}

/// An instruction's place in the register form.
pub type Target = u32;

/// `to = a ∘ b`
#[derive(Clone, Copy)]
pub struct Sum {
    pub to: Slot,
    pub a: Slot,
    pub b: Slot,
}

/// `if a ∘ b { goto yes } else { goto no }`
#[derive(Clone, Copy)]
pub struct Test {
    pub a: Slot,
    pub b: Slot,
    pub yes: Target,
    pub no: Target,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Op {
    Move {
        to: Slot,
        from: Slot,
    },
    Address {
        to: Slot,
        of: Slot,
    },
    Load {
        to: Slot,
        pointer: Slot,
    },
    Store {
        pointer: Slot,
        from: Slot,
    },
    ElementAddress {
        to: Slot,
        element: Element,
    },
    LoadElement {
        to: Slot,
        element: Element,
    },
    StoreElement {
        from: Slot,
        element: Element,
    },
    /// Copies from the address in `pointer` to the top of the stack.
    Fetch {
        to: Slot,
        pointer: Slot,
        count: u32,
    },
    Assign {
        pointer: Slot,
        from: Slot,
        count: u32,
    },

    Add(Sum),
    Subtract(Sum),
    Multiply(Sum),
    Divide(Sum),
    Modulo(Sum),
    /// Any operation on integers. The common ones have instructions of their own.
    Compute(Sum, Operation),
    AddReal(Sum),
    MultiplyReal(Sum),
    /// `a < b`, or with `false` its negation.
    LessReal(Sum, bool),
    Float {
        to: Slot,
        from: Slot,
    },
    Within {
        to: Slot,
        from: Slot,
        lower: i64,
        upper: i64,
    },

    Jump(Target),
    IfLess(Test),
    IfEqual(Test),
    IfLessReal(Test),
    IfElement {
        element: Element,
        yes: Target,
        no: Target,
    },
    /// The end of a counting loop: `a += step`, then `IfLess`.
    StepIfLess(Test, Slot),
    /// The same with `b += step`, for a loop that runs while `b <= a`.
    StepIfAbove(Test, Slot),

    /// Starts a frame at `frame` and points the base register `level` at it.
    Call {
        frame: Slot,
        level: u8,
        target: Target,
    },
    /// Clears `count` cells from `first` on, if the store can hold them.
    Enter {
        first: Slot,
        count: u32,
    },
    Return {
        level: u8,
    },
    Halt,

    Write(Slot, Type),
    Read(Slot, Type),
    Get(Slot, Format),
    Eof(Slot),
    Put(Slot, Format, char),
    PutText(u32, char),

    /// Pays for the steps of a straight run of stack code, under `--max-steps`.
    Charge(u32),
    /// Put where the steps run out.
    Exhausted,
}

impl Op {
    /// Where an instruction puts its one result, if it could as well put it elsewhere.
    pub fn destination(&mut self) -> Option<&mut Slot> {
        use Op::*;
        match self {
            Move { to, .. }
            | Address { to, .. }
            | Load { to, .. }
            | Float { to, .. }
            | Within { to, .. } => Some(to),
            ElementAddress { to, .. }
            | LoadElement { to, .. }
            | Read(to, _)
            | Get(to, _)
            | Eof(to) => Some(to),
            Add(sum)
            | Subtract(sum)
            | Multiply(sum)
            | Divide(sum)
            | Modulo(sum)
            | Compute(sum, _) => Some(&mut sum.to),
            AddReal(sum) | MultiplyReal(sum) | LessReal(sum, _) => Some(&mut sum.to),
            _ => None,
        }
    }

    pub fn targets(&mut self) -> Vec<&mut Target> {
        use Op::*;
        match self {
            Jump(target) | Call { target, .. } => vec![target],
            IfElement { yes, no, .. } => vec![yes, no],
            IfLess(test)
            | IfEqual(test)
            | IfLessReal(test)
            | StepIfLess(test, _)
            | StepIfAbove(test, _) => {
                vec![&mut test.yes, &mut test.no]
            }
            _ => Vec::new(),
        }
    }
}
