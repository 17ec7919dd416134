//! The lowering, checked and with every choice made. Nothing in it can fail on a tree from pest.

use std::collections::BTreeMap;

use super::concrete::{RuleId, Rules, Spelling};
use super::pick::Pick;
use crate::spec::Loc;
use crate::spec::model::{ProductionId, SortId};

#[derive(Default)]
pub struct Plan {
    /// How the node of a rule becomes a node of a sort.
    pub steps: BTreeMap<(SortId, RuleId), (Loc, Step)>,
    /// The rules of the tokens that become symbols.
    pub names: Rules,
    /// The rules that hold the name of a `Definition`.
    pub declarations: Rules,
}

pub enum Step {
    /// The first whose parts are all there. The last needs none.
    Choices(Vec<(Vec<Pick>, Make)>),
    Operators(Operators),
}

/// A rule that is a flat list of operands and operators.
pub struct Operators {
    pub operands: Rules,
    pub operators: Vec<Operator>,
}

pub struct Operator {
    /// Each rule with its spelling, unless any spelling will do.
    pub tokens: Vec<(RuleId, Option<Spelling>)>,
    pub fixity: Fixity,
    pub precedence: u16,
    pub make: Make,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    Left,
    Right,
    Prefix,
    Postfix,
}

/// How a node, or the value of a field, is made.
pub enum Make {
    Node {
        production: ProductionId,
        fields: Vec<Make>,
        at: Option<Position>,
    },
    /// Nodes of the concrete tree, lowered to a sort.
    Child(Pick, Number, SortId),
    Operand(Side),
    Some(Box<Make>),
    None,
    /// Lists one after another.
    Joined(Vec<Make>),
    /// The text of tokens, as a type.
    Token(Pick, Number, Conversion),
    IsPresent(Pick),
    /// The author's Rust, with its variables and the conversion of what it gives.
    Rust(Loc, Vec<(String, Pick, Number)>, Option<Conversion>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Number {
    One,
    Optional,
    Many,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Conversion {
    Symbol,
    /// `From<&str>`
    Text,
    /// `FromStr`, and an error in the program if that fails.
    Parse,
    /// `FromStr`, and `None` if that fails.
    TryParse,
}

/// The token that messages about a node point at. A node made of no part has no place at all.
pub enum Position {
    FirstToken,
    Whole,
    Part(Pick),
    Literal(String),
    /// That of the child in this field.
    Field(usize),
}
