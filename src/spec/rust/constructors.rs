//! The arena, with a constructor for each production.

use super::{Out, put, snake_case, written};
use crate::spec::model::{Field, Grammar, Production, ProductionId, Sort};

pub fn write(grammar: &Grammar, out: &mut Out) {
    let values: Vec<(String, &Field)> = written(grammar)
        .flat_map(|(_, production)| {
            let values = production.fields.iter().filter(|field| field.sort.is_none());
            values.map(move |field| (format!("{}_{}", production.name, field.name), field))
        })
        .collect();
    put!(out, "\n/// A tree under construction.\npub struct Ast {{\n    tree: rt::Tree,");
    for (name, field) in &values {
        put!(out, at field.loc, "    {name}: Vec<{}>,", field.ty);
    }
    put!(out, "}}\n\nimpl Ast {{\n    pub fn new(source: &rt::Source) -> Ast {{\n        Ast {{");
    put!(out, "            tree: rt::Tree::new(source, {}),", grammar.productions.len());
    for (name, ..) in &values {
        put!(out, "            {name}: Vec::new(),");
    }
    put!(out, "        }}\n    }}\n");
    put!(out, "    /// Ends the construction. No attribute is evaluated before it is asked for.");
    let roots: Vec<&str> = grammar.roots.iter().map(|&root| &*grammar.sorts[root].name).collect();
    let root = if let [only] = roots[..] { only } else { "impl Root_" };
    put!(out, "    pub fn finish(self, root: {root}) -> Eval {{");
    put!(out, "        rt::evaluator(self, rt::Handle::id(root))\n    }}");
    for (id, production) in written(grammar) {
        constructor(id, production, grammar, out);
    }
    put!(out, "}}");
    if roots.len() > 1 {
        put!(out, "\n/// The sorts that may stand at the top.\npub trait Root_: rt::Handle {{}}");
        roots.iter().for_each(|root| put!(out, "impl Root_ for {root} {{}}"));
    }
}

fn constructor(id: ProductionId, production: &Production, grammar: &Grammar, out: &mut Out) {
    let (name, sort) = (snake_case(&production.name), &grammar.sorts[production.sort].name);
    // No field begins with `_`, so `_at` hides none.
    out.push(&format!("\n    pub fn make_{name}(&mut self, _at: impl Into<rt::At>"));
    for field in &production.fields {
        out.push_for(field.loc, &format!(", {}: {}", field.name, parameter_type(field, grammar)));
    }
    put!(out, ") -> {sort} {{");
    put!(out, "        let _at = _at.into();");
    let mut children = Vec::new();
    for Field { name, sort, .. } in &production.fields {
        match sort.map(|sort| &grammar.sorts[sort]) {
            None => put!(out, "        self.{}_{name}.push({name});", production.name),
            Some(Sort { list: None, .. }) => children.push(format!("{name}.0")),
            Some(Sort { productions, .. }) => {
                put!(
                    out,
                    "        let {name} = self.tree.add_list({}, _at, {name});",
                    productions[1]
                );
                children.push(name.clone());
            }
        }
    }
    put!(out, "        {sort}(self.tree.add({id}, _at, &[{}]))\n    }}", children.join(", "));
}

fn parameter_type(field: &Field, grammar: &Grammar) -> String {
    let Some(list) = field.sort.and_then(|sort| grammar.sorts[sort].list) else {
        return field.ty.clone();
    };
    match &grammar.sorts[list.item].name {
        item if list.optional => format!("Option<{item}>"),
        item => format!("impl ::std::iter::IntoIterator<Item = {item}>"),
    }
}
