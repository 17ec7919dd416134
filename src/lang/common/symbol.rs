//! Names that compare in constant time.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::source::words;
use crate::{Nodes, Show};

/// A name. It is shown as it was spelt, and equal to those that the language takes as the same.
#[derive(Clone)]
pub struct Symbol(Rc<(u32, Box<str>)>);

impl Symbol {
    pub fn text(&self) -> &str {
        &self.0.1
    }

    /// Whether error recovery put the name in.
    pub fn is_made_up(&self) -> bool {
        self.text().is_empty()
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        self.0.0 == other.0.0
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.0.hash(state);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl Show for Symbol {
    fn show(&self, _: &Nodes) -> String {
        words::shorten(self.text(), 64)
    }
}

#[derive(Default)]
pub struct Interner<'a> {
    spellings: FxHashMap<&'a str, Symbol>,
    /// The number of each name in lower case, if case makes no difference.
    folded: Option<FxHashMap<String, u32>>,
}

impl<'a> Interner<'a> {
    pub fn ignoring_case() -> Interner<'a> {
        Interner { folded: Some(FxHashMap::default()), ..Interner::default() }
    }

    pub fn symbol(&mut self, text: &'a str) -> Symbol {
        let fresh = self.spellings.len() as u32;
        let new = || {
            let folded = self.folded.as_mut();
            let key =
                folded.map_or(fresh, |keys| *keys.entry(text.to_lowercase()).or_insert(fresh));
            Symbol(Rc::new((key, text.into())))
        };
        self.spellings.entry(text).or_insert_with(new).clone()
    }
}
