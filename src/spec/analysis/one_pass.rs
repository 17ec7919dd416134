//! The classes that one pass evaluates: S-attributed (bottom-up) and L-attributed (left to right).

use std::collections::BTreeSet;

use super::{Reason, strongly_non_circular};
use crate::spec::model::{Grammar, Node, Occurrence, Production};

/// No attribute is inherited.
pub fn s_attributed(grammar: &Grammar) -> Result<(), Reason> {
    let mut equations = grammar.productions.iter().flat_map(|p| &p.equations);
    match equations.find(|(target, _)| target.node != Node::This) {
        Some((target, _)) => {
            let attribute = &grammar.attributes[target.attribute];
            Err(vec![format!("{} is inherited  ({})", attribute.name, grammar.line(attribute.loc))])
        }
        None => strongly_non_circular(grammar),
    }
}

/// What a child inherits depends only on what its parent inherits and on the children to its left.
pub fn l_attributed(grammar: &Grammar) -> Result<(), Reason> {
    for production in &grammar.productions {
        let inherited = production.equations.iter().filter(|(target, _)| target.node != Node::This);
        for (&target, equation) in inherited {
            let Some((late, why)) = late_read(target, production, grammar) else { continue };
            let spell = |occurrence| grammar.spell(production, occurrence);
            let (name, line) = (&production.name, grammar.whence(equation));
            let (target, late) = (spell(target), spell(late));
            return Err(vec![format!("in {name}, {target} needs {late}, {why}  ({line})")]);
        }
    }
    strongly_non_circular(grammar)
}

/// Something that `target` needs, but a left-to-right pass does not know yet.
fn late_read(
    target: Occurrence,
    production: &Production,
    grammar: &Grammar,
) -> Option<(Occurrence, &'static str)> {
    let (mut seen, mut waiting) = (BTreeSet::new(), production.equations[&target].reads());
    while let Some(read) = waiting.pop() {
        let inherited = grammar.attributes[read.attribute].is_inherited();
        let local = read.node == Node::This && !grammar.sort_has(production.sort, read.attribute);
        if local {
            // An attribute of a single production only gives a name to an expression.
            waiting.extend(
                seen.insert(read)
                    .then(|| production.equations[&read].reads())
                    .into_iter()
                    .flatten(),
            );
        } else if read.node > target.node {
            return Some((read, "which is to its right"));
        } else if !inherited && (read.node == Node::This || read.node == target.node) {
            return Some((read, "which is synthesized later"));
        }
    }
    None
}
