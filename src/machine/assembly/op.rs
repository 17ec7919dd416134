//! An instruction before it has an address, and the kinds of its operands.

use std::fmt;
use std::rc::Rc;

use crate::machine::{Cell, Instr, listing};

/// An instruction of the machine. The upper-case functions and constants make them.
#[derive(Clone, PartialEq)]
pub struct Op {
    pub(super) instr: Instr,
    pub(super) pending: Option<Pending>,
}

/// What the assembler has to do for an instruction.
#[derive(Clone, PartialEq)]
pub(super) enum Pending {
    /// Fill in the label's address.
    Jump(Label),
    /// Fill in the text's number.
    Text(Rc<str>),
    /// Report that there is no such instruction. Rules cannot fail, so it waits until then.
    Mistake(Rc<str>),
}

impl Op {
    pub(super) const fn new(instr: Instr) -> Op {
        Op { instr, pending: None }
    }

    pub(super) fn with_text(instr: Instr, text: &str) -> Op {
        Op { instr, pending: Some(Pending::Text(text.into())) }
    }

    /// The instruction, unless `make` finds an operand wrong.
    #[inline]
    pub(super) fn checked(make: impl FnOnce() -> Result<Instr, String>) -> Op {
        make().map_or_else(Op::mistake, Op::new)
    }

    #[cold]
    fn mistake(message: String) -> Op {
        Op { instr: Instr::Nop, pending: Some(Pending::Mistake(message.into())) }
    }

    /// The instruction that `make` gives for the target's address.
    #[inline]
    pub(super) fn jump(target: Target, make: impl FnOnce(u32) -> Result<Instr, String>) -> Op {
        match target.0 {
            Place::Address(address) => Op::checked(|| make(count(address, "address")?)),
            Place::Label(label) => make(0).map_or_else(Op::mistake, |instr| Op {
                instr,
                pending: Some(Pending::Jump(label)),
            }),
        }
    }
}

/// As in an ICode file: `FJP else_12`.
impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |texts| listing::spell_tightly(self.instr, texts);
        match &self.pending {
            None => f.write_str(&spell(&[])),
            Some(Pending::Text(text)) => f.write_str(&spell(std::slice::from_ref(text))),
            // The target is the last operand, and 0 so far.
            Some(Pending::Jump(label)) => write!(f, "{}{label}", spell(&[]).trim_end_matches('0')),
            Some(Pending::Mistake(message)) => write!(f, "<{message}>"),
        }
    }
}

impl fmt::Debug for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A name for a place in the code. Making one has no effect, so it needs no counter.
///
/// [`code!`](crate::code::code) places it, and jumps and calls take it as their target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// If there is a name, `number` is that of a node.
    pub(crate) name: Option<&'static str>,
    pub(crate) number: u32,
}

impl Label {
    /// The label `L1`, `L2` and so on, for a language that counts its labels.
    pub fn numbered(number: u32) -> Label {
        Label { name: None, number }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => write!(f, "{name}_{}", self.number),
            None => write!(f, "L{}", self.number),
        }
    }
}

/// Where a jump or call goes: a [`Label`], or an address of any integer type.
#[derive(Clone, Copy)]
pub struct Target(Place);

#[derive(Clone, Copy)]
enum Place {
    Address(i128),
    Label(Label),
}

impl From<Label> for Target {
    fn from(label: Label) -> Target {
        Target(Place::Label(label))
    }
}

impl<N: Whole> From<N> for Target {
    fn from(address: N) -> Target {
        Target(Place::Address(address.widen()))
    }
}

/// Any integer type. An operand that is out of range is an error when the code is assembled.
#[diagnostic::on_unimplemented(message = "this operand must be an integer, not `{Self}`")]
pub trait Whole: Copy {
    #[doc(hidden)]
    fn widen(self) -> i128;
}

macro_rules! whole {
    ($($ty:ty),*) => {$(
        impl Whole for $ty {
            #[inline]
            fn widen(self) -> i128 {
                self as i128
            }
        }
    )*};
}

whole!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, usize);

/// What [`LDC`](crate::code::LDC) pushes: an integer, an `f64`, a `bool`, or a `char`'s code.
#[diagnostic::on_unimplemented(
    message = "the machine has no constant of type `{Self}`",
    note = "`LDC` takes an integer, an `f64`, a `bool` or a `char`"
)]
pub trait Constant {
    #[doc(hidden)]
    fn push(self) -> Op;
}

impl<N: Whole> Constant for N {
    #[inline]
    fn push(self) -> Op {
        Op::checked(|| Ok(Instr::Ldc(Cell::Int(integer(self, "constant")?))))
    }
}

impl Constant for f64 {
    fn push(self) -> Op {
        match self.is_finite() {
            true => Op::new(Instr::Ldc(Cell::Real(self))),
            false => Op::mistake(format!("the constant {self} is not a finite real")),
        }
    }
}

impl Constant for bool {
    fn push(self) -> Op {
        Op::new(Instr::Ldc(Cell::Bool(self)))
    }
}

impl Constant for char {
    fn push(self) -> Op {
        u32::from(self).push()
    }
}

/// An operand that counts something. `role` is its name in the error.
#[inline]
pub(super) fn count(number: impl Whole, role: &str) -> Result<u32, String> {
    u32::try_from(number.widen()).map_err(|_| misfit(number.widen(), role, "0..4294967295"))
}

#[inline]
pub(super) fn integer(number: impl Whole, role: &str) -> Result<i64, String> {
    i64::try_from(number.widen()).map_err(|_| misfit(number.widen(), role, "64 bits"))
}

#[cold]
fn misfit(number: i128, role: &str, room: &str) -> String {
    format!("the {role} {number} does not fit in {room}")
}
