//! The tree, its attributes and the errors as the page's data. `web/page/data.js` has the types.

use serde_json::{Value, json};

use crate::eval::{Attributed, NodeId, Topic, Trace};
use crate::limits;
use crate::source::{Diagnostic, Source, Span, words};

/// The page numbers nodes in preorder, so that a subtree is a range of numbers.
pub struct Numbering {
    order: Vec<NodeId>,
    numbers: Vec<usize>,
}

impl Numbering {
    pub fn new(tree: &dyn Attributed) -> Numbering {
        let order: Vec<NodeId> = tree.tree().preorder(tree.root()).map(|(node, _)| node).collect();
        let mut numbers = vec![0; tree.tree().len()];
        order.iter().enumerate().for_each(|(number, node)| numbers[node.index()] = number);
        Numbering { order, numbers }
    }

    pub fn of(&self, node: NodeId) -> usize {
        self.numbers[node.index()]
    }

    /// Lets a piece of a value lead to a node. A user's text may look like a link to none.
    pub fn link(&self, node: NodeId, mut piece: Value) -> Value {
        if let Some(&number) = self.numbers.get(node.index()) {
            piece["node"] = number.into();
        }
        piece
    }
}

/// JavaScript counts a text in UTF-16 units, and spans count bytes.
struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    /// Notes, after each character outside ASCII, how far the two counts have come apart.
    fn new(source: &Source) -> Offsets {
        let wide = source.text().char_indices().filter(|(_, c)| !c.is_ascii());
        let drift = wide.scan(0, |apart, (offset, c)| {
            *apart += c.len_utf8() - c.len_utf16();
            Some((offset + c.len_utf8(), *apart))
        });
        Offsets([(0, 0)].into_iter().chain(drift).collect())
    }

    fn range(&self, span: Span) -> [usize; 2] {
        let convert =
            |offset: usize| offset - self.0[self.0.partition_point(|it| it.0 <= offset) - 1].1;
        [span.range().start, span.range().end].map(convert)
    }
}

pub fn describe(
    tree: &dyn Attributed,
    trace: &Trace,
    numbering: &Numbering,
    diagnostics: &[Diagnostic],
) -> Value {
    let source = tree.tree().source();
    let offsets = Offsets::new(source);
    let attributes = tree.table().attributes.iter().map(|it| {
        let (kind, inherited) = (it.kind.name(), it.kind.is_inherited());
        json!({ "name": it.name, "kind": kind, "inherited": inherited, "doc": it.doc, "circular": it.is_circular })
    });
    let doc = "A context condition.";
    let check = json!({ "name": "check", "kind": "check", "inherited": false, "doc": doc });
    let node = |&node: &NodeId| {
        json!({
            "title": tree.title(node),
            "field": tree.field_name(node).unwrap_or_default(),
            "list": tree.production(node).is_list,
            "parent": tree.tree().parent(node).map(|(parent, _)| numbering.of(parent)),
            "place": tree.position(node).to_string(),
            "range": offsets.range(tree.tree().span(node)),
            "token": offsets.range(tree.tree().pos(node)),
            "built": tree.tree().builder(node).is_some(),
            "replaced": tree.tree().is_replaced(node),
        })
    };
    let label =
        |(span, text): &(Span, String)| format!("{}: {text}", words::quote(source.slice(*span)));
    let error = |error: &Diagnostic| {
        json!({
            "severity": error.severity.name(),
            "message": error.message,
            "details": error.labels.iter().map(label).chain(error.help.clone()).collect::<Vec<_>>(),
            "place": source.position(error.span).to_string(),
            "range": offsets.range(error.span),
            "step": trace.failures.iter().find(|(_, failure)| *failure == error).map(|(id, _)| id),
        })
    };
    let topic = |it: &Topic| json!({ "name": it.name, "doc": it.doc, "attributes": it.attributes });
    json!({
        "name": source.name(),
        "source": source.text(),
        "attributes": attributes.chain([check]).collect::<Value>(),
        "nodes": numbering.order.iter().map(node).collect::<Value>(),
        "topics": tree.topics().iter().map(topic).collect::<Value>(),
        "errors": diagnostics.iter().take(limits::ERRORS_SHOWN).map(error).collect::<Value>(),
        "moreErrors": diagnostics.len().saturating_sub(limits::ERRORS_SHOWN),
    })
}
