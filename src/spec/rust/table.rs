//! The grammar as data for traces, and the entry points that the scheduler calls by number.

use super::rules::check_name;
use super::{Out, builds_trees, get, has_column, identifier, lists, put, stores, written};
use crate::spec::Loc;
use crate::spec::model::*;
use crate::spec::syntax::Gravity;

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
    put!(out, "    fn tree_mut(&mut self) -> &mut rt::Tree {{ &mut self.tree }}");
    put!(out, "    fn columns(tree: &rt::Tree) -> Columns_ {{ empty_columns(tree) }}");
    put!(out, "    const FILE: &'static str = file!();");
    topics(grammar, out);
    by_attribute(grammar, out);
    fields(grammar, out);
    checks(false, grammar, out);
    checks(true, grammar, out);
    trees(grammar, out);
    put!(out, "}}");
}

fn productions(grammar: &Grammar, out: &mut Out) {
    put!(out, "\nconst PRODUCTIONS: &[rt::Production] = &[");
    for production in &grammar.productions {
        let (name, list) = (&production.name, grammar.is_list(production));
        let names = |child: bool| {
            let fields = production
                .fields
                .iter()
                .chain(&production.trees)
                .filter(|it| !list && it.sort.is_some() == child);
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
    for Attribute { name, kind, doc, start, parameters, survey, .. } in &grammar.attributes {
        let (is_circular, parameters) = (start.is_some(), parameters.len());
        let kind = match kind {
            _ if survey.is_some() => "Collect".to_owned(),
            Kind::Receivers(_) | Kind::Item(_) => "Contribution".to_owned(),
            Kind::Survey(_) => "Survey".to_owned(),
            Kind::Including(_) => "Including".to_owned(),
            Kind::Constituents(_) => "Constituents".to_owned(),
            kind => format!("{kind:?}"),
        };
        put!(
            out,
            "    rt::Attribute::new({name:?}, rt::Kind::{kind}, {doc:?}, {is_circular}, {parameters}),"
        );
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
    let name = |id: AttributeId| grammar.attributes[id].with_parameters();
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

fn by_attribute(grammar: &Grammar, out: &mut Out) {
    put!(
        out,
        "\n    fn demand(ev: &Eval, node: rt::NodeId, attribute: u16) {{\n        match attribute {{"
    );
    for id in
        (0..grammar.attributes.len()).filter(|&id| grammar.attributes[id].parameters.is_empty())
    {
        put!(out, "            {id} => {{ get_{}(ev, node); }}", identifier(id, grammar));
    }
    put!(out, "            _ => {{}}\n        }}\n    }}");
    put!(
        out,
        "\n    fn value(ev: &Eval, node: rt::NodeId, attribute: u16, detail: rt::Detail) -> Option<String> {{"
    );
    put!(out, "        match attribute {{");
    for (id, attribute) in
        grammar.attributes.iter().enumerate().filter(|it| has_column(it.0, grammar))
    {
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

/// `check` runs the checks and warnings of a node, and `lint` its lints.
fn checks(are_lints: bool, grammar: &Grammar, out: &mut Out) {
    put!(
        out,
        "\n    fn {}(ev: &Eval, node: rt::NodeId) {{",
        if are_lints { "lint" } else { "check" }
    );
    for_productions(grammar, out, |production| {
        let all = production.checks.iter().enumerate();
        let call = |(index, _)| {
            let rule = format!("{}(ev, {}(node))", check_name(production, index), production.name);
            format!("rt::check(ev, node, {index}, || {rule})")
        };
        all.filter(|(_, it)| (it.gravity == Gravity::Lint) == are_lints).map(call).collect()
    });
}

fn trees(grammar: &Grammar, out: &mut Out) {
    put!(out, "\n    const BUILDS: bool = {};", builds_trees(grammar));
    put!(out, "\n    fn build(ev: &Eval, node: rt::NodeId) {{");
    for_productions(grammar, out, |production| {
        let builders = production.trees.iter().map(|tree| production.locals[&tree.name]);
        builders.map(|builder| get(builder, "node", grammar)).collect()
    });
}

/// The rest of a function that makes some calls for each production.
fn for_productions(grammar: &Grammar, out: &mut Out, calls: impl Fn(&Production) -> Vec<String>) {
    put!(out, "        match rt::production(ev, node) {{");
    for (id, calls) in
        written(grammar).map(|(id, it)| (id, calls(it))).filter(|it| !it.1.is_empty())
    {
        put!(out, "            {id} => {{");
        calls.iter().for_each(|call| put!(out, "                {call};"));
        put!(out, "            }}");
    }
    put!(out, "            _ => {{}}\n        }}\n    }}");
}
