//! The storage of each attribute, and the function that picks its equation for a given node.

use super::rules::{equation_name, read};
use super::{LINTS, Out, arguments, builds_trees, get, has_column, identifier, lists, parameters};
use super::{put, stores, written};
use crate::spec::model::*;

/// A production that defines an attribute, and where.
type Definition<'a> = (ProductionId, &'a Production, Occurrence);

pub fn write(grammar: &Grammar, out: &mut Out) {
    columns(grammar, out);
    let mut definitions = vec![Vec::new(); grammar.attributes.len()];
    for (id, production) in written(grammar) {
        for &target in production.equations.keys() {
            definitions[target.attribute].push((id, production, target));
        }
    }
    let writer = Writer { grammar, definitions, builds: builds_trees(grammar) };
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        out.within(attribute.loc, |out| writer.getter(id, out));
    }
}

/// An attribute with parameters keeps its arguments here, and its values with the evaluator.
fn columns(grammar: &Grammar, out: &mut Out) {
    let mut kept = Vec::new();
    for (id, Attribute { ty, parameters, .. }) in grammar.attributes.iter().enumerate() {
        if has_column(id, grammar) {
            kept.push((
                id,
                format!("Column<{ty}>"),
                format!("Column::new({id}, tree, PRODUCTIONS)"),
            ));
        } else if let Some(ty) = nested(parameters.iter().map(|it| it.ty.clone()), ['<', '>']) {
            kept.push((id, format!("Arguments<{ty}>"), "Arguments::default()".to_owned()));
        }
    }
    put!(out, "\npub struct Columns_ {{");
    for (id, ty, _) in &kept {
        put!(out, at grammar.attributes[*id].loc, "    {}: rt::{ty},", identifier(*id, grammar));
    }
    put!(out, "}}\n\nfn empty_columns(tree: &rt::Tree) -> Columns_ {{\n    Columns_ {{");
    for (id, _, empty) in &kept {
        put!(out, at grammar.attributes[*id].loc, "        {}: rt::{empty},", identifier(*id, grammar));
    }
    put!(out, "    }}\n}}");
}

/// Several arguments, or their types, as one: `rt::And(a, rt::And(b, c))`
fn nested(
    all: impl DoubleEndedIterator<Item = String>,
    [open, close]: [char; 2],
) -> Option<String> {
    all.rev().reduce(|rest, first| format!("rt::And{open}{first}, {rest}{close}"))
}

struct Writer<'a> {
    grammar: &'a Grammar,
    /// For each attribute.
    definitions: Vec<Vec<Definition<'a>>>,
    builds: bool,
}

impl Writer<'_> {
    fn getter(&self, id: AttributeId, out: &mut Out) {
        let (grammar, attribute) = (self.grammar, &self.grammar.attributes[id]);
        let (name, ty) = (identifier(id, grammar), &attribute.ty);
        put!(out, "\n#[inline(never)]");
        put!(out, at attribute.loc, "fn get_{name}(ev: &Eval, node: rt::NodeId{}) -> {ty} {{", parameters(id, grammar));
        if let Some(start) = &attribute.start {
            out.push(&format!("    {LINTS}\n    let start = || -> {ty} {{ "));
            out.copy(start.loc);
            put!(out, " }};");
        }
        put!(out, "    rt::{}, move || {{", self.scheduler(id));
        match (attribute.survey, &attribute.kind) {
            (Some(survey), _) => self.collect(id, survey, out),
            (_, Kind::Survey(collection)) => self.survey(*collection, out),
            _ => self.choose_equation(id, out),
        }
        put!(out, "    }})\n}}");
    }

    /// The start of the call that gets the value, up to the rule.
    fn scheduler(&self, id: AttributeId) -> String {
        let (name, attribute) = (identifier(id, self.grammar), &self.grammar.attributes[id]);
        if has_column(id, self.grammar) {
            let function = if self.builds { "get_anywhere" } else { "get" };
            return format!("{function}(ev, &rt::columns(ev).{name}, node");
        }
        let mut instance = format!("rt::instance(node, {id})");
        let arguments =
            (0..attribute.parameters.len()).map(|index| format!("Clone::clone(&_{index})"));
        if let Some(arguments) = nested(arguments, ['(', ')']) {
            instance = format!("rt::columns(ev).{name}.of(ev, {instance}, {arguments})");
        }
        match attribute.start {
            Some(_) => format!("circular(ev, {instance}, start"),
            None => format!("ordinary(ev, {instance}"),
        }
    }

    fn choose_equation(&self, id: AttributeId, out: &mut Out) {
        let grammar = self.grammar;
        if grammar.attributes[id].is_inherited() {
            put!(out, "        let (this, place) = rt::parent(ev, node);");
            put!(out, "        match (rt::production(ev, this), place) {{");
        } else {
            put!(out, "        let this = node;\n        match rt::production(ev, this) {{");
        }
        for &(number, production, target) in &self.definitions[id] {
            let pattern = match target.node {
                Node::This => number.to_string(),
                Node::Child(index) => format!("({number}, {index})"),
            };
            let (value, spelt) =
                (value(production, target, grammar), grammar.spell(production, target));
            put!(out, "            {pattern} => {value}, // {}: {spelt}", production.name);
        }
        for (number, list) in lists(grammar).filter(|(_, list)| stores(list, id, grammar)) {
            for (pattern, value) in list_arms(number, id, grammar) {
                put!(out, "            {pattern} => {value}, // {}", list.name);
            }
        }
        put!(out, "            _ => rt::foreign_node(),\n        }}");
    }

    /// The item of each contribution to a collection. Its receivers are the attribute before it.
    fn items(&self, collection: AttributeId) -> impl Iterator<Item = AttributeId> {
        let all = &self.grammar.attributes;
        (0..all.len()).filter(move |&id| all[id].kind == Kind::Item(collection))
    }

    fn survey(&self, collection: AttributeId, out: &mut Out) {
        put!(out, "        rt::Survey::new(ev, |node, found| {{");
        for item in self.items(collection) {
            let (receivers, owners) =
                (get(item - 1, "node", self.grammar), &self.definitions[item]);
            let owners: String = owners.iter().map(|(id, ..)| format!("| {id} ")).collect();
            if !owners.is_empty() {
                put!(
                    out,
                    "            if let {owners}= rt::production(ev, node) {{ found({item}, {receivers}); }}"
                );
            }
        }
        put!(out, "        }})");
    }

    fn collect(&self, collection: AttributeId, survey: AttributeId, out: &mut Out) {
        let survey = get(survey, "rt::root(ev)", self.grammar);
        put!(out, "        {survey}.collect(node, |from, item| match item {{");
        for item in self.items(collection) {
            put!(out, "            {item} => {},", get(item, "from", self.grammar));
        }
        put!(out, "            _ => rt::foreign_node(),\n        }})");
    }
}

fn value(production: &Production, target: Occurrence, grammar: &Grammar) -> String {
    let read = |occurrence| read(occurrence, "this", production, grammar);
    match &production.equations[&target].body {
        Body::Copy(from) => read(*from),
        Body::Gather(parts) => {
            let part = |&part: &Occurrence| match read(part) {
                own if part.node == Node::This => format!("rt::Seq::one({own})"),
                gathered => gathered,
            };
            format!("rt::Seq::concat([{}])", parts.iter().map(part).collect::<Vec<_>>().join(", "))
        }
        _ => {
            let (name, arguments) =
                (equation_name(production, target, grammar), arguments(target.attribute, grammar));
            format!("{name}(ev, {}(this){arguments})", production.name)
        }
    }
}

/// The rules of a list, for its run-time form as one node with all the items.
fn list_arms(list: ProductionId, id: AttributeId, grammar: &Grammar) -> Vec<(String, String)> {
    let get = |attribute, node| get(attribute, node, grammar);
    match grammar.attributes[id].kind {
        Kind::ThreadIn => vec![
            (format!("({list}, 0)"), get(id, "this")),
            (format!("({list}, _)"), from_the_item_before(id, grammar)),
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

/// A thread's value as it enters an item of a list, other than the first.
fn from_the_item_before(id: AttributeId, grammar: &Grammar) -> String {
    let (name, value) =
        (identifier(id, grammar), get(id + 1, "rt::child(ev, this, place - 1)", grammar));
    match has_column(id, grammar) && has_column(id + 1, grammar) {
        true => format!(
            "{{ rt::catch_up(ev, &rt::columns(ev).{name}, (this, place), get_{name}); {value} }}"
        ),
        false => value,
    }
}
