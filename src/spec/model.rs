//! A grammar with every name resolved and every equation in place.
//!
//! A list `[X]` is a sort like any other here, with the productions "no item" and "first, rest";
//! likewise `X?`. So copy rules and the analyses need no special case for them.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::language::Language;
use super::syntax::{Check, Loc, Use};
use crate::source::{Source, Span};

pub type SortId = usize;
pub type ProductionId = usize;
pub type AttributeId = usize;

/// Attributes that the parser supplies for every node.
pub const INTRINSIC: [&str; 3] = ["Pos", "Span", "Line"];

#[derive(Default)]
pub struct Grammar {
    pub files: Vec<Source>,
    pub sorts: Vec<Sort>,
    pub productions: Vec<Production>,
    pub attributes: Vec<Attribute>,
    /// Everything that rules and attributes can be attached to, by name.
    pub classes: IndexMap<String, Class>,
    pub root: SortId,
    pub topics: Vec<Topic>,
    /// The Rust names that the rules import.
    pub uses: Vec<Use>,
    #[allow(dead_code, reason = "a language is read, and not yet generated")]
    pub language: Option<Language>,
}

/// Attributes that belong together, such as those of name analysis.
#[allow(dead_code, reason = "the table does not hold the topics yet")]
pub struct Topic {
    pub name: String,
    pub doc: String,
    pub attributes: Vec<AttributeId>,
}

pub struct Sort {
    pub name: String,
    pub loc: Loc,
    pub productions: Vec<ProductionId>,
    pub list: Option<List>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct List {
    pub item: SortId,
    /// `X?` and not `[X]`
    pub optional: bool,
}

pub struct Production {
    pub name: String,
    pub loc: Loc,
    pub sort: SortId,
    pub fields: Vec<Field>,
    /// The classes that the production belongs to, with their distance. Nearer rules win.
    pub classes: Vec<(String, Distance)>,
    pub attributes: BTreeSet<AttributeId>,
    pub equations: IndexMap<Occurrence, Equation>,
    pub checks: Vec<Check<Expression>>,
}

/// Whether a class is reached through the sort, and over how many `is`.
pub type Distance = (bool, usize);

pub struct Field {
    pub name: String,
    pub ty: String,
    /// Where its type is written.
    pub loc: Loc,
    /// The sort of a child; `None` for a plain Rust value.
    pub sort: Option<SortId>,
}

/// A sort, a production or a role: a named set of productions.
pub struct Class {
    pub loc: Loc,
    pub kind: ClassKind,
    pub productions: BTreeSet<ProductionId>,
    /// The attributes declared on the class by name.
    pub declared: BTreeSet<AttributeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Sort(SortId),
    Production,
    Role,
}

pub struct Attribute {
    pub name: String,
    pub kind: Kind,
    pub ty: String,
    pub doc: String,
    pub loc: Loc,
    pub default: Option<Expression>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Syn,
    Inh,
    /// The inherited half of a thread. Its other half is the next attribute.
    ThreadIn,
    ThreadOut,
    /// Carries the attribute of the nearest ancestor in a class down the tree.
    Including(Target),
    /// Gathers the attribute of descendants in a class up the tree.
    Constituents(Target),
}

/// What a remote access looks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub productions: BTreeSet<ProductionId>,
    pub attribute: AttributeId,
    pub shields: BTreeSet<ProductionId>,
}

/// A node of a production: its left side, or the child with this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Node {
    This,
    Child(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Occurrence {
    pub node: Node,
    pub attribute: AttributeId,
}

impl Node {
    pub fn at(self, attribute: AttributeId) -> Occurrence {
        Occurrence { node: self, attribute }
    }
}

#[derive(Clone)]
pub struct Equation {
    pub origin: Origin,
    /// The equation in its file; for an inserted one, the declaration or use that caused it.
    pub loc: Loc,
    pub body: Body,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// Written for the named sort or role, or in the attribute's declaration.
    Default(String),
    Copy,
    /// Inserted to implement `including` or `constituents`.
    Remote,
}

#[derive(Clone)]
pub enum Body {
    Rust(Expression),
    Copy(Occurrence),
    /// A sequence made of single values and other sequences.
    Gather(Vec<Occurrence>),
}

/// A Rust expression, and the places where it reads the tree.
#[derive(Clone, Default)]
pub struct Expression {
    pub loc: Loc,
    /// In the order of the text, each with the text that it stands for.
    pub pieces: Vec<(Span, Piece)>,
    /// The variables that it uses and does not bind, such as fields.
    pub variables: Vec<String>,
}

#[derive(Clone)]
pub enum Piece {
    Read(Occurrence),
    /// `.Attribute` on a node that is known only at run time.
    Reference(AttributeId),
    /// `.field` or an intrinsic attribute, together with its node if that is known.
    Accessor(Option<Node>, String),
    /// `constituents(...)`: the concatenation of these sequences, all of one attribute.
    Gather(AttributeId, Vec<Occurrence>),
}

impl Expression {
    pub fn reads(&self) -> Vec<Occurrence> {
        let reads = self.pieces.iter().flat_map(|(_, piece)| match piece {
            Piece::Read(occurrence) => std::slice::from_ref(occurrence),
            Piece::Gather(_, parts) => parts,
            _ => &[],
        });
        reads.copied().collect()
    }

    /// The attributes read through references.
    pub fn references(&self) -> impl Iterator<Item = AttributeId> {
        self.pieces.iter().filter_map(|(_, piece)| match piece {
            Piece::Reference(attribute) => Some(*attribute),
            _ => None,
        })
    }
}

impl Equation {
    pub fn reads(&self) -> Vec<Occurrence> {
        match &self.body {
            Body::Rust(expression) => expression.reads(),
            Body::Copy(from) => vec![*from],
            Body::Gather(parts) => parts.clone(),
        }
    }
}

impl Check<Expression> {
    pub fn expressions(&self) -> Vec<Expression> {
        let mut all = Vec::new();
        self.map(|expression| all.push(expression.clone()));
        all
    }
}

impl Attribute {
    pub fn is_inherited(&self) -> bool {
        matches!(self.kind, Kind::Inh | Kind::ThreadIn | Kind::Including(_))
    }

    pub fn is_remote(&self) -> bool {
        matches!(self.kind, Kind::Including(_) | Kind::Constituents(_))
    }
}

impl Production {
    /// The fields that are children, with their nodes and sorts.
    pub fn children(&self) -> impl Iterator<Item = (Node, &Field, SortId)> {
        let children = self.fields.iter().filter_map(|field| Some((field, field.sort?)));
        children.enumerate().map(|(index, (field, sort))| (Node::Child(index), field, sort))
    }

    pub fn child_named(&self, name: &str) -> Option<(Node, SortId)> {
        self.children().find(|(_, field, _)| field.name == name).map(|(node, _, sort)| (node, sort))
    }

    pub fn node_name(&self, node: Node) -> &str {
        self.children().find(|child| child.0 == node).map_or("this", |child| &child.1.name)
    }

    pub fn sort_of(&self, node: Node) -> SortId {
        self.children().find(|child| child.0 == node).map_or(self.sort, |child| child.2)
    }
}

impl Grammar {
    pub fn attribute_named(&self, name: &str) -> Option<AttributeId> {
        self.attributes.iter().position(|attribute| attribute.name == name)
    }

    /// Whether every node has this attribute from the parser. `Text` gives way to a declared one.
    pub fn is_intrinsic(&self, name: &str) -> bool {
        INTRINSIC.contains(&name) || name == "Text" && self.attribute_named(name).is_none()
    }

    pub fn sort_has(&self, sort: SortId, attribute: AttributeId) -> bool {
        let productions = &self.sorts[sort].productions;
        productions.iter().all(|&id| self.productions[id].attributes.contains(&attribute))
    }

    /// The attributes that every production of the sort has: what a parent can see.
    pub fn sort_attributes(&self, sort: SortId) -> Vec<AttributeId> {
        (0..self.attributes.len()).filter(|&attribute| self.sort_has(sort, attribute)).collect()
    }

    pub fn class_has(&self, class: &Class, attribute: AttributeId) -> bool {
        let has = |&id: &ProductionId| self.productions[id].attributes.contains(&attribute);
        class.declared.contains(&attribute)
            || !class.productions.is_empty() && class.productions.iter().all(has)
    }

    pub fn give(&mut self, sort: SortId, attribute: AttributeId) {
        for &id in &self.sorts[sort].productions {
            self.productions[id].attributes.insert(attribute);
        }
    }

    /// All attribute occurrences of a production: the left side's, then each child's.
    pub fn occurrences(&self, production: &Production) -> Vec<Occurrence> {
        let own = production.attributes.iter().map(|&attribute| Node::This.at(attribute));
        let children = production.children().flat_map(|(node, _, sort)| {
            self.sort_attributes(sort).into_iter().map(move |attribute| node.at(attribute))
        });
        own.chain(children).collect()
    }

    /// Whether a production, and not its neighbour, gives this occurrence its value.
    pub fn is_defined_here(&self, occurrence: Occurrence) -> bool {
        self.attributes[occurrence.attribute].is_inherited() == (occurrence.node != Node::This)
    }

    pub fn is_list(&self, production: &Production) -> bool {
        self.sorts[production.sort].list.is_some()
    }

    /// `cond.Type`
    pub fn spell(&self, production: &Production, occurrence: Occurrence) -> String {
        let attribute = &self.attributes[occurrence.attribute].name;
        format!("{}.{attribute}", production.node_name(occurrence.node))
    }

    /// An equation as its author wrote it, or would have.
    pub fn spell_equation(&self, production: &Production, target: Occurrence) -> String {
        let spell = |occurrence: &Occurrence| self.spell(production, *occurrence);
        let value = match &production.equations[&target].body {
            Body::Rust(expression) => self.text(expression.loc),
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
