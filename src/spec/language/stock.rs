//! The node that is being lowered, and which of its parts have been given to a field.

use std::collections::BTreeSet;

use super::Problem;
use super::concrete::{Concrete, RuleId, Rules, Spelling};
use super::meanings::Meanings;
use super::parts::{PartId, Parts, Selection, Take};
use super::pick::Pick;
use super::plan::Number;
use super::shape::Shape;
use crate::limits;
use crate::source::words;
use crate::spec::model::{Grammar, SortId};
use crate::spec::syntax::{Loc, Word};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub concrete: &'a Concrete,
    pub meanings: &'a Meanings<'a>,
}

pub struct Stock<'a> {
    pub context: Context<'a>,
    pub rule: RuleId,
    pub parts: Parts,
    /// What the choice in hand has taken.
    pub taken: Selection,
    /// What any choice has taken.
    used: Selection,
    /// Whether the node as a whole has gone into the tree, as a text or as another sort.
    pub is_used_whole: bool,
    /// What must be there, if the choice in hand is not the last.
    pub needs: Option<Vec<Pick>>,
}

impl<'a> Stock<'a> {
    pub fn new(rule: RuleId, context: Context<'a>) -> Result<Stock<'a>, Problem> {
        let Context { concrete, meanings, .. } = context;
        let is_group = |rule: RuleId| meanings.0[rule].is_empty() && !concrete.is_token(rule);
        let parts = Parts::of(rule, concrete, &is_group).ok_or_else(|| {
            let message =
                format!("the rule has too many parts: the limit is {}", limits::PEST_TERMS);
            Problem::new(concrete.locs[rule], message)
        })?;
        let (taken, used) = Default::default();
        Ok(Stock { context, rule, parts, taken, used, is_used_whole: false, needs: None })
    }

    pub fn name(&self) -> &'a str {
        self.context.concrete.name(self.rule)
    }

    /// Takes parts that are still free and that `suits` accepts.
    pub fn take(
        &mut self,
        take: Take,
        suits: &dyn Fn(&Self, PartId, RuleId) -> bool,
    ) -> Option<Selection> {
        let is_free = |part, rule| !self.taken.contains(&(part, rule));
        let found =
            self.parts.take(take, &|part, rule| is_free(part, rule) && suits(self, part, rule));
        self.taken.extend(&found);
        self.used.extend(&found);
        (!found.is_empty()).then_some(found)
    }

    /// Parts by name, free or not. They stay free.
    pub fn look_at(&mut self, name: &str, take: Take) -> Option<Selection> {
        let found = self.parts.take(take, &|part, rule| self.is_called(name, part, rule));
        self.used.extend(&found);
        (!found.is_empty()).then_some(found)
    }

    pub fn is_called(&self, name: &str, part: PartId, rule: RuleId) -> bool {
        let concrete = self.context.concrete;
        concrete.named(name).is_some_and(|named| {
            let part = &self.parts.all[part];
            let is_around = || {
                !concrete.is_silent(named)
                    || part.group.is_some()
                    || concrete.below(named).contains(&rule)
            };
            named == rule || part.within.contains(&named) && is_around()
        })
    }

    pub fn has(&self, name: &str) -> bool {
        !self.parts.take(Take::First, &|part, rule| self.is_called(name, part, rule)).is_empty()
    }

    /// Whether some rule of the part builds the sort. All of them then must.
    pub fn builds(&self, part: PartId, sort: SortId) -> bool {
        self.parts.all[part].rules.iter().any(|&rule| self.context.meanings.builds(rule, sort))
    }

    /// Whether the part is a token that can differ from program to program.
    pub fn is_text(&self, part: PartId) -> bool {
        let (rules, concrete) = (&self.parts.all[part].rules, self.context.concrete);
        rules.iter().all(|&it| concrete.is_token(it) && (rules.len() > 1 || !concrete.is_mark(it)))
    }

    pub fn pick(&self, selection: &Selection, loc: Loc) -> Result<Pick, Problem> {
        Pick::new(&self.parts, selection).map_err(|rule| {
            let name = self.context.concrete.name(rule);
            Problem::new(loc, format!("in `{}`, one `{name}` cannot be told from another", self.name())).help(format!(
                "a literal between them leaves no trace: give one a rule of its own, such as `rest = {{ {name}* }}`"
            ))
        })
    }

    /// The parts for a field that holds `number` of them.
    pub fn pick_for(
        &mut self,
        selection: &Selection,
        number: Number,
        field: &str,
        loc: Loc,
    ) -> Result<Pick, Problem> {
        let (count, name) = (self.parts.count(selection), self.describe(selection));
        if count.most > 1 && number != Number::Many {
            return Err(self.blame_group(selection).unwrap_or_else(|| {
                Problem::new(loc, format!("{name} can be repeated, but {field} holds only one"))
                    .help("make the field a list; or if these are operands, group them with `by`")
            }));
        }
        if count.least == 0 && number != Number::Optional {
            let pick = self.pick(selection, loc)?;
            match &mut self.needs {
                Some(needs) => needs.push(pick),
                None if number == Number::Many => {}
                None => {
                    return Err(Problem::new(loc, format!("{name} may be absent, but {field} is required"))
                        .help("make the field optional, or add `| Other` to build something else without it"));
                }
            }
        }
        self.pick(selection, loc)
    }

    /// A phrase that no field takes would be lost, and so would an operator, or a token that builds
    /// one of the `sorts` that the fields have. Other tokens are punctuation, or of no interest.
    pub fn check_all_used(&self, sorts: &[SortId], loc: Loc) -> Result<(), Problem> {
        let Context { concrete, meanings, .. } = self.context;
        let are_signs =
            |all: BTreeSet<Spelling>| !all.iter().any(|it| it.text.contains(char::is_alphabetic));
        let matters = |part: PartId, rule: RuleId| {
            !concrete.is_token(rule)
                || self.is_text(part) && concrete.spellings(rule).is_some_and(are_signs)
                || !concrete.is_mark(rule) && sorts.iter().any(|&sort| meanings.builds(rule, sort))
        };
        let is_lost = |part: PartId, rule: RuleId| {
            let within = &self.parts.all[part].within;
            self.parts.all[part].inner.is_none()
                && !self.used.iter().any(|used| *used == (part, rule) || within.contains(&used.1))
                && matters(part, rule)
        };
        let lost = self.parts.take(Take::First, &is_lost);
        let Some(&(_, rule)) = lost.first().filter(|_| !self.is_used_whole) else { return Ok(()) };
        let is_idle = meanings.0[rule].is_empty() && !concrete.is_token(rule);
        let idle = is_idle.then(|| self.context.builds_nothing(rule));
        Err(self.blame_group(&lost).or(idle).unwrap_or_else(|| {
            Problem::new(
                loc,
                format!("no field takes the {} of `{}`", self.describe(&lost), self.name()),
            )
            .help("add a field for it, or leave its rule out of the tree with `rule => _;`")
        }))
    }

    /// The error for a field that has found no part.
    pub fn lack(&self, named: Option<&Word>, field: &str, loc: Loc) -> Problem {
        let (concrete, rule) = (self.context.concrete, self.name());
        let Some(Word { text, loc }) = named else {
            let is_idle = |part, it: RuleId| {
                !self.taken.contains(&(part, it))
                    && self.context.meanings.0[it].is_empty()
                    && !concrete.is_mark(it)
            };
            return match self.parts.take(Take::First, &is_idle).first() {
                Some(&(_, idle)) => self.context.builds_nothing(idle),
                None => Problem::new(loc, format!("`{rule}` has no part for {field}")).help(
                    format!("say what the field gets: `{rule} => Production {{ field: ... }};`"),
                ),
            };
        };
        if self.has(text) {
            return Problem::new(*loc, format!("`{rule}` has no more `{text}` for {field}"));
        }
        let all: Rules = self.parts.all.iter().flat_map(|it| &it.rules | &it.within).collect();
        let names = || all.iter().map(|&it| concrete.name(it));
        let listed = || format!("its parts are {}", words::list(names().map(words::quote), "and"));
        let help = words::did_you_mean(text, names()).or_else(|| (!all.is_empty()).then(listed));
        Problem::new(*loc, format!("`{rule}` has no part `{text}`"))
            .help(help.or(Some("its whole text is `text`".into())))
    }

    /// A rule that was taken for a group, and does not fit as one, most likely lacks its line.
    fn blame_group(&self, selection: &Selection) -> Option<Problem> {
        let group = selection.iter().find_map(|&(part, _)| self.parts.all[part].group)?;
        Some(self.context.builds_nothing(group))
    }

    /// The name by which the author knows the first part of a selection.
    fn describe(&self, selection: &Selection) -> String {
        let concrete = self.context.concrete;
        let name = selection.first().map(|&(part, rule)| {
            let part = &self.parts.all[part];
            let covers = |it: &&RuleId| part.rules.len() > 1 && concrete.nodes(**it) == part.rules;
            concrete.name(*part.within.iter().find(covers).unwrap_or(&rule))
        });
        words::quote(name.unwrap_or_default())
    }
}

impl Context<'_> {
    pub fn builds_nothing(self, rule: RuleId) -> Problem {
        let name = self.concrete.name(rule);
        let is_choice = matches!(self.concrete.body(rule), Shape::Choice(_));
        let split = "if its alternatives build different things, give each a rule of its own";
        Problem::new(self.concrete.locs[rule], format!("the rule `{name}` builds nothing"))
            .help(format!("name it after a production, or say in an `.ag` file what it builds: `{name} => Production;`"))
            .help(format!("`{name} => part;` passes a part on, and `{name} => _;` leaves the rule out of the tree"))
.help(is_choice.then_some(split))
    }
}
