//! Instructions as people write them, in rules and in ICode files, and their way to a `Program`.

mod assembler;
pub mod mnemonics;
mod op;

pub use assembler::Assembler;
pub use op::{Constant, Label, Op, Target, Whole};
