//! The parts of a pest rule: the places in it at which a node can stand.
//!
//! Silent rules are written out, and a choice between single nodes is one part. A rule that builds
//! nothing and only holds other parts, such as a list of statements, is a group: its parts count too.

use std::collections::BTreeSet;

use super::concrete::{Concrete, RuleId, Rules};
use super::shape::{Count, Shape};
use crate::limits;

pub type PartId = usize;

/// Some of the parts, each with some of its rules.
pub type Selection = BTreeSet<(PartId, RuleId)>;

#[derive(Default)]
pub struct Part {
    /// The rules that its node can have.
    pub rules: Rules,
    /// The silent rules and groups that it lies in.
    pub within: Rules,
    /// The outermost group that it lies in.
    pub group: Option<RuleId>,
    /// If it is a group, what it holds.
    pub inner: Option<Shape<PartId>>,
    /// An alternative of a silent rule is never a group: it would vanish from the tree unnoticed.
    is_alternative: bool,
}

pub struct Parts {
    pub shape: Shape<PartId>,
    pub all: Vec<Part>,
}

/// How many of the parts that suit it a field takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Take {
    First,
    /// Up to the first repetition, as in `item ~ ("," ~ item)*`.
    Run,
    All,
}

impl Parts {
    /// `None` if there are too many.
    pub fn of(
        rule: RuleId,
        concrete: &Concrete,
        is_group: &dyn Fn(RuleId) -> bool,
    ) -> Option<Parts> {
        let mut reader = Reader {
            concrete,
            is_group,
            open: Vec::new(),
            all: Vec::new(),
            room: limits::PEST_TERMS,
        };
        let shape = reader.parts(rule, &Part::default());
        (reader.room > 0).then_some(Parts { shape, all: reader.all })
    }

    /// From the left, and from each alternative of a choice, what `suits` gives of a part's rules.
    pub fn take(&self, take: Take, suits: &dyn Fn(PartId, RuleId) -> bool) -> Selection {
        self.take_from(&self.shape, take, suits)
    }

    fn take_from(
        &self,
        shape: &Shape<PartId>,
        take: Take,
        suits: &dyn Fn(PartId, RuleId) -> bool,
    ) -> Selection {
        match shape {
            &Shape::Leaf(id) => {
                let Part { rules, inner, .. } = &self.all[id];
                let own: Selection =
                    rules.iter().filter(|&&it| suits(id, it)).map(|&it| (id, it)).collect();
                match inner {
                    Some(inner) if own.is_empty() => self.take_from(inner, take, suits),
                    _ => own,
                }
            }
            Shape::Repeat(inner) => self.take_from(inner, take, suits),
            Shape::Choice(all) => {
                all.iter().flat_map(|it| self.take_from(it, take, suits)).collect()
            }
            Shape::Sequence(all) => {
                let mut taken = Selection::new();
                for item in all {
                    taken.extend(self.take_from(item, take, suits));
                    let repeats = || self.count_in(item, &taken).most > 1;
                    if take == Take::First && !taken.is_empty() || take == Take::Run && repeats() {
                        break;
                    }
                }
                taken
            }
        }
    }

    /// How many nodes the selection can give.
    pub fn count(&self, selection: &Selection) -> Count {
        self.count_in(&self.shape, selection)
    }

    pub fn count_in(&self, shape: &Shape<PartId>, selection: &Selection) -> Count {
        shape.count(&|&id| {
            let Part { rules, inner, .. } = &self.all[id];
            match rules.iter().filter(|&&rule| selection.contains(&(id, rule))).count() {
                0 => inner.as_ref().map_or(Count::NONE, |inner| self.count_in(inner, selection)),
                some => Count { least: u8::from(some == rules.len()), most: 1 },
            }
        })
    }
}

struct Reader<'a> {
    concrete: &'a Concrete,
    is_group: &'a dyn Fn(RuleId) -> bool,
    /// The rules being written out.
    open: Vec<RuleId>,
    all: Vec<Part>,
    room: usize,
}

impl Reader<'_> {
    /// Numbers the parts of a rule, which lies in `outer`, and opens the groups among them.
    fn parts(&mut self, rule: RuleId, outer: &Part) -> Shape<PartId> {
        self.open.push(rule);
        let shape =
            self.written_out(self.concrete.body(rule), &Rules::new(), false).replace(&mut |part| {
                let (id, within) = (self.all.len(), &part.within | &outer.within);
                let rules = part.rules.clone();
                self.all.push(Part {
                    rules,
                    within: within.clone(),
                    group: outer.group,
                    ..Part::default()
                });
                if let [&only] = part.rules.iter().collect::<Vec<_>>()[..]
                    && !part.is_alternative
                    && !self.open.contains(&only)
                    && (self.is_group)(only)
                {
                    let (within, group) =
                        (&within | &Rules::from([only]), outer.group.or(Some(only)));
                    self.all[id].inner =
                        Some(self.parts(only, &Part { within, group, ..Part::default() }));
                }
                Shape::Leaf(id)
            });
        self.open.pop();
        shape
    }

    fn written_out(
        &mut self,
        shape: &Shape<RuleId>,
        within: &Rules,
        is_alternative: bool,
    ) -> Shape<Part> {
        match shape {
            &Shape::Leaf(rule) => self.call(rule, within, is_alternative),
            Shape::Repeat(inner) => self.written_out(inner, within, is_alternative).repeated(),
            Shape::Sequence(all) => {
                sequence(all.iter().map(|it| self.written_out(it, within, is_alternative)))
            }
            Shape::Choice(all) => {
                let is_real = !within.is_empty() && all.iter().all(|it| !it.is_empty());
                choice(all.iter().map(|it| self.written_out(it, within, is_alternative || is_real)))
            }
        }
    }

    fn call(&mut self, rule: RuleId, within: &Rules, is_alternative: bool) -> Shape<Part> {
        self.room = self.room.saturating_sub(1);
        if self.room == 0 || self.concrete.ignored.contains(&rule) {
            return Shape::EMPTY;
        }
        let leaf =
            |rules, within| Shape::Leaf(Part { rules, within, is_alternative, ..Part::default() });
        if !self.concrete.is_silent(rule) {
            return leaf(Rules::from([rule]), within.clone());
        }
        let inside = within | &Rules::from([rule]);
        if !within.contains(&rule) {
            return self.written_out(self.concrete.body(rule), &inside, is_alternative);
        }
        // A silent rule inside itself is known only by its nodes and their number.
        let (once, Count { least, most }) =
            (leaf(self.concrete.below(rule), inside), self.concrete.count(rule));
        let some = match most {
            0 => Shape::EMPTY,
            1 => once,
            _ => once.repeated(),
        };
        if least == 0 { some.optional() } else { some }
    }
}

fn sequence(items: impl Iterator<Item = Shape<Part>>) -> Shape<Part> {
    let flat = |item| if let Shape::Sequence(inner) = item { inner } else { vec![item] };
    let mut items: Vec<_> = items.filter(|item| !item.is_empty()).flat_map(flat).collect();
    if items.len() == 1 { items.remove(0) } else { Shape::Sequence(items) }
}

/// The alternatives that are single nodes become one part.
fn choice(alternatives: impl Iterator<Item = Shape<Part>>) -> Shape<Part> {
    let flat = |item| if let Shape::Choice(inner) = item { inner } else { vec![item] };
    let mut all: Vec<Shape<Part>> = Vec::new();
    for alternative in alternatives.flat_map(flat) {
        match (all.iter_mut().find(|it| matches!(it, Shape::Leaf(_))), alternative) {
            (Some(Shape::Leaf(known)), Shape::Leaf(part)) => {
                known.rules.extend(part.rules);
                known.within.extend(part.within);
            }
            (_, alternative) => all.push(alternative),
        }
    }
    if all.len() == 1 { all.remove(0) } else { Shape::Choice(all) }
}
