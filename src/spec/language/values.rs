//! Decides what a field that is no child gets: the text of tokens, or what some Rust gives.

use super::Problem;
use super::fields::Planner;
use super::parts::{Selection, Take};
use super::pick::Pick;
use super::plan::{Conversion, Make, Number, Position};
use super::shape::Count;
use crate::source::words;
use crate::spec::model::Field;
use crate::spec::syntax::{Form, Loc, Value, Word};

/// A field's type, as far as it says how tokens are converted.
#[derive(Clone, Copy)]
struct Target {
    number: Number,
    conversion: Conversion,
    is_flag: bool,
}

impl Target {
    fn of(ty: &str) -> Target {
        let ty: String = ty.split_whitespace().collect();
        let inside = |outer: &str| ty.strip_prefix(outer)?.strip_suffix('>');
        let (number, item) = match (inside("Option<"), inside("Vec<")) {
            (Some(item), _) => (Number::Optional, item),
            (_, Some(item)) => (Number::Many, item),
            _ => (Number::One, ty.as_str()),
        };
        let conversion = match item.rsplit("::").next() {
            Some("Symbol") => Conversion::Symbol,
            Some("String" | "Rc<str>" | "Box<str>" | "Arc<str>") => Conversion::Text,
            _ => Conversion::Parse,
        };
        Target { number, conversion, is_flag: ty == "bool" }
    }
}

impl Planner<'_> {
    /// `many` is how much a `Vec` takes. `is_alone` tells that the production has no other field.
    pub fn text(
        &mut self,
        field: &Field,
        value: Option<&Value>,
        title: &str,
        many: Take,
        is_alone: bool,
    ) -> Result<Make, Problem> {
        let target = Target::of(&field.ty);
        let take = if target.number == Number::Many { many } else { Take::First };
        let Some(value) = value else {
            return match self.unnamed(&field.name, target, take, is_alone) {
                Some(found) => self.tokens(&found, target, title, self.loc),
                None if self.is_a_token() || is_alone => Ok(self.whole(target)),
                None => Err(self
                    .misspelt_sort(field)
                    .unwrap_or_else(|| self.stock.lack(None, title, self.loc))),
            };
        };
        match &value.form {
            Form::Name(name) if self.means_whole(&name.text) => Ok(self.whole(target)),
            Form::Name(name)
                if self.stock.has(&name.text) || name.text.starts_with(char::is_lowercase) =>
            {
                let found = self
                    .named(&name.text, take)
                    .ok_or_else(|| self.stock.lack(Some(name), title, name.loc))?;
                self.tokens(&found, target, title, name.loc)
            }
            form => {
                let converts = target.conversion == Conversion::Symbol
                    || matches!(form, Form::Text) && target.conversion == Conversion::Text;
                self.rust(
                    value,
                    (converts && target.number == Number::One).then_some(target.conversion),
                )
            }
        }
    }

    /// A child whose sort is misspelt is taken for a Rust value.
    fn misspelt_sort(&self, field: &Field) -> Option<Problem> {
        let sorts = self.stock.context.grammar.sorts.iter().map(|sort| sort.name.as_str());
        let help = words::did_you_mean(&field.ty, sorts)?;
        Some(
            Problem::new(
                field.loc,
                format!("`{}` is not a sort, and no token is left for it", field.ty),
            )
            .help(help),
        )
    }

    fn is_a_token(&self) -> bool {
        self.stock.context.concrete.is_token(self.stock.rule)
    }

    fn means_whole(&self, name: &str) -> bool {
        !self.stock.has(name) && (name == "text" || name == "operator" && self.operands.is_some())
    }

    /// A `Vec` that is given a group takes the tokens in it. Any other field takes its whole text.
    fn named(&mut self, name: &str, take: Take) -> Option<Selection> {
        let inner = self.stock.take(take, &|it, part, rule| {
            take != Take::First && it.is_called(name, part, rule) && it.is_text(part)
        });
        inner.or_else(|| self.stock.take(take, &|it, part, rule| it.is_called(name, part, rule)))
    }

    /// The part with the field's name, or the next token that can differ. A flag can also be a keyword.
    fn unnamed(
        &mut self,
        field: &str,
        target: Target,
        take: Take,
        is_alone: bool,
    ) -> Option<Selection> {
        // A token that is made of smaller ones, such as `digit+`, is meant as a whole.
        let all = self.stock.parts.take(Take::All, &|part, _| self.stock.is_text(part));
        let is_one_word = is_alone && take == Take::First && self.stock.parts.count(&all).most > 1;
        let is_optional = |it: &super::stock::Stock, part, rule| {
            it.parts.count(&[(part, rule)].into()).least == 0
        };
        self.named(field, take).or_else(|| {
            self.stock.take(take, &|it, part, rule| {
                let is_keyword =
                    it.parts.all[part].rules.len() == 1 && it.context.concrete.is_mark(rule);
                if target.is_flag && is_keyword {
                    is_optional(it, part, rule)
                } else {
                    !is_one_word && it.is_text(part)
                }
            })
        })
    }

    fn tokens(
        &mut self,
        found: &Selection,
        target: Target,
        title: &str,
        loc: Loc,
    ) -> Result<Make, Problem> {
        self.uses += 1;
        let count = self.stock.parts.count(found);
        if target.is_flag && count.least == 0 {
            return Ok(Make::IsPresent(self.stock.pick(found, loc)?));
        }
        if target.conversion == Conversion::Symbol {
            self.names.extend(found.iter().map(|&(_, rule)| rule));
        }
        if self.token.is_none() {
            self.token = Some(Position::Part(self.stock.pick(found, loc)?));
        }
        let pick = self.stock.pick_for(found, target.number, title, loc)?;
        Ok(if count == Count::ONE {
            converted(pick, target)
        } else {
            Make::Token(pick, target.number, target.conversion)
        })
    }

    fn whole(&mut self, target: Target) -> Make {
        self.use_whole();
        if target.conversion == Conversion::Symbol {
            self.names.insert(self.stock.rule);
        }
        converted(Pick::This, target)
    }

    fn use_whole(&mut self) {
        (self.uses, self.stock.is_used_whole) = (self.uses + 1, true);
        self.token.get_or_insert(Position::Part(Pick::This));
    }

    /// The variables are `text`, and the parts as `&str`, `Option<&str>` or `Vec<&str>`.
    fn rust(&mut self, value: &Value, conversion: Option<Conversion>) -> Result<Make, Problem> {
        let mut variables: Vec<(String, Pick, Number)> = Vec::new();
        for Word { text, loc } in value.code.free_variables() {
            if variables.iter().any(|known| known.0 == *text) {
                continue;
            }
            if self.means_whole(text) {
                self.use_whole();
                variables.push((text.clone(), Pick::This, Number::One));
            } else if let Some(found) = self.stock.look_at(text, Take::All) {
                let number = match self.stock.parts.count(&found) {
                    Count::ONE => Number::One,
                    Count { most: 1, .. } => Number::Optional,
                    _ => Number::Many,
                };
                self.uses += 1;
                variables.push((text.clone(), self.stock.pick(&found, *loc)?, number));
            }
        }
        Ok(Make::Rust(value.code.loc, variables, conversion))
    }
}

/// One token that is always there. An `Option` then tells whether it could be converted.
fn converted(pick: Pick, Target { number, conversion, .. }: Target) -> Make {
    match (number, conversion) {
        (Number::Optional, Conversion::Parse) => {
            Make::Token(pick, Number::One, Conversion::TryParse)
        }
        _ => Make::Token(pick, number, conversion),
    }
}
