//! New nodes in rules: `While { cond: test, body: [body, step] }`.
//!
//! That is a Rust struct but for its children, which may be nodes or terms, one or many. So it
//! becomes a struct that the generator declares, with a conversion around each child.

use super::errors::Errors;
use super::model::*;
use super::syntax::{Literal, Loc, Local, Mark, Outcome, Word};
use crate::source::{Span, words};

/// The text to insert or replace, in the order of nesting.
type Pieces = Vec<(Span, Piece)>;

/// Nothing, unless the literal names a production. `within` is the rule's own.
pub fn convert(
    literal: &Literal,
    within: ProductionId,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Pieces {
    let mut converter =
        Converter { loc: literal.name.loc, within, grammar, errors, pieces: Vec::new() };
    converter.literal(literal);
    converter.pieces
}

/// Makes the value of a `tree` a child of its sort.
pub fn convert_tree(
    tree: &Local,
    within: ProductionId,
    value: &mut Expression,
    grammar: &mut Grammar,
    errors: &mut Errors,
) {
    let child = grammar.productions[within].child_named(&tree.field.name.text);
    let (Some((_, sort)), Some(Mark::Outcomes(outcomes))) = (child, tree.value.marks.first())
    else {
        return;
    };
    let mut converter = Converter { loc: tree.loc, within, grammar, errors, pieces: Vec::new() };
    outcomes.iter().for_each(|outcome| converter.child(outcome, sort));
    value.pieces.splice(..0, converter.pieces);
    value.sort_pieces();
}

struct Converter<'a> {
    loc: Loc,
    within: ProductionId,
    grammar: &'a mut Grammar,
    errors: &'a mut Errors,
    pieces: Pieces,
}

impl Converter<'_> {
    fn put(&mut self, span: Span, text: impl Into<String>) {
        self.pieces.push((span, Piece::Text(text.into())));
    }

    fn refuse(&mut self, span: Span, message: String, help: String) {
        self.errors.report(Loc { span, ..self.loc }, message, Some(help));
    }

    fn production(&self, name: &str) -> Option<ProductionId> {
        let first = *self.grammar.classes.get(name)?.productions.first()?;
        (self.grammar.productions[first].name == name).then_some(first)
    }

    fn literal(&mut self, literal: &Literal) {
        let Literal { name, fields, closing_brace } = literal;
        let Some(id) = self.production(&name.text) else { return self.check_not_class(literal) };
        self.check_fields(literal, id);
        self.grammar.built.insert(id);
        self.put(name.loc.span, format!("New_{}", name.text));
        for (field, outcomes) in fields {
            let Some((_, sort)) = self.grammar.productions[id].child_named(&field.text) else {
                continue;
            };
            let is_local = self.grammar.productions[self.within].locals.contains_key(&field.text);
            if outcomes.first().is_some_and(|it| it.span == field.loc.span) && !is_local {
                self.put(field.loc.span.at_start(), format!("{}: ", field.text));
            }
            outcomes.iter().for_each(|outcome| self.child(outcome, sort));
        }
        self.put(*closing_brace, "}.term(_this)");
    }

    fn check_not_class(&mut self, Literal { name, .. }: &Literal) {
        let Some(class) = self.grammar.classes.get(&name.text) else { return };
        let names =
            class.productions.iter().map(|&id| format!("`{}`", self.grammar.productions[id].name));
        let help = format!("a new node needs a production: {}", words::list(names.take(8), "or"));
        self.refuse(name.loc.span, format!("`{}` is not a production", name.text), help);
    }

    fn check_fields(&mut self, Literal { name, fields: given, .. }: &Literal, id: ProductionId) {
        let wanted: Vec<String> =
            self.grammar.productions[id].fields.iter().map(|it| it.name.clone()).collect();
        let form: Vec<String> = wanted.iter().map(|field| format!("{field}: ...")).collect();
        let form = format!("write `{} {{ {} }}`", name.text, form.join(", "));
        if let Some((odd, _)) = given.iter().find(|(field, _)| !wanted.contains(&field.text)) {
            let help = words::did_you_mean(&odd.text, wanted.iter().map(String::as_str));
            let message = format!("`{}` has no field `{}`", name.text, odd.text);
            self.refuse(odd.loc.span, message, help.unwrap_or(form));
        } else if let Some(field) =
            wanted.iter().find(|&it| given.iter().all(|(field, _)| field.text != *it))
        {
            self.refuse(name.loc.span, format!("this `{}` lacks its `{field}`", name.text), form);
        }
    }

    /// Converts what is given for a child of this sort, or for some items if it is a list.
    fn child(&mut self, outcome: &Outcome, sort: SortId) {
        let (span, is_list) = (outcome.span, self.grammar.sorts[sort].list.is_some());
        let function = match (&outcome.items, is_list) {
            (None, true) if outcome.name.as_deref() == Some("None") => {
                return self.put(span, "Vec::new()");
            }
            (None, true) => "items",
            (None, false) => "child",
            (Some(_), true) => "splice",
            (Some(_), false) => {
                let message =
                    format!("expected one `{}`, found a list", self.grammar.sorts[sort].name);
                return self.refuse(
                    span,
                    message,
                    "put the items in a node that has a list".into(),
                );
            }
        };
        self.put(span.at_start(), format!("rt::term::{function}("));
        outcome.items.iter().flatten().for_each(|item| self.child(item, sort));
        if let Some((name, id)) =
            outcome.name.as_ref().and_then(|it| Some((it, self.production(it)?)))
        {
            let name = Word { text: name.clone(), loc: Loc { span, ..self.loc } };
            self.put(span, format!("New_{} {{}}.term(_this)", name.text));
            self.check_fields(&Literal { name, fields: Vec::new(), closing_brace: span }, id);
            self.grammar.built.insert(id);
        }
        self.put(span.at_end(), ")");
    }
}
