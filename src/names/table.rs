//! A table that numbers its keys.

use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Nodes, Show};

/// A table that keeps the first value given for each key, in the order given.
#[derive(Clone)]
pub struct Table<K, V>(Rc<IndexMap<K, V, FxBuildHasher>>);

impl<K: Clone + Eq + Hash, V: Clone> Table<K, V> {
    /// The table with these keys and values.
    pub fn new<'a>(entries: impl IntoIterator<Item = &'a (K, V)>) -> Table<K, V>
    where
        K: 'a,
        V: 'a,
    {
        let mut table = IndexMap::default();
        for (key, value) in entries {
            table.entry(key.clone()).or_insert_with(|| value.clone());
        }
        Table(Rc::new(table))
    }

    /// The first value that was given for the key.
    pub fn get(&self, key: &K) -> Option<V> {
        self.0.get(key).cloned()
    }

    /// The key's place, from 1; 0 if it is not there.
    pub fn number(&self, key: &K) -> u32 {
        self.0.get_index_of(key).map_or(0, |index| index as u32 + 1)
    }

    /// The number of keys.
    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The keys in order, each with its value.
    pub fn iter(&self) -> impl Iterator<Item = (K, V)> {
        self.0.iter().map(|(key, value)| (key.clone(), value.clone()))
    }
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Table<K, V> {
        Table(Rc::default())
    }
}

impl<K: Show, V> Show for Table<K, V> {
    fn show(&self, nodes: &Nodes) -> String {
        format!("{{{}}}", nodes.list(self.0.keys().map(|key| key.show(nodes))))
    }
}
