//! A set that shares its memory with the sets that it was made from.
//!
//! It is a search tree in which a parent's hash outranks its children's (a treap). So equal sets have
//! one shape, and an operation can pass over the subtrees that its operands share.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash};
use std::ops::{BitAnd, BitOr, Sub};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::runtime::Receive;
use super::{NodeId, Nodes, Show};

/// An immutable, ordered set. Cloning takes constant time, and `|`, `&` and `-` take time for the
/// differences only, so it suits data flow: a set at every statement, each much like the last.
///
/// ```
/// use minilax_ag::Set;
///
/// let live = Set::one("x") | Set::one("y");
/// let before = (live.clone() - Set::one("x")) | Set::one("a");
/// assert_eq!(before.iter().copied().collect::<Vec<_>>(), ["a", "y"]);
/// assert!(live.contains(&"x"));
/// ```
#[derive(Clone)]
pub struct Set<T>(Option<Rc<Fork<T>>>);

struct Fork<T> {
    less: Set<T>,
    item: T,
    greater: Set<T>,
    len: usize,
}

impl<T> Set<T> {
    /// The set of one item.
    pub fn one(item: T) -> Set<T> {
        Set(Some(Rc::new(Fork { less: Set(None), item, greater: Set(None), len: 1 })))
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |top| top.len)
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The items, from the least.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> {
        let (mut above, mut next) = (Vec::new(), self);
        (0..self.len()).map(move |_| {
            while let Some(fork) = &next.0 {
                above.push(fork);
                next = &fork.less;
            }
            let fork = above.pop().expect("`len` counts the items");
            next = &fork.greater;
            &fork.item
        })
    }

    fn is(&self, other: &Set<T>) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl<T: Clone + Hash + Ord> Set<T> {
    /// Whether the item is in the set.
    pub fn contains(&self, item: &T) -> bool {
        self.0.as_ref().is_some_and(|top| match item.cmp(&top.item) {
            Ordering::Less => top.less.contains(item),
            Ordering::Equal => true,
            Ordering::Greater => top.greater.contains(item),
        })
    }

    /// The items for which `keep` holds, given whether they are in this set and in the other.
    fn merge(&self, other: &Set<T>, keep: fn(bool, bool) -> bool) -> Set<T> {
        let whole = |set: &Set<T>, is_kept| if is_kept { set.clone() } else { Set(None) };
        let top = match (&self.0, &other.0) {
            _ if self.is(other) => return whole(self, keep(true, true)),
            (_, None) => return whole(self, keep(true, false)),
            (None, _) => return whole(other, keep(false, true)),
            (Some(a), Some(b)) => {
                if outranks(b, a) {
                    b
                } else {
                    a
                }
            }
        };
        let (own, others) = (self.split(&top.item), other.split(&top.item));
        let (less, greater) = (own.0.merge(&others.0, keep), own.2.merge(&others.2, keep));
        if keep(own.1, others.1) { between(less, top, greater) } else { less.join(&greater) }
    }

    /// The lesser items, whether the item itself is there, and the greater ones.
    fn split(&self, item: &T) -> (Set<T>, bool, Set<T>) {
        let Some(top) = &self.0 else { return (Set(None), false, Set(None)) };
        match item.cmp(&top.item) {
            Ordering::Equal => (top.less.clone(), true, top.greater.clone()),
            Ordering::Less => {
                let (less, is_there, rest) = top.less.split(item);
                (less, is_there, between(rest, top, top.greater.clone()))
            }
            Ordering::Greater => {
                let (rest, is_there, greater) = top.greater.split(item);
                (between(top.less.clone(), top, rest), is_there, greater)
            }
        }
    }

    /// The union with a set whose items are all greater.
    fn join(&self, greater: &Set<T>) -> Set<T> {
        match (&self.0, &greater.0) {
            (None, _) => greater.clone(),
            (_, None) => self.clone(),
            (Some(a), Some(b)) if outranks(a, b) => {
                between(a.less.clone(), a, a.greater.join(greater))
            }
            (_, Some(b)) => between(self.join(&b.less), b, b.greater.clone()),
        }
    }
}

fn outranks<T: Hash + Ord>(a: &Fork<T>, b: &Fork<T>) -> bool {
    // Hashed twice, since once leaves consecutive numbers in a pattern.
    let rank = |item: &T| FxBuildHasher.hash_one(FxBuildHasher.hash_one(item));
    (rank(&a.item), &a.item) > (rank(&b.item), &b.item)
}

/// The item of `top` between two sets: `top` itself, if those are its own.
fn between<T: Clone>(less: Set<T>, top: &Rc<Fork<T>>, greater: Set<T>) -> Set<T> {
    if less.is(&top.less) && greater.is(&top.greater) {
        return Set(Some(top.clone()));
    }
    let len = less.len() + 1 + greater.len();
    Set(Some(Rc::new(Fork { less, item: top.item.clone(), greater, len })))
}

macro_rules! operators {
    ($($operator:ident $method:ident $keep:expr;)*) => {$(
        impl<T: Clone + Hash + Ord> $operator for Set<T> {
            type Output = Set<T>;

            fn $method(self, other: Set<T>) -> Set<T> {
                self.merge(&other, $keep)
            }
        }
    )*};
}

operators! {
    BitOr bitor |a, b| a || b;
    BitAnd bitand |a, b| a && b;
    Sub sub |a, b| a && !b;
}

impl<T> Default for Set<T> {
    fn default() -> Set<T> {
        Set(None)
    }
}

impl<T: PartialEq> PartialEq for Set<T> {
    fn eq(&self, other: &Set<T>) -> bool {
        let same = |(a, b): (&Rc<Fork<T>>, &Rc<Fork<T>>)| {
            a.item == b.item && a.less == b.less && a.greater == b.greater
        };
        self.is(other) || self.0.as_ref().zip(other.0.as_ref()).is_some_and(same)
    }
}

impl<T: Eq> Eq for Set<T> {}

impl<T: Clone + Hash + Ord> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Set<T> {
        items.into_iter().map(Set::one).collect()
    }
}

/// The union of all the sets.
impl<T: Clone + Hash + Ord> FromIterator<Set<T>> for Set<T> {
    fn from_iter<I: IntoIterator<Item = Set<T>>>(sets: I) -> Set<T> {
        sets.into_iter().fold(Set(None), BitOr::bitor)
    }
}

#[diagnostic::do_not_recommend]
impl<const C: u16, R: Receive<C>> Receive<C> for Set<R> {
    fn add_to(&self, all: &mut Vec<NodeId>) {
        self.iter().for_each(|node| node.add_to(all));
    }
}

impl<T: Show> Show for Set<T> {
    fn show(&self, nodes: &Nodes) -> String {
        format!("{{{}}}", nodes.list(self.iter().map(|item| item.show(nodes))))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::btree_set;
    use proptest::prelude::*;

    use super::Set;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn it_agrees_with_the_standard_set(a in btree_set(0..40u8, 0..30), b in btree_set(0..40u8, 0..30)) {
            let of = |items: &BTreeSet<u8>| items.iter().rev().copied().collect::<Set<u8>>();
            let (x, y) = (of(&a), of(&b));
            let union = x.clone() | y.clone();
            for (set, expected) in [(union.clone() - x.clone(), &b - &a), (x.clone() & y.clone(), &a & &b), (union, &a | &b)] {
                prop_assert!(set.iter().eq(&expected) && set == of(&expected));
                prop_assert!((0..40).all(|item| set.contains(&item) == expected.contains(&item)));
            }
            prop_assert_eq!(x == y, a == b);
        }
    }
}
