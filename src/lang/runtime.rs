//! What a language's generated code calls. It changes with the generator, so nothing else may.

pub use pest;

pub use super::front::Front;
pub use super::gap::skip_gap;
pub use super::precedence::{Fixity, Operators};
pub use super::tokens::{FromToken, Lowered, Tokens, lowered, parsed, unplanned};
pub use super::unit::{Assembled, Compiler};
pub use super::{Language, Product};
pub use crate::code::listing::{frame, listing_of_code, listing_of_emitter};
pub use crate::eval::deeper;
use crate::eval::{NodeId, runtime::Generated};
pub use crate::inspect::write_cst;
pub use crate::machine::Routine;
use crate::source::Span;
pub use crate::syntax::{Action, Gaps, Node, Parsed, Syntax, categorise, messages, parse};

/// The token that messages about a node point at.
pub fn position(ast: &impl Generated, node: NodeId) -> Span {
    ast.tree().pos(node)
}

/// What the rules of every language can name, unless the folder has its own.
pub mod prelude {
    pub use std::rc::Rc;

    pub use crate::Span;
    pub use crate::names::Symbol;
}
