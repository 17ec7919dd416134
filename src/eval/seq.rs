//! A sequence that is concatenated without copying.

use std::ops::Add;
use std::rc::Rc;

use super::{Detail, Nodes, Show};

/// Showing a sequence looks at no more parts than this, however deep its ends lie.
const PARTS_SEARCHED: usize = 40;

/// An immutable sequence. Cloning and `+` take constant time, so it suits code and gathered values.
///
/// ```
/// use minilax_ag::Seq;
///
/// let operands = Seq::one("PUSH x") + Seq::one("PUSH y");
/// let code = operands.clone() + Seq::one("MINUS");
/// assert_eq!(operands.len(), 2);
/// assert_eq!(code.iter().copied().collect::<Vec<_>>(), ["PUSH x", "PUSH y", "MINUS"]);
/// ```
pub struct Seq<T> {
    len: usize,
    parts: Option<Rc<[Part<T>]>>,
}

pub enum Part<T> {
    Item(T),
    Seq(Seq<T>),
}

impl<T> Seq<T> {
    /// The sequence of one item.
    pub fn one(item: T) -> Seq<T> {
        Seq { len: 1, parts: Some(Rc::new([Part::Item(item)])) }
    }

    /// The sequences one after another.
    pub fn concat(sequences: impl IntoIterator<Item = Seq<T>>) -> Seq<T> {
        let mut filled = sequences.into_iter().filter(|sequence| !sequence.is_empty());
        match (filled.next(), filled.next()) {
            (Some(first), Some(second)) => {
                Seq::of_parts([first, second].into_iter().chain(filled).map(Part::Seq).collect())
            }
            (only, _) => only.unwrap_or_default(),
        }
    }

    pub(crate) fn of_parts(parts: Rc<[Part<T>]>) -> Seq<T> {
        let length = |part: &Part<T>| if let Part::Seq(inner) = part { inner.len } else { 1 };
        Seq { len: parts.iter().map(length).fold(0, usize::saturating_add), parts: Some(parts) }
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The items in order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.walk(false).flatten()
    }

    /// Every part, depth first: an item, or `None` for an inner sequence.
    fn walk(&self, backwards: bool) -> impl Iterator<Item = Option<&T>> {
        let mut open = vec![self.parts.as_deref().unwrap_or_default().iter()];
        std::iter::from_fn(move || {
            loop {
                let parts = open.last_mut()?;
                match if backwards { parts.next_back() } else { parts.next() } {
                    Some(Part::Item(item)) => return Some(Some(item)),
                    Some(Part::Seq(inner)) => {
                        open.push(inner.parts.as_deref().unwrap_or_default().iter());
                        return Some(None);
                    }
                    None => drop(open.pop()),
                }
            }
        })
    }
}

impl<T> Default for Seq<T> {
    fn default() -> Seq<T> {
        Seq { len: 0, parts: None }
    }
}

impl<T> Clone for Seq<T> {
    fn clone(&self) -> Seq<T> {
        Seq { len: self.len, parts: self.parts.clone() }
    }
}

impl<T> Add for Seq<T> {
    type Output = Seq<T>;

    fn add(self, other: Seq<T>) -> Seq<T> {
        Seq::concat([self, other])
    }
}

impl<T> FromIterator<T> for Seq<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Seq<T> {
        Seq::of_parts(items.into_iter().map(Part::Item).collect())
    }
}

impl<'a, T> IntoIterator for &'a Seq<T> {
    type Item = &'a T;
    type IntoIter = std::vec::IntoIter<&'a T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from_iter(self.iter()).into_iter()
    }
}

/// The items are cloned, since other sequences may share them.
impl<T: Clone> IntoIterator for Seq<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from_iter(self.iter().cloned()).into_iter()
    }
}

/// A sequence can be as deep as it is long, so it is taken apart in a loop.
impl<T> Drop for Seq<T> {
    fn drop(&mut self) {
        let (mut next, mut waiting) = (self.parts.take(), Vec::new());
        while let Some(mut parts) = next {
            for part in Rc::get_mut(&mut parts).into_iter().flatten() {
                if let Part::Seq(inner) = part {
                    waiting.extend(inner.parts.take());
                }
            }
            next = waiting.pop();
        }
    }
}

impl<T: Show> Show for Seq<T> {
    fn show(&self, nodes: &Nodes) -> String {
        if nodes.detail != Detail::Brief && self.len <= nodes.room() {
            let items: Vec<String> = self.iter().map(|item| item.show(nodes)).collect();
            return format!("[{}]", items.join(", "));
        }
        let end = |backwards: bool, count: usize| -> Vec<String> {
            let items = self.walk(backwards).take(PARTS_SEARCHED).flatten();
            items.take(count).map(|item| item.show(nodes)).collect()
        };
        let mut shown = end(false, 2);
        let last = end(true, (self.len - shown.len()).min(2));
        let hidden = self.len - shown.len() - last.len();
        shown.extend((hidden > 0).then(|| format!("… {hidden} more")));
        shown.extend(last.into_iter().rev());
        format!("[{}]", shown.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deep_sequence_is_walked_and_dropped_without_recursion() {
        let deep = (0..300_000).fold(Seq::default(), |left, item| left + Seq::one(item));
        assert!(deep.iter().copied().eq(0..300_000));
    }
}
