//! `spec`: reports on a grammar itself.

mod dot;
mod rules;
mod summary;
mod visits;

pub use dot::write_dot;
pub use rules::write_rules;
pub use summary::write_summary;
pub use visits::write_visits;

use crate::spec::model::{Grammar, Production};

/// `If: Stat ::= cond:Expr then:[Stat] otherwise:[Stat]`
fn heading(production: &Production, grammar: &Grammar) -> String {
    let fields = production.fields.iter().map(|field| format!(" {}:{}", field.name, field.ty));
    let (sort, fields) = (&grammar.sorts[production.sort].name, fields.collect::<String>());
    let rule = format!("{sort} ::={}", if fields.is_empty() { " ε" } else { &fields });
    if grammar.is_list(production) { rule } else { format!("{}: {rule}", production.name) }
}

/// The productions that were written, and then those that stand for lists.
fn productions(grammar: &Grammar) -> impl Iterator<Item = &Production> {
    let of_kind =
        |list: bool| grammar.productions.iter().filter(move |it| grammar.is_list(it) == list);
    of_kind(false).chain(of_kind(true))
}
