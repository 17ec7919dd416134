//! Which dependencies a test counts.
//!
//! A ring through a circular attribute is meant, and one through other arguments need be no ring
//! at all: `F(n)` may read `F(n - 1)`. A grammar that fails a test is tried again without those.

use crate::spec::model::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Every read counts, whatever its arguments.
    All,
    /// Without the equations of circular attributes, and without reads that choose arguments.
    Firm,
}

impl Scope {
    /// What the equation for `target` needs.
    pub fn needs(
        self,
        target: Occurrence,
        production: &Production,
        grammar: &Grammar,
    ) -> Vec<Occurrence> {
        let equation = &production.equations[&target];
        let mut needs = production.needs(equation.reads());
        if self == Scope::Firm && grammar.attributes[target.attribute].start.is_some() {
            needs.clear();
        } else if self == Scope::Firm {
            for call in calls(equation) {
                needs.iter().position(|&it| it == call).map(|at| needs.remove(at));
            }
        }
        needs
    }

    /// What [`Scope::Firm`] leaves out of this grammar, in words.
    pub fn left_out(grammar: &Grammar) -> Vec<&'static str> {
        let mut equations = grammar.productions.iter().flat_map(|it| it.equations.values());
        let has_calls = equations.any(|equation| calls(equation).next().is_some());
        let has_circular = grammar.attributes.iter().any(|it| it.start.is_some());
        let kinds = [
            (has_circular, "the rules of circular attributes"),
            (has_calls, "reads that choose arguments"),
        ];
        kinds.into_iter().filter_map(|(is_there, words)| is_there.then_some(words)).collect()
    }
}

fn calls(equation: &Equation) -> impl Iterator<Item = Occurrence> {
    let pieces = equation.expressions().flat_map(|it| &it.pieces);
    pieces.filter_map(|(_, piece)| if let Piece::Call(read) = piece { Some(*read) } else { None })
}
