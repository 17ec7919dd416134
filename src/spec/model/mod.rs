//! A grammar with every name resolved and every equation in place.
//!
//! A list `[X]` is a sort like any other here, with the productions "no item" and "first, rest";
//! likewise `X?`. So copy rules and the analyses need no special case for them.

mod rules;
mod spelling;

pub use rules::{Body, Equation, Expression, Origin, Piece};

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::language::Language;
pub use super::syntax::Check;
use super::syntax::{Loc, Rules, Use};
use crate::source::{Diagnostic, Source};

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
    /// The attributes that are not local to a production.
    pub attribute_names: IndexMap<String, AttributeId>,
    /// Everything that rules and attributes can be attached to, by name.
    pub classes: IndexMap<String, Class>,
    pub root: SortId,
    /// The root, and any other sorts that have as good a claim.
    pub roots: Vec<SortId>,
    /// The productions that some rule makes a new node of.
    pub built: BTreeSet<ProductionId>,
    /// For each attribute, whether it is circular or may lie on a ring with one that is.
    pub on_ring: Vec<bool>,
    /// What may not be meant, each with its file.
    pub warnings: Vec<(usize, Diagnostic)>,
    pub topics: Vec<Topic>,
    /// The Rust names that the rules import.
    pub uses: Vec<Use>,
    pub language: Option<Language>,
}

/// Attributes that belong together, such as those of name analysis.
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
    /// The attributes that every production of the sort has: what a parent can see.
    pub attributes: BTreeSet<AttributeId>,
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
    /// The children that its rules build. They come after those among the fields.
    pub trees: Vec<Field>,
    /// The children that a tree is made of. The tree stands for them.
    pub replaced: BTreeSet<Node>,
    /// The attribute behind each `let` and `tree`.
    pub locals: IndexMap<String, AttributeId>,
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
    pub parameters: Vec<Field>,
    /// The value that a circular attribute starts from.
    pub start: Option<Expression>,
    /// For a collection, the root's attribute that finds the contributions to it.
    pub survey: Option<AttributeId>,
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
    Let,
    /// The top of a built tree.
    Tree,
    /// The nodes that a contribution to this collection goes to. Its item is the next attribute.
    Receivers(AttributeId),
    Item(AttributeId),
    /// Which node contributes to this collection of which.
    Survey(AttributeId),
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

impl Attribute {
    pub fn new(name: String, kind: Kind, ty: String, doc: String, loc: Loc) -> Attribute {
        let (default, parameters, start, survey) = Default::default();
        Attribute { name, kind, ty, doc, loc, default, parameters, start, survey }
    }

    /// Whether only the production that has it can see it.
    pub fn is_local(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Let | Tree | Receivers(_) | Item(_) | Survey(_))
    }

    pub fn is_inherited(&self) -> bool {
        matches!(self.kind, Kind::Inh | Kind::ThreadIn | Kind::Including(_))
    }

    pub fn is_remote(&self) -> bool {
        matches!(self.kind, Kind::Including(_) | Kind::Constituents(_))
    }
}

impl Production {
    /// The fields that are children and then the trees, with their nodes and sorts.
    pub fn children(&self) -> impl Iterator<Item = (Node, &Field, SortId)> {
        let children =
            self.fields.iter().chain(&self.trees).filter_map(|field| Some((field, field.sort?)));
        children.enumerate().map(|(index, (field, sort))| (Node::Child(index), field, sort))
    }

    /// Whether a block of rules is for the production by name, or else for which of its classes.
    pub fn origin_of(&self, rules: &Rules) -> Origin {
        match self.owner_of(rules) {
            Some((owner, _)) if *owner != self.name => Origin::Default(owner.clone()),
            _ => Origin::Written,
        }
    }

    /// The nearest of the production's classes that a block of rules is for.
    pub fn owner_of(&self, rules: &Rules) -> Option<&(String, Distance)> {
        self.classes.iter().find(|(class, _)| rules.owners.iter().any(|it| it.text == *class))
    }

    /// The children but for those that a tree stands for.
    pub fn standing(&self) -> impl Iterator<Item = (Node, &Field, SortId)> {
        self.children().filter(|child| !self.replaced.contains(&child.0))
    }

    /// The attribute that builds a child, if it is a tree.
    pub fn builder(&self, node: Node) -> Option<Occurrence> {
        let is_tree = !self.trees.is_empty() && node != Node::This;
        Some(Node::This.at(*self.locals.get(is_tree.then(|| self.node_name(node))?)?))
    }

    /// What must be known for these reads: a tree's attributes need the tree too.
    pub fn needs(&self, reads: Vec<Occurrence>) -> Vec<Occurrence> {
        let builders: Vec<_> = reads.iter().filter_map(|read| self.builder(read.node)).collect();
        [reads, builders].concat()
    }

    /// The Rust of its rules: each expression with what it defines, or `None` in a check.
    pub fn expressions(&self) -> impl Iterator<Item = (Option<Occurrence>, Expression)> {
        let equations = self.equations.iter().flat_map(|(&target, equation)| {
            equation.expressions().map(move |expression| (Some(target), expression.clone()))
        });
        equations.chain(self.checks.iter().flat_map(Check::expressions).map(|it| (None, it)))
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
        self.attribute_names.get(name).copied()
    }

    pub fn add_attribute(&mut self, attribute: Attribute) -> AttributeId {
        if !attribute.is_local() {
            self.attribute_names.insert(attribute.name.clone(), self.attributes.len());
        }
        self.attributes.push(attribute);
        self.attributes.len() - 1
    }

    /// Whether every node has this attribute from the parser. `Text` gives way to a declared one.
    pub fn is_intrinsic(&self, name: &str) -> bool {
        INTRINSIC.contains(&name) || name == "Text" && self.attribute_named(name).is_none()
    }

    pub fn sort_has(&self, sort: SortId, attribute: AttributeId) -> bool {
        self.sorts[sort].attributes.contains(&attribute)
    }

    pub fn sort_attributes(&self, sort: SortId) -> Vec<AttributeId> {
        self.sorts[sort].attributes.iter().copied().collect()
    }

    pub fn class_has(&self, class: &Class, attribute: AttributeId) -> bool {
        let has = |&id: &ProductionId| self.productions[id].attributes.contains(&attribute);
        class.declared.contains(&attribute)
            || !class.productions.is_empty() && class.productions.iter().all(has)
    }

    /// Gives an attribute to a whole sort, and tells whether that is new.
    pub fn give(&mut self, sort: SortId, attribute: AttributeId) -> bool {
        let is_new = self.sorts[sort].attributes.insert(attribute);
        for &id in self.sorts[sort].productions.iter().take_while(|_| is_new) {
            self.productions[id].attributes.insert(attribute);
        }
        is_new
    }

    /// The productions that a block of rules is for.
    pub fn owners(&self, rules: &Rules) -> BTreeSet<ProductionId> {
        let classes = rules.owners.iter().filter_map(|owner| self.classes.get(&owner.text));
        classes.flat_map(|class| &class.productions).copied().collect()
    }

    /// For each sort, the productions that have a child of it.
    pub fn parents(&self) -> Vec<Vec<ProductionId>> {
        let mut parents = vec![Vec::new(); self.sorts.len()];
        for (id, production) in self.productions.iter().enumerate() {
            production.children().for_each(|(_, _, sort)| parents[sort].push(id));
        }
        parents.iter_mut().for_each(Vec::dedup);
        parents
    }

    /// The sort of a list's items, or else the sort itself.
    pub fn item_sort(&self, sort: SortId) -> SortId {
        self.sorts[sort].list.map_or(sort, |list| list.item)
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
}
