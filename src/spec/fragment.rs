//! Parses the pieces of Rust in an `.ag` file, with `syn`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Lit, Member, Token, UseTree};

use super::marks;
use super::outcomes::outcomes;
use super::syntax::{Code, Form, Loc, Mark, Use, Value, Word};
use super::syntax_error::expected;
use crate::limits;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Fragment<'a> {
    /// The text of the whole file.
    pub file: &'a str,
    pub loc: Loc,
    /// What is expected once the Rust has ended.
    pub follower: &'static str,
}

impl Fragment<'_> {
    pub fn expression(self) -> Result<Code, Diagnostic> {
        self.with_parameters(&[])
    }

    pub fn with_parameters(self, parameters: &[Word]) -> Result<Code, Diagnostic> {
        let marks = marks::find(&self.parse(Expr::parse)?, parameters, self)?;
        Ok(Code { loc: self.loc, marks })
    }

    /// The value of a `tree`.
    pub fn tree(self) -> Result<Code, Diagnostic> {
        let expression = self.parse(Expr::parse)?;
        let mut code = self.part(&expression)?;
        code.marks.insert(0, Mark::Outcomes(outcomes(&expression, self)));
        Ok(code)
    }

    /// `receiver.Collection`
    pub fn receiver(self) -> Result<(Code, Word), Diagnostic> {
        match self.parse(Expr::parse)? {
            Expr::Field(syn::ExprField { base, member: Member::Named(name), .. }) => {
                Ok((self.part(&base)?, self.word(&name)))
            }
            _ => Err(Diagnostic::error(self.loc.span, "expected a node's collection before `+=`")
                .help("a contribution has the form `node.Collection += item;`")),
        }
    }

    /// `item`, or `item if condition`
    pub fn item(self) -> Result<(Code, Option<Code>), Diagnostic> {
        let (item, condition): (Expr, Option<Expr>) = self.parse(|input| {
            let (item, guard) = (input.parse()?, input.parse::<Option<Token![if]>>()?);
            Ok((item, guard.map(|_| input.parse()).transpose()?))
        })?;
        Ok((self.part(&item)?, condition.map(|it| self.part(&it)).transpose()?))
    }

    fn part(self, expression: &Expr) -> Result<Code, Diagnostic> {
        Ok(Code { loc: self.locate(expression.span()), marks: marks::find(expression, &[], self)? })
    }

    /// The type of a field may end in `?`.
    pub fn ty(self, of_field: bool) -> Result<(), Diagnostic> {
        self.parse(|input| {
            input.parse::<syn::Type>()?;
            if of_field { input.parse::<Option<Token![?]>>().map(drop) } else { Ok(()) }
        })
    }

    /// What follows `use`, one name at a time.
    pub fn uses(self) -> Result<Vec<Use>, Diagnostic> {
        let (root, tree) =
            self.parse(|input| Ok((input.parse::<Option<Token![::]>>()?, input.parse()?)))?;
        Ok(self.leaves(if root.is_some() { "::" } else { "" }, &tree))
    }

    /// `Production { field: value, ... }`
    pub fn value(self) -> Result<Value, Diagnostic> {
        self.shaped(&self.parse(Expr::parse)?)
    }

    /// The error for Rust that its follower does not follow.
    pub fn unended(self) -> Diagnostic {
        expected(self.follower, self.file, self.next_token())
    }

    pub fn locate(self, span: proc_macro2::Span) -> Loc {
        let (start, bytes) = (self.loc.span.range().start, span.byte_range());
        Loc { span: Span::new(start + bytes.start, start + bytes.end), ..self.loc }
    }

    pub fn word(self, name: &Ident) -> Word {
        Word { text: name.unraw().to_string(), loc: self.locate(name.span()) }
    }

    fn next_token(self) -> usize {
        self.file.len() - self.file[self.loc.span.range().end..].trim_start().len()
    }

    fn parse<T>(self, parse: impl FnOnce(ParseStream) -> syn::Result<T>) -> Result<T, Diagnostic> {
        let mut surplus = None;
        let whole = |input: ParseStream| {
            let parsed = parse(input)?;
            surplus = input.parse::<TokenStream>()?.into_iter().next();
            Ok(parsed)
        };
        let parsed = whole.parse2(self.tokens()?).map_err(|error| self.reword(&error))?;
        let Some(surplus) = surplus else { return Ok(parsed) };
        let at = self.locate(surplus.span()).span.range().start;
        let is_specifier = self.follower == "`}`" && self.file[at..].starts_with(':');
        let help = "a text shows `{expression}` as a trace would, and has no format specifiers";
        Err(expected(self.follower, self.file, at).help(is_specifier.then_some(help)))
    }

    fn tokens(self) -> Result<TokenStream, Diagnostic> {
        let tokens = self.file[self.loc.span.range()].parse::<TokenStream>().map_err(|error| {
            Diagnostic::error(self.locate(error.span()).span, "this is not a token of Rust")
        })?;
        let mut room = limits::RUST_TOKENS;
        without_shields(tokens, &mut room).ok_or_else(|| {
            let message = format!("too much Rust: the limit is {} tokens", limits::RUST_TOKENS);
            Diagnostic::error(self.loc.span.at_start(), message)
        })
    }

    fn reword(self, error: &syn::Error) -> Diagnostic {
        let (text, span) = (error.to_string(), self.locate(error.span()).span);
        let wanted = text.trim_start_matches("unexpected end of input, ").strip_prefix("expected ");
        // `syn` has no place for the end of its input.
        let at = if span.start == span.end { self.next_token() } else { span.range().start };
        match wanted {
            Some(list) if list.starts_with("one of: `for`") => expected("a type", self.file, at),
            Some(wanted) => expected(wanted, self.file, at),
            None => Diagnostic::error(Span::new(at, at).to(span.at_end()), text),
        }
    }

    fn leaves(self, above: &str, tree: &UseTree) -> Vec<Use> {
        let (end, name) = match tree {
            UseTree::Path(it) => return self.leaves(&format!("{above}{}::", it.ident), &it.tree),
            UseTree::Group(it) => {
                return it.items.iter().flat_map(|item| self.leaves(above, item)).collect();
            }
            UseTree::Name(it) if it.ident == "self" => {
                ("{self}".to_owned(), above.rsplit("::").nth(1).map(str::to_owned))
            }
            UseTree::Name(it) => (it.ident.to_string(), Some(it.ident.to_string())),
            UseTree::Rename(it) => {
                (format!("{{{} as {}}}", it.ident, it.rename), Some(it.rename.to_string()))
            }
            UseTree::Glob(_) => ("*".to_owned(), None),
        };
        vec![Use { path: format!("{above}{end}"), name, loc: self.locate(tree.span()) }]
    }

    fn shaped(self, expression: &Expr) -> Result<Value, Diagnostic> {
        let name = |path: &syn::Path| path.get_ident().map(|name| self.word(name));
        let form = match expression {
            Expr::Path(it) => name(&it.path).map_or(Form::Other, Form::Name),
            Expr::Lit(it) if matches!(it.lit, Lit::Str(_)) => Form::Text,
            Expr::Array(it) => {
                Form::List(it.elems.iter().map(|item| self.shaped(item)).collect::<Result<_, _>>()?)
            }
            Expr::Struct(it) if it.dot2_token.is_none() => {
                let mut fields = Vec::new();
                for field in &it.fields {
                    let Member::Named(member) = &field.member else { continue };
                    fields.push((self.word(member), self.shaped(&field.expr)?));
                }
                name(&it.path).map_or(Form::Other, |name| Form::Fields(name, fields))
            }
            _ => Form::Other,
        };
        Ok(Value { code: self.part(expression)?, form })
    }
}

/// Turns the `shield` of a remote access into a comma, which makes the access a Rust call.
/// `None` if there are more tokens than `room`.
fn without_shields(tokens: TokenStream, room: &mut usize) -> Option<TokenStream> {
    let mut plain = Vec::<TokenTree>::new();
    for token in tokens {
        *room = room.checked_sub(1)?;
        let TokenTree::Group(group) = token else {
            plain.push(token);
            continue;
        };
        let mut inner: Vec<TokenTree> =
            without_shields(group.stream(), room)?.into_iter().collect();
        let is_remote = group.delimiter() == Delimiter::Parenthesis
            && matches!(plain.last(), Some(TokenTree::Ident(it)) if marks::REMOTE.iter().any(|name| it == name));
        if is_remote && matches!(inner.get(3), Some(TokenTree::Ident(it)) if it == "shield") {
            inner[3] = proc_macro2::Punct::new(',', proc_macro2::Spacing::Alone).into();
        }
        let mut rebuilt = Group::new(group.delimiter(), inner.into_iter().collect());
        rebuilt.set_span(group.span());
        plain.push(rebuilt.into());
    }
    Some(plain.into_iter().collect())
}
