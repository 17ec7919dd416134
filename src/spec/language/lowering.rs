//! Plans the lowering of every rule that can occur, from the start rule down.

use std::collections::{BTreeMap, BTreeSet};

use super::concrete::RuleId;
use super::fields::{Planner, Wanted};
use super::meanings::{Head, Meaning, builds, head};
use super::parts::Take;
use super::plan::{Make, Number, Plan, Position, Step};
use super::stock::{Context, Stock};
use super::{Problem, operators};
use crate::source::words;
use crate::spec::Loc;
use crate::spec::errors::Errors;
use crate::spec::model::SortId;
use crate::spec::syntax::Build;

/// A rule that must build a sort, and the place that says so.
type Demand = (RuleId, SortId, Loc);

pub fn plan(start: Demand, context: Context, errors: &mut Errors) -> Plan {
    let (mut plan, mut itself_as) = (Plan::default(), BTreeMap::new());
    let (mut waiting, mut seen) = (written(context), BTreeSet::new());
    waiting.push(start);
    while let Some((rule, sort, loc)) = waiting.pop() {
        if !seen.insert((rule, sort)) {
            continue;
        }
        match step(rule, sort, loc, context) {
            Err(problem) => problem.report(errors),
            Ok((loc, step, planners)) => {
                if let Step::Operators(it) = &step {
                    waiting.extend(it.operands.iter().map(|&operand| (operand, sort, loc)));
                }
                for planner in planners {
                    plan.declarations.extend(declares(&step, &planner).then_some(rule));
                    plan.names.extend(planner.names);
                    waiting.extend(planner.demands);
                    if planner.operands.is_none() {
                        itself_as.insert((rule, sort), (loc, planner.itself_as));
                    }
                }
                plan.steps.insert((sort, rule), (loc, step));
            }
        }
    }
    check_endless(&itself_as, context, errors);
    plan
}

/// A line that builds a production is checked even if nothing needs it yet.
fn written(Context { grammar, concrete, meanings }: Context) -> Vec<Demand> {
    let builds_one = |build: &Build| {
        matches!(head(&build.value.form, grammar, concrete), Ok(Head::Production(_)))
    };
    let mut demands = Vec::new();
    for (rule, sorts) in meanings.0.iter().enumerate() {
        for (&sort, meaning) in sorts {
            if let Meaning::Written(line, loc) = meaning
                && builds(line).any(builds_one)
            {
                demands.push((rule, sort, *loc));
            }
        }
    }
    demands
}

fn step<'a>(
    rule: RuleId,
    sort: SortId,
    needed: Loc,
    context: Context<'a>,
) -> Result<(Loc, Step, Vec<Planner<'a>>), Problem> {
    let meaning =
        *context.meanings.0[rule].get(&sort).ok_or_else(|| misfit(rule, sort, needed, context))?;
    let loc =
        if let Meaning::Written(_, loc) = meaning { loc } else { context.concrete.locs[rule] };
    if let Meaning::Written(line, _) = meaning
        && !line.levels.is_empty()
    {
        let (operators, planners) = operators::plan(rule, sort, (line, loc), context)?;
        return Ok((loc, Step::Operators(operators), planners));
    }
    let (mut planner, mut choices) = (Planner::new(Stock::new(rule, context)?, loc), Vec::new());
    match meaning {
        Meaning::Written(line, _) => {
            for (index, build) in line.choices.iter().enumerate() {
                planner.stock.taken.clear();
                planner.stock.needs = (index + 1 < line.choices.len()).then(Vec::new);
                let make = planner.build(build, sort)?;
                match planner.stock.needs.take() {
                    Some(needs) if needs.is_empty() => {
                        return Err(always_taken(build.value.code.loc));
                    }
                    needs => choices.push((needs.unwrap_or_default(), make)),
                }
            }
        }
        Meaning::Named(production) => {
            let mut make = planner.node(production, &[])?;
            if let Make::Node { at, .. } = &mut make {
                at.get_or_insert(Position::FirstToken);
            }
            choices.push((Vec::new(), make));
        }
        Meaning::PassedOn => choices.push((Vec::new(), planner.only_part(sort)?)),
    }
    planner.check_all_used(loc)?;
    Ok((loc, Step::Choices(choices), vec![planner]))
}

impl Planner<'_> {
    fn only_part(&mut self, sort: SortId) -> Result<Make, Problem> {
        let all = self.stock.take(Take::All, &|_, _, _| true).unwrap_or_default();
        self.lowered(
            &all,
            sort,
            Wanted { title: "the rule", number: Number::One, take: Take::All },
            self.loc,
        )
    }
}

fn always_taken(loc: Loc) -> Problem {
    Problem::new(loc, "this choice is always taken, since it needs no optional part")
        .help("the choice goes by nodes, and a literal leaves none: give its alternative a rule")
        .help("or put the production with the most parts first")
}

fn misfit(rule: RuleId, sort: SortId, needed: Loc, context: Context) -> Problem {
    let name = |sort: &SortId| format!("`{}`", context.grammar.sorts[*sort].name);
    if context.meanings.0[rule].is_empty() {
        return context.builds_nothing(rule);
    }
    let (built, rule) =
        (words::list(context.meanings.0[rule].keys().map(name), "or"), context.concrete.name(rule));
    Problem::new(
        needed,
        format!("the sort {} is needed here, but `{rule}` builds {built}", name(&sort)),
    )
    .help(format!("a rule can have a line for each sort: `{rule} => Production;`"))
}

/// Whether the rule builds a `Definition`, or has tokens that do. Recovery wants to know.
fn declares(step: &Step, planner: &Planner) -> bool {
    let Context { grammar, concrete, .. } = planner.stock.context;
    let Some(definition) = grammar.classes.get("Definition") else { return false };
    let defines = |production: &usize| definition.productions.contains(production);
    let builds_one = |(_, make): &(_, Make)| matches!(make, Make::Node { production, .. } if defines(production));
    let is_one = |&(rule, sort, _): &Demand| {
        concrete.is_token(rule) && grammar.sorts[sort].productions.iter().all(defines)
    };
    !concrete.is_token(planner.stock.rule)
        && (matches!(step, Step::Choices(all) if all.iter().any(builds_one))
            || planner.demands.iter().any(is_one))
}

/// A node may be built as one sort inside another, but not inside itself.
fn check_endless(
    itself_as: &BTreeMap<(RuleId, SortId), (Loc, Vec<SortId>)>,
    context: Context,
    errors: &mut Errors,
) {
    for (&(rule, sort), (loc, inner)) in itself_as {
        let (mut seen, mut waiting) = (BTreeSet::new(), inner.clone());
        while let Some(next) = waiting.pop().filter(|_| !seen.contains(&sort)) {
            let deeper = itself_as.get(&(rule, next)).filter(|_| seen.insert(next));
            waiting.extend(deeper.into_iter().flat_map(|(_, sorts)| sorts));
        }
        if seen.contains(&sort) {
            let (rule, sort) = (context.concrete.name(rule), &context.grammar.sorts[sort].name);
            errors.report(
                *loc,
                format!("`{rule}` builds its `{sort}` out of itself, without end"),
                None,
            );
        }
    }
}
