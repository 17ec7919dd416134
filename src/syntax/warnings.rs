//! Warns of the rules that a language accepts reluctantly.

use pest::RuleType;

use super::messages::{Warning, fill_text};
use super::{Cst, Node, Syntax};
use crate::source::{Diagnostic, Severity, Source, Span};

pub fn warnings<R: RuleType>(
    tree: &Cst<R>,
    source: &Source,
    syntax: &Syntax<R>,
) -> Vec<Diagnostic> {
    let (mut found, mut path) = (Vec::new(), Vec::<Node<R>>::new());
    let wanted = syntax.messages.warnings;
    if wanted.is_empty() {
        return found;
    }
    // Where the latest token with a node of its own ends.
    let mut last_end = 0;
    for (node, depth) in tree.preorder() {
        path.truncate(depth);
        for warning in wanted.iter().filter(|it| it.rule == node.rule() && is_within(it, &path)) {
            let gap = Span::new(last_end, node.span().range().start);
            let place = match warning.comments {
                [] => Some(node.span()),
                texts => comment(gap, texts, source, syntax),
            };
            found.extend(place.map(|span| {
                let fill = |template| fill_text(template, source.slice(span));
                Diagnostic::new(Severity::Warning, span, fill(warning.warning))
                    .help(warning.help.map(fill))
            }));
        }
        let span = node.span().range();
        if !span.is_empty() && node.children().next().is_none() {
            last_end = span.end;
        }
        path.push(node);
    }
    found
}

fn is_within<R: RuleType>(warning: &Warning<R>, path: &[Node<R>]) -> bool {
    let around = path.iter().rfind(|outer| !outer.text().is_empty());
    warning.within.is_empty() || around.is_some_and(|it| warning.within.contains(&it.rule()))
}

/// The first line of the comments in a gap, if they hold one of the texts.
fn comment<R>(gap: Span, texts: &[&str], source: &Source, syntax: &Syntax<R>) -> Option<Span> {
    let openers = syntax.gaps.comments.iter().filter_map(|(open, ..)| source.slice(gap).find(open));
    let start = gap.range().start + openers.min()?;
    let comments = source.slice(Span::new(start, gap.range().end));
    let line = comments.lines().next().filter(|_| texts.iter().any(|it| comments.contains(it)))?;
    Some(Span::new(start, start + line.trim_end().len()))
}
