//! Why the inner loop hands back control.

use crate::machine::Problem;

pub enum Pause {
    Halted,
    /// The instruction needs the store to reach this cell.
    NeedsRoom(usize),
    /// The list of calls in progress is full.
    NeedsCalls,
    /// The block costs more steps than are left.
    LastBlock,
    /// The instruction does input or output.
    Console,
    Failed(Box<Problem>),
}

impl From<Problem> for Pause {
    #[cold]
    fn from(problem: Problem) -> Pause {
        Pause::Failed(Box::new(problem))
    }
}
