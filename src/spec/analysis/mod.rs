//! The classic questions about a complete grammar: is it circular, and which class is it in?
//!
//! Dependencies through references are not known before run time and are left out.

mod exact;
mod graph;
mod induced;
mod one_pass;
mod ordered;
mod scope;
mod shapes;
mod strong;
#[cfg(test)]
mod tests;
mod visits;
mod witness;

pub use one_pass::outside_normal_form;
pub use ordered::{Order, Visit};
pub use scope::Scope;
pub use visits::{Action, visit_sequence};
pub use witness::Witness;

use super::model::Grammar;
use super::{Errors, Loc};
use crate::limits;
use graph::Graphs;

/// Whether a grammar is in a class.
pub type Verdict<T = ()> = Result<T, Doubt>;

#[derive(Clone)]
pub enum Doubt {
    /// It is not: a headline, then details.
    No(Vec<String>),
    Undecided(Limit),
}

/// The limit that has stopped a test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Combinations,
    Steps,
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (test, limit, unit) = match self {
            Limit::Combinations => ("Knuth's test", limits::CIRCULARITY_WORK, "combinations"),
            Limit::Steps => ("the test", limits::ANALYSIS_STEPS, "steps along dependencies"),
        };
        write!(f, "{test} stops at its limit of {limit} {unit}")
    }
}

pub enum Circularity {
    None,
    Cycle(Witness),
    Undecided(Limit),
}

/// The verdicts on a grammar, from the smallest class to the largest. Each "yes" tells which
/// dependencies it has counted.
pub struct Classes {
    pub s_attributed: Verdict<Scope>,
    pub l_attributed: Verdict<Scope>,
    pub ordered: Verdict<Order>,
    pub strongly_non_circular: Verdict<Scope>,
    pub non_circular: Verdict<Scope>,
}

impl Classes {
    pub fn of(grammar: &Grammar) -> Classes {
        let tester = Tester::new(grammar);
        let strong =
            tester.first_yes(|graphs| strong::strongly_non_circular(graphs).map(|()| graphs.scope));
        let non_circular = tester.first_yes(|graphs| {
            let known = strong.as_ref().is_ok_and(|&scope| scope == graphs.scope);
            match if known { Ok(None) } else { find_cycle(graphs) } {
                Ok(None) => Ok(graphs.scope),
                Ok(Some(witness)) => Err(Doubt::No(witness.reason(grammar))),
                Err(limit) => Err(Doubt::Undecided(limit)),
            }
        });
        Classes {
            s_attributed: one_pass::s_attributed(grammar).and(strong.clone()),
            l_attributed: one_pass::l_attributed(grammar).and(strong.clone()),
            ordered: tester.first_yes(ordered::ordered),
            strongly_non_circular: strong,
            non_circular,
        }
    }
}

/// The graphs of all dependencies, and those of the firm ones if they are fewer.
struct Tester<'a>(Graphs<'a>, Option<Graphs<'a>>);

impl Tester<'_> {
    fn new(grammar: &Grammar) -> Tester<'_> {
        let is_fewer = !Scope::left_out(grammar).is_empty();
        Tester(
            Graphs::new(grammar, Scope::All),
            is_fewer.then(|| Graphs::new(grammar, Scope::Firm)),
        )
    }

    fn first_yes<T>(&self, test: impl Fn(&Graphs) -> Verdict<T>) -> Verdict<T> {
        test(&self.0).or_else(|doubt| self.1.as_ref().map_or(Err(doubt), test))
    }
}

/// The visits of every sort, if the grammar is ordered.
pub fn ordered(grammar: &Grammar) -> Verdict<Order> {
    Tester::new(grammar).first_yes(ordered::ordered)
}

/// A cycle is an error, and not to know is a warning.
pub fn refuse_cycles(grammar: &mut Grammar) -> Result<(), Errors> {
    match circularity(grammar) {
        Circularity::None => {}
        Circularity::Cycle(witness) => return Err(witness.error(grammar)),
        Circularity::Undecided(limit) => {
            let message = format!("the grammar may be circular: {limit}");
            grammar.warn(Loc::default(), message, "a cycle would be reported at run time".into());
        }
    }
    Ok(())
}

/// Whether some tree has a cycle that is an error.
pub fn circularity(grammar: &Grammar) -> Circularity {
    match find_cycle(&Graphs::new(grammar, Scope::Firm)) {
        Ok(None) => Circularity::None,
        Ok(Some(witness)) => Circularity::Cycle(witness),
        Err(limit) => Circularity::Undecided(limit),
    }
}

/// Knuth's test is exponential, so it runs only if the polynomial one cannot clear the grammar.
fn find_cycle(graphs: &Graphs) -> Result<Option<Witness>, Limit> {
    match strong::strongly_non_circular(graphs) {
        Ok(()) => Ok(None),
        Err(Doubt::Undecided(limit)) => Err(limit),
        Err(Doubt::No(_)) => exact::search(graphs, limits::CIRCULARITY_WORK),
    }
}
