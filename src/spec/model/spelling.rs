//! The parts of a grammar as text, for messages, traces and reports.

use super::*;

impl Grammar {
    /// `cond.Type`, or the name of a `let`
    pub fn spell(&self, production: &Production, occurrence: Occurrence) -> String {
        match &self.attributes[occurrence.attribute] {
            local if local.is_local() => local.name.clone(),
            Attribute { name, .. } => format!("{}.{name}", production.node_name(occurrence.node)),
        }
    }

    /// `body.Lookup(name)`
    pub fn spell_whole(&self, production: &Production, occurrence: Occurrence) -> String {
        let parameters = self.attributes[occurrence.attribute].parameters.iter();
        with_arguments(&self.spell(production, occurrence), parameters.map(|it| it.name.as_str()))
    }

    /// An equation as its author wrote it, or would have.
    pub fn spell_equation(&self, production: &Production, target: Occurrence) -> String {
        let (equation, attribute) =
            (&production.equations[&target], &self.attributes[target.attribute]);
        let spell = |occurrence: &Occurrence| self.spell_whole(production, *occurrence);
        let value = match &equation.body {
            Body::Collect if attribute.is_local() => "where each contribution goes".to_owned(),
            Body::Collect => "the items contributed to it, in tree order".to_owned(),
            Body::Rust(value) if !attribute.is_local() => {
                let parameters = value.parameters.iter().map(|it| it.text.as_str());
                let target = with_arguments(&self.spell(production, target), parameters);
                return format!("{target} = {};", self.text(value.loc));
            }
            Body::Rust(_) | Body::Send(..) => return self.text(equation.loc),
            Body::Copy(from) => spell(from),
            Body::Gather(parts) if parts.is_empty() => "[]".to_owned(),
            Body::Gather(parts) => parts.iter().map(spell).collect::<Vec<_>>().join(" ++ "),
        };
        format!("{} = {value};", spell(&target))
    }

    /// The text at `loc`, with its first line's indentation taken off the others.
    pub fn text(&self, loc: Loc) -> String {
        let file = &self.files[loc.file];
        let line = file.slice(file.line_span(file.line(loc.span)).unwrap_or_default());
        let indent = &line[..line.len() - line.trim_start().len()];
        file.slice(loc.span).replace(&format!("\n{indent}"), "\n")
    }

    /// Where an equation comes from: its line, or that it is a copy rule.
    pub fn whence(&self, equation: &Equation) -> String {
        if equation.origin == Origin::Copy {
            "copy rule".to_owned()
        } else {
            self.line(equation.loc)
        }
    }

    /// `FILE:LINE`
    pub fn line(&self, loc: Loc) -> String {
        let file = &self.files[loc.file];
        format!("{}:{}", file.name(), file.line(loc.span))
    }
}

impl Attribute {
    /// `Lookup(name, kind)`, with the parameters as they are declared
    pub fn with_parameters(&self) -> String {
        with_arguments(&self.name, self.parameters.iter().map(|it| it.name.as_str()))
    }
}

fn with_arguments<'a>(name: &str, arguments: impl Iterator<Item = &'a str>) -> String {
    match arguments.collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => name.to_owned(),
        arguments => format!("{name}({arguments})"),
    }
}
