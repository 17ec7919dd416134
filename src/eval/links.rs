//! The references in a shown value.
//!
//! [`Show`](super::Show) gives a string, and a user's type builds its own from those of its parts.
//! So a link travels inside the text, between characters that Unicode keeps for internal use.

use super::NodeId;

const OPEN: char = '\u{FDD0}';
const TEXT: char = '\u{FDD1}';
const CLOSE: char = '\u{FDD2}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Node(NodeId),
    /// An instruction, which is code for this node.
    Code(NodeId),
}

/// A stretch of text, and where it leads.
pub type Piece<'a> = (&'a str, Option<Link>);

impl Link {
    pub fn mark(self, text: &str) -> String {
        let (kind, NodeId(node)) = match self {
            Link::Node(node) => ('n', node),
            Link::Code(node) => ('c', node),
        };
        format!("{OPEN}{kind}{node}{TEXT}{}{CLOSE}", plain(text))
    }
}

/// Takes a text apart at its links. A mark that a `Show` has cut in two is no link.
pub fn pieces(shown: &str) -> Vec<Piece<'_>> {
    let mut parts = shown.split(OPEN);
    let mut pieces = vec![(parts.next().unwrap_or_default(), None)];
    for part in parts {
        let (target, rest) = part.split_once(TEXT).unwrap_or(("", part));
        let (text, after) = rest.split_once(CLOSE).unwrap_or(("", rest));
        pieces.extend([(text, link(target)), (after, None)]);
    }
    pieces.retain(|(text, _)| !text.is_empty());
    pieces
}

fn link(target: &str) -> Option<Link> {
    let (kind, number) = target.split_at_checked(1)?;
    let node = NodeId(number.parse().ok()?);
    Some(if kind == "c" { Link::Code(node) } else { Link::Node(node) })
}

/// The text without its marks.
pub fn plain(shown: &str) -> String {
    pieces(shown).into_iter().map(|(text, _)| text).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_survive_in_a_longer_text_and_a_cut_one_is_plain() {
        let (node, code) = (Link::Node(NodeId(7)), Link::Code(NodeId(12)));
        let shown = format!("({}, {})", node.mark("Var é@1:2"), code.mark("add"));
        assert_eq!(
            pieces(&shown),
            [
                ("(", None),
                ("Var é@1:2", Some(node)),
                (", ", None),
                ("add", Some(code)),
                (")", None)
            ]
        );
        let cut: String = shown.chars().take(8).collect();
        assert_eq!(pieces(&cut), [("(", None), ("Var", None)]);
    }
}
