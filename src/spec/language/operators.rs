//! Plans a rule that is a flat list of operands and operators: `rule => Binary by "+" < "*";`

use super::Problem;
use super::concrete::{RuleId, Rules, Spelling, States};
use super::fields::Planner;
use super::plan::{Fixity, Operator, Operators, Side};
use super::stock::{Context, Stock};
use crate::source::words;
use crate::spec::model::SortId;
use crate::spec::syntax::{Level, Loc, Lowering, Word};

type Token = (RuleId, Option<Spelling>);

/// The states of the check: what the next node must be.
const OPERAND: u8 = 0;
const OPERATOR: u8 = 1;

/// The plan, and a planner for each kind of operator.
pub fn plan<'a>(
    rule: RuleId,
    sort: SortId,
    (line, loc): (&Lowering, Loc),
    context: Context<'a>,
) -> Result<(Operators, Vec<Planner<'a>>), Problem> {
    let concrete = context.concrete;
    let of_line: Rules = line
        .rules
        .iter()
        .flat_map(|it| concrete.rule(it))
        .flat_map(|it| concrete.below(it))
        .collect();
    let (mut operators, mut planners, mut build) = (Vec::<Operator>::new(), Vec::new(), None);
    for level in &line.levels {
        build = level.build.as_ref().or(build);
        let (fixity, Some(build)) = (fixity(level), build) else { continue };
        for tokens in kinds(level, &of_line, &operators, context)? {
            let mut planner = Planner::new(Stock::new(tokens[0].0, context)?, loc);
            planner.operands = Some((sort, sides(fixity)));
            let make = planner.build(build, sort)?;
            if planner.operands.as_ref().is_some_and(|(_, free)| !free.is_empty()) {
                let help = format!(
                    "each operand needs a field of the sort `{}`",
                    context.grammar.sorts[sort].name
                );
                return Err(
                    Problem::new(build.value.code.loc, "an operand goes into no field").help(help)
                );
            }
            planner.check_all_used(build.value.code.loc)?;
            share(&mut planner, &tokens);
            operators.push(Operator { tokens, fixity, precedence: level.precedence, make });
            planners.push(planner);
        }
    }
    let operands = check_order(rule, &operators, loc, context)?;
    Ok((Operators { operands, operators }, planners))
}

/// What the plan needs of the first of these tokens, it needs of them all.
fn share(planner: &mut Planner, tokens: &[Token]) {
    let (first, others) = (tokens[0].0, tokens[1..].iter().map(|(rule, _)| *rule));
    for (_, sort, loc) in planner.demands.clone().into_iter().filter(|it| it.0 == first) {
        planner.demands.extend(others.clone().map(|rule| (rule, sort, loc)));
    }
    if planner.names.contains(&first) {
        planner.names.extend(others);
    }
}

fn fixity(level: &Level) -> Fixity {
    match level.fixity.as_ref().map(|word| word.text.as_str()) {
        Some("right") => Fixity::Right,
        Some("prefix") => Fixity::Prefix,
        Some("postfix") => Fixity::Postfix,
        _ => Fixity::Left,
    }
}

fn sides(fixity: Fixity) -> Vec<Side> {
    match fixity {
        Fixity::Prefix => vec![Side::Right],
        Fixity::Postfix => vec![Side::Left],
        Fixity::Left | Fixity::Right => vec![Side::Left, Side::Right],
    }
}

/// A level's operators. Those with no parts are built alike, and so stay together.
fn kinds(
    level: &Level,
    rules: &Rules,
    earlier: &[Operator],
    context: Context,
) -> Result<Vec<Vec<Token>>, Problem> {
    let (mut plain, mut kinds) = (Vec::new(), Vec::new());
    for word in &level.operators {
        for token in tokens(word, rules, context)? {
            let is_prefix = fixity(level) == Fixity::Prefix;
            if find(earlier, &token, is_prefix).is_some() || plain.contains(&token) {
                return Err(Problem::new(
                    word.loc,
                    format!("the operator {} is listed twice", word.text),
                ));
            }
            match context.concrete.below(token.0).is_empty() {
                true => plain.push(token),
                false => kinds.push(vec![token]),
            }
        }
    }
    kinds.extend((!plain.is_empty()).then_some(plain));
    Ok(kinds)
}

/// What `"+"` or `plus` stands for among these rules.
fn tokens(
    word: &Word,
    rules: &Rules,
    Context { concrete, .. }: Context,
) -> Result<Vec<Token>, Problem> {
    let Some(text) = super::unquoted(word) else {
        let named = &concrete.nodes(concrete.rule(word)?) & rules;
        let absent =
            Problem::new(word.loc, format!("`{}` is no part of the rule on the left", word.text));
        return if named.is_empty() {
            Err(absent)
        } else {
            Ok(named.into_iter().map(|it| (it, None)).collect())
        };
    };
    let mut found = Vec::new();
    for &rule in rules {
        let all = concrete.spellings(rule).unwrap_or_default();
        let is_it =
            |it: &&Spelling| it.text == text || it.any_case && it.text.eq_ignore_ascii_case(&text);
        found
            .extend(all.iter().filter(is_it).map(|it| (rule, (all.len() > 1).then(|| it.clone()))));
    }
    if found.is_empty() {
        return Err(Problem::new(
            word.loc,
            format!("no part of the rule on the left is spelt {}", word.text),
        )
        .help(format!(
            "a bare literal leaves no node: put it into a rule, such as `operator = {{ {} }}`",
            word.text
        )));
    }
    Ok(found)
}

/// The operator that a token is, before an operand or after one.
fn find<'o>(
    operators: &'o [Operator],
    (rule, spelling): &Token,
    is_prefix: bool,
) -> Option<&'o Operator> {
    let covers = |(other, spelt): &Token| other == rule && (spelt.is_none() || spelt == spelling);
    operators
        .iter()
        .find(|it| (it.fixity == Fixity::Prefix) == is_prefix && it.tokens.iter().any(covers))
}

/// Checks that every list of nodes that the rule allows is an expression. Gives the operands' rules.
fn check_order(
    rule: RuleId,
    operators: &[Operator],
    loc: Loc,
    context: Context,
) -> Result<Rules, Problem> {
    let (concrete, mut operands, mut stray) = (context.concrete, Rules::new(), None);
    let mut step = |state: u8, token: Token| -> States {
        match (state, find(operators, &token, state == OPERAND).map(|it| it.fixity)) {
            (OPERAND, None) => {
                operands.insert(token.0);
                1 << OPERATOR
            }
            (_, None) => {
                stray.get_or_insert(token);
                0
            }
            (_, Some(Fixity::Postfix)) => 1 << OPERATOR,
            (_, Some(_)) => 1 << OPERAND,
        }
    };
    let ends = concrete.follow(rule, &mut |state, rule| match concrete.spellings(rule) {
        Some(all) => all.into_iter().fold(0, |states, it| states | step(state, (rule, Some(it)))),
        None => step(state, (rule, None)),
    });
    let name = concrete.name(rule);
    let is_listed = |rule| operators.iter().flat_map(|it| &it.tokens).any(|token| token.0 == rule);
    let is_idle = |&&rule: &&RuleId| context.meanings.0[rule].is_empty() && !is_listed(rule);
    if let Some(&idle) = operands.iter().find(is_idle) {
        let help = format!("if it is an operator, list it in the line for `{name}`, as `prefix`");
        return Err(context.builds_nothing(idle).help(help));
    }
    if let Some((other, spelling)) = stray {
        let other = words::quote(spelling.as_ref().map_or(concrete.name(other), |it| &it.text));
        return Err(Problem::new(loc, format!("in `{name}`, {other} can follow an operand, and has no precedence"))
            .help("list it after `by`; an operator before its operand is `prefix`, and one after it `postfix`"));
    }
    if ends & 1 << OPERAND != 0 {
        return Err(Problem::new(
            loc,
            format!("`{name}` can end where an operand is still needed"),
        ));
    }
    Ok(operands)
}
