//! The grammar as data for traces, and the entry points that the scheduler calls by number.

use super::rules::check_name;
use super::{Out, identifier, lists, put, stores, written};
use crate::spec::Loc;
use crate::spec::model::*;

pub fn write(grammar: &Grammar, out: &mut Out) {
    productions(grammar, out);
    attributes(grammar, out);
    rules(grammar, out);
    put!(
        out,
        "\nstatic TABLE: rt::Lazy<rt::Table> = rt::Lazy::new(|| rt::Table::new(PRODUCTIONS, ATTRIBUTES, RULES));"
    );
    put!(out, "\nimpl rt::Generated for Ast {{\n    type Columns = Columns_;\n");
    put!(out, "    fn table() -> &'static rt::Table {{ &TABLE }}\n");
    put!(out, "    fn tree(&self) -> &rt::Tree {{ &self.tree }}");
    topics(grammar, out);
    columns(grammar, out);
    by_attribute(grammar, out);
    fields(grammar, out);
    checks(grammar, out);
    put!(out, "}}");
}

fn productions(grammar: &Grammar, out: &mut Out) {
    put!(out, "\nconst PRODUCTIONS: &[rt::Production] = &[");
    for production in &grammar.productions {
        let (name, list) = (&production.name, grammar.is_list(production));
        let names = |child: bool| {
            let fields = production.fields.iter().filter(|it| !list && it.sort.is_some() == child);
            fields.map(|field| &field.name).collect::<Vec<_>>()
        };
        let stored = production.attributes.iter().filter(|&&id| stores(production, id, grammar));
        let (children, fields, stored) = (names(true), names(false), stored.collect::<Vec<_>>());
        put!(
            out,
            "    rt::Production::new({name:?}, {list}, &{children:?}, &{fields:?}, &{stored:?}),"
        );
    }
    put!(out, "];");
}

fn attributes(grammar: &Grammar, out: &mut Out) {
    put!(out, "\nconst ATTRIBUTES: &[rt::Attribute] = &[");
    for Attribute { name, kind, doc, .. } in &grammar.attributes {
        let kind = match kind {
            Kind::Including(_) => "Including".to_owned(),
            Kind::Constituents(_) => "Constituents".to_owned(),
            kind => format!("{kind:?}"),
        };
        put!(out, "    rt::Attribute::new({name:?}, rt::Kind::{kind}, {doc:?}),");
    }
    put!(out, "];");
}

fn rules(grammar: &Grammar, out: &mut Out) {
    put!(out, "\nconst RULES: &[rt::Rule] = &[");
    let mut rule = |id: ProductionId,
                    place: usize,
                    subject: String,
                    origin: &str,
                    loc: Loc,
                    text: String| {
        let (origin, line) = (format!("rt::Origin::{origin}"), grammar.line(loc));
        put!(
            out,
            "    rt::Rule::new({id}, {place}, rt::Subject::{subject}, {origin}, {line:?}, {text:?}),"
        );
    };
    for (id, production) in written(grammar) {
        for (&target, equation) in &production.equations {
            let place = if let Node::Child(index) = target.node { index + 1 } else { 0 };
            let origin = match equation.origin {
                Origin::Written => "Written",
                Origin::Default(_) => "Default",
                Origin::Copy => "Copy",
                Origin::Remote => "Remote",
            };
            let text = grammar.spell_equation(production, target);
            rule(id, place, format!("Attribute({})", target.attribute), origin, equation.loc, text);
        }
        for (index, check) in production.checks.iter().enumerate() {
            rule(id, 0, format!("Check({index})"), "Written", check.loc, grammar.text(check.loc));
        }
    }
    for (id, list) in lists(grammar) {
        for &attribute in list.attributes.iter().filter(|&&it| stores(list, it, grammar)) {
            let Attribute { kind, loc, .. } = &grammar.attributes[attribute];
            let origin = if matches!(kind, Kind::Constituents(_)) { "Remote" } else { "Copy" };
            for (place, text) in list_rules(attribute, grammar) {
                rule(id, place, format!("Attribute({attribute})"), origin, *loc, text);
            }
        }
    }
    put!(out, "];");
}

/// A list's rules in words. Place 0 is the list, 1 its first item and 2 any later one.
fn list_rules(id: AttributeId, grammar: &Grammar) -> Vec<(usize, String)> {
    let name = |id: AttributeId| &grammar.attributes[id].name;
    let from_list = format!("item.{0} = list.{0};", name(id));
    match grammar.attributes[id].kind {
        Kind::ThreadIn => {
            vec![(1, from_list), (2, format!("item.{} = previous.{};", name(id), name(id + 1)))]
        }
        Kind::ThreadOut => {
            vec![(0, format!("list.{0} = last.{0};  // list.{1} if empty", name(id), name(id - 1)))]
        }
        Kind::Constituents(_) => {
            vec![(0, format!("list.{0} = first.{0} ++ ... ++ last.{0};", name(id)))]
        }
        _ => vec![(1, from_list.clone()), (2, from_list)],
    }
}

fn topics(grammar: &Grammar, out: &mut Out) {
    put!(out, "\n    const TOPICS: &'static [rt::Topic] = &[");
    for Topic { name, doc, attributes } in &grammar.topics {
        put!(
            out,
            "        rt::Topic {{ name: {name:?}, doc: {doc:?}, attributes: &{attributes:?} }},"
        );
    }
    put!(out, "    ];");
}

fn columns(grammar: &Grammar, out: &mut Out) {
    put!(out, "\n    fn columns(tree: &rt::Tree) -> Columns_ {{\n        Columns_ {{");
    for id in 0..grammar.attributes.len() {
        put!(
            out,
            at grammar.attributes[id].loc,
            "            {}: rt::Column::new({id}, tree, PRODUCTIONS),",
            identifier(id, grammar)
        );
    }
    put!(out, "        }}\n    }}");
}

fn by_attribute(grammar: &Grammar, out: &mut Out) {
    put!(
        out,
        "\n    fn demand(ev: &Eval, node: rt::NodeId, attribute: u16) {{\n        match attribute {{"
    );
    for id in 0..grammar.attributes.len() {
        put!(out, "            {id} => {{ get_{}(ev, node); }}", identifier(id, grammar));
    }
    put!(out, "            _ => {{}}\n        }}\n    }}");
    put!(
        out,
        "\n    fn value(ev: &Eval, node: rt::NodeId, attribute: u16, detail: rt::Detail) -> Option<String> {{"
    );
    put!(out, "        match attribute {{");
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        let name = identifier(id, grammar);
        put!(out, at attribute.loc, "            {id} => rt::peek(ev, &rt::columns(ev).{name}, node, detail),");
    }
    put!(out, "            _ => None,\n        }}\n    }}");
}

fn fields(grammar: &Grammar, out: &mut Out) {
    put!(out, "\n    fn field(ev: &Eval, node: rt::NodeId, index: usize) -> Option<String> {{");
    put!(out, "        match (rt::production(ev, node), index) {{");
    for (id, production) in written(grammar) {
        for (index, field) in production.fields.iter().filter(|it| it.sort.is_none()).enumerate() {
            let value = format!("rt::show(ev, &{}(node).{}(ev))", production.name, field.name);
            put!(out, at field.loc, "            ({id}, {index}) => Some({value}),");
        }
    }
    put!(out, "            _ => None,\n        }}\n    }}");
}

fn checks(grammar: &Grammar, out: &mut Out) {
    put!(
        out,
        "\n    fn check(ev: &Eval, node: rt::NodeId) {{\n        match rt::production(ev, node) {{"
    );
    for (id, production) in written(grammar).filter(|(_, it)| !it.checks.is_empty()) {
        put!(out, "            {id} => {{");
        for index in 0..production.checks.len() {
            let call = format!("{}(ev, {}(node))", check_name(production, index), production.name);
            put!(out, "                rt::check(ev, node, {index}, || {call});");
        }
        put!(out, "            }}");
    }
    put!(out, "            _ => {{}}\n        }}\n    }}");
}
