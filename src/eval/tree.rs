//! The arena that holds the shape of an abstract syntax tree, for any grammar.

use std::iter::{Copied, Map};
use std::marker::PhantomData;
use std::ops::Range;
use std::slice;

use super::built::Annex;
use crate::source::{Source, Span};

/// A node's number in its [`Tree`]. The source's nodes are numbered before their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node whose sort, production or role is known from its type.
pub trait Handle: Copy {
    fn id(self) -> NodeId;
    fn from_id(id: NodeId) -> Self;
}

/// Where a node is: all of its text, and the token that messages point at.
#[derive(Clone, Copy)]
pub struct At {
    pub(crate) span: Span,
    pub(crate) pos: Span,
}

impl From<Span> for At {
    fn from(span: Span) -> At {
        At { span, pos: span }
    }
}

impl From<Range<usize>> for At {
    fn from(range: Range<usize>) -> At {
        Span::from(range).into()
    }
}

impl From<(Span, Span)> for At {
    fn from((span, pos): (Span, Span)) -> At {
        At { span, pos }
    }
}

const NO_PARENT: u32 = u32::MAX;

struct Node {
    production: u16,
    /// The node's number among those of its production: the row of its fields and attributes.
    row: u32,
    parent: u32,
    /// The node's number among its parent's children.
    place: u32,
    children: Range<u32>,
}

pub struct Tree {
    source: Source,
    nodes: Vec<Node>,
    /// Apart from `nodes`, because evaluation seldom needs them.
    places: Vec<At>,
    children: Vec<NodeId>,
    rows: Vec<u32>,
    pub(super) annex: Annex,
}

impl Tree {
    pub fn new(source: &Source, productions: usize) -> Tree {
        // Room that is never used costs nothing, and growing would copy.
        let room = source.text().len() / 3;
        let (nodes, places, children) =
            (Vec::with_capacity(room), Vec::with_capacity(room), Vec::with_capacity(room));
        let (rows, annex) = (vec![0; productions], Annex::default());
        Tree { source: source.clone(), nodes, places, children, rows, annex }
    }

    pub fn add(&mut self, production: u16, at: At, children: &[NodeId]) -> NodeId {
        let first = self.children.len();
        self.children.extend_from_slice(children);
        self.adopt(production, at, first)
    }

    /// Adds a list node. An empty one has the position of its parent.
    pub fn add_list<H: Handle>(
        &mut self,
        production: u16,
        parent: At,
        items: impl IntoIterator<Item = H>,
    ) -> NodeId {
        let first = self.children.len();
        self.children.extend(items.into_iter().map(Handle::id));
        let at = match self.children[first..] {
            [] => parent.pos.at_start().into(),
            [head @ tail] | [head, .., tail] => {
                At { span: self.span(head).to(self.span(tail)), pos: self.span(head).at_start() }
            }
        };
        self.adopt(production, at, first)
    }

    /// Makes a node whose children are those pushed since `first`.
    fn adopt(&mut self, production: u16, at: At, first: usize) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        for (place, child) in self.children[first..].iter().enumerate() {
            let child = &mut self.nodes[child.index()];
            assert!(child.parent == NO_PARENT, "a node was given to two parents: make it twice");
            (child.parent, child.place) = (id.0, place as u32);
        }
        let row = self.rows[production as usize];
        self.rows[production as usize] += 1;
        let children = first as u32..self.children.len() as u32;
        self.nodes.push(Node { production, row, parent: NO_PARENT, place: 0, children });
        self.places.push(at);
        id
    }

    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// The number of nodes, with those built so far.
    pub(crate) fn len(&self) -> usize {
        self.source_nodes() + self.built_nodes()
    }

    pub(super) fn source_nodes(&self) -> usize {
        self.nodes.len()
    }

    /// How many of the source's nodes a production has.
    pub(crate) fn rows(&self, production: usize) -> u32 {
        self.rows[production]
    }

    #[inline]
    pub(crate) fn production(&self, node: NodeId) -> u16 {
        self.nodes
            .get(node.index())
            .map_or_else(|| self.beyond(node).production, |it| it.production)
    }

    /// The production and row of one of the source's nodes.
    #[inline]
    pub(crate) fn row(&self, node: NodeId) -> (u16, u32) {
        let Node { production, row, .. } = self.nodes[node.index()];
        (production, row)
    }

    /// The parent, and which of its children the node is.
    #[inline]
    pub(crate) fn parent(&self, node: NodeId) -> Option<(NodeId, usize)> {
        let Some(&Node { parent, place, .. }) = self.nodes.get(node.index()) else {
            return Some(self.beyond(node).parent);
        };
        (parent != NO_PARENT).then_some((NodeId(parent), place as usize))
    }

    /// The children among the node's fields.
    #[inline]
    pub(crate) fn children(&self, node: NodeId) -> &[NodeId] {
        match self.nodes.get(node.index()).map(|it| &it.children) {
            Some(&Range { start, end }) => &self.children[start as usize..end as usize],
            None => &self.beyond(node).children,
        }
    }

    pub(super) fn at(&self, node: NodeId) -> At {
        self.places.get(node.index()).copied().unwrap_or_else(|| self.beyond(node).at)
    }

    pub(crate) fn span(&self, node: NodeId) -> Span {
        self.at(node).span
    }

    pub(crate) fn pos(&self, node: NodeId) -> Span {
        self.at(node).pos
    }

    /// The nodes from `root` down, parents first, each with its depth. Built ones are included.
    pub(crate) fn preorder(&self, root: NodeId) -> impl Iterator<Item = (NodeId, usize)> {
        let mut waiting = vec![(root, 0)];
        std::iter::from_fn(move || {
            let (node, depth) = waiting.pop()?;
            waiting.extend(self.all_children(node).rev().map(|child| (child, depth + 1)));
            Some((node, depth))
        })
    }
}

/// The children in a field of type `[X]`.
#[derive(Clone, Copy)]
pub struct List<'a, H> {
    items: &'a [NodeId],
    handle: PhantomData<H>,
}

impl<'a, H: Handle> List<'a, H> {
    pub(crate) fn new(items: &'a [NodeId]) -> Self {
        List { items, handle: PhantomData }
    }

    /// The number of items.
    pub fn len(self) -> usize {
        self.items.len()
    }

    /// Whether there is no item.
    pub fn is_empty(self) -> bool {
        self.items.is_empty()
    }

    /// The item with this number, counted from 0.
    pub fn get(self, index: usize) -> Option<H> {
        self.items.get(index).copied().map(H::from_id)
    }

    /// The items in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = H> + ExactSizeIterator + use<'a, H> {
        self.items.iter().copied().map(H::from_id)
    }
}

impl<'a, H: Handle> IntoIterator for List<'a, H> {
    type Item = H;
    type IntoIter = Map<Copied<slice::Iter<'a, NodeId>>, fn(NodeId) -> H>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter().copied().map(H::from_id)
    }
}

impl<'a, H: Handle> IntoIterator for &List<'a, H> {
    type Item = H;
    type IntoIter = <List<'a, H> as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        (*self).into_iter()
    }
}
