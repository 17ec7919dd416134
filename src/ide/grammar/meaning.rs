//! What a word in a grammar stands for, where that is declared, and where else it is named.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Project, item_type};
use crate::source::Span;
use crate::spec::syntax::{Attribute, Code, Field, Keyword, Mark, Rules};
use crate::spec::tokens::{ATTRIBUTE_KEYWORDS, is_capitalised};
use crate::spec::{Loc, load};

pub enum Meaning<'a> {
    /// A sort, a production or a role.
    Class(&'a str),
    Attribute(&'a str),
    /// A field, a `let` or a `tree` of these classes.
    Part(Vec<&'a str>, &'a str),
    /// An imported file, or a rule of the `.pest` file.
    Elsewhere(Loc),
}

/// What stands before a dot.
pub enum Receiver<'a> {
    /// A node of these classes.
    Node(Vec<&'a str>),
    /// A list of nodes or an optional one, or the class in a remote access. It has no fields.
    Nodes(&'a str),
    Children,
    /// What is known to be no node.
    Value,
    Unknown,
}

/// A field, a `let` or a `tree`.
pub struct Part<'a> {
    pub owner: &'a str,
    pub field: &'a Field,
    /// `let `, `tree ` or nothing
    pub prefix: &'static str,
    pub doc: &'a str,
}

impl Project {
    pub fn definitions(&self, file: usize, offset: usize) -> Vec<Loc> {
        let meaning = self.tokens[file].at(offset).and_then(|at| self.meaning(file, at));
        meaning.map(|meaning| self.declarations(&meaning)).unwrap_or_default()
    }

    /// With the declarations.
    pub fn references(&self, file: usize, offset: usize) -> Vec<Loc> {
        let Some(at) = self.tokens[file].at(offset) else { return Vec::new() };
        let Some(wanted) = self.meaning(file, at) else { return Vec::new() };
        let stem = self.family(self.tokens[file].text(at));
        let mut found = Vec::new();
        for (file, tokens) in self.tokens.iter().enumerate() {
            for (at, &span) in tokens.spans.iter().enumerate() {
                if tokens.text(at).starts_with(stem)
                    && self.meaning(file, at).is_some_and(|other| self.is_same(&wanted, &other))
                {
                    found.push(Loc { file, span });
                }
            }
        }
        found
    }

    fn is_same(&self, one: &Meaning, other: &Meaning) -> bool {
        match (one, other) {
            (Meaning::Class(one), Meaning::Class(other)) => one == other,
            (Meaning::Attribute(one), Meaning::Attribute(other)) => {
                self.family(one) == self.family(other)
            }
            (Meaning::Part(classes, one), Meaning::Part(others, other)) => {
                one == other && !self.covered(classes).is_disjoint(&self.covered(others))
            }
            (Meaning::Elsewhere(one), Meaning::Elsewhere(other)) => one == other,
            _ => false,
        }
    }

    fn declarations(&self, meaning: &Meaning) -> Vec<Loc> {
        let mut all: Vec<Loc> = match meaning {
            Meaning::Class(name) => {
                self.items.class_names().filter(|it| it.text == *name).map(|it| it.loc).collect()
            }
            Meaning::Attribute(name) => self.attribute(name).map(|it| it.name.loc).collect(),
            Meaning::Part(classes, name) => {
                self.parts_named(classes, name).iter().map(|it| it.field.name.loc).collect()
            }
            Meaning::Elsewhere(loc) => vec![*loc],
        };
        all.dedup();
        all
    }

    pub(super) fn meaning(&self, file: usize, at: usize) -> Option<Meaning<'_>> {
        let tokens = &self.tokens[file];
        let (word, before, keyword) = (tokens.text(at), tokens.before(at), tokens.keyword(at));
        let is_path = before == "::" || tokens.text(at + 1) == "::";
        if ["import", "grammar"].contains(&before) && tokens.text(at + 1) == ";" {
            return self.imported(word, file).map(Meaning::Elsewhere);
        } else if !tokens.is_word(at) || is_path || keyword == "use" {
            return None;
        }
        let is_declared = ATTRIBUTE_KEYWORDS.contains(&before) && before == keyword;
        let own = match is_capitalised(word) {
            _ if keyword == "messages" => None,
            true if is_declared || before == "." || before == "frames" || keyword == "topic" => {
                Some(Meaning::Attribute(word))
            }
            true => self.is_class(word).then_some(Meaning::Class(word)),
            false => self.part(file, at),
        };
        let may_be_rule = tokens.is_in_lowering(at) || ["language", "messages"].contains(&keyword);
        own.or_else(|| may_be_rule.then(|| self.pest_rule(word))?.map(Meaning::Elsewhere))
    }

    fn part(&self, file: usize, at: usize) -> Option<Meaning<'_>> {
        let tokens = &self.tokens[file];
        let classes = match (tokens.before(at), tokens.text(at + 1)) {
            (_, "(") => return None,
            (".", _) => match self.receiver(file, at - 1) {
                Receiver::Node(classes) => classes,
                _ => return None,
            },
            ("{" | ",", ":") => vec![tokens.braced_by(at)?],
            _ if self.is_variable(Loc { file, span: tokens.spans[at] }) => return None,
            _ => tokens.owners(at),
        };
        let name = tokens.text(at);
        (!self.parts_named(&classes, name).is_empty()).then_some(Meaning::Part(classes, name))
    }

    pub(super) fn receiver(&self, file: usize, dot: usize) -> Receiver<'_> {
        let tokens = &self.tokens[file];
        let ty =
            match (tokens.before(dot), dot.checked_sub(1).and_then(|it| self.meaning(file, it))) {
                ("this", _) => return Receiver::Node(tokens.owners(dot)),
                ("children", _) => return Receiver::Children,
                (_, Some(Meaning::Class(class))) => return Receiver::Nodes(class),
                (_, Some(Meaning::Attribute(name))) => self.attribute(name).next().map(|it| &it.ty),
                (_, Some(Meaning::Part(classes, name))) => {
                    self.parts_named(&classes, name).first().map(|it| &it.field.ty)
                }
                _ if tokens.is_word(dot.saturating_sub(1))
                    || ")]?".contains(tokens.before(dot)) =>
                {
                    return Receiver::Unknown;
                }
                _ => None,
            };
        match ty.map(|ty| ty.text.as_str()) {
            Some(ty) if self.is_class(ty) => Receiver::Node(vec![ty]),
            Some(ty) if self.is_class(item_type(ty)) => Receiver::Nodes(item_type(ty)),
            _ => Receiver::Value,
        }
    }

    pub(super) fn is_class(&self, name: &str) -> bool {
        self.items.class_names().any(|it| it.text == name)
    }

    /// The declarations of an attribute, or of the thread that it is a half of.
    pub(super) fn attribute(&self, name: &str) -> impl Iterator<Item = &Attribute> {
        let declares = move |it: &&Attribute| match name.strip_prefix(&it.name.text) {
            Some("In" | "Out") => it.keyword == Keyword::Thread,
            rest => rest == Some(""),
        };
        self.items.attributes.iter().filter(declares)
    }

    /// The name, or for a half of a thread that of the thread.
    fn family<'a>(&'a self, name: &'a str) -> &'a str {
        self.attribute(name).next().map_or(name, |declaration| &declaration.name.text)
    }

    /// The classes, and the productions in them.
    pub(super) fn covered<'a>(&'a self, classes: &[&'a str]) -> BTreeSet<&'a str> {
        let known = classes.iter().filter_map(|&name| self.grammar.classes.get(name));
        let productions = known.flat_map(|class| &class.productions);
        let names = productions.map(|&id| self.grammar.productions[id].name.as_str());
        names.chain(classes.iter().copied()).collect()
    }

    /// Those of the classes, and of the productions in them.
    pub(super) fn parts<'a>(&'a self, classes: &[&'a str]) -> Vec<Part<'a>> {
        let (covered, mut parts) = (self.covered(classes), Vec::new());
        for shape in self.items.shapes().filter(|it| covered.contains(&*it.name.text)) {
            let owner = &shape.name.text;
            parts.extend(shape.fields.iter().map(|field| Part {
                owner,
                field,
                prefix: "",
                doc: "",
            }));
        }
        for rules in self.items.rules.iter().filter(|it| !it.locals.is_empty()) {
            let mut owners = rules.owners.iter().map(|it| it.text.as_str());
            let Some(owner) = owners.find(|&it| !self.covered(&[it]).is_disjoint(&covered)) else {
                continue;
            };
            for local in &rules.locals {
                let prefix = if local.is_tree { "tree " } else { "let " };
                parts.push(Part { owner, field: &local.field, prefix, doc: &local.doc });
            }
        }
        parts
    }

    /// A role's own field stands for those of its productions.
    pub(super) fn parts_named<'a>(&'a self, classes: &[&'a str], name: &str) -> Vec<Part<'a>> {
        let named = self.parts(classes).into_iter().filter(|part| part.field.name.text == name);
        let (own, inner): (Vec<_>, _) = named.partition(|part| classes.contains(&part.owner));
        if own.is_empty() { inner } else { own }
    }

    /// Whether a rule's Rust binds the word itself, and so hides a field of that name.
    fn is_variable(&self, loc: Loc) -> bool {
        let is_here = |mark: &Mark| match mark {
            Mark::Free(word) => word.loc.covers(loc),
            Mark::Access(access) => access.receiver.as_ref().is_some_and(|it| it.name.loc == loc),
            Mark::Remote(remote) => remote.loc.covers(loc),
            _ => false,
        };
        self.items.rules.iter().filter(|rules| rules.owners[0].loc.file == loc.file).any(|rules| {
            let mut is_bound = false;
            each_code(rules, |code| {
                is_bound |= code.loc.covers(loc) && !code.marks.iter().any(is_here)
            });
            is_bound || rules.equations.iter().flat_map(|it| &it.parameters).any(|it| it.loc == loc)
        })
    }

    /// `names`, or `"other.ag"` as seen from a file
    fn imported(&self, name: &str, from: usize) -> Option<Loc> {
        let path = match name.starts_with('"') {
            true => Path::new(self.files()[from].name()).with_file_name(name.trim_matches('"')),
            false => load::standard_path(name),
        };
        Some(Loc { file: self.file(&load::normalise(&path))?, span: Span::default() })
    }

    fn pest_rule(&self, name: &str) -> Option<Loc> {
        let file = self.files().iter().position(|it| it.name().ends_with(".pest"))?;
        let text = self.files()[file].text();
        let is_defined = |&at: &usize| {
            let starts_line = at == 0 || text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
            starts_line && text[at + name.len()..].trim_start().starts_with('=')
        };
        let start = text.match_indices(name).map(|(at, _)| at).find(is_defined)?;
        Some(Loc { file, span: Span::new(start, start + name.len()) })
    }
}

fn each_code(rules: &Rules, mut visit: impl FnMut(&Code)) {
    rules.equations.iter().for_each(|it| visit(&it.value));
    rules.locals.iter().for_each(|it| visit(&it.value));
    for rule in &rules.contributions {
        [&rule.receiver, &rule.item].into_iter().chain(&rule.condition).for_each(&mut visit);
    }
    rules.checks.iter().for_each(|check| drop(check.map(&mut visit)));
}
