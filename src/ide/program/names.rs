//! Which names in a program belong together. The rules decide: this only reads their attributes.
//!
//! A `Use` of `names.ag` leads to its `Found`, a `Named` of `originals.ag` to its `Original`, and a
//! `Definition` to itself.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Program;
use crate::eval::links::{self, Link};
use crate::eval::{Attributed, Detail, NodeId};
use crate::source::{Source, Span, words};
use crate::syntax::Category;

/// The attributes that lead to a name's origin, in the order in which they count.
const LEADS: [&str; 3] = ["Found", "Original", "Binding"];

/// A name in a program.
#[derive(Serialize, Deserialize)]
pub struct Name {
    /// A predefined name has none.
    pub definition: Option<Range<usize>>,
    /// In the order of the text, with the definition.
    pub mentions: Vec<Range<usize>>,
}

pub struct Names {
    /// The production of each node, in preorder.
    pub shape: Vec<u16>,
    pub mentions: IndexMap<NodeId, Mention>,
    /// After a syntax error, the names that are in no node.
    skipped: Vec<Mention>,
    /// The tokens that are names.
    pub words: Vec<Span>,
}

#[derive(Clone, Copy)]
pub struct Mention {
    /// `None` if the name is not in the text.
    pub token: Option<Span>,
    /// The node that introduces the name, if that is known.
    pub origin: Option<NodeId>,
}

impl Names {
    pub fn of(program: &Program) -> Result<Names, String> {
        let front = program.front();
        let tree = front.unit.as_ref().ok_or("the syntax is beyond repair")?.attributed();
        let nodes = tree.standing_nodes().map_err(|error| error.message)?;
        let names = program.tokens().into_iter().filter(|it| it.1 == Category::Name);
        let words: Vec<Span> = names.map(|(span, _)| span).collect();
        let mut mentions = IndexMap::new();
        for &node in &nodes {
            let leads = leads(tree, node);
            if leads.is_empty() {
                continue;
            }
            tree.demand(&mut leads.iter().map(|&id| (node, id))).map_err(|error| error.message)?;
            let origin = leads.iter().find_map(|&id| referent(tree, node, id));
            mentions.insert(node, Mention { token: token(tree, node, &words), origin });
            if let Some(origin) = origin {
                let own = || Mention { token: token(tree, origin, &words), origin: Some(origin) };
                mentions.entry(origin).or_insert_with(own);
            }
        }
        let shape = nodes.iter().map(|&node| tree.tree().production(node)).collect();
        let mut names = Names { shape, mentions, skipped: Vec::new(), words };
        if front.has_syntax_errors() {
            names.skipped = names.of_no_node(&program.source);
        }
        Ok(names)
    }

    /// No rule has seen them. But a word that is one name everywhere else is that name here too.
    fn of_no_node(&self, source: &Source) -> Vec<Mention> {
        let (mut origins, mut spellings, mut tokens) =
            (HashMap::new(), HashSet::new(), HashSet::new());
        for &Mention { token, origin } in self.mentions.values() {
            let word = source.slice(token.unwrap_or_default());
            let only = origins.entry(word.to_lowercase()).or_insert(origin);
            *only = only.filter(|_| *only == origin);
            spellings.insert(word);
            tokens.extend(token);
        }
        let mention = |&token: &Span| {
            let word = Some(source.slice(token)).filter(|word| spellings.contains(word));
            Mention { token: Some(token), origin: word.and_then(|it| origins[&it.to_lowercase()]) }
        };
        self.words.iter().filter(|token| !tokens.contains(token)).map(mention).collect()
    }

    pub fn all(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.values().chain(&self.skipped)
    }

    /// `None` if there is no name, or if it leads nowhere.
    pub fn at(&self, offset: usize) -> Option<Name> {
        let origin = self.mention_at(offset)?.origin?;
        let definition = self.mentions[&origin].token;
        // A built tree may hold copies of a definition, which are one in the text.
        let is_same = |other: NodeId| {
            other == origin || definition.is_some() && self.mentions[&other].token == definition
        };
        let same = self.all().filter(|it| it.origin.is_some_and(is_same));
        let mut tokens: Vec<Span> = same.filter_map(|it| it.token).collect();
        tokens.sort();
        tokens.dedup();
        let mentions = tokens.into_iter().map(Span::range).collect();
        Some(Name { definition: definition.map(Span::range), mentions })
    }

    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        self.all().find(|it| it.token.is_some_and(|token| token.touches(offset)))
    }
}

/// Those of the [`LEADS`] that the node has.
fn leads(tree: &dyn Attributed, node: NodeId) -> Vec<u16> {
    let production = tree.production(node);
    let named = |name: &str| {
        let mut own = production.attributes.iter().copied();
        own.find(|&id| tree.table().attributes[id as usize].name == name)
    };
    LEADS.into_iter().filter(|_| production.fields.contains(&"name")).filter_map(named).collect()
}

/// The node that an attribute's value refers to.
fn referent(tree: &dyn Attributed, node: NodeId, attribute: u16) -> Option<NodeId> {
    let shown = tree.value_in(node, attribute, Detail::Linked)?;
    links::pieces(&shown).into_iter().find_map(|(_, link)| match link? {
        Link::Node(node) => Some(node),
        Link::Code(_) => None,
    })
}

/// The token of the node's `name`: the one that messages point at, or else the first in no child.
fn token(tree: &dyn Attributed, node: NodeId, words: &[Span]) -> Option<Span> {
    let field = tree.production(node).fields.iter().position(|&it| it == "name")?;
    let (name, tree) = (tree.field(node, field).filter(|it| !it.is_empty())?, tree.tree());
    // A long name is shown cut short.
    let is_name = |token: &Span| {
        let text = tree.source().slice(*token);
        text == name || name.ends_with('…') && words::shorten(text, name.chars().count()) == name
    };
    let is_own = |token: &Span| !tree.children(node).iter().any(|&it| tree.span(it).covers(*token));
    let span = tree.span(node);
    let rest = &words[words.partition_point(|it| it.start < span.start)..];
    let inside = rest.iter().copied().take_while(|it| it.end <= span.end);
    Some(tree.pos(node)).filter(is_name).or_else(|| inside.filter(is_name).find(is_own))
}
