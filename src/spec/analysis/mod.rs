//! The classic questions about a complete grammar: is it circular, and which class is it in?
//!
//! Dependencies through references are not known before run time and are left out.

mod exact;
mod graph;
mod one_pass;
mod ordered;
mod strong;
#[cfg(test)]
mod tests;
mod visits;
mod witness;

pub use one_pass::{l_attributed, s_attributed};
pub use ordered::{Visit, ordered};
pub use strong::strongly_non_circular;
pub use visits::{Action, visit_sequence};
pub use witness::Witness;

use super::model::Grammar;
use crate::limits;

/// Why a grammar is not in a class: a headline, then details.
pub type Reason = Vec<String>;

pub enum Circularity {
    None,
    Cycle(Witness),
    /// The work limit was reached first.
    Undecided,
}

/// Knuth's test is exponential, so it runs only if the polynomial one cannot clear the grammar.
pub fn circularity(grammar: &Grammar) -> Circularity {
    match strongly_non_circular(grammar) {
        Ok(()) => Circularity::None,
        Err(_) => exact::search(grammar, limits::CIRCULARITY_WORK),
    }
}
