//! The part of an evaluator that is the same for every grammar: the tree, the scheduler, the trace.

mod attributed;
mod built;
mod checks;
mod column;
mod demands;
mod evaluator;
mod extended;
pub mod links;
mod long_lists;
mod panics;
mod recorder;
pub mod runtime;
mod scheduler;
mod seq;
mod set;
mod show;
mod stack;
mod stop;
mod table;
mod trace;
mod tree;

pub use attributed::{Attributed, Topic};
pub use demands::Instance;
pub use evaluator::Evaluator;
pub use extended::term::Term;
pub use panics::catch;
pub use seq::{Part, Seq};
pub use set::Set;
pub use show::{Detail, Nodes, Show};
pub use stack::deeper;
pub use table::{Origin, Rule, Subject};
pub use trace::{Round, Step, StepId, Trace};
pub use tree::{At, Handle, List, NodeId, Tree};
