//! A method for each sort, which picks by a node's rule the method that builds from it.

use super::make::Writer;
use crate::spec::language::Language;
use crate::spec::language::concrete::{RuleId, Spelling};
use crate::spec::language::plan::{Fixity, Operator, Operators, Step};
use crate::spec::model::{Grammar, SortId};
use crate::spec::rust::{Out, put};

const HEAD: &str = "
type _Node<'a> = _lang::Node<'a, _Rule>;

struct _Lowering<'a> {
    ast: Ast,
    tokens: _lang::Tokens<'a>,
}

fn _lower<'a>(root: _Node<'a>, tokens: _lang::Tokens<'a>) -> _lang::Lowered<(Ast, rt::NodeId)> {
    let mut lowering = _Lowering { ast: Ast::new(root.source()), tokens };";

pub fn write(language: &Language, grammar: &Grammar, out: &mut Out) {
    let writer = Writer { language, grammar };
    put!(out, "{HEAD}\n    let root = lowering.to_{}(root)?;", grammar.sorts[grammar.root].name);
    put!(out, "    Ok((lowering.ast, root.0))\n}}\n\nimpl<'a> _Lowering<'a> {{");
    let steps: Vec<_> = language.plan.steps.iter().collect();
    for of_sort in steps.chunk_by(|a, b| a.0.0 == b.0.0) {
        let sort = of_sort[0].0.0;
        writer.dispatch(sort, of_sort.iter().map(|((_, rule), _)| *rule), out);
        for &(&(_, rule), (loc, step)) in of_sort {
            out.within(*loc, |out| writer.step(sort, rule, step, out));
        }
    }
    put!(out, "}}");
}

impl Writer<'_> {
    fn dispatch(&self, sort: SortId, rules: impl Iterator<Item = RuleId>, out: &mut Out) {
        let (sort, concrete) = (&self.grammar.sorts[sort].name, &self.language.concrete);
        put!(out, "\nfn to_{sort}(&mut self, _node: _Node<'a>) -> _lang::Lowered<{sort}> {{");
        put!(out, "    match _node.rule() {{");
        for rule in rules {
            let call = format!("self.{sort}_of_{}(_node)", concrete.name(rule));
            let call =
                if concrete.is_token(rule) { call } else { format!("_lang::deeper(|| {call})") };
            put!(out, "        {} => {call},", self.rule(rule));
        }
        put!(out, "        _ => _lang::unplanned(_node),\n    }}\n}}");
    }

    fn step(&self, sort: SortId, rule: RuleId, step: &Step, out: &mut Out) {
        let (sort, rule) = (&self.grammar.sorts[sort].name, self.language.concrete.name(rule));
        put!(
            out,
            "\nfn {sort}_of_{rule}(&mut self, _node: _Node<'a>) -> _lang::Lowered<{sort}> {{"
        );
        match step {
            Step::Operators(operators) => self.operators(sort, operators, out),
            Step::Choices(choices) => {
                put!(out, "    let (_self, _span) = (self, _node.span());");
                for (needs, make) in choices {
                    let needs: Vec<_> = needs
                        .iter()
                        .map(|it| format!("{}.next().is_some()", self.pick(it)))
                        .collect();
                    let guard = if needs.is_empty() {
                        String::new()
                    } else {
                        format!("if {} ", needs.join(" && "))
                    };
                    out.push(&format!("    {guard}{{ return Ok("));
                    self.make(make, "", out);
                    put!(out, "); }}");
                }
            }
        }
        put!(out, "}}");
    }

    fn operators(&self, sort: &str, Operators { operands, operators }: &Operators, out: &mut Out) {
        let tokens = operators.iter().flat_map(|it| &it.tokens).map(|(rule, _)| *rule);
        put!(out, "    _lang::Operators::<Self, _, {sort}> {{");
        put!(
            out,
            "        is_part: |_rule| matches!(_rule, {}),",
            self.rules(operands.iter().copied().chain(tokens))
        );
        put!(out, "        operator: |node, is_prefix| match (is_prefix, node.rule()) {{");
        for (number, Operator { tokens, fixity, precedence, .. }) in operators.iter().enumerate() {
            for (rule, spelling) in tokens {
                let guard = match spelling {
                    None => String::new(),
                    Some(Spelling { text, any_case: false }) => {
                        format!(" if node.valid_text() == {text:?}")
                    }
                    Some(Spelling { text, .. }) => {
                        format!(" if node.valid_text().eq_ignore_ascii_case({text:?})")
                    }
                };
                let (is_prefix, rule) = (*fixity == Fixity::Prefix, self.rule(*rule));
                put!(
                    out,
                    "            ({is_prefix}, {rule}){guard} => Some(({number}, _lang::Fixity::{fixity:?}, {precedence})),"
                );
            }
        }
        put!(out, "            _ => None,\n        }},\n        operand: Self::to_{sort},");
        put!(
            out,
            "        apply: |_self, _number, _node, _span, _operands| match (_number, _operands) {{"
        );
        for (number, Operator { fixity, make, .. }) in operators.iter().enumerate() {
            let operands = match fixity {
                Fixity::Prefix => "[_, Some(_right)]",
                Fixity::Postfix => "[Some(_left), _]",
                Fixity::Left | Fixity::Right => "[Some(_left), Some(_right)]",
            };
            out.push(&format!("            ({number}, {operands}) => Ok("));
            self.make(make, "", out);
            put!(out, "),");
        }
        put!(
            out,
            "            _ => _lang::unplanned(_node),\n        }},\n    }}\n    .fold(self, _node)"
        );
    }
}
