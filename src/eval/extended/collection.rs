//! Collection attributes, in two phases.
//!
//! A survey of the whole tree finds out, once, which nodes each contribution goes to. A node's
//! collection then asks only for the items that are meant for it.

use std::collections::{BTreeSet, HashSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::eval::evaluator::{Evaluator, Generated};
use crate::eval::{Handle, List, NodeId, Nodes, Seq, Show, runtime};
use crate::source::words;

/// A contributing node, and the attribute that is its item.
type Contribution = (NodeId, u16);

/// The contributions to each node, in tree order.
#[derive(Clone)]
pub struct Survey(Rc<FxHashMap<NodeId, Vec<Contribution>>>);

impl Survey {
    /// `ask` names each of a node's contributions, by its item and its receivers.
    pub fn new<G: Generated>(
        ev: &Evaluator<G>,
        ask: impl Fn(NodeId, &mut dyn FnMut(u16, Receivers)),
    ) -> Survey {
        let mut found = FxHashMap::<NodeId, Vec<Contribution>>::default();
        ev.walk(|node| {
            ask(node, &mut |item, receivers| {
                receivers
                    .nodes()
                    .iter()
                    .for_each(|&to| found.entry(to).or_default().push((node, item)));
            });
        });
        Survey(Rc::new(found))
    }

    pub fn collect<T>(&self, receiver: NodeId, item: impl Fn(NodeId, u16) -> T) -> Seq<T> {
        self.0.get(&receiver).into_iter().flatten().map(|&(from, id)| item(from, id)).collect()
    }
}

impl Show for Survey {
    fn show(&self, _: &Nodes) -> String {
        let items = words::count(self.0.values().map(Vec::len).sum(), "contribution");
        format!("{items} to {}", words::count(self.0.len(), "node"))
    }
}

/// The nodes that a contribution goes to.
#[derive(Clone)]
pub enum Receivers {
    /// The usual case, which so needs no memory of its own.
    AtMostOne(Option<NodeId>),
    Many(Rc<[NodeId]>),
}

impl Receivers {
    pub fn of<const COLLECTION: u16>(nodes: impl Receive<COLLECTION>) -> Receivers {
        let mut all = Vec::new();
        nodes.add_to(&mut all);
        if all.len() <= 1 { Receivers::AtMostOne(all.pop()) } else { Receivers::Many(all.into()) }
    }

    fn nodes(&self) -> &[NodeId] {
        match self {
            Receivers::AtMostOne(node) => node.as_slice(),
            Receivers::Many(nodes) => nodes,
        }
    }
}

impl Default for Receivers {
    fn default() -> Receivers {
        Receivers::AtMostOne(None)
    }
}

impl Show for Receivers {
    fn show(&self, nodes: &Nodes) -> String {
        match self.nodes() {
            [] => "none".to_owned(),
            all => nodes.list(all.iter().map(|&node| runtime::describe(nodes, node))),
        }
    }
}

/// A node that has the collection with this number, or any number of such nodes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot receive this contribution",
    label = "not a node with this collection",
    note = "before the dot goes a node that the collection is declared on, or an `Option`, a list or a set of such nodes"
)]
pub trait Receive<const COLLECTION: u16> {
    fn add_to(&self, all: &mut Vec<NodeId>);
}

macro_rules! receive_each {
    ($($many:ty $(, const $length:ident)?);*) => {$(
        #[diagnostic::do_not_recommend]
        impl<const C: u16, R: Receive<C> $(, const $length: usize)?> Receive<C> for $many {
            fn add_to(&self, all: &mut Vec<NodeId>) {
                self.iter().for_each(|node| node.add_to(all));
            }
        }
    )*};
}

receive_each!(Option<R>; Vec<R>; Seq<R>; Rc<[R]>; BTreeSet<R>; HashSet<R>; [R; N], const N);

#[diagnostic::do_not_recommend]
impl<const C: u16, R: Receive<C> + Handle> Receive<C> for List<'_, R> {
    fn add_to(&self, all: &mut Vec<NodeId>) {
        all.extend(self.iter().map(Handle::id));
    }
}

#[diagnostic::do_not_recommend]
impl<const C: u16, R: Receive<C>> Receive<C> for &R {
    fn add_to(&self, all: &mut Vec<NodeId>) {
        R::add_to(self, all);
    }
}
