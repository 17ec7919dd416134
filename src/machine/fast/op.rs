//! The register form's instructions.

use crate::machine::{Operation, TypeCode};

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

/// A small constant that stands in the instruction itself.
pub type Small = i32;

/// An array element, with its bounds check.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Element {
    pub lower: i32,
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
#[repr(C, packed)]
pub struct Sum<B = Slot> {
    pub to: Slot,
    pub a: Slot,
    pub b: B,
}

impl Sum {
    pub fn swapped(self) -> Sum {
        Sum { a: self.b, b: self.a, ..self }
    }
}

/// `if a ∘ b { goto yes } else { goto no }`
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub struct Test<B = Slot> {
    pub a: Slot,
    pub b: B,
    pub yes: Target,
    pub no: Target,
}

/// 32 bytes, so that an instruction is found with a shift.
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
    SubtractReal(Sum),
    MultiplyReal(Sum),
    DivideReal(Sum),
    /// A multiplication that also does the addition after it, `to = product + addend`.
    MultiplyAdd {
        product: Sum,
        addend: Slot,
        to: Slot,
    },
    MultiplyAddReal {
        product: Sum,
        addend: Slot,
        to: Slot,
    },
    /// `a < b`, or with `false` its negation.
    LessReal(Sum, bool),
    /// Any comparison of reals.
    CompareReal(Sum, Operation),
    NegateReal {
        to: Slot,
        from: Slot,
    },
    Truncate {
        to: Slot,
        from: Slot,
    },
    Float {
        to: Slot,
        from: Slot,
    },
    Within {
        to: Slot,
        from: Slot,
        lower: Slot,
        upper: Slot,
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

    // The commonest of the above with constant operands. `peephole` puts them in.
    AddSmall(Sum<Small>),
    SubtractSmall(Sum<Small>),
    IfLessSmall(Test<Small>),
    IfEqualSmall(Test<Small>),
    StepIfLessSmall(Test<Small>, Slot),
    SmallStepIfLess(Test, Small),
    SmallStepIfLessSmall(Test<Small>, Small),
    SmallStepIfAbove(Test, Small),

    /// `Call` and the `Enter` at its target in one. `first` counts from the frame's base.
    CallAndEnter {
        frame: Slot,
        level: u8,
        target: Target,
        first: u32,
        count: u32,
    },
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

    Write(Slot, TypeCode),
    Read(Slot, TypeCode),
    Get(Slot),
    GetChar(Slot),
    Eof(Slot),
    Put(Slot, TypeCode, u32),
    PutChar(Slot, u32),
    PutText(u32),

    /// Pays for the steps of a straight run of stack code, under `--max-steps`.
    Charge(u32),
    /// Put where the steps run out.
    Exhausted,
}

const _: () = assert!(size_of::<Op>() == 32);

impl Op {
    /// The instruction for an operation. Booleans are the integers 0 and 1 here.
    pub fn binary(ty: TypeCode, operation: Operation, sum: Sum) -> Op {
        match (ty == TypeCode::Real, operation) {
            (false, Operation::Add) => Op::Add(sum),
            (false, Operation::Subtract) => Op::Subtract(sum),
            (false, Operation::Multiply) => Op::Multiply(sum),
            (false, Operation::Divide) => Op::Divide(sum),
            (false, Operation::Modulo) => Op::Modulo(sum),
            (false, _) => Op::Compute(sum, operation),
            (true, Operation::Add) => Op::AddReal(sum),
            (true, Operation::Subtract) => Op::SubtractReal(sum),
            (true, Operation::Multiply) => Op::MultiplyReal(sum),
            (true, Operation::Divide) => Op::DivideReal(sum),
            (true, Operation::Less) => Op::LessReal(sum, true),
            (true, Operation::GreaterOrEqual) => Op::LessReal(sum, false),
            (true, Operation::Greater) => Op::LessReal(sum.swapped(), true),
            (true, Operation::LessOrEqual) => Op::LessReal(sum.swapped(), false),
            (true, _) => Op::CompareReal(sum, operation),
        }
    }

    /// Where an instruction puts its one result, if it could as well put it elsewhere.
    pub fn destination(&mut self) -> Option<&mut Slot> {
        use Op::*;
        match self {
            Move { to, .. }
            | Address { to, .. }
            | Load { to, .. }
            | Float { to, .. }
            | NegateReal { to, .. }
            | Truncate { to, .. }
            | Within { to, .. } => Some(to),
            ElementAddress { to, .. }
            | LoadElement { to, .. }
            | Read(to, _)
            | Get(to)
            | GetChar(to)
            | Eof(to) => Some(to),
            Add(sum)
            | Subtract(sum)
            | Multiply(sum)
            | Divide(sum)
            | Modulo(sum)
            | Compute(sum, _) => Some(&mut sum.to),
            AddReal(sum)
            | SubtractReal(sum)
            | MultiplyReal(sum)
            | DivideReal(sum)
            | LessReal(sum, _)
            | CompareReal(sum, _) => Some(&mut sum.to),
            _ => None,
        }
    }

    /// Replaces each place that a translated instruction can go to.
    pub fn redirect(&mut self, new: impl Fn(Target) -> Target) {
        use Op::*;
        match self {
            Jump(target) | Call { target, .. } => *target = new(*target),
            IfElement { yes, no, .. } => (*yes, *no) = (new(*yes), new(*no)),
            IfLess(test) | IfEqual(test) | IfLessReal(test) => {
                (test.yes, test.no) = (new(test.yes), new(test.no))
            }
            _ => {}
        }
    }
}
