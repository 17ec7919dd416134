//! Warns of the rules that a language accepts reluctantly.

use pest::RuleType;

use super::messages::{Warning, fill_text};
use super::{Cst, Node};
use crate::source::{Diagnostic, Severity, Source, Span};

pub fn warnings<R: RuleType>(
    tree: &Cst<R>,
    source: &Source,
    wanted: &[Warning<R>],
) -> Vec<Diagnostic> {
    let (mut found, mut path) = (Vec::new(), Vec::<Node<R>>::new());
    if wanted.is_empty() {
        return found;
    }
    // Where the latest token with a node of its own ends.
    let mut last_end = 0;
    for (node, depth) in tree.preorder() {
        path.truncate(depth);
        for warning in wanted.iter().filter(|warning| warning.rule == node.rule()) {
            let around = path.iter().rfind(|outer| !outer.text().is_empty());
            if warning.within.is_empty()
                || around.is_some_and(|it| warning.within.contains(&it.rule()))
            {
                found.extend(place(warning, node.span(), last_end, source).map(|span| {
                    let fill = |template| fill_text(template, source.slice(span));
                    Diagnostic::new(Severity::Warning, span, fill(warning.warning))
                        .help(warning.help.map(fill))
                }));
            }
        }
        let Span { start, end } = node.span();
        if start < end && node.children().next().is_none() {
            last_end = end as usize;
        }
        path.push(node);
    }
    found
}

/// The node, or else the comment before it that the warning is about.
fn place<R>(warning: &Warning<R>, node: Span, last_end: usize, source: &Source) -> Option<Span> {
    if warning.comments.is_empty() {
        return Some(node);
    }
    let gap = source.slice(Span::new(last_end, node.range().start));
    let offset = warning.comments.iter().filter_map(|text| gap.find(text)).min()?;
    let line = gap[offset..].lines().next().unwrap_or_default().trim_end();
    Some(Span::new(last_end + offset, last_end + offset + line.len()))
}
