//! The classes that one pass evaluates: S-attributed (bottom-up) and L-attributed (left to right).
//!
//! Both also ask that the grammar has no cycle, which is tested elsewhere.

use std::collections::BTreeSet;

use super::{Doubt, Verdict};
use crate::spec::model::{Grammar, Node, Occurrence, Production};

/// No attribute is inherited.
pub fn s_attributed(grammar: &Grammar) -> Verdict {
    let mut equations = grammar.productions.iter().flat_map(|p| &p.equations);
    match equations.find(|(target, _)| target.node != Node::This) {
        Some((target, _)) => {
            let attribute = &grammar.attributes[target.attribute];
            let line = grammar.line(attribute.loc);
            Err(Doubt::No(vec![format!("{} is inherited  ({line})", attribute.name)]))
        }
        None => Ok(()),
    }
}

/// What a child inherits depends only on what its parent inherits and on the children to its left.
pub fn l_attributed(grammar: &Grammar) -> Verdict {
    for production in &grammar.productions {
        let inherited = production.equations.keys().filter(|target| target.node != Node::This);
        // A tree is needed as early as what it inherits.
        let trees = production.children().filter_map(|it| Some((it.0, production.builder(it.0)?)));
        for (child, target) in inherited.map(|&target| (target.node, target)).chain(trees) {
            let Some((late, why)) = late_read(child, target, production, grammar) else { continue };
            let equation = &production.equations[&target];
            let spell = |occurrence| grammar.spell(production, occurrence);
            let (name, line) = (&production.name, grammar.whence(equation));
            let (target, late) = (spell(target), spell(late));
            let reason = format!("in {name}, {target} needs {late}, {why}  ({line})");
            return Err(Doubt::No(vec![reason]));
        }
    }
    Ok(())
}

/// Something that `target` needs, but a left-to-right pass does not know on reaching `child`.
fn late_read(
    child: Node,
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
        } else if read.node > child {
            return Some((read, "which is to its right"));
        } else if !inherited && (read.node == Node::This || read.node == child) {
            return Some((read, "which is synthesized later"));
        }
    }
    None
}

/// An equation that reads what its own production defines. In normal form there is none.
pub fn outside_normal_form(grammar: &Grammar) -> Option<String> {
    grammar.productions.iter().find_map(|production| {
        production.equations.iter().find_map(|(&target, equation)| {
            let read = equation.reads().into_iter().find(|&it| grammar.is_defined_here(it))?;
            let [target, read] = [target, read].map(|it| grammar.spell(production, it));
            let (name, line) = (&production.name, grammar.whence(equation));
            Some(format!("in {name}, {target} reads {read}, which {name} defines itself  ({line})"))
        })
    })
}
