//! The names that can stand at the cursor.

use std::collections::BTreeSet;

use super::hover::{INTRINSIC, signature};
use super::meaning::{Part, Receiver};
use super::{Project, item_type};

pub struct Completion {
    pub name: String,
    pub kind: CompletionKind,
    /// Its type, or what it is.
    pub detail: String,
    pub doc: String,
}

#[derive(Clone, Copy)]
pub enum CompletionKind {
    Attribute,
    Part,
    Class,
    Keyword,
}

impl Completion {
    fn new(name: &str, kind: CompletionKind, detail: impl Into<String>, doc: &str) -> Completion {
        Completion { name: name.to_owned(), kind, detail: detail.into(), doc: doc.to_owned() }
    }
}

impl Project {
    pub fn completions(&self, file: usize, offset: usize) -> Vec<Completion> {
        let tokens = &self.tokens[file];
        let mut next = tokens.count_before(offset);
        let last = next.checked_sub(1);
        let is_in_word =
            last.is_some_and(|it| tokens.is_word(it) && tokens.spans[it].touches(offset));
        next -= usize::from(is_in_word);
        let before = &self.files()[file].text()[..offset];
        let mut all = match next.checked_sub(1) {
            Some(dot) if tokens.text(dot) == "." => self.after_dot(file, dot),
            // This dot is in a comment or a text.
            _ if before.ends_with('.') => Vec::new(),
            previous => self.without_dot(&previous.map(|it| tokens.owners(it)).unwrap_or_default()),
        };
        let mut seen = BTreeSet::new();
        all.retain(|completion| seen.insert(completion.name.clone()));
        all
    }

    fn after_dot(&self, file: usize, dot: usize) -> Vec<Completion> {
        let (parts, attributes) = match self.receiver(file, dot) {
            Receiver::Node(classes) => (self.shared_parts(&classes), self.attributes_of(&classes)),
            Receiver::Nodes(class) => (Vec::new(), self.attributes_of(&[class])),
            Receiver::Unknown => (Vec::new(), self.attributes_of(&[])),
            Receiver::Children => return self.inherited(&self.tokens[file].owners(dot)),
            Receiver::Value => return Vec::new(),
        };
        let intrinsic = INTRINSIC
            .map(|(name, ty, doc)| Completion::new(name, CompletionKind::Attribute, ty, doc));
        let attributes = attributes.into_iter().filter_map(|name| self.offer(name));
        parts.into_iter().chain(attributes).chain(intrinsic).collect()
    }

    fn without_dot(&self, owners: &[&str]) -> Vec<Completion> {
        let mut all = Vec::new();
        if !owners.is_empty() {
            let keywords = ["this", "children", "including", "constituents"];
            all = self.shared_parts(owners);
            all.extend(keywords.map(|it| Completion::new(it, CompletionKind::Keyword, "", "")));
        }
        let classes = self.items.class_names();
        all.extend(classes.map(|it| Completion::new(&it.text, CompletionKind::Class, "", "")));
        all
    }

    /// What some child inherits.
    fn inherited(&self, owners: &[&str]) -> Vec<Completion> {
        let parts = self.parts(owners);
        let names = parts.iter().flat_map(|it| self.attributes_of(&[item_type(&it.field.ty.text)]));
        let is_inherited = |name: &&str| {
            let id = self.grammar.attribute_named(name);
            id.is_some_and(|id| self.grammar.attributes[id].is_inherited())
        };
        names.filter(is_inherited).filter_map(|name| self.offer(name)).collect()
    }

    /// The parts that every production of the classes has.
    fn shared_parts(&self, classes: &[&str]) -> Vec<Completion> {
        let covered = self.covered(classes);
        let productions = self.grammar.productions.iter().filter(|it| covered.contains(&*it.name));
        let is_shared = |part: &&Part| {
            let name = &part.field.name.text;
            productions.clone().all(|production| {
                production.locals.contains_key(name)
                    || production.fields.iter().any(|field| field.name == *name)
            })
        };
        let offer = |Part { field, doc, .. }: &Part| {
            Completion::new(&field.name.text, CompletionKind::Part, &field.ty.text, doc)
        };
        self.parts(classes).iter().filter(is_shared).map(offer).collect()
    }

    fn offer(&self, attribute: &str) -> Option<Completion> {
        let first = self.attribute(attribute).next()?;
        let detail = signature(first, attribute);
        Some(Completion::new(attribute, CompletionKind::Attribute, detail, &first.doc))
    }
}
