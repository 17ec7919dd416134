//! A grammar as data: what traces need to know about its productions, attributes and rules.

use indexmap::IndexMap;

use super::{NodeId, Tree};

pub struct Production {
    pub(crate) name: &'static str,
    pub(crate) is_list: bool,
    pub(crate) children: &'static [&'static str],
    /// The fields that are not children.
    pub(crate) fields: &'static [&'static str],
    pub(crate) attributes: &'static [u16],
}

impl Production {
    pub const fn new(
        name: &'static str,
        is_list: bool,
        children: &'static [&'static str],
        fields: &'static [&'static str],
        attributes: &'static [u16],
    ) -> Production {
        Production { name, is_list, children, fields, attributes }
    }
}

pub struct Attribute {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    pub(crate) doc: &'static str,
    pub(crate) is_circular: bool,
    pub(crate) parameters: usize,
}

impl Attribute {
    pub const fn new(
        name: &'static str,
        kind: Kind,
        doc: &'static str,
        is_circular: bool,
        parameters: usize,
    ) -> Attribute {
        Attribute { name, kind, doc, is_circular, parameters }
    }

    /// Whether a user means this attribute by `name`. A thread's name covers both its halves,
    /// and a collection's its contributions and its survey.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        let family = match self.kind {
            Kind::ThreadIn => self.name.strip_suffix("In"),
            Kind::ThreadOut => self.name.strip_suffix("Out"),
            Kind::Contribution | Kind::Survey => self.name.split('.').next(),
            _ => None,
        };
        name == self.name || Some(name) == family
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Syn,
    Inh,
    ThreadIn,
    ThreadOut,
    Including,
    Constituents,
    Let,
    Tree,
    Collect,
    /// The receivers or the item of a contribution to a collection.
    Contribution,
    Survey,
}

impl Kind {
    pub(crate) fn is_inherited(self) -> bool {
        matches!(self, Kind::Inh | Kind::ThreadIn | Kind::Including)
    }

    /// Whether the generator has made the attribute, for a remote access or a collection.
    pub(crate) fn is_inserted(self) -> bool {
        matches!(self, Kind::Including | Kind::Constituents | Kind::Contribution | Kind::Survey)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Syn => "syn",
            Kind::Inh => "inh",
            Kind::ThreadIn | Kind::ThreadOut => "thread",
            Kind::Including => "including",
            Kind::Constituents => "constituents",
            Kind::Let => "let",
            Kind::Tree => "tree",
            Kind::Collect => "collect",
            Kind::Contribution => "contribution",
            Kind::Survey => "survey",
        }
    }
}

/// What a rule decides at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Attribute(u16),
    /// The check with this number among its production's.
    Check(u16),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Written for a sort or role, or in the attribute's declaration.
    Default,
    Copy,
    /// Inserted for `including`, `constituents` or a collection.
    Remote,
}

pub struct Rule {
    production: u16,
    /// 0 for the production's own node, else the child's number from 1.
    place: usize,
    subject: Subject,
    pub(crate) origin: Origin,
    /// `FILE:LINE`
    pub(crate) line: &'static str,
    pub(crate) text: &'static str,
}

impl Rule {
    pub const fn new(
        production: u16,
        place: usize,
        subject: Subject,
        origin: Origin,
        line: &'static str,
        text: &'static str,
    ) -> Rule {
        Rule { production, place, subject, origin, line, text }
    }

    /// The first word of a condition: `check`, `warn` or `lint`.
    pub(crate) fn keyword(&self) -> &'static str {
        self.text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
    }

    /// Where the rule comes from: its line, or that it is a copy rule.
    pub(crate) fn whence(&self) -> &'static str {
        if self.origin == Origin::Copy { "copy rule" } else { self.line }
    }
}

/// A grammar's registry of rules. It is built on first use, which plain evaluation never makes.
pub struct Table {
    pub(crate) productions: &'static [Production],
    pub(crate) attributes: &'static [Attribute],
    rules: IndexMap<(u16, usize, Subject), &'static Rule>,
}

impl Table {
    pub fn new(
        productions: &'static [Production],
        attributes: &'static [Attribute],
        rules: &'static [Rule],
    ) -> Table {
        let rules = rules.iter().map(|rule| ((rule.production, rule.place, rule.subject), rule));
        Table { productions, attributes, rules: rules.collect() }
    }

    pub(crate) fn attribute(&self, subject: Subject) -> Option<&'static Attribute> {
        match subject {
            Subject::Attribute(id) => self.attributes.get(id as usize),
            Subject::Check(_) => None,
        }
    }

    pub(crate) fn name(&self, subject: Subject) -> &'static str {
        self.attribute(subject).map_or("check", |attribute| attribute.name)
    }

    pub(crate) fn kind(&self, subject: Subject) -> &'static str {
        self.attribute(subject).map_or("check", |attribute| attribute.kind.name())
    }

    pub(crate) fn is_inherited(&self, subject: Subject) -> bool {
        self.attribute(subject).is_some_and(|attribute| attribute.kind.is_inherited())
    }

    /// The rule that decides `subject` at `node`, and the node whose production it belongs to.
    pub(crate) fn rule(
        &self,
        tree: &Tree,
        node: NodeId,
        subject: Subject,
    ) -> (&'static Rule, NodeId) {
        let (owner, place) = match tree.parent(node).filter(|_| self.is_inherited(subject)) {
            Some((parent, place)) => (parent, place + 1),
            None => (node, 0),
        };
        let production = tree.production(owner);
        // In a list, all items but the first share their rules.
        let place =
            if self.productions[production as usize].is_list { place.min(2) } else { place };
        (self.rules[&(production, place, subject)], owner)
    }
}
