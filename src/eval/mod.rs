//! The part of an evaluator that is the same for every grammar: the tree, the scheduler, the trace.

mod attributed;
mod checks;
mod column;
mod evaluator;
pub mod links;
pub mod runtime;
mod scheduler;
mod seq;
mod show;
mod table;
mod trace;
mod tree;

pub use attributed::{Attributed, Topic};
pub use evaluator::Evaluator;
pub use scheduler::deeper;
pub use seq::{Part, Seq};
pub use show::{Detail, Nodes, Show};
pub use table::{Origin, Rule, Subject};
pub use trace::{Step, StepId, Trace};
pub use tree::{At, Handle, List, NodeId, Tree};
