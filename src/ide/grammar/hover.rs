//! Describes the attribute, class or field under the cursor.

use std::path::Path;

use super::meaning::{Meaning, Part};
use super::{Project, item_type};
use crate::ide::{Hover, Paragraph};
use crate::inspect::grammar::write_rules;
use crate::source::words;
use crate::spec::model::{ClassKind, Production};
use crate::spec::syntax::{Attribute, Keyword, Word};

/// The attributes that every node has, with their types.
pub const INTRINSIC: [(&str, &str, &str); 4] = [
    ("Span", "Span", "All of the node's text."),
    ("Pos", "Span", "The token that messages about the node point at."),
    ("Line", "u32", "The line of the token that messages point at."),
    ("Text", "&str", "The node's text, as it is written."),
];

impl Project {
    pub fn hover(&self, file: usize, offset: usize) -> Option<Hover> {
        let at = self.tokens[file].at(offset)?;
        let mut paragraphs = match self.meaning(file, at)? {
            Meaning::Attribute(name) => self.about_attribute(name)?,
            Meaning::Class(name) => self.about_class(name),
            Meaning::Part(classes, name) => self.about_parts(&self.parts_named(&classes, name)),
            Meaning::Elsewhere(_) => return None,
        };
        paragraphs.retain(|it| !matches!(it, Paragraph::Prose(text) if text.is_empty()));
        Some(Hover { range: self.tokens[file].spans[at].range(), paragraphs })
    }

    fn about_attribute(&self, name: &str) -> Option<Vec<Paragraph>> {
        let declarations: Vec<_> = self.attribute(name).collect();
        let Some(first) = declarations.first() else {
            let (_, ty, doc) = INTRINSIC.into_iter().find(|it| it.0 == name)?;
            let kind = Paragraph::Prose("Built in: the parser gives it to every node.".into());
            return Some(vec![
                Paragraph::Code(format!("{name}: {ty}")),
                Paragraph::Prose(doc.into()),
                kind,
            ]);
        };
        let lines: Vec<_> = declarations.iter().map(|it| self.declaration(it)).collect();
        let mut paragraphs = vec![Paragraph::Code(lines.join("\n"))];
        paragraphs.extend(declarations.iter().map(|it| Paragraph::Prose(it.doc.clone())));
        paragraphs.push(Paragraph::Prose(kind(first)));
        Some(paragraphs)
    }

    fn declaration(&self, attribute: &Attribute) -> String {
        let Attribute { name, on, start, default, .. } = attribute;
        let on: Vec<_> = on.iter().map(|it| it.text.as_str()).collect();
        let mut text = format!("{} on {}", signature(attribute, &name.text), on.join(", "));
        for (before, code) in [(" circular ", start), (" = ", default)] {
            text.extend(
                code.as_ref().map(|code| format!("{before}{}", self.grammar.text(code.loc))),
            );
        }
        text + ";"
    }

    fn about_class(&self, name: &str) -> Vec<Paragraph> {
        let declared = self.items.class_names().find(|it| it.text == name);
        let doc = Paragraph::Prose(declared.map(|it| self.doc_comment(it)).unwrap_or_default());
        let Some(class) = self.grammar.classes.get(name) else {
            return vec![Paragraph::Code(format!("role {name}")), doc];
        };
        let productions: Vec<_> =
            class.productions.iter().map(|&id| &self.grammar.productions[id]).collect();
        if let [only] = productions[..]
            && only.name == name
        {
            return vec![Paragraph::Code(self.rules(only)), doc];
        }
        let keyword = if class.kind == ClassKind::Role { "role" } else { "sort" };
        let attributes = self.attributes_of(&[name]).into_iter();
        let lines = attributes.filter_map(|it| Some(signature(self.attribute(it).next()?, it)));
        let lines: String = lines.map(|line| format!("\n    {line}")).collect();
        let members = match words::list(productions.iter().map(|it| words::quote(&it.name)), "and")
        {
            none if none.is_empty() => "It has no production.".to_owned(),
            names => format!("Its productions: {names}."),
        };
        vec![Paragraph::Code(format!("{keyword} {name}{lines}")), doc, Paragraph::Prose(members)]
    }

    /// What `spec --show rules` prints, with short file names, and then what is missing.
    fn rules(&self, production: &Production) -> String {
        let mut bytes = Vec::new();
        write_rules(&self.grammar, &[production], &mut bytes).expect("memory takes any text");
        let mut text = String::from_utf8_lossy(&bytes).trim_end().to_owned();
        for file in self.files() {
            let short = Path::new(file.name()).file_name().unwrap_or_default().to_string_lossy();
            text = text.replace(&format!(" {}:", file.name()), &format!(" {short}:"));
        }
        for target in self.grammar.undefined(production) {
            text += &format!(
                "\n    // no equation for {}",
                self.grammar.spell_whole(production, target)
            );
        }
        text
    }

    fn about_parts(&self, parts: &[Part]) -> Vec<Paragraph> {
        let Part { field, prefix, doc, .. } = parts[0];
        let is_sort = |name| self.items.sorts.iter().any(|sort| sort.name.text == name);
        let what = match prefix {
            "let " => "A local value",
            "tree " => "A built child",
            _ if is_sort(item_type(&field.ty.text)) => "A child",
            _ => "A field",
        };
        let owners = words::list(parts.iter().map(|it| words::quote(it.owner)), "and");
        vec![
            Paragraph::Code(format!("{prefix}{}: {}", field.name.text, field.ty.text)),
            Paragraph::Prose(doc.to_owned()),
            Paragraph::Prose(format!("{what} of {owners}.")),
        ]
    }

    /// The `///` comment above the line, if the name is the first that the line declares.
    fn doc_comment(&self, name: &Word) -> String {
        let above = &self.files()[name.loc.file].text()[..name.loc.span.range().start];
        let above = above.trim_end_matches(' ').trim_end_matches("sort").trim_end_matches("role");
        crate::spec::doc_comment(above)
    }

    /// The declared attributes that all these classes have.
    pub(super) fn attributes_of(&self, classes: &[&str]) -> Vec<&str> {
        let grammar = &self.grammar;
        let has =
            |name: &str, id| grammar.classes.get(name).is_some_and(|it| grammar.class_has(it, id));
        let declared =
            grammar.attribute_names.iter().filter(|it| !grammar.attributes[*it.1].is_remote());
        let shared = declared.filter(|(_, id)| classes.iter().all(|class| has(class, **id)));
        shared.map(|(name, _)| name.as_str()).collect()
    }
}

/// `inh Lookup(name: Symbol): Option<Decl>`. The name may be that of a thread's half.
pub fn signature(attribute: &Attribute, name: &str) -> String {
    let Attribute { keyword, parameters, ty, .. } = attribute;
    let parameters: Vec<_> =
        parameters.iter().map(|it| format!("{}: {}", it.name.text, it.ty.text)).collect();
    let list =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    format!("{} {name}{list}: {}", format!("{keyword:?}").to_lowercase(), ty.text)
}

fn kind(attribute: &Attribute) -> String {
    let name = &attribute.name.text;
    let kind = match attribute.keyword {
        Keyword::Syn => "Synthesized: the node's own production defines it.".to_owned(),
        Keyword::Inh => "Inherited: the parent's production defines it.".to_owned(),
        Keyword::Thread => {
            format!("A thread: `{name}In` is inherited, and `{name}Out` synthesized.")
        }
        Keyword::Collect => "A collection: any node may add an item to it, with `+=`.".to_owned(),
    };
    let circular = " It is circular, and is computed again until it settles.";
    kind + if attribute.start.is_some() { circular } else { "" }
}
