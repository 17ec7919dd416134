//! Which sorts each pest rule can build, and by which line.

use std::collections::BTreeMap;

use pest_meta::ast::Expr;

use super::Problem;
use super::concrete::{Concrete, RuleId, Rules};
use super::shape::Count;
use crate::source::words;
use crate::spec::errors::Errors;
use crate::spec::model::{Grammar, ProductionId, SortId};
use crate::spec::syntax::{Build, Form, Loc, Lowering, Word};

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Written(&'a Lowering, Loc),
    /// The rule has a production's name.
    Named(ProductionId),
    /// The rule is a choice between single nodes, perhaps in brackets, and means what they do.
    PassedOn,
}

pub struct Meanings<'a>(pub Vec<BTreeMap<SortId, Meaning<'a>>>);

/// What a build begins with.
pub enum Head<'a> {
    Production(ProductionId),
    Part(&'a Word),
}

pub fn head<'a>(
    form: &'a Form,
    grammar: &Grammar,
    concrete: &Concrete,
) -> Result<Head<'a>, Problem> {
    let (Form::Name(name) | Form::Fields(name, _)) = form else {
        unreachable!("only a name, with or without fields, is asked for its head");
    };
    let is_part = name.text.starts_with(char::is_lowercase) || concrete.named(&name.text).is_some();
    match grammar.productions.iter().position(|it| it.name == name.text) {
        Some(production) => Ok(Head::Production(production)),
        None if is_part && matches!(form, Form::Name(_)) => Ok(Head::Part(name)),
        None => Err(Problem::new(name.loc, format!("unknown production `{}`", name.text))
            .help(words::did_you_mean(&name.text, grammar.productions.iter().map(|it| &*it.name)))),
    }
}

pub fn builds(line: &Lowering) -> impl Iterator<Item = &Build> {
    line.choices.iter().chain(line.levels.iter().flat_map(|level| &level.build))
}

impl<'a> Meanings<'a> {
    pub fn new(
        lines: &[&'a Lowering],
        grammar: &Grammar,
        concrete: &Concrete,
        errors: &mut Errors,
    ) -> Meanings<'a> {
        let mut meanings = Meanings(vec![BTreeMap::new(); concrete.rules.len()]);
        let (mut passers, mut written) = (Vec::new(), Rules::new());
        for &line in lines {
            for name in &line.rules {
                let added = meanings.add(name, line, grammar, concrete, &mut passers);
                written.extend(added.map_err(|problem| problem.report(errors)));
            }
        }
        for (id, production) in grammar.productions.iter().enumerate() {
            let rules = (0..concrete.rules.len()).filter(|&it| !concrete.is_silent(it));
            for rule in rules.filter(|&rule| is_namesake(concrete.name(rule), &production.name)) {
                if !passers.iter().any(|passer| passer.0 == rule) {
                    meanings.0[rule].entry(production.sort).or_insert(Meaning::Named(id));
                }
            }
        }
        for rule in (0..concrete.rules.len()).filter(|rule| !written.contains(rule)) {
            if meanings.0[rule].is_empty() && only_passes_on(rule, concrete) {
                passers.push((rule, concrete.below(rule), Meaning::PassedOn));
            }
        }
        meanings.pass_on(&passers);
        meanings
    }

    pub fn builds(&self, rule: RuleId, sort: SortId) -> bool {
        self.0[rule].contains_key(&sort)
    }

    fn add(
        &mut self,
        name: &Word,
        line: &'a Lowering,
        grammar: &Grammar,
        concrete: &Concrete,
        passers: &mut Vec<(RuleId, Rules, Meaning<'a>)>,
    ) -> Result<RuleId, Problem> {
        let (rule, meaning) = (concrete.rule(name)?, Meaning::Written(line, name.loc));
        if concrete.is_silent(rule) {
            let message = format!("`{}` is silent, so it leaves no node to build from", name.text);
            return Err(Problem::new(name.loc, message).help("take the `_` from before its `{`"));
        }
        let (mut sort, mut parts) = (None, Rules::new());
        for Build { value, .. } in builds(line) {
            match head(&value.form, grammar, concrete)? {
                Head::Production(id) => sort = sort.or(Some(grammar.productions[id].sort)),
                Head::Part(part) if line.levels.is_empty() => {
                    parts.extend(concrete.nodes(concrete.rule(part)?))
                }
                Head::Part(_) => {}
            }
        }
        let Some(sort) = sort else {
            passers.push((
                rule,
                if line.levels.is_empty() { parts } else { concrete.below(rule) },
                meaning,
            ));
            return Ok(rule);
        };
        if self.0[rule].insert(sort, meaning).is_some() {
            let message = format!(
                "`{}` has two lines for the sort `{}`",
                name.text, grammar.sorts[sort].name
            );
            return Err(Problem::new(name.loc, message)
                .help("to choose by the parts that are there, write `A | B`"));
        }
        Ok(rule)
    }

    /// A rule that passes a part on builds whatever that part can.
    fn pass_on(&mut self, passers: &[(RuleId, Rules, Meaning<'a>)]) {
        let known = |this: &Self| this.0.iter().map(BTreeMap::len).sum::<usize>();
        loop {
            let before = known(self);
            for (rule, parts, meaning) in passers {
                let sorts: Vec<_> =
                    parts.iter().flat_map(|&part| self.0[part].keys().copied()).collect();
                for sort in sorts {
                    self.0[*rule].entry(sort).or_insert(*meaning);
                }
            }
            if known(self) == before {
                return;
            }
        }
    }
}

/// `int_const` and `IntConst`, or `if_` and `If`. A keyword's rule, `IF`, is no namesake.
fn is_namesake(rule: &str, production: &str) -> bool {
    rule == production || rule.trim_matches('_') == crate::spec::rust::snake_case(production)
}

/// With any other literal, as in `"-" ~ operand`, passing the node on would lose something.
fn only_passes_on(rule: RuleId, concrete: &Concrete) -> bool {
    let says_something = |term: &Expr| match term {
        Expr::Str(text) | Expr::Insens(text) => !["(", ")", ";", "\n", ""].contains(&text.as_str()),
        _ => false,
    };
    concrete.count(rule) == Count::ONE && !concrete.mentions(rule, says_something)
}
