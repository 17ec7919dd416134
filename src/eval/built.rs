//! The nodes that rules have built. They are numbered after those of the source, and are added
//! while rules hold parts of the tree, so nothing here ever moves.

use std::any::Any;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use elsa::FrozenVec;

use super::{At, NodeId, Tree};

#[derive(Default)]
pub struct Annex {
    nodes: FrozenVec<Box<Built>>,
    /// The top of each built tree, by its parent and place.
    tops: RefCell<BTreeMap<(NodeId, usize), NodeId>>,
    replaced: RefCell<BTreeSet<NodeId>>,
}

pub struct Built {
    pub production: u16,
    pub parent: (NodeId, usize),
    pub children: Vec<NodeId>,
    pub at: At,
    pub fields: Fields,
    /// The node whose rule has built it.
    pub builder: NodeId,
    /// How many built trees it lies in.
    pub depth: usize,
}

/// The fields of a built node that are not children.
#[derive(Clone)]
pub enum Fields {
    /// Those of the source's node in this row.
    Row(u32),
    Own(Rc<[Box<dyn Any>]>),
}

impl Tree {
    pub(super) fn built(&self, node: NodeId) -> Option<&Built> {
        self.annex.nodes.get(node.index().checked_sub(self.source_nodes())?)
    }

    /// What an accessor falls back on for a node beyond those of the source.
    #[cold]
    #[inline(never)]
    pub(super) fn beyond(&self, node: NodeId) -> &Built {
        self.built(node).unwrap_or_else(|| super::runtime::foreign_node())
    }

    pub(super) fn built_nodes(&self) -> usize {
        self.annex.nodes.len()
    }

    pub(super) fn fields(&self, node: NodeId) -> Fields {
        self.built(node).map_or_else(|| Fields::Row(self.row(node).1), |built| built.fields.clone())
    }

    pub(super) fn add_built(&self, built: Built) {
        if built.parent.0 == built.builder {
            self.annex.tops.borrow_mut().insert(built.parent, NodeId(self.len() as u32));
        }
        self.annex.nodes.push(Box::new(built));
    }

    /// A node below the builder is replaced by its copy. One from elsewhere still stands there.
    pub(super) fn note_copy(&self, original: NodeId, builder: NodeId) {
        let mut above =
            std::iter::successors(self.parent(original), |&(node, _)| self.parent(node));
        if above.any(|(node, _)| node == builder) {
            self.annex.replaced.borrow_mut().insert(original);
        }
    }

    /// The node whose rule has built this one, unless it comes from the source.
    pub(crate) fn builder(&self, node: NodeId) -> Option<NodeId> {
        self.built(node).map(|built| built.builder)
    }

    /// Whether a copy in a built tree stands for this node and all below it.
    pub(crate) fn is_replaced(&self, node: NodeId) -> bool {
        self.annex.replaced.borrow().contains(&node)
    }

    /// The node's children, and then the trees that its rules have built so far.
    pub(crate) fn all_children(&self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> {
        let tops = self.annex.tops.borrow();
        let built: Vec<_> = tops.range((node, 0)..(node, usize::MAX)).map(|it| *it.1).collect();
        self.children(node).iter().copied().chain(built)
    }
}
