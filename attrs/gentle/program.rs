//! The checked form of a specification: every name is a number, and every value has a register.

use std::rc::Rc;

use minilax_ag::{Nodes, Seq, Show, Span};

use super::*;

#[derive(Clone)]
pub struct Program {
    /// Those of a type are numbered in a row.
    pub functors: Rc<[Constructor]>,
    pub predicates: Rc<[Routine]>,
    pub context_variables: usize,
}

impl Program {
    /// The number of the root.
    pub fn root(&self) -> Option<usize> {
        self.predicates.iter().position(|predicate| predicate.category == Category::Root)
    }
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    /// A type is known by the number of its first functor.
    pub ty: u32,
    pub fields: Vec<Kind>,
}

/// What the running program needs to know of a type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Int,
    String,
    Pos,
    Term,
    Abstract,
    Key,
}

/// A predicate, or the root.
#[derive(Clone)]
pub struct Routine {
    pub name: String,
    pub span: Span,
    pub category: Category,
    pub inputs: Vec<Kind>,
    pub outputs: Vec<Kind>,
    /// The type of a choice predicate's first input.
    pub subject: Option<u32>,
    pub library: Option<Library>,
    pub rules: Rc<[CheckedRule]>,
}

impl Routine {
    /// How many registers the outputs and inputs take.
    pub fn registers(&self) -> usize {
        self.outputs.len() + self.inputs.len()
    }
}

#[derive(Clone)]
pub struct CheckedRule {
    pub span: Span,
    /// Matches the inputs.
    pub head: Code,
    /// Elaborates the members, and then computes the outputs.
    pub body: Code,
    /// The right side of a grammar rule.
    pub symbols: Vec<(Spelling, Span)>,
    pub selection: Option<Selection>,
}

/// What decides whether a choice rule is selected for a term.
#[derive(Clone)]
pub struct Selection {
    /// Matches the term and tries the conditions.
    pub trial: Code,
    /// The choice predicates that the rule calls, with the registers of their terms.
    pub covers: Vec<(u32, Register)>,
    pub cost: i64,
    /// Whether the rule can hand on the whole term, so that it depends on other rules for it.
    pub is_chain: bool,
}

/// A grammar symbol as a rule writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Literal(Rc<str>),
    /// The number of a token or a nonterminal.
    Named(u32),
}

/// Counts from the start of a call's registers.
pub type Register = usize;

/// Operations, each with the text that it comes from.
pub type Code = Seq<(Op, Span)>;

/// An operation that fails leads to the next alternative or the next rule.
#[derive(Clone, Debug)]
pub enum Op {
    Number {
        to: Register,
        value: i64,
    },
    Text {
        to: Register,
        text: Rc<str>,
    },
    Move {
        to: Register,
        from: Register,
    },
    Compute {
        operator: Operator,
        to: Register,
        left: Register,
        right: Register,
    },
    /// Makes a term of the values in a row of registers.
    Build {
        to: Register,
        functor: u32,
        from: Register,
        count: usize,
    },
    /// Fails unless the term has the functor, and puts its fields in a row of registers.
    Match {
        term: Register,
        functor: u32,
        to: Register,
        count: usize,
    },
    Compare {
        relation: Relation,
        left: Register,
        right: Register,
        kind: Kind,
    },
    Print {
        from: Register,
        kind: Kind,
    },
    /// The callee's registers begin at `base`. The rule for a call in a choice rule `is_selected`.
    Call {
        predicate: u32,
        base: Register,
        is_selected: bool,
    },
    NewKey {
        to: Register,
        fields: usize,
    },
    /// The context variables are the fields of the key 0.
    Store {
        key: Register,
        field: u32,
        from: Register,
        kind: Kind,
    },
    Load {
        key: Register,
        field: u32,
        to: Register,
        kind: Kind,
    },
    /// `(|`
    Open,
    /// Begins an alternative. One that has a next goes there if it fails.
    Alternative {
        has_next: bool,
    },
    /// `|)`
    Close,
}

impl Op {
    pub fn at(self, span: Span) -> Code {
        Seq::one((self, span))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl std::str::FromStr for Operator {
    type Err = ();

    fn from_str(sign: &str) -> Result<Operator, ()> {
        match sign {
            "+" => Ok(Operator::Add),
            "-" => Ok(Operator::Subtract),
            "*" => Ok(Operator::Multiply),
            "/" => Ok(Operator::Divide),
            _ => Err(()),
        }
    }
}

macro_rules! show {
    ($($ty:ty: |$value:ident| $text:expr;)*) => {$(
        impl Show for $ty {
            fn show(&self, _: &Nodes) -> String {
                let $value = self;
                $text
            }
        }
    )*};
}

show! {
    Program: |it| count(it.predicates.len(), "predicate");
    Constructor: |it| format!("{}{:?}", it.name, it.fields);
    Routine: |it| format!("{} with {}", it.name, count(it.rules.len(), "rule"));
    CheckedRule: |it| count(it.head.len() + it.body.len(), "operation");
    Selection: |it| format!("cost {} with {}", it.cost, count(it.covers.len(), "call"));
    Op: |it| format!("{it:?}");
    Spelling: |it| format!("{it:?}");
    Operator: |it| format!("{it:?}");
}
