//! Finds the free variables of a Rust expression, and the places where it may read the tree.
//!
//! Scopes are Rust's own: a variable that a pattern binds hides a field or child of that name.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Ident, Member, Pat, Token};

use super::fragment::Fragment;
use super::outcomes::outcomes;
use super::syntax::{Access, Call, Literal, Loc, Mark, Receiver, Remote, Word};
use crate::source::Diagnostic;

pub const REMOTE: [&str; 2] = ["including", "constituents"];

type Arguments = Punctuated<Expr, Token![,]>;

pub fn find(
    expression: &Expr,
    parameters: &[Word],
    fragment: Fragment,
) -> Result<Vec<Mark>, Diagnostic> {
    let (bound, marks, error) = Default::default();
    let mut finder =
        Finder { fragment, bound, parameters: parameters.len(), in_macro: false, marks, error };
    parameters.iter().for_each(|parameter| finder.bind(parameter.clone()));
    finder.visit_expr(expression);
    finder.error.map_or(Ok(finder.marks), Err)
}

struct Finder<'a> {
    fragment: Fragment<'a>,
    /// The variables in scope, innermost last.
    bound: Vec<String>,
    /// How many of them are the equation's parameters.
    parameters: usize,
    in_macro: bool,
    marks: Vec<Mark>,
    error: Option<Diagnostic>,
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Path(_) => self.marks.extend(self.free(expression).map(Mark::Free)),
            Expr::Field(syn::ExprField { base, member: Member::Named(name), .. }) => {
                self.access(base, name, None);
            }
            Expr::MethodCall(it) => self.method_call(it),
            Expr::Call(it) => self.call(it),
            Expr::Closure(_) => self.scoped(|this| visit::visit_expr(this, expression)),
            Expr::Let(it) => {
                self.visit_expr(&it.expr);
                self.visit_pat(&it.pat);
            }
            Expr::If(it) => {
                self.scoped(|this| this.guarded(&it.cond, &it.then_branch));
                it.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::While(it) => self.scoped(|this| this.guarded(&it.cond, &it.body)),
            Expr::ForLoop(it) => self.scoped(|this| {
                this.visit_expr(&it.expr);
                this.visit_pat(&it.pat);
                this.visit_block(&it.body);
            }),
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|this| visit::visit_block(this, block));
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(|this| visit::visit_arm(this, arm));
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.scoped(|this| visit::visit_item_fn(this, function));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|value| self.visit_local_init(value));
        self.visit_pat(&local.pat);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.bind(self.fragment.word(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_expr_struct(&mut self, literal: &syn::ExprStruct) {
        let mut fields = Vec::new();
        for field in &literal.fields {
            let Member::Named(name) = &field.member else { continue };
            let shorthand = self.free(&field.expr).filter(|_| field.colon_token.is_none());
            self.marks.extend(shorthand.map(Mark::Shorthand));
            fields.push((self.fragment.word(name), outcomes(&field.expr, self.fragment)));
        }
        if let (Some(name), None) = (literal.path.get_ident(), literal.dot2_token) {
            let closing_brace = self.fragment.locate(literal.brace_token.span.close()).span;
            let name = self.fragment.word(name);
            self.marks.push(Mark::Literal(Literal { name, fields, closing_brace }));
        }
        visit::visit_expr_struct(self, literal);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let was_in_macro = std::mem::replace(&mut self.in_macro, true);
        match call.parse_body_with(matches_arguments) {
            Ok((value, pattern, guard)) if call.path.is_ident("matches") => self.scoped(|this| {
                this.visit_expr(&value);
                this.visit_pat(&pattern);
                guard.iter().for_each(|guard| this.visit_expr(guard));
            }),
            _ => self.expressions_among(call.tokens.clone()),
        }
        self.in_macro = was_in_macro;
    }

    /// `format!("{name:width$}")` uses variables too.
    fn visit_lit_str(&mut self, literal: &syn::LitStr) {
        let (text, loc) = (literal.value(), self.fragment.locate(literal.span()));
        let holes = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        for name in holes.flat_map(|hole| hole.split(|c: char| !c.is_alphanumeric() && c != '_')) {
            if self.in_macro && !name.is_empty() && !self.bound.iter().any(|it| it == name) {
                self.marks.push(Mark::Free(Word { text: name.to_owned(), loc }));
            }
        }
    }
}

impl Finder<'_> {
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        visit(self);
        self.bound.truncate(outer);
    }

    fn bind(&mut self, Word { text, loc }: Word) {
        if text == "ev" {
            self.fail(loc, "the generated Rust needs the name `ev` itself", "give it another name");
        }
        self.bound.push(text);
    }

    /// A block that sees the variables of the `let`s in its condition.
    fn guarded(&mut self, condition: &Expr, block: &syn::Block) {
        self.visit_expr(condition);
        self.visit_block(block);
    }

    fn fail(&mut self, loc: Loc, message: &str, help: &str) {
        self.error.get_or_insert(Diagnostic::error(loc.span, message).help(help));
    }

    fn free(&self, expression: &Expr) -> Option<Word> {
        let Expr::Path(variable) = expression else { return None };
        Some(self.fragment.word(variable.path.get_ident()?))
            .filter(|word| !self.bound.contains(&word.text))
    }

    fn receiver(&self, expression: &Expr) -> Option<Receiver> {
        let name = match expression {
            Expr::Paren(it) => self.receiver(&it.expr)?.name,
            Expr::Reference(it) => self.receiver(&it.expr)?.name,
            Expr::Field(syn::ExprField { base, member: Member::Named(field), .. }) => {
                let field = self.fragment.word(field);
                let is_own = |base: Word| base.text == "this" && !is_capitalised(&field);
                self.free(base).is_some_and(is_own).then_some(field)?
            }
            _ => self.free(expression)?,
        };
        let span = self.fragment.locate(expression.span()).span;
        Some(Receiver { name, span, in_macro: self.in_macro })
    }

    /// The receiver of an attribute belongs to the access. Any other is an expression by itself.
    fn access(&mut self, base: &Expr, name: &Ident, call: Option<Call>) {
        let (receiver, name) = (self.receiver(base), self.fragment.word(name));
        if receiver.is_none() || !is_capitalised(&name) {
            self.visit_expr(base);
        }
        self.marks.push(Mark::Access(Access { receiver, name, call }));
    }

    fn method_call(&mut self, call: &syn::ExprMethodCall) {
        if call.method == "constituents"
            && let Some(child) = self.receiver(&call.receiver)
        {
            let name = self.fragment.word(&call.method);
            return self.remote(&name, Some(child.name), &call.args, call.span());
        }
        let (span, arguments) =
            (self.fragment.locate(call.paren_token.span.join()).span, &call.args);
        let forwards =
            arguments.iter().map(|it| self.variable(it)).eq((0..self.parameters).map(Some));
        let paths = arguments.iter().filter(|it| matches!(it, Expr::Path(_)));
        let variables = paths.map(|it| self.fragment.locate(it.span()).span).collect();
        let found = Call { span, arguments: arguments.len(), variables, forwards };
        self.access(&call.receiver, &call.method, Some(found));
        arguments.iter().for_each(|argument| self.visit_expr(argument));
    }

    /// Which of the variables in scope an expression is, or is a clone of.
    fn variable(&self, expression: &Expr) -> Option<usize> {
        match expression {
            Expr::MethodCall(it) if it.method == "clone" => self.variable(&it.receiver),
            Expr::Path(it) => self.bound.iter().rposition(|name| it.path.is_ident(name)),
            _ => None,
        }
    }

    fn call(&mut self, call: &syn::ExprCall) {
        match self.free(&call.func).filter(|name| REMOTE.contains(&name.text.as_str())) {
            Some(name) => self.remote(&name, None, &call.args, call.span()),
            None => visit::visit_expr_call(self, call),
        }
    }

    /// `(Class.Attribute shield A, B)`, in which `shield` has become a comma
    fn remote(
        &mut self,
        name: &Word,
        child: Option<Word>,
        args: &Arguments,
        all: proc_macro2::Span,
    ) {
        let loc = self.fragment.locate(all);
        let target = match args.first() {
            Some(Expr::Field(syn::ExprField {
                base, member: Member::Named(attribute), ..
            })) => self.free(base).map(|class| (class, self.fragment.word(attribute))),
            _ => None,
        };
        let shields =
            args.iter().skip(1).map(|shield| self.free(shield)).collect::<Option<Vec<_>>>();
        let is_shielded = |(target, shields): &((Word, Word), Vec<Word>)| {
            let after = &self.fragment.file[target.1.loc.span.range().end..];
            shields.is_empty() || !after.trim_start().starts_with(',')
        };
        let Some(((class, attribute), shields)) = target.zip(shields).filter(is_shielded) else {
            let message = format!("this must have the form `{}(Class.Attribute)`", name.text);
            return self.fail(
                name.loc,
                &message,
                "for several classes, let them all take on one role",
            );
        };
        let upward = name.text == "including";
        self.marks.push(Mark::Remote(Remote { upward, child, class, attribute, shields, loc }));
    }

    /// A macro has a syntax of its own, so whatever in it reads as an expression is taken for one.
    fn expressions_among(&mut self, tokens: TokenStream) {
        let scan = |input: ParseStream| {
            while !input.is_empty() {
                let attempt = input.fork();
                if let Ok(expression) = attempt.parse::<Expr>() {
                    input.advance_to(&attempt);
                    self.visit_expr(&expression);
                } else if let TokenTree::Group(group) = input.parse()? {
                    self.expressions_among(group.stream());
                }
            }
            Ok(())
        };
        // What is wrong in a macro is for rustc to say.
        let _ = scan.parse2(tokens);
    }
}

fn is_capitalised(word: &Word) -> bool {
    word.text.starts_with(char::is_uppercase)
}

/// `value, pattern if guard`
fn matches_arguments(input: ParseStream) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let (value, _, pattern) =
        (input.parse()?, input.parse::<Token![,]>()?, Pat::parse_multi_with_leading_vert(input)?);
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}
