//! The categories of predicate, and the predicates that need no declaration.

use std::cmp::Ordering;

use minilax_ag::names::Symbol;
use minilax_ag::{Nodes, Show, Span};

use super::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Category {
    Action,
    Condition,
    Nonterm,
    Token,
    Choice,
    Sweep,
    Root,
}

impl Category {
    /// The category that a keyword introduces.
    pub fn of(keyword: &str) -> Category {
        match keyword.to_ascii_lowercase().trim_matches('\'') {
            "condition" => Category::Condition,
            "nonterm" => Category::Nonterm,
            "token" => Category::Token,
            "choice" => Category::Choice,
            "sweep" => Category::Sweep,
            _ => Category::Action,
        }
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Category::Action => "an action",
            Category::Condition => "a condition",
            Category::Nonterm => "a nonterminal",
            Category::Token => "a token",
            Category::Choice => "a choice predicate",
            Category::Sweep => "a sweep",
            Category::Root => "the root",
        }
    }

    pub fn is_grammar_symbol(self) -> bool {
        matches!(self, Category::Nonterm | Category::Token)
    }

    pub fn has_grammar_rules(self) -> bool {
        matches!(self, Category::Nonterm | Category::Root)
    }

    pub fn may_be_external(self) -> bool {
        matches!(self, Category::Action | Category::Condition)
    }

    pub fn can_be_exported(self) -> bool {
        !self.is_grammar_symbol() && self != Category::Choice
    }

    /// An action that has no rule for its inputs does not fail, but stops the program.
    pub fn can_fail(self) -> bool {
        matches!(self, Category::Condition | Category::Choice)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predefined {
    Where,
    Print,
    Compare(Relation),
}

/// The orderings for which a comparison holds, as bits: 1 for less, 2 for equal, 4 for greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Relation(u8);

const PREDEFINED: [(&str, Predefined); 8] = [
    ("where", Predefined::Where),
    ("print", Predefined::Print),
    ("lt", Predefined::Compare(Relation(0b001))),
    ("eq", Predefined::Compare(Relation::EQUAL)),
    ("le", Predefined::Compare(Relation(0b011))),
    ("gt", Predefined::Compare(Relation(0b100))),
    ("ne", Predefined::Compare(Relation::UNEQUAL)),
    ("ge", Predefined::Compare(Relation(0b110))),
];

impl Relation {
    const EQUAL: Relation = Relation(0b010);
    const UNEQUAL: Relation = Relation(0b101);

    pub fn is_ordering(self) -> bool {
        self != Relation::EQUAL && self != Relation::UNEQUAL
    }

    #[inline]
    pub fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

impl Predefined {
    pub fn named(name: &Symbol) -> Option<Predefined> {
        PREDEFINED.iter().find(|(text, _)| *text == name.text()).map(|&(_, found)| found)
    }

    /// The examples of Gentle 97 also write `let` for `where`. The name is free to be declared.
    pub fn called(name: &Symbol) -> Option<Predefined> {
        Predefined::named(name).or((name.text() == "let").then_some(Predefined::Where))
    }

    pub fn name(self) -> &'static str {
        PREDEFINED.iter().find(|(_, it)| *it == self).map_or("", |&(name, _)| name)
    }

    pub fn category(self) -> Category {
        if let Predefined::Compare(_) = self { Category::Condition } else { Category::Action }
    }

    pub fn inputs(self) -> Types {
        vec![Type::Any; if let Predefined::Compare(_) = self { 2 } else { 1 }].into()
    }

    pub fn outputs(self) -> Types {
        vec![Type::Any; usize::from(self == Predefined::Where)].into()
    }

    pub fn is_ordering(self) -> bool {
        matches!(self, Predefined::Compare(relation) if relation.is_ordering())
    }

    /// `where` needs no operation: its pattern is matched where the value is.
    pub fn code(self, inputs: &[Register], kind: Kind, span: Span) -> Code {
        match (self, inputs) {
            (Predefined::Print, &[from]) => Op::Print { from, kind }.at(span),
            (Predefined::Compare(relation), &[left, right]) => {
                Op::Compare { relation, left, right, kind }.at(span)
            }
            _ => Code::default(),
        }
    }
}

impl Show for Category {
    fn show(&self, _: &Nodes) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl Show for Predefined {
    fn show(&self, _: &Nodes) -> String {
        self.name().to_owned()
    }
}
