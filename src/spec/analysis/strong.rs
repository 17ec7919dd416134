//! Strong non-circularity: no cycle even if each sort did everything that any of its trees does.

use super::graph::Graphs;
use super::induced::{Induced, Reach};
use super::{Doubt, Verdict};
use crate::source::words;

pub fn strongly_non_circular(graphs: &Graphs) -> Verdict {
    let (induced, Some(ring)) = Induced::gather(graphs, Reach::Below)? else { return Ok(()) };
    let mut reason = ring.explain(graphs, |child, sort, pair| {
        let top = induced.shown_by(sort, pair).unwrap_or_default();
        let below = induced.makers(sort, pair).into_iter().filter(|&maker| maker != top);
        match words::list(below, "and") {
            below if below.is_empty() => format!("if {child} is {top}"),
            below => format!("if {child} is {top}, with {below} below it"),
        }
    });
    reason.insert(0, format!("a cycle in {}", graphs.grammar.productions[ring.production].name));
    Err(Doubt::No(reason))
}
