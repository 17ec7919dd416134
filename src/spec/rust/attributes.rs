//! The storage of each attribute, and the function that picks its equation for a given node.

use super::rules::{equation_name, read};
use super::{Out, identifier, lists, put, stores, written};
use crate::spec::model::*;

pub fn write(grammar: &Grammar, out: &mut Out) {
    put!(out, "\npub struct Columns_ {{");
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        put!(out, at attribute.loc, "    {}: rt::Column<{}>,", identifier(id, grammar), attribute.ty);
    }
    put!(out, "}}");
    for id in 0..grammar.attributes.len() {
        out.within(grammar.attributes[id].loc, |out| getter(id, grammar, out));
    }
}

fn getter(id: AttributeId, grammar: &Grammar, out: &mut Out) {
    let attribute = &grammar.attributes[id];
    let (name, ty) = (identifier(id, grammar), &attribute.ty);
    put!(out, "\n#[inline(never)]");
    put!(out, at attribute.loc, "fn get_{name}(ev: &Eval, node: rt::NodeId) -> {ty} {{");
    put!(out, "    rt::get(ev, &rt::columns(ev).{name}, node, move || {{");
    if attribute.is_inherited() {
        put!(out, "        let (this, place) = rt::parent(ev, node);");
        put!(out, "        match (rt::production(ev, this), place) {{");
    } else {
        put!(out, "        let this = node;\n        match rt::production(ev, this) {{");
    }
    for (number, production) in written(grammar) {
        for (&target, _) in production.equations.iter().filter(|(target, _)| target.attribute == id)
        {
            let pattern = match target.node {
                Node::This => number.to_string(),
                Node::Child(index) => format!("({number}, {index})"),
            };
            let (value, spelt) =
                (value(production, target, grammar), grammar.spell(production, target));
            put!(out, "            {pattern} => {value}, // {}: {spelt}", production.name);
        }
    }
    for (number, list) in lists(grammar).filter(|(_, list)| stores(list, id, grammar)) {
        for (pattern, value) in list_arms(number, id, grammar) {
            put!(out, "            {pattern} => {value}, // {}", list.name);
        }
    }
    put!(out, "            _ => rt::foreign_node(),\n        }}\n    }})\n}}");
}

fn value(production: &Production, target: Occurrence, grammar: &Grammar) -> String {
    match &production.equations[&target].body {
        Body::Rust(_) => {
            format!("{}(ev, {}(this))", equation_name(production, target, grammar), production.name)
        }
        Body::Copy(from) => read(*from, "this", grammar),
        Body::Gather(parts) => {
            let part = |&part: &Occurrence| match read(part, "this", grammar) {
                own if part.node == Node::This => format!("rt::Seq::one({own})"),
                gathered => gathered,
            };
            format!("rt::Seq::concat([{}])", parts.iter().map(part).collect::<Vec<_>>().join(", "))
        }
    }
}

/// The rules of a list, for its run-time form as one node with all the items.
fn list_arms(list: ProductionId, id: AttributeId, grammar: &Grammar) -> Vec<(String, String)> {
    let get = |attribute, node| format!("get_{}(ev, {node})", identifier(attribute, grammar));
    match grammar.attributes[id].kind {
        Kind::ThreadIn => vec![
            (format!("({list}, 0)"), get(id, "this")),
            (format!("({list}, _)"), get(id + 1, "rt::child(ev, this, place - 1)")),
        ],
        Kind::ThreadOut => {
            let (last, none) = (get(id, "last"), get(id - 1, "this"));
            let value =
                format!("match rt::items(ev, this) {{ &[.., last] => {last}, _ => {none} }}");
            vec![(list.to_string(), value)]
        }
        Kind::Constituents(_) => {
            let items = format!("rt::items(ev, this).iter().map(|&item| {})", get(id, "item"));
            vec![(list.to_string(), format!("rt::Seq::concat({items})"))]
        }
        _ => vec![(format!("({list}, _)"), get(id, "this"))],
    }
}
