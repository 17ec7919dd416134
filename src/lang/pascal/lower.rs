//! Builds the abstract tree from the concrete one. Each function stands under its production.

use super::attrs::{
    Access, Ast, Block, Constant, Decl, Eval, Expr, Group, Procedure, Stat, TypeName,
};
use super::ops::Op;
use super::syntax::Rule;
use super::types::{Kind, Type, Unop};
use crate::lang::common::integer;
use crate::machine::Operation;
use crate::names::{Interner, Symbol};
use crate::source::{Source, Span};
use crate::syntax::{self, Cst, Operators, Siblings};

type Node<'a> = syntax::Node<'a, Rule>;

struct Lowering<'a> {
    ast: Ast,
    names: Interner<'a>,
}

/// program = PROGRAM name ";" block "."
pub fn lower(tree: Cst<Rule>, source: &Source) -> Eval {
    let mut lowering = Lowering { ast: Ast::new(source), names: Interner::ignoring_case() };
    let node = tree.root();
    let (standard, (name, (_, pos))) = (lowering.standard_names(), lowering.named(node));
    let block = lowering.block(node.one(Rule::block));
    let (mut ast, keyword) = (lowering.ast, node.one(Rule::PROGRAM).span());
    let span = keyword.to(node.span().at_end());
    let program = ast.make_program((span, pos), name, block);
    let standard = ast.make_standard_block((span, keyword), standard, program);
    let root = ast.make_root((span, keyword), standard);
    // The concrete tree makes room for the attributes.
    drop(tree);
    ast.finish(root)
}

impl<'a> Lowering<'a> {
    /// The six standard objects, as definitions without any text.
    fn standard_names(&mut self) -> Vec<Decl> {
        let (Lowering { ast, names }, nowhere) = (self, Span::default());
        let mut decls = Vec::new();
        for (name, ty) in [("integer", Type::Integer), ("Boolean", Type::Boolean)] {
            decls.push(ast.make_standard_type(nowhere, names.symbol(name), ty));
        }
        for (name, value) in [("false", 0), ("true", 1)] {
            decls.push(ast.make_standard_const(nowhere, names.symbol(name), value));
        }
        for (name, op, kind) in
            [("read", Op::Read, Kind::VarParameter), ("write", Op::Write, Kind::ValueParameter)]
        {
            let member = ast.make_member(nowhere, names.symbol("x"));
            let ty = ast.make_type_name(nowhere, names.symbol("integer"));
            let parameter = ast.make_group(nowhere, kind, [member], ty);
            decls.push(ast.make_standard_proc(nowhere, names.symbol(name), op, [parameter]));
        }
        decls
    }

    /// A node's name, and the node's place with the name as the token to point at.
    fn named(&mut self, node: Node<'a>) -> (Symbol, (Span, Span)) {
        let name = node.one(Rule::name);
        (self.names.symbol(name.text()), (node.span(), name.span()))
    }

    /// block = constant_definition* type_definition* group* procedure* compound
    fn block(&mut self, node: Node<'a>) -> Block {
        let mut definitions: Vec<_> =
            node.all(Rule::constant_definition).map(|it| self.constant_definition(it)).collect();
        definitions.extend(node.all(Rule::type_definition).map(|it| self.type_definition(it)));
        let variables = self.groups(node, Kind::Variable);
        let procedures: Vec<_> = node.all(Rule::procedure).map(|it| self.procedure(it)).collect();
        let body = self.statement(node.one(Rule::compound));
        self.ast.make_block(
            (node.span(), node.child(0).span().at_start()),
            definitions,
            variables,
            procedures,
            body,
        )
    }

    /// constant_definition = name "=" constant ";"
    fn constant_definition(&mut self, node: Node<'a>) -> Decl {
        let ((name, at), value) = (self.named(node), self.constant(node, 0));
        self.ast.make_const_def(at, name, value)
    }

    /// constant = name | numeral
    fn constant(&mut self, parent: Node<'a>, number: usize) -> Constant {
        let node = parent.nth(Rule::constant, number).child(0);
        match node.rule() {
            Rule::name => self.ast.make_constant_name(node.span(), self.names.symbol(node.text())),
            _ => self.ast.make_numeral(node.span(), integer(node.text())),
        }
    }

    /// type_definition = name "=" ARRAY "[" constant ".." constant "]" OF type_name
    ///                 | name "=" RECORD groups END
    fn type_definition(&mut self, node: Node<'a>) -> Decl {
        let ((name, at), new) = (self.named(node), node.last());
        if new.rule() == Rule::record {
            let sections = self.groups(new, Kind::Field);
            return self.ast.make_record_def(at, name, sections);
        }
        let (lower, upper, element) =
            (self.constant(new, 0), self.constant(new, 1), self.type_name(new));
        self.ast.make_array_def(at, name, lower, upper, element)
    }

    fn groups(&mut self, parent: Node<'a>, kind: Kind) -> Vec<Group> {
        parent.all(Rule::group).map(|group| self.group(group, kind)).collect()
    }

    /// group = name ("," name)* ":" type_name
    fn group(&mut self, node: Node<'a>, kind: Kind) -> Group {
        let member =
            |name: Node<'a>| self.ast.make_member(name.span(), self.names.symbol(name.text()));
        let members: Vec<_> = node.all(Rule::name).map(member).collect();
        let ty = self.type_name(node);
        self.ast.make_group((node.span(), node.child(0).span()), kind, members, ty)
    }

    fn type_name(&mut self, parent: Node<'a>) -> TypeName {
        let (name, at) = self.named(parent.one(Rule::type_name));
        self.ast.make_type_name(at, name)
    }

    /// procedure = PROCEDURE name ("(" VAR? group (";" VAR? group)* ")")? ";" block ";"
    fn procedure(&mut self, node: Node<'a>) -> Procedure {
        let (name, at) = self.named(node);
        let kind = |group: Node| {
            group.find(Rule::VAR).map_or(Kind::ValueParameter, |_| Kind::VarParameter)
        };
        let parameters: Vec<_> =
            node.all(Rule::parameters).map(|it| self.group(it, kind(it))).collect();
        let block = self.block(node.one(Rule::block));
        self.ast.make_procedure(at, name, parameters, block)
    }

    /// statement = assignment | call | if | while | compound | empty
    fn statement(&mut self, node: Node<'a>) -> Stat {
        let at = (node.span(), node.children().next().unwrap_or(node).span());
        match node.rule() {
            Rule::empty => self.ast.make_empty(at),
            Rule::assignment => {
                let (target, (value, _)) =
                    (self.access(node.child(0)), self.expression(node.child(2)));
                self.ast.make_assign((node.span(), node.child(1).span()), target, value)
            }
            Rule::call => self.call(node),
            Rule::if_ => {
                let ((cond, _), then) =
                    (self.expression(node.child(1)), self.statement(node.child(3)));
                match node.children().nth(5).map(|otherwise| self.statement(otherwise)) {
                    Some(otherwise) => self.ast.make_two_sided(at, cond, then, otherwise),
                    None => self.ast.make_one_sided(at, cond, then),
                }
            }
            Rule::while_ => {
                let ((cond, _), body) =
                    (self.expression(node.child(1)), self.statement(node.child(3)));
                self.ast.make_while(at, cond, body)
            }
            Rule::compound => {
                let inner =
                    node.children().filter(|it| !matches!(it.rule(), Rule::BEGIN | Rule::END));
                let stats: Vec<_> = inner.map(|stat| self.statement(stat)).collect();
                self.ast.make_compound(at, stats)
            }
            _ => node.unexpected(),
        }
    }

    /// call = name ("(" expression ("," expression)* ")")?
    fn call(&mut self, node: Node<'a>) -> Stat {
        let (name, at) = self.named(node);
        let argument = |expression| {
            let (value, span) = self.expression(expression);
            self.ast.make_argument(span, value)
        };
        let arguments: Vec<_> = node.all(Rule::expression).map(argument).collect();
        self.ast.make_call(at, name, arguments)
    }

    /// expression = factor (operator factor)*
    fn expression(&mut self, node: Node<'a>) -> (Expr, Span) {
        self.fold(node.children())
    }

    /// access = name ("[" expression "]" | "." name)*
    fn access(&mut self, node: Node<'a>) -> Access {
        let (name, (_, start)) = self.named(node);
        let whole = self.ast.make_name(start, name);
        node.children().skip(1).fold(whole, |outer, selector| {
            let span = start.to(selector.span());
            if selector.rule() == Rule::field {
                let (name, (_, pos)) = self.named(selector);
                return self.ast.make_select((span, pos), name, outer);
            }
            let (index, _) = self.expression(selector.child(0));
            self.ast.make_index((span, selector.first_character()), outer, index)
        })
    }
}

impl<'a> Operators<'a, Rule> for Lowering<'a> {
    type Operand = (Expr, Span);

    fn precedence(symbol: Node<'a>) -> u8 {
        operator(symbol).1
    }

    /// factor = access | numeral | "(" expression ")" | NOT factor | sign term
    fn operand(&mut self, node: Node<'a>, _: &mut Siblings<'a, Rule>) -> (Expr, Span) {
        let expr = match node.rule() {
            Rule::access => {
                let access = self.access(node);
                self.ast.make_variable_expr((node.span(), node.child(0).span()), access)
            }
            Rule::numeral => self.ast.make_denotation(node.span(), integer(node.text())),
            Rule::brackets => self.expression(node.child(0)).0,
            Rule::not | Rule::signed => {
                let (symbol, (operand, _)) =
                    (node.child(0), self.fold(node.children_after(node.child(0))));
                let operator = match symbol.rule() {
                    Rule::plus => Unop::Plus,
                    Rule::minus => Unop::Minus,
                    _ => Unop::Not,
                };
                self.ast.make_monadic((node.span(), symbol.span()), operator, operand)
            }
            _ => node.unexpected(),
        };
        (expr, node.span())
    }

    fn combine(
        &mut self,
        left: (Expr, Span),
        symbol: Node<'a>,
        right: (Expr, Span),
    ) -> (Expr, Span) {
        let span = left.1.to(right.1);
        (self.ast.make_dyadic((span, symbol.span()), operator(symbol).0, left.0, right.0), span)
    }
}

/// An operator and its precedence.
fn operator(node: Node) -> (Operation, u8) {
    match node.rule() {
        Rule::less => (Operation::Less, 1),
        Rule::not_greater => (Operation::LessOrEqual, 1),
        Rule::equal => (Operation::Equal, 1),
        Rule::not_equal => (Operation::NotEqual, 1),
        Rule::not_less => (Operation::GreaterOrEqual, 1),
        Rule::greater => (Operation::Greater, 1),
        Rule::plus => (Operation::Add, 2),
        Rule::minus => (Operation::Subtract, 2),
        Rule::OR => (Operation::Or, 2),
        Rule::times => (Operation::Multiply, 3),
        Rule::DIV => (Operation::Divide, 3),
        Rule::MOD => (Operation::Modulo, 3),
        Rule::AND => (Operation::And, 3),
        _ => node.unexpected(),
    }
}
