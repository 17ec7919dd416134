//! A typed handle for each sort, production and role, with a method for each field and attribute.

use super::{Out, arguments, builds_trees, parameters, put, rules};
use crate::spec::model::{Attribute, Class, ClassKind, Grammar, Production};

pub fn write(grammar: &Grammar, out: &mut Out) {
    let builds = builds_trees(grammar);
    for (name, class) in &grammar.classes {
        put!(out, at class.loc, "\nrt::handle!({name});");
        put!(out, "impl {name} {{");
        let own =
            class.productions.iter().map(|&id| &grammar.productions[id]).find(|p| p.name == *name);
        match own {
            Some(production) => fields(production, builds, grammar, out),
            None => production_method(name, class, grammar, out),
        }
        attributes(class, grammar, out);
        put!(out, "}}");
        if own.is_none() {
            kind_enum(name, class, grammar, out);
        }
        conversions(name, class, grammar, out);
        collections(name, class, grammar, out);
    }
}

/// Tells rustc which collections a node can be given contributions for.
fn collections(name: &str, class: &Class, grammar: &Grammar, out: &mut Out) {
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        if attribute.survey.is_some() && grammar.class_has(class, id) {
            let method = "fn add_to(&self, all: &mut Vec<rt::NodeId>) { all.push(self.0) }";
            put!(
                out,
                "#[diagnostic::do_not_recommend]\nimpl rt::Receive<{id}> for {name} {{ {method} }}"
            );
        }
    }
}

fn fields(production: &Production, builds: bool, grammar: &Grammar, out: &mut Out) {
    for (index, field) in production.fields.iter().filter(|field| field.sort.is_none()).enumerate()
    {
        let (name, ty, owner) = (&field.name, &field.ty, &production.name);
        let value = match builds {
            true => format!("rt::field_anywhere(ev, &rt::ast(ev).{owner}_{name}, self.0, {index})"),
            false => format!("rt::field(ev, &rt::ast(ev).{owner}_{name}, self.0)"),
        };
        put!(out, at field.loc, "    pub fn {name}(self, ev: &Eval) -> {ty} {{ {value} }}");
    }
    for (node, field, sort) in production.children() {
        let child = rules::id(node, "self.0", production, grammar);
        let (ty, value) = match grammar.sorts[sort].list {
            None => (field.ty.clone(), format!("{}({child})", field.ty)),
            Some(list) => match &grammar.sorts[list.item].name {
                item if list.optional => {
                    (format!("Option<{item}>"), format!("rt::list(ev, {child}).get(0)"))
                }
                item => (format!("rt::List<'_, {item}>"), format!("rt::list(ev, {child})")),
            },
        };
        put!(out, "    pub fn {}(self, ev: &Eval) -> {ty} {{ {value} }}", field.name);
    }
}

fn attributes(class: &Class, grammar: &Grammar, out: &mut Out) {
    if grammar.is_intrinsic("Text") {
        put!(out, "    pub fn Text(self, ev: &Eval) -> &str {{ rt::text(ev, self.0) }}");
    }
    for (id, attribute) in grammar.attributes.iter().enumerate() {
        if !attribute.is_remote() && !attribute.is_local() && grammar.class_has(class, id) {
            let (parameters, arguments) = (parameters(id, grammar), arguments(id, grammar));
            let Attribute { name, ty, loc, .. } = attribute;
            put!(
                out,
                at * loc,
                "    pub fn {name}(self, ev: &Eval{parameters}) -> {ty} {{ get_{name}(ev, self.0{arguments}) }}"
            );
        }
    }
}

fn production_method(name: &str, class: &Class, grammar: &Grammar, out: &mut Out) {
    put!(out, "    pub fn production(self, ev: &Eval) -> {name}Production {{");
    put!(out, "        match rt::production(ev, self.0) {{");
    for &id in &class.productions {
        let production = &grammar.productions[id].name;
        put!(out, "            {id} => {name}Production::{production}({production}(self.0)),");
    }
    put!(out, "            _ => rt::foreign_node(),\n        }}\n    }}");
}

fn kind_enum(name: &str, class: &Class, grammar: &Grammar, out: &mut Out) {
    put!(out, "#[derive(Clone, Copy)]\npub enum {name}Production {{");
    for &id in &class.productions {
        put!(out, "    {0}({0}),", grammar.productions[id].name);
    }
    put!(out, "}}");
}

/// A handle converts to every sort and role that all of its productions belong to.
fn conversions(name: &str, class: &Class, grammar: &Grammar, out: &mut Out) {
    for (wider, other) in &grammar.classes {
        let within =
            !class.productions.is_empty() && class.productions.is_subset(&other.productions);
        if within && wider != name && other.kind != ClassKind::Production {
            put!(
                out,
                "impl From<{name}> for {wider} {{ fn from(node: {name}) -> Self {{ Self(node.0) }} }}"
            );
        }
    }
}
