//! A table that keeps the first value given for each key, in the order given.

use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::eval::show_some;
use crate::{Nodes, Show};

#[derive(Clone)]
pub struct Table<K, V>(Rc<IndexMap<K, V, FxBuildHasher>>);

impl<K: Clone + Eq + Hash, V: Copy> Table<K, V> {
    pub fn new<'a>(entries: impl Iterator<Item = &'a (K, V)>) -> Table<K, V>
    where
        K: 'a,
        V: 'a,
    {
        let mut table = IndexMap::default();
        for (key, value) in entries {
            table.entry(key.clone()).or_insert(*value);
        }
        Table(Rc::new(table))
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.0.get(key).copied()
    }

    /// The key's place, from 1; 0 if it is not there.
    pub fn number(&self, key: &K) -> u32 {
        self.0.get_index_of(key).map_or(0, |index| index as u32 + 1)
    }

    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }
}

impl<K: Show, V> Show for Table<K, V> {
    fn show(&self, nodes: &Nodes) -> String {
        format!("{{{}}}", show_some(self.0.keys().map(|key| key.show(nodes)), self.0.len()))
    }
}
