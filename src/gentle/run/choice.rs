//! Selects the cheapest rules of choice predicates, by labelling a term from the leaves up.

use rustc_hash::FxHashMap;

use super::Machine;
use super::fault::Problem;
use super::instruction::Step;
use super::store::Word;

/// The selections in progress. An action that a choice rule calls may begin another.
#[derive(Default)]
pub struct Selections {
    open: Vec<Selection>,
    /// The depth of the outermost call whose term is being labelled.
    pub labelling: Option<usize>,
    entries: usize,
}

struct Selection {
    /// The depth of the call that began it.
    depth: usize,
    /// The rules that cover each term, in the order in which they were found.
    covers: FxHashMap<Word, Vec<Cover>>,
    has_improved: bool,
    entries_before: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Cover {
    predicate: u32,
    pub rule: u32,
    /// That of the rule and of all the rules for its parts.
    pub cost: i64,
}

/// About what the table needs for a term or a cover.
const BYTES_PER_ENTRY: usize = 48;

impl Selections {
    pub fn bytes(&self) -> usize {
        self.entries * BYTES_PER_ENTRY + self.open.len() * size_of::<Selection>()
    }

    pub fn covers(&self, predicate: u32, term: Word) -> impl Iterator<Item = Cover> {
        let all = self.open.last().and_then(|selection| selection.covers.get(&term));
        all.into_iter().flatten().copied().filter(move |cover| cover.predicate == predicate)
    }

    /// Of equally cheap ones, the first.
    pub fn best(&self, predicate: u32, term: Word) -> Option<Cover> {
        self.covers(predicate, term).min_by_key(|cover| cover.cost)
    }

    fn current(&mut self) -> &mut Selection {
        self.open.last_mut().expect("choice rules are reached only within a selection")
    }
}

impl Machine<'_> {
    /// Whether the step succeeds.
    pub(super) fn choose(&mut self, step: Step) -> Result<bool, Problem> {
        let (term, depth, all) = (self.get(0_usize), self.depth, &mut self.selections);
        match step {
            Step::Begin => {
                let (covers, entries_before) = (FxHashMap::default(), all.entries);
                all.open.push(Selection { depth, covers, has_improved: false, entries_before });
                all.labelling.get_or_insert(depth);
            }
            Step::Afresh => {
                let old = all.current().covers.insert(term, Vec::new());
                all.entries = all.entries + 1 - old.map_or(0, |covers| 1 + covers.len());
                self.room()?;
            }
            Step::HasType(ty) => return Ok(self.functor(term).ty == ty),
            Step::Offer { predicate, rule } => self.offer(term, predicate, rule),
            Step::Settled => return Ok(!std::mem::take(&mut all.current().has_improved)),
            Step::End => {
                if let Some(ended) = all.open.pop_if(|selection| selection.depth == depth) {
                    all.entries = ended.entries_before;
                }
            }
            Step::Select(_) => {}
        }
        Ok(true)
    }

    /// The address of the cheapest rule for the call.
    pub(super) fn select(&mut self, predicate: u32) -> Option<usize> {
        self.selections.labelling.take_if(|depth| *depth == self.depth);
        let best = self.selections.best(predicate, self.subject(predicate))?;
        Some(self.image.rules[predicate as usize][best.rule as usize] as usize)
    }

    /// The first input of the call.
    pub(super) fn subject(&self, predicate: u32) -> Word {
        self.get(self.program.predicates[predicate as usize].outputs.len())
    }

    fn offer(&mut self, term: Word, predicate: u32, rule: u32) {
        let rules = &self.program.predicates[predicate as usize].rules;
        let Some(selection) = &rules[rule as usize].selection else { return };
        let add = |sum: i64, &(callee, part): &(u32, usize)| {
            Some(sum.saturating_add(self.selections.best(callee, self.get(part))?.cost))
        };
        let Some(cost) = selection.covers.iter().try_fold(selection.cost, add) else { return };
        let is_best = self.selections.best(predicate, term).is_none_or(|best| cost < best.cost);
        let (cover, current) = (Cover { predicate, rule, cost }, self.selections.current());
        current.has_improved |= is_best && selection.is_chain;
        let covers = current.covers.entry(term).or_default();
        if !covers.contains(&cover) {
            covers.push(cover);
            self.selections.entries += 1;
        }
    }
}
