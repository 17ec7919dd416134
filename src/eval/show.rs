//! How values are written in traces and messages.

use std::rc::Rc;

use super::{Attributed, Handle};
use crate::source::{Source, Span};

/// The items shown of a collection; the rest are counted.
const ITEMS_SHOWN: usize = 4;

/// Writes a value for people. The type of every attribute and field needs it.
///
/// Numbers, texts, nodes, and options, pairs and collections of those have it already. Keep the
/// result short: a trace calls it once for each step.
///
/// ```
/// use minilax_ag::{Nodes, Show};
///
/// #[derive(Clone)]
/// struct Cost(u32);
///
/// impl Show for Cost {
///     fn show(&self, _: &Nodes) -> String {
///         format!("${}", self.0)
///     }
/// }
/// ```
pub trait Show {
    /// The value as text. Pass `nodes` on to the values inside this one.
    fn show(&self, nodes: &Nodes) -> String;
}

/// The tree that a value belongs to. It lets a reference be shown as `Var i@3:3`.
pub struct Nodes<'a>(pub(crate) &'a dyn Attributed);

impl Nodes<'_> {
    fn source(&self) -> &Source {
        self.0.tree().source()
    }
}

/// `a, b, c, d, … 7 more`
pub fn show_some(items: impl Iterator<Item = String>, length: usize) -> String {
    let mut shown: Vec<String> = items.take(ITEMS_SHOWN).collect();
    if length > shown.len() {
        shown.push(format!("… {} more", length - shown.len()));
    }
    shown.join(", ")
}

macro_rules! show_as_displayed {
    ($($ty:ty),*) => {$(
        impl Show for $ty {
            fn show(&self, _: &Nodes) -> String {
                self.to_string()
            }
        }
    )*};
}

show_as_displayed!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
show_as_displayed!(bool, char, str, &str, String);

macro_rules! show_as_real {
    ($($ty:ty),*) => {$(
        impl Show for $ty {
            fn show(&self, _: &Nodes) -> String {
                // Unlike `Display`, this keeps the point and uses an exponent for extremes.
                format!("{self:?}")
            }
        }
    )*};
}

show_as_real!(f32, f64);

impl Show for () {
    fn show(&self, _: &Nodes) -> String {
        "()".to_owned()
    }
}

impl Show for Span {
    fn show(&self, nodes: &Nodes) -> String {
        nodes.source().position(*self).to_string()
    }
}

impl<H: Handle> Show for H {
    fn show(&self, nodes: &Nodes) -> String {
        nodes.0.describe(self.id())
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self, nodes: &Nodes) -> String {
        self.as_ref().map_or("none".to_owned(), |value| value.show(nodes))
    }
}

impl<T: Show + ?Sized> Show for Rc<T> {
    fn show(&self, nodes: &Nodes) -> String {
        T::show(self, nodes)
    }
}

impl<T: Show> Show for [T] {
    fn show(&self, nodes: &Nodes) -> String {
        format!("[{}]", show_some(self.iter().map(|item| item.show(nodes)), self.len()))
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self, nodes: &Nodes) -> String {
        self[..].show(nodes)
    }
}

impl<A: Show, B: Show> Show for (A, B) {
    fn show(&self, nodes: &Nodes) -> String {
        format!("({}, {})", self.0.show(nodes), self.1.show(nodes))
    }
}

impl<K: Show, V: Show> Show for std::collections::BTreeMap<K, V> {
    fn show(&self, nodes: &Nodes) -> String {
        let entry = |(key, value): (&K, &V)| format!("{}: {}", key.show(nodes), value.show(nodes));
        format!("{{{}}}", show_some(self.iter().map(entry), self.len()))
    }
}

impl<T: Show> Show for std::collections::BTreeSet<T> {
    fn show(&self, nodes: &Nodes) -> String {
        format!("{{{}}}", show_some(self.iter().map(|item| item.show(nodes)), self.len()))
    }
}
