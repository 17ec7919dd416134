//! The form in which a specification runs.

use crate::gentle::front::{Kind, Library, Relation};
use crate::source::Span;

use super::store::{Texts, Word};

pub type Address = u32;

/// Counts from the start of a call's registers. It is so narrow that it needs no range check.
pub type Reg = u16;

/// A copy to the first register from the second.
pub type Move = (Reg, Reg);

/// The fields that `Match` copies.
pub const MATCHED_FIELDS: usize = 4;

pub struct Image {
    /// It begins with a stand-in for the outermost call, and the `Halt` that this returns to.
    pub code: Vec<Line>,
    /// The text that each line comes from.
    pub spans: Vec<Span>,
    pub services: Vec<Service>,
    /// Where each predicate begins. The routine that selects choice rules follows the last.
    pub starts: Vec<Address>,
    /// Where each rule of each predicate begins.
    pub rules: Vec<Vec<Address>>,
    /// For each type, whether choice rules look at its terms.
    pub labelled: Vec<bool>,
    pub texts: Texts,
}

impl Image {
    /// The number of the predicate that has this line.
    pub fn predicate_at(&self, address: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= address).saturating_sub(1)
    }
}

#[derive(Clone, Copy)]
pub struct Line {
    pub instr: Instr,
    /// Where to go on if the instruction fails.
    pub otherwise: Address,
}

/// What the inner loop does by itself.
#[derive(Clone, Copy)]
pub enum Instr {
    Const {
        to: Reg,
        value: Word,
    },
    Move([Move; 2]),
    Add {
        to: Reg,
        left: Reg,
        right: Reg,
    },
    Subtract {
        to: Reg,
        left: Reg,
        right: Reg,
    },
    Multiply {
        to: Reg,
        left: Reg,
        right: Reg,
    },
    Divide {
        to: Reg,
        left: Reg,
        right: Reg,
    },
    Build {
        to: Reg,
        functor: u32,
        from: Reg,
        count: Reg,
    },
    /// Fails unless the term has the functor.
    Is {
        term: Reg,
        functor: u32,
    },
    /// `Is`, and copies a fixed number of words: the registers after the fields' are free.
    Match {
        term: Reg,
        functor: u32,
        to: Reg,
    },
    /// Copies the fields of a term that has more.
    Unpack {
        term: Reg,
        to: Reg,
        count: Reg,
    },
    /// Compares two words.
    Test {
        relation: Relation,
        left: Reg,
        right: Reg,
    },
    /// Always fails.
    Jump,
    /// The moves come first. They save a turn of the loop for the last two arguments.
    Call {
        target: Address,
        base: Reg,
        moves: [Move; 2],
    },
    Return(Move),
    /// Makes the call fail.
    Fail,
    Serve(u32),
}

/// What the inner loop leaves to others.
#[derive(Clone, Copy)]
pub enum Service {
    Halt,
    Compare {
        relation: Relation,
        left: Reg,
        right: Reg,
        kind: Kind,
    },
    Print {
        from: Reg,
        kind: Kind,
    },
    NewKey {
        to: Reg,
        fields: usize,
    },
    Store {
        key: Reg,
        field: u32,
        from: Reg,
        kind: Kind,
    },
    Load {
        key: Reg,
        field: u32,
        to: Reg,
        kind: Kind,
    },
    /// Takes the next field that is a term, counting in `index`, or fails.
    NextPart {
        term: Reg,
        index: Reg,
        to: Reg,
        labelled_only: bool,
    },
    Library(Library),
    Choice(Step),
    Trace(Event),
    NoRule,
    /// A rule that had been selected has failed at this member.
    Broken(Span),
}

/// The steps of selecting choice rules. The term to label is in register 0.
#[derive(Clone, Copy)]
pub enum Step {
    /// A call from outside the choice rules begins a selection.
    Begin,
    /// Forgets what is known of the term.
    Afresh,
    /// Fails unless the term has this type.
    HasType(u32),
    /// The rule's trial has passed, so it is a candidate if its parts are covered.
    Offer { predicate: u32, rule: u32 },
    /// Fails if a chain rule has lowered a cost since the last time.
    Settled,
    /// Goes to the cheapest rule for the predicate's first input, or fails.
    Select(u32),
    /// Ends the selection, if this call began it.
    End,
}

#[derive(Clone, Copy)]
pub enum Event {
    Enter,
    /// The head of this rule has matched.
    Rule(u32),
    DefaultRule,
    /// This alternative is tried, since those before it have failed.
    Alternative(u32),
    /// The instruction that follows is worth a line.
    Next,
}
