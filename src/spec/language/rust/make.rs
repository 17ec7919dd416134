//! The expression that makes a node or a field's value, from `_node` and with `_self`.

use std::collections::BTreeSet;

use crate::spec::Loc;
use crate::spec::language::Language;
use crate::spec::language::concrete::RuleId;
use crate::spec::language::pick::{Action, Pick, Sight};
use crate::spec::language::plan::{Conversion, Make, Number, Position, Side};
use crate::spec::model::{Grammar, ProductionId};
use crate::spec::rust::{LINTS, Out, put, snake_case};

pub struct Writer<'a> {
    pub language: &'a Language,
    pub grammar: &'a Grammar,
}

impl Writer<'_> {
    /// `ty` is the type of the field, if it is no child.
    pub fn make(&self, make: &Make, ty: &str, out: &mut Out) {
        match make {
            Make::Node { production, fields, at } => {
                self.node(*production, fields, at.as_ref(), out)
            }
            Make::Child(pick, number, sort) => {
                out.push(&self.each(
                    pick,
                    *number,
                    &format!("_self.to_{}(it)", self.grammar.sorts[*sort].name),
                ));
            }
            Make::Operand(Side::Left) => out.push("_left"),
            Make::Operand(Side::Right) => out.push("_right"),
            Make::None => out.push("None"),
            Make::Some(inner) => {
                out.push("Some(");
                self.make(inner, ty, out);
                out.push(")");
            }
            Make::Joined(lists) => {
                out.push("::std::iter::empty()");
                for list in lists {
                    out.push(".chain(");
                    self.make(list, ty, out);
                    out.push(")");
                }
            }
            Make::Token(pick, number, conversion) => {
                let convert = match conversion {
                    Conversion::Symbol => "_lang::lowered(_self.tokens.symbol(it.text()))",
                    Conversion::Text => "_lang::lowered(it.valid_text().into())",
                    Conversion::Parse => "_lang::parsed(it)",
                    Conversion::TryParse => "_lang::lowered(_lang::parsed(it).ok())",
                };
                out.push(&self.each(pick, *number, convert));
            }
            Make::IsPresent(pick) => out.push(&format!("{}.next().is_some()", self.pick(pick))),
            Make::Rust(loc, variables, conversion) => {
                self.rust(*loc, variables, *conversion, ty, out)
            }
        }
    }

    fn node(
        &self,
        production: ProductionId,
        values: &[Make],
        at: Option<&Position>,
        out: &mut Out,
    ) {
        let production = &self.grammar.productions[production];
        put!(out, "{{");
        for (index, (field, value)) in production.fields.iter().zip(values).enumerate() {
            out.push(&format!("        let _{index}"));
            if field.sort.is_none() {
                out.push_for(field.loc, &format!(": {}", field.ty));
            }
            out.push(" = ");
            self.make(value, &field.ty, out);
            put!(out, ";");
        }
        let at = at.map_or("rt::Span::default()".to_owned(), |at| {
            format!("(_span, {})", self.position(at))
        });
        let values: String = (0..values.len()).map(|index| format!(", _{index}")).collect();
        out.push(&format!(
            "        let _at = {at};\n        _self.ast.make_{}(_at{values})\n    }}",
            snake_case(&production.name)
        ));
    }

    fn position(&self, at: &Position) -> String {
        match at {
            Position::FirstToken => "_node.first_token()".to_owned(),
            Position::Whole => "_span".to_owned(),
            Position::Part(Pick::This) => "_node.span()".to_owned(),
            Position::Part(pick) => format!(
                "{}.next().map_or_else(|| _node.first_token(), |it| it.span())",
                self.pick(pick)
            ),
            Position::Literal(text) => format!("_node.literal({text:?})"),
            Position::Field(index) => format!("_lang::position(&_self.ast, _{index}.0)"),
        }
    }

    fn rust(
        &self,
        loc: Loc,
        variables: &[(String, Pick, Number)],
        conversion: Option<Conversion>,
        ty: &str,
        out: &mut Out,
    ) {
        put!(out, "{{\n        _self.tokens.running(_node, {:?});", self.grammar.line(loc));
        for (name, pick, number) in variables {
            put!(
                out,
                "        let r#{name} = {};",
                self.each(pick, *number, "_lang::lowered(it.valid_text())")
            );
        }
        let (ty, value) = match conversion {
            Some(Conversion::Symbol) => ("&str", "_self.tokens.symbol(_value)"),
            Some(_) => ("&str", "_value.into()"),
            None => (ty, "_value"),
        };
        out.push(&format!("        {LINTS}\n        let _value: {ty} = "));
        out.copy(loc);
        put!(out, ";");
        out.push(&format!("        {value}\n    }}"));
    }

    /// What `convert` gives for each `it` that is picked: a value, an `Option` or a `Vec`.
    fn each(&self, pick: &Pick, number: Number, convert: &str) -> String {
        let nodes = self.pick(pick);
        match number {
            Number::One => format!(
                "match {nodes}.next() {{ Some(it) => {convert}?, None => _lang::unplanned(_node)? }}"
            ),
            Number::Optional => {
                format!("match {nodes}.next() {{ Some(it) => Some({convert}?), None => None }}")
            }
            Number::Many => format!(
                "{{ let mut all = Vec::new(); for it in {nodes} {{ all.push({convert}?); }} all }}"
            ),
        }
    }

    /// An iterator over nodes of the concrete tree.
    pub fn pick(&self, pick: &Pick) -> String {
        let arm = |state: &str, (rule, in_group): Sight, action: Action, next: usize| {
            format!(
                "({state}, {}, {in_group}) => (_lang::Action::{action:?}, {next}), ",
                self.rule(rule)
            )
        };
        let arms: String = match pick {
            Pick::This => return "::std::iter::once(_node)".to_owned(),
            Pick::BySight(actions) => {
                let wanted = actions.iter().filter(|(_, action)| **action != Action::Pass);
                wanted.map(|(&sight, &action)| arm("_", sight, action, 0)).collect()
            }
            Pick::ByState(steps) => steps
                .iter()
                .map(|(from, to)| arm(&from.0.to_string(), from.1, to.0, to.1))
                .collect(),
        };
        format!("_node.parts(|_seen| match _seen {{ {arms}_ => (_lang::Action::Pass, _seen.0) }})")
    }

    pub fn rule(&self, rule: RuleId) -> String {
        format!("_Rule::r#{}", self.language.concrete.name(rule))
    }

    /// A pattern for any of the rules.
    pub fn rules(&self, rules: impl Iterator<Item = RuleId>) -> String {
        rules
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|it| self.rule(it))
            .collect::<Vec<_>>()
            .join(" | ")
    }
}
