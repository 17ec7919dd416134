//! Builds the abstract tree from the concrete one. Each function stands under its production.

use super::attrs::{Ast, Bound, Decl, Eval, Expr, Formal, Stat, TypeSpec};
use super::syntax::Rule;
use super::types::Operator;
use crate::lang::common::integer;
use crate::names::{Interner, Symbol};
use crate::source::{Diagnostic, Severity, Source, Span};
use crate::syntax::{self, Cst, Operators};

type Node<'a> = syntax::Node<'a, Rule>;
type Siblings<'a> = syntax::Siblings<'a, Rule>;

/// An expression, with all of its text and the token that errors point at.
type Located = (Expr, Span, Span);

struct Lowering<'a> {
    ast: Ast,
    names: Interner<'a>,
    warnings: &'a mut Vec<Diagnostic>,
}

/// program = PROGRAM name ";" block "."
pub fn lower(tree: Cst<Rule>, source: &Source, warnings: &mut Vec<Diagnostic>) -> Eval {
    let mut lowering = Lowering { ast: Ast::new(source), names: Interner::default(), warnings };
    let program = tree.root();
    let main = lowering.procedure(program);
    let mut ast = lowering.ast;
    let root = ast.make_program((program.span(), program.one(Rule::PROGRAM).span()), main);
    // The concrete tree makes room for the attributes.
    drop(tree);
    ast.finish(root)
}

impl<'a> Lowering<'a> {
    /// A node's name, and the node's place with the name as the token to point at.
    fn named(&mut self, node: Node<'a>) -> (Symbol, (Span, Span)) {
        let name = node.one(Rule::name);
        (self.names.symbol(name.text()), (node.span(), name.span()))
    }

    /// list = item (";" item)* extra_semicolon?
    fn list<T>(&mut self, list: Node<'a>, item: fn(&mut Self, Node<'a>) -> T) -> Vec<T> {
        let mut items = Vec::new();
        for node in list.children() {
            if node.rule() == Rule::extra_semicolon {
                let warning = Diagnostic::new(Severity::Warning, node.span(), "unnecessary `;`");
                self.warnings.push(
                    warning.help("in MiniLAX a `;` only separates: none follows the last item"),
                );
            } else {
                items.push(item(self, node));
            }
        }
        items
    }

    /// declaration = procedure | name ":" type
    fn declaration(&mut self, node: Node<'a>) -> Decl {
        if node.rule() == Rule::procedure {
            return self.procedure(node);
        }
        let ((name, at), ty) = (self.named(node), self.type_spec(node));
        self.ast.make_var(at, name, ty)
    }

    /// procedure = PROCEDURE name formals? ";" DECLARE declarations BEGIN statements END
    fn procedure(&mut self, node: Node<'a>) -> Decl {
        let (name, at) = self.named(node);
        let formals: Vec<_> = node.all(Rule::formal).map(|formal| self.formal(formal)).collect();
        let decls = self.list(node.one(Rule::declarations), Self::declaration);
        let stats = self.statements(node, 0);
        self.ast.make_proc(at, name, formals, decls, stats)
    }

    /// formal = VAR? name ":" type
    fn formal(&mut self, node: Node<'a>) -> Formal {
        let ((name, at), ty) = (self.named(node), self.type_spec(node));
        self.ast.make_formal(at, name, node.find(Rule::VAR).is_some(), ty)
    }

    /// type = INTEGER | REAL | BOOLEAN | ARRAY "[" integer ".." integer "]" OF type
    ///
    /// The type is the last child of `parent`.
    fn type_spec(&mut self, parent: Node<'a>) -> TypeSpec {
        let node = parent.last();
        match node.rule() {
            Rule::INTEGER => self.ast.make_integer(node.span()),
            Rule::REAL => self.ast.make_real(node.span()),
            Rule::BOOLEAN => self.ast.make_boolean(node.span()),
            Rule::array => {
                let at = (node.span(), node.one(Rule::integer).span());
                let (lower, upper, element) =
                    (self.bound(node, 0), self.bound(node, 1), self.type_spec(node));
                self.ast.make_array(at, lower, upper, element)
            }
            _ => node.unexpected(),
        }
    }

    fn bound(&mut self, array: Node<'a>, number: usize) -> Bound {
        let node = array.nth(Rule::integer, number);
        self.ast.make_bound(node.span(), integer(node.text()))
    }

    /// The list of statements with this number in `parent`.
    fn statements(&mut self, parent: Node<'a>, number: usize) -> Vec<Stat> {
        self.list(parent.nth(Rule::statements, number), Self::statement)
    }

    /// statement = assignment | call | if | while | read | write
    fn statement(&mut self, node: Node<'a>) -> Stat {
        let at = (node.span(), node.child(0).span());
        match node.rule() {
            Rule::assignment => {
                let (target, value) = (self.target(node), self.expression_in(node));
                self.ast.make_assign((node.span(), node.one(Rule::becomes).span()), target, value)
            }
            Rule::call => self.call(node),
            Rule::if_ => {
                let cond = self.expression_in(node);
                let (then, otherwise) = (self.statements(node, 0), self.statements(node, 1));
                self.ast.make_if(at, cond, then, otherwise)
            }
            Rule::while_ => {
                let (cond, body) = (self.expression_in(node), self.statements(node, 0));
                self.ast.make_while(at, cond, body)
            }
            Rule::read => {
                let target = self.target(node);
                self.ast.make_read(at, target)
            }
            Rule::write => {
                let value = self.expression_in(node);
                self.ast.make_write(at, value)
            }
            _ => node.unexpected(),
        }
    }

    /// call = name ("(" expression ("," expression)* ")")?
    fn call(&mut self, node: Node<'a>) -> Stat {
        let (name, at) = self.named(node);
        let actual = |expression| {
            let (value, span, pos) = self.expression(expression);
            self.ast.make_actual((span, pos), value)
        };
        let actuals: Vec<_> = node.all(Rule::expression).map(actual).collect();
        self.ast.make_call(at, name, actuals)
    }

    /// The one expression in `parent`.
    fn expression_in(&mut self, parent: Node<'a>) -> Expr {
        self.expression(parent.one(Rule::expression)).0
    }

    /// expression = operand (operator operand)*
    fn expression(&mut self, node: Node<'a>) -> Located {
        self.fold(node.children())
    }

    /// access = name index*, where index = "[" expression "]"
    ///
    /// The commonest phrase has no node of its own, so the indices are the name's next siblings.
    fn access(&mut self, name: Node<'a>, rest: &mut Siblings<'a>) -> Located {
        let start = name.span();
        let mut access = (self.ast.make_ident(start, self.names.symbol(name.text())), start, start);
        while let Some(brackets) = rest.next_if(Rule::index) {
            let (span, pos) = (start.to(brackets.span()), brackets.first_character());
            let index = self.expression_in(brackets);
            access = (self.ast.make_index((span, pos), access.0, index), span, pos);
        }
        access
    }

    /// The variable that a statement stores in.
    fn target(&mut self, statement: Node<'a>) -> Expr {
        let name = statement.one(Rule::name);
        self.access(name, &mut statement.children_after(name)).0
    }
}

impl<'a> Operators<'a, Rule> for Lowering<'a> {
    type Operand = Located;

    fn precedence(symbol: Node<'a>) -> u8 {
        operator(symbol).1
    }

    /// operand = access | real | integer | "(" expression ")" | NOT operand | TRUE | FALSE
    fn operand(&mut self, node: Node<'a>, rest: &mut Siblings<'a>) -> Located {
        let span = node.span();
        let constant = match node.rule() {
            Rule::name => return self.access(node, rest),
            Rule::brackets => {
                let (inner, _, pos) = self.expression(node.child(0));
                return (inner, span, pos);
            }
            Rule::not => {
                let (pos, first) = (node.child(0).span(), node.child(1));
                let (operand, ..) = self.operand(first, &mut node.children_after(first));
                return (self.ast.make_not((span, pos), operand), span, pos);
            }
            Rule::integer => self.ast.make_int_const(span, integer(node.text())),
            Rule::real => self.ast.make_real_const(span, node.text().parse().unwrap_or(0.0)),
            Rule::TRUE | Rule::FALSE => self.ast.make_bool_const(span, node.rule() == Rule::TRUE),
            _ => node.unexpected(),
        };
        (constant, span, span)
    }

    fn combine(&mut self, left: Located, symbol: Node<'a>, right: Located) -> Located {
        let (span, pos) = (left.1.to(right.1), symbol.span());
        (self.ast.make_binary((span, pos), operator(symbol).0, left.0, right.0), span, pos)
    }
}

/// An operator and its precedence.
fn operator(node: Node) -> (Operator, u8) {
    match node.text() {
        "<" => (Operator::Less, 1),
        "+" => (Operator::Plus, 2),
        "*" => (Operator::Times, 3),
        _ if node.is_guess() => (Operator::Plus, 2),
        _ => node.unexpected(),
    }
}
