//! The sequences of nodes that a pest rule can have below it, as a regular expression.

pub enum Shape<L> {
    Leaf(L),
    /// An empty one is no node at all, as from a literal.
    Sequence(Vec<Shape<L>>),
    Choice(Vec<Shape<L>>),
    /// Once or more.
    Repeat(Box<Shape<L>>),
}

/// How many nodes there are, at least and at most. 2 stands for any greater number too.
#[derive(Clone, Copy, PartialEq)]
pub struct Count {
    pub least: u8,
    pub most: u8,
}

impl Count {
    pub const NONE: Count = Count { least: 0, most: 0 };
    pub const ONE: Count = Count { least: 1, most: 1 };
}

impl<L> Shape<L> {
    pub const EMPTY: Shape<L> = Shape::Sequence(Vec::new());

    pub fn optional(self) -> Shape<L> {
        Shape::Choice(vec![self, Shape::EMPTY])
    }

    pub fn repeated(self) -> Shape<L> {
        Shape::Repeat(Box::new(self))
    }

    pub fn is_empty(&self) -> bool {
        self.leaves().is_empty()
    }

    pub fn count(&self, of: &dyn Fn(&L) -> Count) -> Count {
        match self {
            Shape::Leaf(leaf) => of(leaf),
            Shape::Sequence(all) => all.iter().map(|it| it.count(of)).fold(Count::NONE, |a, b| {
                Count { least: (a.least + b.least).min(2), most: (a.most + b.most).min(2) }
            }),
            Shape::Choice(all) => {
                let either = |a: Count, b: Count| Count {
                    least: a.least.min(b.least),
                    most: a.most.max(b.most),
                };
                all.iter().map(|it| it.count(of)).reduce(either).unwrap_or(Count::NONE)
            }
            Shape::Repeat(inner) => {
                let once = inner.count(of);
                Count { most: (2 * once.most).min(2), ..once }
            }
        }
    }

    pub fn leaves(&self) -> Vec<&L> {
        match self {
            Shape::Leaf(leaf) => vec![leaf],
            Shape::Sequence(all) | Shape::Choice(all) => {
                all.iter().flat_map(Shape::leaves).collect()
            }
            Shape::Repeat(inner) => inner.leaves(),
        }
    }

    /// The same shape with a shape in the place of each leaf, from left to right.
    pub fn replace<M>(&self, with: &mut dyn FnMut(&L) -> Shape<M>) -> Shape<M> {
        match self {
            Shape::Leaf(leaf) => with(leaf),
            Shape::Sequence(all) => {
                Shape::Sequence(all.iter().map(|it| it.replace(with)).collect())
            }
            Shape::Choice(all) => Shape::Choice(all.iter().map(|it| it.replace(with)).collect()),
            Shape::Repeat(inner) => inner.replace(with).repeated(),
        }
    }
}
