//! A pest grammar, seen as the trees that it makes.

use std::collections::{BTreeMap, BTreeSet};

use pest_meta::ast::{self, Expr, RuleType};

use super::pest_file::Defined;
use super::shape::{Count, Shape};
use crate::source::words;
use crate::spec::syntax::{Loc, Word};

pub type RuleId = usize;
pub type Rules = BTreeSet<RuleId>;

/// A set of the states of a small automaton, one bit for each.
pub type States = u8;

/// A text that a token can have. Its case may make no difference.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling {
    pub text: String,
    pub any_case: bool,
}

/// A token with more spellings than this is treated like one with endlessly many.
const SPELLINGS: usize = 256;

pub struct Concrete {
    pub rules: Vec<ast::Rule>,
    pub locs: Vec<Loc>,
    /// The rules whose nodes are passed over, wherever they are.
    pub ignored: Rules,
    ids: BTreeMap<String, RuleId>,
    /// For each rule, the rules that it calls.
    bodies: Vec<Shape<RuleId>>,
}

impl Concrete {
    pub fn new(defined: Vec<Defined>, file: usize) -> Concrete {
        let locs = defined.iter().map(|it| Loc { file, span: it.name }).collect();
        let rules: Vec<_> = defined.into_iter().map(|it| it.rule).collect();
        let ids: BTreeMap<_, _> = rules.iter().map(|rule| rule.name.clone()).zip(0..).collect();
        let ignored =
            ["WHITESPACE", "COMMENT"].iter().filter_map(|it| ids.get(*it).copied()).collect();
        let body = |rule: &ast::Rule| match rule.ty {
            RuleType::Atomic => Shape::EMPTY,
            _ => calls(&rule.expr, &ids),
        };
        Concrete { bodies: rules.iter().map(body).collect(), rules, locs, ignored, ids }
    }

    pub fn named(&self, name: &str) -> Option<RuleId> {
        self.ids.get(name).copied()
    }

    /// Looks up a rule that must exist.
    pub fn rule(&self, name: &Word) -> Result<RuleId, super::Problem> {
        self.named(&name.text).ok_or_else(|| {
            super::Problem::new(name.loc, format!("the `.pest` file has no rule `{}`", name.text))
                .help(words::did_you_mean(&name.text, self.ids.keys().map(String::as_str)))
        })
    }

    pub fn name(&self, rule: RuleId) -> &str {
        &self.rules[rule].name
    }

    pub fn body(&self, rule: RuleId) -> &Shape<RuleId> {
        &self.bodies[rule]
    }

    pub fn is_silent(&self, rule: RuleId) -> bool {
        self.rules[rule].ty == RuleType::Silent
    }

    /// The rules of the nodes that can be right below this rule's.
    pub fn below(&self, rule: RuleId) -> Rules {
        let mut rules = Rules::new();
        self.follow(rule, &mut |_, below| {
            rules.insert(below);
            1
        });
        rules
    }

    /// The rules of the nodes that a call of this rule makes.
    pub fn nodes(&self, rule: RuleId) -> Rules {
        if self.is_silent(rule) { self.below(rule) } else { Rules::from([rule]) }
    }

    /// How many nodes are right below this rule's.
    pub fn count(&self, rule: RuleId) -> Count {
        let states = self.follow(rule, &mut |seen, _| 1 << (seen + 1).min(2)).max(1);
        Count { least: states.trailing_zeros() as u8, most: states.ilog2() as u8 }
    }

    /// The states in which an automaton can end that reads the nodes below `rule`, from state 0.
    /// Silent rules may be recursive, so what each does to a state is found by iteration.
    pub fn follow(&self, rule: RuleId, step: &mut dyn FnMut(u8, RuleId) -> States) -> States {
        let mut known = BTreeMap::from([((rule, 0), 0)]);
        loop {
            let before = known.clone();
            for &(rule, state) in before.keys() {
                let after = self.after(&self.bodies[rule], 1 << state, step, &mut known);
                known.insert((rule, state), after | before[&(rule, state)]);
            }
            if known == before {
                return known[&(rule, 0)];
            }
        }
    }

    fn after(
        &self,
        shape: &Shape<RuleId>,
        from: States,
        step: &mut dyn FnMut(u8, RuleId) -> States,
        known: &mut BTreeMap<(RuleId, u8), States>,
    ) -> States {
        match shape {
            Shape::Leaf(rule) if self.ignored.contains(rule) => from,
            &Shape::Leaf(rule) => {
                (0..8).filter(|state| from >> state & 1 == 1).fold(0, |all, state| {
                    all | if self.is_silent(rule) {
                        *known.entry((rule, state)).or_default()
                    } else {
                        step(state, rule)
                    }
                })
            }
            Shape::Sequence(all) => {
                all.iter().fold(from, |now, it| self.after(it, now, step, known))
            }
            Shape::Choice(all) => {
                all.iter().fold(0, |to, it| to | self.after(it, from, step, known))
            }
            Shape::Repeat(inner) => {
                let (mut reached, mut before) = (self.after(inner, from, step, known), 0);
                while reached != before {
                    before = reached;
                    reached |= self.after(inner, reached, step, known);
                }
                reached
            }
        }
    }

    /// Whether the rule's nodes are of interest for their text, not for their parts.
    pub fn is_token(&self, rule: RuleId) -> bool {
        let is_word = |rule: RuleId| {
            self.rules[rule].ty == RuleType::CompoundAtomic || self.count(rule) == Count::NONE
        };
        is_word(rule) || self.count(rule) == Count::ONE && self.below(rule).into_iter().all(is_word)
    }

    /// Whether the rule is a keyword or punctuation: a token that is always the same.
    pub fn is_mark(&self, rule: RuleId) -> bool {
        self.spellings(rule).is_some_and(|all| all.len() == 1)
    }

    /// All texts of a rule, if they are few.
    pub fn spellings(&self, rule: RuleId) -> Option<BTreeSet<Spelling>> {
        self.spell(&self.rules[rule].expr, &mut vec![rule])
    }

    fn spell(&self, expr: &Expr, open: &mut Vec<RuleId>) -> Option<BTreeSet<Spelling>> {
        let one = |text: &str, any_case| BTreeSet::from([Spelling { text: text.into(), any_case }]);
        let all = match expr {
            Expr::Str(text) => one(text, false),
            Expr::Insens(text) => one(text, true),
            Expr::PosPred(_) | Expr::NegPred(_) => one("", false),
            Expr::Opt(inner) => &self.spell(inner, open)? | &one("", false),
            Expr::Choice(a, b) => &self.spell(a, open)? | &self.spell(b, open)?,
            Expr::Seq(a, b) => {
                let (heads, tails) = (self.spell(a, open)?, self.spell(b, open)?);
                let is_atomic = open.iter().any(|&it| self.rules[it].ty == RuleType::Atomic);
                let mut joined = BTreeSet::new();
                for (head, tail) in heads.iter().flat_map(|it| std::iter::repeat(it).zip(&tails)) {
                    // White space may stand between the two.
                    (is_atomic || head.text.is_empty() || tail.text.is_empty()).then_some(())?;
                    let text = format!("{}{}", head.text, tail.text);
                    joined.insert(Spelling { text, any_case: head.any_case || tail.any_case });
                }
                joined
            }
            Expr::Ident(name) => {
                let rule =
                    self.named(name).filter(|rule| !open.contains(rule) && open.len() < 8)?;
                open.push(rule);
                let all = self.spell(&self.rules[rule].expr, open);
                open.pop();
                all?
            }
            _ => return None,
        };
        (all.len() <= SPELLINGS).then_some(all)
    }

    /// Whether `test` holds for a term of the rule, or of a silent rule that it calls.
    pub fn mentions(&self, rule: RuleId, test: impl Fn(&Expr) -> bool) -> bool {
        let (mut seen, mut waiting) = (Rules::from([rule]), vec![rule]);
        while let Some(rule) = waiting.pop() {
            for term in self.rules[rule].expr.iter_top_down() {
                if test(&term) {
                    return true;
                }
                let called = if let Expr::Ident(name) = &term { self.named(name) } else { None };
                waiting.extend(called.filter(|&it| self.is_silent(it) && seen.insert(it)));
            }
        }
        false
    }
}

pub fn alternatives(choice: &Expr) -> Vec<&Expr> {
    match choice {
        Expr::Choice(a, b) => [alternatives(a), alternatives(b)].concat(),
        other => vec![other],
    }
}

fn calls(expr: &Expr, ids: &BTreeMap<String, RuleId>) -> Shape<RuleId> {
    let of = |inner: &Expr| calls(inner, ids);
    let between = |inner: &Expr, least: u32, most: Option<u32>| match (least, most) {
        (least @ ..=8, Some(most)) if most == least => {
            Shape::Sequence((0..least).map(|_| of(inner)).collect())
        }
        (0, Some(1)) => of(inner).optional(),
        (0, _) => of(inner).repeated().optional(),
        _ => of(inner).repeated(),
    };
    match expr {
        Expr::Ident(name) => ids.get(name).map_or(Shape::EMPTY, |&rule| Shape::Leaf(rule)),
        Expr::Seq(a, b) => Shape::Sequence(vec![of(a), of(b)]),
        Expr::Choice(a, b) => Shape::Choice(vec![of(a), of(b)]),
        Expr::Push(inner) => of(inner),
        Expr::Opt(inner) => between(inner, 0, Some(1)),
        Expr::Rep(inner) => between(inner, 0, None),
        Expr::RepOnce(inner) => between(inner, 1, None),
        Expr::RepExact(inner, times) => between(inner, *times, Some(*times)),
        Expr::RepMin(inner, least) => between(inner, *least, None),
        Expr::RepMax(inner, most) => between(inner, 0, Some(*most)),
        Expr::RepMinMax(inner, least, most) => between(inner, *least, Some(*most)),
        _ => Shape::EMPTY,
    }
}
