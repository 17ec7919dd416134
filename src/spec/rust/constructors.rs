//! The arena, with a constructor for each production.

use super::{put, snake_case, written};
use crate::spec::model::{Grammar, Production, ProductionId};

pub fn write(grammar: &Grammar, out: &mut String) {
    let values: Vec<(String, &str, String)> = written(grammar)
        .flat_map(|(_, production)| {
            let values = production.fields.iter().filter(|field| field.sort.is_none());
            let line = grammar.line(production.loc);
            values
                .map(move |it| (format!("{}_{}", production.name, it.name), &*it.ty, line.clone()))
        })
        .collect();
    put!(out, "\n/// A tree under construction.\npub struct Ast {{\n    tree: rt::Tree,");
    for (name, ty, line) in &values {
        put!(out, "    {name}: Vec<{ty}>, // {line}");
    }
    put!(out, "}}\n\nimpl Ast {{\n    pub fn new(source: &rt::Source) -> Ast {{\n        Ast {{");
    put!(out, "            tree: rt::Tree::new(source, {}),", grammar.productions.len());
    for (name, ..) in &values {
        put!(out, "            {name}: Vec::new(),");
    }
    put!(out, "        }}\n    }}\n");
    put!(out, "    /// Ends the construction. No attribute is evaluated before it is asked for.");
    put!(out, "    pub fn finish(self, root: {}) -> Eval {{", grammar.sorts[grammar.root].name);
    put!(out, "        rt::evaluator(self, root.0)\n    }}");
    for (id, production) in written(grammar) {
        constructor(id, production, grammar, out);
    }
    put!(out, "}}");
}

fn constructor(id: ProductionId, production: &Production, grammar: &Grammar, out: &mut String) {
    let (mut parameters, mut body, mut children) = (String::new(), String::new(), Vec::new());
    for field in &production.fields {
        let (name, mut ty) = (&field.name, field.ty.clone());
        match field.sort.map(|sort| &grammar.sorts[sort]) {
            None => put!(body, "        self.{}_{name}.push({name});", production.name),
            Some(sort) => match sort.list {
                None => children.push(format!("{name}.0")),
                Some(list) => {
                    let item = &grammar.sorts[list.item].name;
                    ty = match list.optional {
                        true => format!("Option<{item}>"),
                        false => format!("impl ::std::iter::IntoIterator<Item = {item}>"),
                    };
                    put!(
                        body,
                        "        let {name} = self.tree.add_list({}, At, {name});",
                        sort.productions[1]
                    );
                    children.push(name.clone());
                }
            },
        }
        parameters += &format!(", {name}: {ty}");
    }
    let (name, sort) = (snake_case(&production.name), &grammar.sorts[production.sort].name);
    let line = grammar.line(production.loc);
    // No field begins with a capital, so `At` hides none.
    put!(
        out,
        "\n    pub fn make_{name}(&mut self, At: impl Into<rt::At>{parameters}) -> {sort} {{ // {line}"
    );
    put!(out, "        let At = At.into();");
    put!(out, "{body}        {sort}(self.tree.add({id}, At, &[{}]))\n    }}", children.join(", "));
}
