//! Turns the text of tokens into the values of fields.

use std::cell::Cell;
use std::str::FromStr;

use pest::RuleType;

use crate::names::{Interner, Symbol};
use crate::source::{Diagnostic, Span, words};
use crate::syntax::Node;

/// A part of the tree, unless a token's text does not fit its field.
pub type Lowered<T> = Result<T, Box<Diagnostic>>;

/// The node that the author's Rust last ran for, and the `FILE:LINE` of that Rust.
pub type Running = Cell<(Span, &'static str)>;

pub struct Tokens<'a> {
    pub(super) names: Interner<'a>,
    pub(super) running: &'a Running,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub fn symbol(&mut self, text: &'a str) -> Symbol {
        self.names.symbol(text)
    }

    /// Notes what to blame if there is a panic.
    #[inline]
    pub fn running<R: RuleType>(&self, node: Node<R>, line: &'static str) {
        self.running.set((node.span(), line));
    }
}

#[diagnostic::on_unimplemented(
    message = "a token cannot become a `{Self}` by itself",
    note = "implement `std::str::FromStr` for it, or give the field some Rust that reads `text`"
)]
pub trait FromToken: Sized {
    fn from_token(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromToken for T {
    fn from_token(text: &str) -> Option<T> {
        text.parse().ok()
    }
}

pub fn parsed<R: RuleType, T: FromToken>(token: Node<R>) -> Lowered<T> {
    T::from_token(token.valid_text())
        .ok_or_else(|| misfit(token.span(), token.text(), std::any::type_name::<T>()))
}

#[cold]
fn misfit(span: Span, text: &str, ty: &str) -> Box<Diagnostic> {
    let (digits, ty) = (text.trim_start_matches(['+', '-']), ty.rsplit("::").next().unwrap_or(ty));
    let is_integer = ty.starts_with(['i', 'u']) && digits.bytes().all(|it| it.is_ascii_digit());
    let message = if is_integer {
        "integer too large".into()
    } else {
        format!("cannot read {}", words::quote(text))
    };
    Box::new(
        Diagnostic::error(span, message).label(span, format!("the language keeps this as `{ty}`")),
    )
}

#[inline]
pub fn lowered<T>(value: T) -> Lowered<T> {
    Ok(value)
}

/// For a tree that the plan rules out. pest makes one only from a `$` rule inside white space.
#[cold]
pub fn unplanned<R: RuleType, T>(node: Node<R>) -> Lowered<T> {
    let message = format!("the language cannot build a tree from this `{:?}`", node.rule());
    Err(Box::new(Diagnostic::error(node.span(), message)))
}
