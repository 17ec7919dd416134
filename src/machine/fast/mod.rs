//! The fast path: stack code is translated to a register form when it is loaded, and that is run.
//!
//! In well-formed code the stack has the same height whenever an instruction is reached. So every
//! operand has a fixed place in its frame, and pushes and pops need no instructions of their own.

mod execute;
mod flow;
mod inner;
mod memory;
mod op;
mod operands;
mod pause;
mod peephole;
mod places;
mod translate;
mod verify;

pub use execute::execute;

use super::{Options, Program};
use translate::Translated;

/// `None` leaves the program to the stepper.
pub fn translate(program: &Program, options: Options) -> Option<Translated> {
    // Cells here have no tags, so nothing tells an undefined one from zero.
    if options.check_undefined {
        return None;
    }
    let flow = flow::analyse(program)?;
    verify::verify(program, &flow)?;
    let metered = options.max_steps.is_some();
    let mut translated = translate::translate(program, &flow, metered)?;
    // The steps could run out in the middle of what the peephole pass joins.
    if !metered {
        peephole::join(&mut translated);
    }
    peephole::use_small_constants(&mut translated);
    Some(translated)
}
