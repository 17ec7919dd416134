//! Code as the value of an attribute.

use std::fmt::Display;
use std::rc::Rc;

use super::{Label, Op};
use crate::Seq;
use crate::eval::{Handle, NodeId, Part};

/// Joins instructions, labels and code into [`Code`], without copying the code.
///
/// `code![this: left.Code, right.Code, ADD(INTEGER)]` begins with the node that the new
/// instructions are code for, where their run-time errors will point. Each [`Piece`] follows.
#[doc(hidden)]
#[macro_export]
macro_rules! __code {
    ($node:ident: $($piece:expr),* $(,)?) => {
        $crate::code::__runtime::Joiner::new($node)$(.and($piece))*.finish()
    };
}

/// Instructions and placed labels. Cloning takes constant time, and `Code::default()` is empty.
///
/// `I` is [`Op`], unless the language has [instructions of its own](Instruction).
pub struct Code<I = Op>(pub(super) Seq<Line<I>>);

/// Each has the node that it is code for.
pub enum Line<I> {
    Instruction(I, NodeId),
    Label(Label, NodeId),
}

impl<I> Code<I> {
    /// The instructions in order.
    pub fn instructions(&self) -> impl Iterator<Item = &I> {
        self.0.iter().filter_map(|line| match line {
            Line::Instruction(instruction, _) => Some(instruction),
            Line::Label(..) => None,
        })
    }
}

impl<I> Clone for Code<I> {
    fn clone(&self) -> Code<I> {
        Code(self.0.clone())
    }
}

impl<I> Default for Code<I> {
    fn default() -> Code<I> {
        Code(Seq::default())
    }
}

impl Label {
    /// The label of this name at this node. Any rule that has the node can make the same one.
    pub fn new(node: impl Handle, name: &'static str) -> Label {
        Label { name: Some(name), number: node.id().0 }
    }
}

/// An instruction of a language that has a listing of its own. `Display` gives its line there.
pub trait Instruction: Clone + Display + 'static {
    /// Whether the listing numbers its lines, as `1. load x`. Addresses then count from 1 too.
    const NUMBERED: bool = false;

    /// What the machine does for it.
    fn op(&self) -> Op;

    /// A label that stands for this instruction's address.
    fn label(&self) -> Option<Label> {
        None
    }

    /// Whether the listing is ICode. Only [`Op`] says so.
    #[doc(hidden)]
    const IS_OP: bool = false;
}

impl Instruction for Op {
    const IS_OP: bool = true;

    #[inline]
    fn op(&self) -> Op {
        self.clone()
    }
}

/// A part of [`code!`](super::code): an instruction, a [`Label`] to place, [`Code`], or an
/// `Option`, `Vec` or array of pieces.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a part of this code",
    note = "code is made of instructions, labels, other code, and options or lists of those"
)]
pub trait Piece<I> {
    #[doc(hidden)]
    fn add_to(self, node: NodeId, sink: &mut impl Sink<I>);
}

/// Where pieces go.
pub trait Sink<I> {
    fn line(&mut self, line: Line<I>);
    fn code(&mut self, code: Code<I>);
}

impl<I: Instruction> Piece<I> for I {
    #[inline]
    fn add_to(self, node: NodeId, sink: &mut impl Sink<I>) {
        sink.line(Line::Instruction(self, node));
    }
}

impl<I: Instruction> Piece<I> for Label {
    fn add_to(self, node: NodeId, sink: &mut impl Sink<I>) {
        sink.line(Line::Label(self, node));
    }
}

impl<I: Instruction> Piece<I> for Code<I> {
    fn add_to(self, _: NodeId, sink: &mut impl Sink<I>) {
        sink.code(self);
    }
}

macro_rules! pieces_in {
    ($($collection:ty $(, const $length:ident)?);*) => {$(
        impl<I, P: Piece<I> $(, const $length: usize)?> Piece<I> for $collection {
            #[inline]
            fn add_to(self, node: NodeId, sink: &mut impl Sink<I>) {
                self.into_iter().for_each(|piece| piece.add_to(node, sink));
            }
        }
    )*};
}

pieces_in!(Option<P>; Vec<P>; [P; N], const N);

/// For what `constituents` gathers.
impl<I, P: Piece<I> + Clone> Piece<I> for Seq<P> {
    fn add_to(self, node: NodeId, sink: &mut impl Sink<I>) {
        self.iter().for_each(|piece| piece.clone().add_to(node, sink));
    }
}

/// The state of a [`code!`](super::code).
pub struct Joiner<I> {
    node: NodeId,
    /// Most code has one or two parts, which so need no list.
    first: [Option<Part<Line<I>>>; 2],
    rest: Vec<Part<Line<I>>>,
}

#[allow(missing_docs, reason = "only the macro calls these")]
impl<I: Instruction> Joiner<I> {
    #[inline]
    pub fn new(node: impl Handle) -> Joiner<I> {
        Joiner { node: node.id(), first: [None, None], rest: Vec::new() }
    }

    #[inline]
    pub fn and(mut self, piece: impl Piece<I>) -> Joiner<I> {
        piece.add_to(self.node, &mut self);
        self
    }

    #[inline]
    pub fn finish(self) -> Code<I> {
        Code(match self.first {
            [None, _] => Seq::default(),
            [Some(Part::Seq(only)), None] => only,
            [Some(only), None] => Seq::of_parts(Rc::new([only])),
            [Some(a), Some(b)] if self.rest.is_empty() => Seq::of_parts(Rc::new([a, b])),
            [Some(a), Some(b)] => Seq::of_parts([a, b].into_iter().chain(self.rest).collect()),
        })
    }

    #[inline]
    fn push(&mut self, part: Part<Line<I>>) {
        match &mut self.first {
            [free @ None, _] | [_, free @ None] => *free = Some(part),
            _ => self.rest.push(part),
        }
    }
}

impl<I: Instruction> Sink<I> for Joiner<I> {
    #[inline]
    fn line(&mut self, line: Line<I>) {
        self.push(Part::Item(line));
    }

    #[inline]
    fn code(&mut self, code: Code<I>) {
        if !code.0.is_empty() {
            self.push(Part::Seq(code.0));
        }
    }
}
