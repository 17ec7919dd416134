//! Code for the machine: the data types behind `import code;`.
//!
//! ```text
//! syn Code: Code on Stat, Expr;
//!
//! If {
//!     this.Code = {
//!         let (other, end) = (Label::new(this, "else"), Label::new(this, "end"));
//!         code![this: cond.Code, FJP(other), then.Code, JMP(end), other, otherwise.Code, end]
//!     };
//! }
//! ```
//!
//! There is a function or a constant for each instruction, with the name that it has in an ICode
//! file. None of them fails: a wrong operand or a missing label is an error, at the node that the
//! instruction is code for, when the whole program is assembled.
//!
//! ```
//! use minilax_ag::code::*;
//!
//! assert_eq!(LOAD(0, 3).to_string(), "LOAD 0 3");
//! assert_eq!(OPR(REAL, Operation::Divide).to_string(), "OPR 2 /");
//! assert_eq!(FJP(Label::numbered(10)).to_string(), "FJP L10");
//! ```

mod emitter;
pub(crate) mod listing;
mod mismatch;
mod sequence;
mod show;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub use emitter::Emitter;
pub use sequence::{Code, Instruction, Piece};

#[doc(inline)]
pub use crate::__code as code;
pub use crate::limits::FRAME_CELLS;
pub use crate::machine::assembly::mnemonics::*;
pub use crate::machine::assembly::{Constant, Label, Op, Target, Whole};
pub use crate::machine::{Operation, Routine, Shape, TypeCode, Variable};

/// What generated code and [`code!`] call.
#[doc(hidden)]
pub mod __runtime {
    pub use super::listing::{Listing, frame, listing_of_code, listing_of_emitter};
    pub use super::sequence::Joiner;
}
