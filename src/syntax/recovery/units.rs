//! Divides the repaired program into its statements and declarations.

use std::ops::Range;

use pest::RuleType;
use rustc_hash::FxHashMap;

use super::pieces::Pieces;
use crate::syntax::grammar::Roles;
use crate::syntax::{Cst, Node, Syntax};

/// A statement or declaration.
pub struct Unit {
    pub parent: usize,
    /// Its pieces, with those of the units nested in it.
    pub pieces: Range<usize>,
    pub is_declaration: bool,
    /// The pieces that are the names it declares.
    pub declares: Vec<usize>,
}

pub struct Units {
    /// In preorder. The first is the program itself.
    pub all: Vec<Unit>,
    /// For each piece, the innermost unit that it is in.
    pub owners: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Declaration,
    Statement,
    /// A statement only where it is in no other.
    Expression,
    Name,
    Other,
}

impl Units {
    /// `tree` still has the places of the repaired text.
    pub fn new<R: RuleType>(
        tree: &Cst<R>,
        pieces: &Pieces,
        syntax: &Syntax<R>,
        roles: &Roles,
    ) -> Units {
        let mut known = FxHashMap::default();
        let nodes = tree.preorder().map(|(node, _)| node.rule());
        nodes.for_each(|rule| {
            _ = known.entry(rule).or_insert_with(|| role(rule, pieces, syntax, roles))
        });
        let role = |node: Node<R>| known[&node.rule()];
        let is_one_name = |node: Node<R>| {
            let range = pieces.within(node.span());
            range.len() == 1 && pieces.is_name(&pieces.list[range.start])
        };
        // A name that is a declaration by itself gets its meaning from the phrase around it.
        let is_bare = |node: Node<R>| role(node) == Role::Declaration && is_one_name(node);

        let count = pieces.list.len();
        let program =
            Unit { parent: 0, pieces: 0..count, is_declaration: false, declares: Vec::new() };
        let (mut all, mut open) = (vec![program], 0);
        for (node, _) in tree.preorder().skip(1).filter(|(node, _)| !node.text().is_empty()) {
            let range = pieces.within(node.span());
            while open > 0 && all[open].pieces.end <= range.start {
                open = all[open].parent;
            }
            let is_statement =
                role(node) == Role::Statement || role(node) == Role::Expression && open == 0;
            // With no word on what declares, any statement may declare the names that are its own.
            let is_declaration = role(node) == Role::Declaration && !is_bare(node)
                || node.children().any(is_bare)
                || is_statement && syntax.declarations.is_empty();
            if is_declaration || is_statement {
                let is_name =
                    |&it: &Node<R>| is_bare(it) || role(it) == Role::Name && is_one_name(it);
                let names = node.children().filter(|it| is_declaration && is_name(it));
                let declares = names.map(|name| pieces.within(name.span()).start).collect();
                all.push(Unit { parent: open, pieces: range, is_declaration, declares });
                open = all.len() - 1;
            }
        }
        Units { owners: owners(&all, count), all }
    }

    /// The unit and those around it.
    pub fn outwards(&self, unit: usize) -> impl Iterator<Item = &Unit> {
        let numbers =
            std::iter::successors(Some(unit), |&it| (it > 0).then(|| self.all[it].parent));
        numbers.map(|number| &self.all[number])
    }
}

fn role<R: RuleType>(rule: R, pieces: &Pieces, syntax: &Syntax<R>, roles: &Roles) -> Role {
    let (name, network) = (format!("{rule:?}"), pieces.network);
    let is_token = network.start_of(&name).is_none();
    match name.as_str() {
        name if syntax.declarations.contains(&name) => Role::Declaration,
        name if syntax.names.contains(&name) || syntax.names.is_empty() && is_token => Role::Name,
        name if !roles.statements.contains(name) => Role::Other,
        name if is_token || network.is_expression(name) => Role::Expression,
        _ => Role::Statement,
    }
}

fn owners(units: &[Unit], count: usize) -> Vec<usize> {
    let (mut open, mut next) = (0, 1);
    let owner = |piece| {
        while open > 0 && units[open].pieces.end <= piece {
            open = units[open].parent;
        }
        while units.get(next).is_some_and(|unit| unit.pieces.start <= piece) {
            (open, next) = (next, next + 1);
        }
        open
    };
    (0..count).map(owner).collect()
}
