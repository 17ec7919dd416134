//! Decides what each field of a production gets from the node that builds it.

use super::Problem;
use super::concrete::{RuleId, Rules};
use super::meanings::{Head, head};
use super::parts::{Selection, Take};
use super::pick::Pick;
use super::plan::{Make, Number, Position, Side};
use super::stock::Stock;
use crate::source::words;
use crate::spec::model::{Field, ProductionId, SortId};
use crate::spec::syntax::{Build, Form, Loc, Value, Word};

pub struct Planner<'a> {
    pub stock: Stock<'a>,
    /// Where to report what has no better place.
    pub loc: Loc,
    /// If the node is an operator: the sort of its operands, and those that no field has yet.
    pub operands: Option<(SortId, Vec<Side>)>,
    /// The rules that must build a sort for the plan to work, and the place that says so.
    pub demands: Vec<(RuleId, SortId, Loc)>,
    /// The sorts that this same node is built as, inside what it builds.
    pub itself_as: Vec<SortId>,
    /// The rules of the tokens that become symbols.
    pub names: Rules,
    /// How often the node or a part of it has been used.
    pub uses: usize,
    /// The first token that the production in hand has taken for its text.
    pub token: Option<Position>,
}

/// A field, as far as it matters to the choice of parts.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// For messages: `` `If.cond` ``.
    pub title: &'a str,
    pub number: Number,
    pub take: Take,
}

impl<'a> Planner<'a> {
    pub fn new(stock: Stock<'a>, loc: Loc) -> Planner<'a> {
        let (demands, itself_as, names) = Default::default();
        Planner { stock, loc, operands: None, demands, itself_as, names, uses: 0, token: None }
    }

    /// All that stands after a `=>` or before a `by`.
    pub fn build(&mut self, Build { value, at }: &Build, sort: SortId) -> Result<Make, Problem> {
        self.loc = value.code.loc;
        let title = format!("the `{}`", self.stock.context.grammar.sorts[sort].name);
        let wanted = Wanted { title: &title, number: Number::One, take: Take::First };
        let mut make = self.child(Some(value), sort, wanted)?;
        match (&mut make, at) {
            (Make::Node { production, at: position, .. }, Some(at)) => {
                *position = Some(self.position(at, *production)?)
            }
            (Make::Node { at, .. }, None) => _ = at.get_or_insert(Position::FirstToken),
            (_, Some(at)) => {
                return Err(Problem::new(
                    at.loc,
                    "a part that is passed on keeps its own position",
                ));
            }
            (_, None) => {}
        }
        Ok(make)
    }

    pub fn check_all_used(&self, loc: Loc) -> Result<(), Problem> {
        let sorts: Vec<_> = self.demands.iter().map(|&(_, sort, _)| sort).collect();
        self.stock.check_all_used(&sorts, loc)
    }

    /// The fields in `given` choose their parts first, and then the others in their order.
    pub fn node(
        &mut self,
        production: ProductionId,
        given: &[(Word, Value)],
    ) -> Result<Make, Problem> {
        let fields = &self.stock.context.grammar.productions[production].fields;
        let mut order = self.given_fields(production, given)?;
        let mut others: Vec<_> =
            (0..fields.len()).filter(|index| order.iter().all(|it| it.0 != *index)).collect();
        others.sort_by_key(|&index| !self.stock.has(&fields[index].name));
        order.extend(others.into_iter().map(|index| (index, None)));

        let (uses, outer_token, mut made) = (self.uses, self.token.take(), Vec::new());
        for (turn, &(index, value)) in order.iter().enumerate() {
            let item = self.item_of(&fields[index]);
            let is_rival = |it: &(usize, _)| item.is_none() || self.item_of(&fields[it.0]) == item;
            let has_rival = order[turn + 1..].iter().any(is_rival);
            made.push((index, self.field(production, index, value, has_rival)?));
        }
        made.sort_by_key(|&(index, _)| index);
        let fields: Vec<_> = made.into_iter().map(|(_, make)| make).collect();
        let wrapped =
            fields.iter().position(|it| matches!(it, Make::Child(Pick::This, Number::One, _)));
        let token =
            std::mem::replace(&mut self.token, outer_token).or(wrapped.map(Position::Field));
        let at = (self.uses > uses).then(|| token.unwrap_or(Position::FirstToken));
        Ok(Make::Node { production, fields, at })
    }

    fn given_fields<'v>(
        &self,
        production: ProductionId,
        given: &'v [(Word, Value)],
    ) -> Result<Vec<(usize, Option<&'v Value>)>, Problem> {
        let production = &self.stock.context.grammar.productions[production];
        let mut found: Vec<(usize, Option<&Value>)> = Vec::new();
        for (Word { text, loc }, value) in given {
            let names = || production.fields.iter().map(|field| field.name.as_str());
            let index = names().position(|name| name == text).ok_or_else(|| {
                Problem::new(*loc, format!("`{}` has no field `{text}`", production.name))
                    .help(words::did_you_mean(text, names()))
            })?;
            if found.iter().any(|it| it.0 == index) {
                return Err(Problem::new(*loc, format!("the field `{text}` is given twice")));
            }
            found.push((index, Some(value)));
        }
        Ok(found)
    }

    /// The sort of a child or of a list's items.
    fn item_of(&self, field: &Field) -> Option<SortId> {
        field
            .sort
            .map(|sort| self.stock.context.grammar.sorts[sort].list.map_or(sort, |list| list.item))
    }

    /// A list leaves the later parts to a rival: a field still to come that could take them too.
    fn field(
        &mut self,
        production: ProductionId,
        index: usize,
        value: Option<&Value>,
        has_rival: bool,
    ) -> Result<Make, Problem> {
        let grammar = self.stock.context.grammar;
        let (owner, field) =
            (&grammar.productions[production], &grammar.productions[production].fields[index]);
        let (title, many) = (
            &format!("`{}.{}`", owner.name, field.name),
            if has_rival { Take::Run } else { Take::All },
        );
        let Some(item) = self.item_of(field) else {
            return self.text(field, value, title, many, owner.fields.len() == 1);
        };
        let wanted = match field.sort.and_then(|sort| grammar.sorts[sort].list) {
            None => Wanted { title, number: Number::One, take: Take::First },
            Some(list) if list.optional => {
                Wanted { title, number: Number::Optional, take: Take::First }
            }
            Some(_) => Wanted { title, number: Number::Many, take: many },
        };
        if value.is_some() {
            return self.child(value, item, wanted);
        }
        let is_wrapper = owner.fields.len() == 1 && self.operands.is_none() && item != owner.sort;
        if let Some(side) = self.next_operand(item, has_rival) {
            Ok(numbered(self.operand(side, self.loc)?, wanted.number))
        } else if is_wrapper
            && wanted.number == Number::One
            && self.stock.context.meanings.builds(self.stock.rule, item)
        {
            Ok(self.itself(item, self.loc))
        } else {
            let by_name = self.stock.take(wanted.take, &|it, part, rule| {
                it.is_called(&field.name, part, rule) && it.builds(part, item)
            });
            by_name
                .map_or(Ok(None), |found| self.lowered(&found, item, wanted, self.loc).map(Some))?
                .map_or_else(|| self.child(None, item, wanted), Ok)
        }
    }

    /// The left operand goes to the first field that can hold it, and the right one to the last.
    fn next_operand(&self, sort: SortId, has_rival: bool) -> Option<Side> {
        let (_, free) = self.operands.as_ref().filter(|(own, _)| *own == sort)?;
        let has_part = || {
            !self
                .stock
                .parts
                .take(Take::First, &|part, rule| {
                    !self.stock.taken.contains(&(part, rule)) && self.stock.builds(part, sort)
                })
                .is_empty()
        };
        free.first().copied().filter(|&side| side == Side::Left || !(has_rival && has_part()))
    }

    pub fn child(
        &mut self,
        value: Option<&Value>,
        sort: SortId,
        wanted: Wanted,
    ) -> Result<Make, Problem> {
        let context = self.stock.context;
        let Some(Value { form, code }) = value else {
            let found = self.stock.take(wanted.take, &|it, part, _| it.builds(part, sort));
            let found = found.ok_or_else(|| self.stock.lack(None, wanted.title, self.loc))?;
            return self.lowered(&found, sort, wanted, self.loc);
        };
        match form {
            Form::Name(name) if name.text == "None" && wanted.number == Number::Optional => {
                Ok(Make::None)
            }
            Form::List(items) if wanted.number == Number::Many => {
                let items = items.iter().map(|item| self.child(Some(item), sort, wanted));
                items.collect::<Result<_, _>>().map(Make::Joined)
            }
            Form::Name(_) | Form::Fields(..) => {
                match head(form, context.grammar, context.concrete)? {
                    Head::Part(name) => self.part(name, sort, wanted),
                    Head::Production(id) if context.grammar.productions[id].sort == sort => {
                        let given =
                            if let Form::Fields(_, given) = form { &given[..] } else { &[] };
                        Ok(numbered(self.node(id, given)?, wanted.number))
                    }
                    Head::Production(id) => {
                        let (name, sort) = (
                            &context.grammar.productions[id].name,
                            &context.grammar.sorts[sort].name,
                        );
                        Err(Problem::new(
                            code.loc,
                            format!("the sort `{sort}` is needed here, and `{name}` is not of it"),
                        ))
                    }
                }
            }
            _ => Err(Problem::new(
                code.loc,
                format!("{} is made from a part or a production", wanted.title),
            )),
        }
    }

    fn part(&mut self, name: &Word, sort: SortId, wanted: Wanted) -> Result<Make, Problem> {
        let free = self
            .operands
            .as_ref()
            .filter(|(own, _)| *own == sort)
            .map(|(_, free)| free.first().copied());
        let one = match (name.text.as_str(), free) {
            ("this", _) => self.itself(sort, name.loc),
            ("left", Some(_)) => self.operand(Side::Left, name.loc)?,
            ("right", Some(_)) => self.operand(Side::Right, name.loc)?,
            ("operand", Some(side)) => self.operand(side.unwrap_or(Side::Left), name.loc)?,
            (text, _) => {
                let fitting = self.stock.take(wanted.take, &|it, part, rule| {
                    it.is_called(text, part, rule) && it.builds(part, sort)
                });
                let found = fitting.or_else(|| {
                    self.stock.take(wanted.take, &|it, part, rule| it.is_called(text, part, rule))
                });
                let found =
                    found.ok_or_else(|| self.stock.lack(Some(name), wanted.title, name.loc))?;
                return self.lowered(&found, sort, wanted, name.loc);
            }
        };
        Ok(numbered(one, wanted.number))
    }

    pub fn lowered(
        &mut self,
        found: &Selection,
        sort: SortId,
        wanted: Wanted,
        loc: Loc,
    ) -> Result<Make, Problem> {
        self.uses += 1;
        self.demands.extend(found.iter().map(|&(_, rule)| (rule, sort, loc)));
        Ok(Make::Child(
            self.stock.pick_for(found, wanted.number, wanted.title, loc)?,
            wanted.number,
            sort,
        ))
    }

    fn itself(&mut self, sort: SortId, loc: Loc) -> Make {
        (self.uses, self.stock.is_used_whole) = (self.uses + 1, true);
        self.demands.push((self.stock.rule, sort, loc));
        self.itself_as.push(sort);
        Make::Child(Pick::This, Number::One, sort)
    }

    /// A node has one parent, so each operand is given away once.
    fn operand(&mut self, side: Side, loc: Loc) -> Result<Make, Problem> {
        let free = self.operands.as_mut().map(|(_, free)| free).filter(|free| free.contains(&side));
        let free = free.ok_or_else(|| {
            Problem::new(loc, "the operator has no such operand, or another field has it")
        })?;
        free.retain(|&other| other != side);
        self.uses += 1;
        Ok(Make::Operand(side))
    }

    /// `at part`, `at child`, `at "literal"` or `at this`
    fn position(&mut self, at: &Word, production: ProductionId) -> Result<Position, Problem> {
        let context = self.stock.context;
        let is_child = |field: &Field| {
            field.name == at.text && field.sort.is_some() && field.sort == self.item_of(field)
        };
        let child = context.grammar.productions[production].fields.iter().position(is_child);
        if let Some(literal) = super::unquoted(at) {
            let is_it = |term: &pest_meta::ast::Expr| matches!(term, pest_meta::ast::Expr::Str(it) | pest_meta::ast::Expr::Insens(it) if *it == literal);
            let message = format!("`{}` has no literal {}", self.stock.name(), at.text);
            let is_there = context.concrete.mentions(self.stock.rule, is_it);
            return is_there
                .then_some(Position::Literal(literal))
                .ok_or(Problem::new(at.loc, message));
        }
        match self.stock.look_at(&at.text, Take::First) {
            Some(found) => Ok(Position::Part(self.stock.pick(&found, at.loc)?)),
            None if at.text == "this" => Ok(Position::Whole),
            None if at.text == "operator" && self.operands.is_some() => {
                Ok(Position::Part(Pick::This))
            }
            None => {
                child.map(Position::Field).ok_or_else(|| self.stock.lack(Some(at), "`at`", at.loc))
            }
        }
    }
}

/// One node as the value of a field.
fn numbered(one: Make, number: Number) -> Make {
    match number {
        Number::One => one,
        Number::Optional | Number::Many => Make::Some(Box::new(one)),
    }
}
