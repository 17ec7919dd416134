//! `spec`: reports on a grammar itself.

mod classes;
mod dot;
mod rules;
mod summary;
mod visits;

pub use dot::write_dot;
pub use rules::write_rules;
pub use summary::write_summary;
pub use visits::write_visits;

use std::collections::BTreeSet;

use crate::source::words;
use crate::spec::model::{Grammar, Production, ProductionId};

/// `If: Stat ::= cond:Expr then:[Stat] otherwise:[Stat]`
fn heading(production: &Production, grammar: &Grammar) -> String {
    let fields = production.fields.iter().map(|field| format!(" {}:{}", field.name, field.ty));
    let (sort, fields) = (&grammar.sorts[production.sort].name, fields.collect::<String>());
    let rule = format!("{sort} ::={}", if fields.is_empty() { " ε" } else { &fields });
    if grammar.is_list(production) { rule } else { format!("{}: {rule}", production.name) }
}

/// The productions that `names` cover, or all if there are none. Those of lists come last.
pub fn select<'a>(grammar: &'a Grammar, names: &[String]) -> Result<Vec<&'a Production>, String> {
    let mut chosen = BTreeSet::<ProductionId>::new();
    for name in names.iter().map(|name| name.trim()) {
        let list = grammar.sorts.iter().find(|sort| sort.list.is_some() && sort.name == name);
        match (grammar.classes.get(name), list) {
            (Some(class), _) => chosen.extend(&class.productions),
            (_, Some(list)) => chosen.extend(&list.productions),
            _ => {
                let guess = words::did_you_mean(name, grammar.classes.keys().map(String::as_str));
                let guess = guess.map(|guess| format!(" ({guess})")).unwrap_or_default();
                return Err(format!(
                    "there is no production, sort or role {}{guess}",
                    words::quote(name)
                ));
            }
        }
    }
    let all = grammar.productions.iter().enumerate();
    let mut productions: Vec<_> =
        all.filter(|(id, _)| names.is_empty() || chosen.contains(id)).map(|(_, it)| it).collect();
    productions.sort_by_key(|production| grammar.is_list(production));
    Ok(productions)
}
