//! How values are written in traces and messages.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use super::Attributed;
use super::links::{self, Link};
use crate::limits;
use crate::source::{Source, Span};

/// The items shown of a collection in brief; the rest are counted.
const ITEMS_SHOWN: usize = 4;

/// Writes a value for people. The type of every attribute and field needs it.
///
/// Numbers, texts and nodes have it already, and so have the standard library's options, results,
/// tuples, pointers and collections of those. Keep the result short: a trace calls it
/// once for each step.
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
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be shown in a trace",
    note = "the type of every attribute and field must implement `minilax_ag::Show`"
)]
pub trait Show {
    /// The value as text. Pass `nodes` on to the values inside this one.
    fn show(&self, nodes: &Nodes) -> String;
}

/// How much of a value is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The first few items of each collection.
    Brief,
    /// All of it.
    Whole,
    /// Up to `limits::ITEMS_LINKED` items, with its references marked for `links::pieces`.
    Linked,
}

/// The tree that a value belongs to. It lets a reference be shown as `Var i@3:3`.
pub struct Nodes<'a> {
    pub(crate) tree: &'a dyn Attributed,
    pub(crate) detail: Detail,
}

impl Nodes<'_> {
    fn source(&self) -> &Source {
        self.tree.tree().source()
    }

    /// How many items of a collection are shown.
    pub(crate) fn room(&self) -> usize {
        match self.detail {
            Detail::Brief => ITEMS_SHOWN,
            Detail::Whole => usize::MAX,
            Detail::Linked => limits::ITEMS_LINKED,
        }
    }

    /// `a, b, c, d, … 7 more`
    pub(crate) fn list(&self, items: impl ExactSizeIterator<Item = String>) -> String {
        let hidden = items.len().saturating_sub(self.room());
        let more = (hidden > 0).then(|| format!("… {hidden} more"));
        items.take(self.room()).chain(more).collect::<Vec<_>>().join(", ")
    }

    /// A text that leads somewhere, for those who follow links.
    pub(crate) fn link(&self, link: Link, text: String) -> String {
        if self.detail == Detail::Linked { link.mark(&text) } else { text }
    }

    /// A name that leads to what it stands for, if that is a node.
    pub(crate) fn name_for(&self, name: String, meaning: &dyn Show) -> String {
        let shown = if self.detail == Detail::Linked { meaning.show(self) } else { return name };
        match links::pieces(&shown)[..] {
            [(_, Some(link))] => link.mark(&name),
            _ => name,
        }
    }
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
show_as_displayed!(bool, char, str, String);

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

impl<T: Show> Show for Option<T> {
    fn show(&self, nodes: &Nodes) -> String {
        self.as_ref().map_or("none".to_owned(), |value| value.show(nodes))
    }
}

impl<T: Show, E: Show> Show for Result<T, E> {
    fn show(&self, nodes: &Nodes) -> String {
        self.as_ref().map_or_else(|it| format!("error: {}", it.show(nodes)), |it| it.show(nodes))
    }
}

macro_rules! show_pointee {
    ($($pointer:ty),*) => {$(
        impl<T: Show + ?Sized> Show for $pointer {
            fn show(&self, nodes: &Nodes) -> String {
                T::show(self, nodes)
            }
        }
    )*};
}

show_pointee!(&T, Box<T>, Rc<T>, Arc<T>);

macro_rules! show_tuples {
    ($(($($ty:ident $index:tt),*))*) => {$(
        impl<$($ty: Show),*> Show for ($($ty),*) {
            fn show(&self, nodes: &Nodes) -> String {
                format!("({})", [$(self.$index.show(nodes)),*].join(", "))
            }
        }
    )*};
}

show_tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

macro_rules! show_sequences {
    ($($sequence:ty $(, const $length:ident)?);*) => {$(
        impl<T: Show $(, const $length: usize)?> Show for $sequence {
            fn show(&self, nodes: &Nodes) -> String {
                format!("[{}]", nodes.list(self.iter().map(|item| item.show(nodes))))
            }
        }
    )*};
}

show_sequences!([T]; [T; N], const N; Vec<T>; VecDeque<T>);

impl<K: Show, V: Show> Show for BTreeMap<K, V> {
    fn show(&self, nodes: &Nodes) -> String {
        in_braces(self.iter().map(|entry| show_entry(entry, nodes)), nodes)
    }
}

impl<K: Show, V: Show, S> Show for HashMap<K, V, S> {
    fn show(&self, nodes: &Nodes) -> String {
        in_braces(sorted(self.iter().map(|entry| show_entry(entry, nodes))), nodes)
    }
}

impl<T: Show> Show for BTreeSet<T> {
    fn show(&self, nodes: &Nodes) -> String {
        in_braces(self.iter().map(|item| item.show(nodes)), nodes)
    }
}

impl<T: Show, S> Show for HashSet<T, S> {
    fn show(&self, nodes: &Nodes) -> String {
        in_braces(sorted(self.iter().map(|item| item.show(nodes))), nodes)
    }
}

fn show_entry((key, value): (&impl Show, &impl Show), nodes: &Nodes) -> String {
    format!("{}: {}", key.show(nodes), value.show(nodes))
}

fn in_braces(items: impl ExactSizeIterator<Item = String>, nodes: &Nodes) -> String {
    format!("{{{}}}", nodes.list(items))
}

/// A trace must be the same on every run, and a hash table's order is not.
fn sorted(items: impl Iterator<Item = String>) -> impl ExactSizeIterator<Item = String> {
    let mut items: Vec<_> = items.collect();
    items.sort_by_cached_key(|item| links::plain(item));
    items.into_iter()
}
