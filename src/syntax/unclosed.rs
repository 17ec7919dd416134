//! Finds the phrase that really lacks its `END`.
//!
//! Each later `END` is taken by the phrase inside, so the error shows only at the outermost one.
//! The indentation tells where the mistake began.

use pest::RuleType;

use super::{Cst, Node};
use crate::source::{Diagnostic, Source, Span, words};

/// Adds a label to each error that asks for an `END`.
pub fn point_at_openers<R: RuleType>(tree: &Cst<R>, source: &Source, errors: &mut [Diagnostic]) {
    let wants_end =
        |error: &Diagnostic| error.message.to_lowercase().starts_with("expected `end` before");
    if !errors.iter().any(wants_end) {
        return;
    }
    let mut suspects: Vec<_> =
        tree.preorder().filter_map(|(node, _)| ill_closed(node, source)).collect();
    suspects.sort_by_key(|(_, closer)| closer.start);
    let mut suspects = suspects.into_iter().peekable();
    for error in errors.iter_mut().filter(|error| wants_end(error)) {
        let before =
            std::iter::from_fn(|| suspects.next_if(|(_, closer)| closer.start <= error.span.start));
        if let Some((opener, _)) = before.collect::<Vec<_>>().first() {
            let text = format!(
                "by the indentation, this {} is never closed",
                words::quote(source.slice(*opener))
            );
            error.labels.push((*opener, text));
        }
    }
}

/// The opening keyword and the `END` of a phrase whose `END` is made up or too far to the left.
fn ill_closed<R: RuleType>(node: Node<R>, source: &Source) -> Option<(Span, Span)> {
    let is_end = |child: &Node<R>| {
        child.children().next().is_none() && format!("{:?}", child.rule()) == "END"
    };
    let closer = node.children().last().filter(is_end)?.span();
    let opener = node.children().next().filter(|it| !it.text().is_empty())?.span();
    let indentation = |span| {
        let line = source.slice(source.line_span(source.line(span)).unwrap_or_default());
        line.len() - line.trim_start().len()
    };
    (closer.start == closer.end || indentation(closer) < indentation(opener))
        .then_some((opener, closer))
}
