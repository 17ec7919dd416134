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
    let mut found = Vec::new();
    for warning in syntax.messages.warnings {
        let place = |node: Node<R>| match warning.comments {
            _ if node.rule() != warning.rule => None,
            [] => Some(node.span()),
            texts => comment(node.gap_before(), texts, source, syntax),
        };
        // Most programs deserve none, and this is much quicker than the walk with a path.
        if !tree.nodes().filter(|it| it.rule() == warning.rule).any(|it| place(it).is_some()) {
            continue;
        }
        let mut path = Vec::new();
        for (node, depth) in tree.preorder() {
            path.truncate(depth);
            if let Some(span) = place(node).filter(|_| is_within(warning, &path)) {
                let fill = |template| fill_text(template, source.slice(span));
                let message = Diagnostic::new(Severity::Warning, span, fill(warning.warning));
                found.push(message.help(warning.help.map(fill)));
            }
            path.push(node);
        }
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
