//! Terms in the notation of Gentle's primer, such as `plus(x, num(1))`, as attribute values.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use minilax_ag::{Nodes, Show};

/// A functor and its arguments. Terms share their parts, so cloning is cheap.
#[derive(Clone)]
pub struct Term(Rc<(String, Vec<Term>)>);

impl Term {
    pub fn node<const N: usize>(functor: &str, arguments: [Term; N]) -> Term {
        Term(Rc::new((functor.to_owned(), arguments.into())))
    }

    pub fn number(value: i64) -> Term {
        Term::node(&value.to_string(), [])
    }

    pub fn num(value: i64) -> Term {
        Term::node("num", [Term::number(value)])
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $functor:literal),*) => {$(
        impl $operator for Term {
            type Output = Term;

            fn $method(self, right: Term) -> Term {
                Term::node($functor, [self, right])
            }
        }
    )*};
}

operators!(Add add "plus", Sub sub "minus", Mul mul "mult", Div div "div");

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        Term::node("neg", [self])
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (functor, arguments) = &*self.0;
        f.write_str(functor)?;
        for (index, argument) in arguments.iter().enumerate() {
            write!(f, "{}{argument}", if index == 0 { "(" } else { ", " })?;
        }
        if arguments.is_empty() { Ok(()) } else { f.write_str(")") }
    }
}

impl Show for Term {
    fn show(&self, _: &Nodes) -> String {
        self.to_string()
    }
}
