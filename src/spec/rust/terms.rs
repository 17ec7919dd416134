//! A struct for each production that rules make new nodes of. Its method gives the term.

use super::{Out, put};
use crate::spec::model::{Field, Grammar, SortId};

pub fn write(grammar: &Grammar, out: &mut Out) {
    for &id in &grammar.built {
        let production = &grammar.productions[id];
        let (name, sort) = (&production.name, &grammar.sorts[production.sort].name);
        let (mut values, mut children) = (String::new(), String::new());
        put!(out, "\nstruct New_{name} {{");
        for Field { name, ty, loc, sort } in &production.fields {
            let own = format!("self.{name}");
            match sort {
                Some(sort) => children += &(shape(&own, *sort, grammar) + ", "),
                None => values += &format!("Box::new({own}), "),
            }
            let ty = sort.map_or(ty.clone(), |sort| term_type(sort, grammar));
            put!(out, at * loc, "    {name}: {ty},");
        }
        put!(out, "}}\nimpl New_{name} {{");
        put!(out, "    fn term(self, _this: rt::NodeId) -> rt::term::Term<{sort}> {{");
        put!(
            out,
            "        rt::term::node(_this, {id}, vec![{values}], vec![{children}])\n    }}\n}}"
        );
    }
}

/// What a rule gives for a child of this sort.
pub fn term_type(sort: SortId, grammar: &Grammar) -> String {
    let one = format!("rt::term::Term<{}>", grammar.sorts[grammar.item_sort(sort)].name);
    if grammar.sorts[sort].list.is_some() { format!("Vec<{one}>") } else { one }
}

/// Forgets the sort of such a value.
pub fn shape(value: &str, sort: SortId, grammar: &Grammar) -> String {
    let sort = &grammar.sorts[sort];
    match sort.list {
        Some(list) => {
            format!("rt::term::list(_this, {}, {}, {value})", sort.productions[1], list.optional)
        }
        None => format!("rt::term::shape({value})"),
    }
}
