//! Names that are quick to clone, compare and look up.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::source::words;
use crate::{Nodes, Show};

/// A name. It is shown as it was spelt, and equal to those that the language takes as the same.
#[derive(Clone)]
pub struct Symbol(Rc<Name>);

struct Name {
    text: Box<str>,
    /// The name in lower case, if case makes no difference.
    folded: Option<Box<str>>,
    hash: u64,
}

impl Symbol {
    /// The name with this spelling. In a language that ignores case, give it in lower case.
    pub fn new(text: &str) -> Symbol {
        Symbol::with_key(text, None)
    }

    fn with_key(text: &str, folded: Option<Box<str>>) -> Symbol {
        let hash = FxBuildHasher.hash_one(folded.as_deref().unwrap_or(text));
        Symbol(Rc::new(Name { text: text.into(), folded, hash }))
    }

    /// The name as it was spelt.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Whether error recovery put the name in.
    pub fn is_made_up(&self) -> bool {
        self.text().is_empty()
    }

    /// What is compared.
    fn key(&self) -> &str {
        self.0.folded.as_deref().unwrap_or(&self.0.text)
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Symbol) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.0.hash == other.0.hash && self.key() == other.key()
    }
}

impl Eq for Symbol {}

/// `name == "main"`, without regard to case if the language has none.
impl PartialEq<str> for Symbol {
    fn eq(&self, text: &str) -> bool {
        self.0.folded.as_ref().map_or(self.text() == text, |key| **key == text.to_lowercase())
    }
}

impl PartialEq<&str> for Symbol {
    fn eq(&self, text: &&str) -> bool {
        self == *text
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        self.key().cmp(other.key())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.text(), f)
    }
}

impl Show for Symbol {
    fn show(&self, _: &Nodes) -> String {
        words::shorten(self.text(), 64)
    }
}

/// Makes the symbols of one text. Those that are spelt alike share their memory.
///
/// ```
/// use minilax_ag::names::{Interner, Symbol};
///
/// let loud = Interner::ignoring_case().symbol("MAIN");
/// assert_eq!(loud, Symbol::new("main"));
/// assert_eq!(loud.text(), "MAIN");
/// assert!(loud == "Main" && Symbol::new("main") != "Main");
/// assert_ne!(Interner::default().symbol("MAIN"), loud);
/// ```
#[derive(Default)]
pub struct Interner<'a> {
    spellings: FxHashMap<&'a str, Symbol>,
    ignores_case: bool,
}

impl<'a> Interner<'a> {
    /// For a language in which `Sum` and `sum` are one name.
    pub fn ignoring_case() -> Interner<'a> {
        Interner { ignores_case: true, ..Interner::default() }
    }

    /// The name with this spelling.
    pub fn symbol(&mut self, text: &'a str) -> Symbol {
        let new = || Symbol::with_key(text, self.ignores_case.then(|| text.to_lowercase().into()));
        self.spellings.entry(text).or_insert_with(new).clone()
    }
}
