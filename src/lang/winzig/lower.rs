//! Builds the abstract tree from the concrete one. Each function stands under its production.

use super::attrs::{
    Ast, Clause, Closing, Constant, Dcln, Decl, Eval, Expr, Fcn, Stat, Target, TypeName,
};
use super::syntax::Rule;
use super::types::{Type, Unop};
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

/// program = PROGRAM name ":" declarations function* block closing "."
pub fn lower(tree: Cst<Rule>, source: &Source) -> Eval {
    let mut l = Lowering { ast: Ast::new(source), names: Interner::default() };
    let node = tree.root();
    let (predefined, (name, (_, pos))) = (l.predefined(), l.named(node));
    let (consts, types, dclns) = l.declarations(node);
    let subprogs = l.each(node, Rule::function, Lowering::function);
    let (body, closing) = l.body(node);
    let (mut ast, keyword) = (l.ast, node.one(Rule::PROGRAM).span());
    let span = keyword.to(node.span().at_end());
    let program =
        ast.make_program((span, pos), name, consts, types, dclns, subprogs, body, closing);
    let standard = ast.make_standard((span, keyword), predefined, program);
    let root = ast.make_root((span, keyword), standard);
    // The concrete tree makes room for the attributes.
    drop(tree);
    ast.finish(root)
}

impl<'a> Lowering<'a> {
    /// The predefined names, as declarations without any text.
    fn predefined(&mut self) -> Vec<Decl> {
        let (Lowering { ast, names }, nowhere) = (self, Span::default());
        let types = [("integer", Type::Integer), ("char", Type::Char), ("boolean", Type::Boolean)];
        let mut decls = types
            .map(|(name, ty)| ast.make_standard_type(nowhere, names.symbol(name), ty))
            .to_vec();
        for (name, value) in [("false", 0), ("true", 1)] {
            decls.push(ast.make_standard_const(nowhere, names.symbol(name), value));
        }
        decls
    }

    /// A node's name, and the node's place with the name as the token to point at.
    fn named(&mut self, node: Node<'a>) -> (Symbol, (Span, Span)) {
        let name = node.one(Rule::name);
        (self.names.symbol(name.text()), (node.span(), name.span()))
    }

    fn each<T>(
        &mut self,
        parent: Node<'a>,
        rule: Rule,
        lower: fn(&mut Self, Node<'a>) -> T,
    ) -> Vec<T> {
        parent.all(rule).map(|node| lower(self, node)).collect()
    }

    /// function = FUNCTION name "(" parameters ")" ":" type_name ";" declarations block closing ";"
    fn function(&mut self, node: Node<'a>) -> Fcn {
        let (name, at) = self.named(node);
        let params = self.each(node.one(Rule::parameters), Rule::group, Self::group);
        let ty = self.type_name(node);
        let outcome = self.ast.make_outcome(node.one(Rule::type_name).span(), ty);
        let (consts, types, dclns) = self.declarations(node);
        let (body, closing) = self.body(node);
        self.ast.make_fcn(at, name, params, outcome, consts, types, dclns, body, closing)
    }

    fn body(&mut self, parent: Node<'a>) -> (Stat, Closing) {
        let body = self.statement(parent.one(Rule::block));
        let (name, at) = self.named(parent.one(Rule::closing));
        (body, self.ast.make_closing(at, name))
    }

    /// declarations = constant_definition* enumeration* group*
    fn declarations(&mut self, parent: Node<'a>) -> (Vec<Decl>, Vec<Decl>, Vec<Dcln>) {
        let consts = self.each(parent, Rule::constant_definition, |l, node| {
            let ((name, at), value) = (l.named(node), l.constant(node.last().child(0)));
            l.ast.make_const(at, name, value)
        });
        let types = self.each(parent, Rule::enumeration, Self::enumeration);
        (consts, types, self.each(parent, Rule::group, Self::group))
    }

    /// constant = name | integer | character
    fn constant(&mut self, token: Node<'a>) -> Constant {
        match token.rule() {
            Rule::name => self.ast.make_const_name(token.span(), self.names.symbol(token.text())),
            Rule::integer => self.ast.make_integer(token.span(), integer(token.text())),
            _ => self.ast.make_char(token.span(), token.text().chars().nth(1).unwrap_or(' ')),
        }
    }

    /// enumeration = name "=" "(" name ("," name)* ")"
    fn enumeration(&mut self, node: Node<'a>) -> Decl {
        let (name, at) = self.named(node);
        let literal = |it: Node<'a>| self.ast.make_literal(it.span(), self.names.symbol(it.text()));
        let literals: Vec<_> = node.all(Rule::name).skip(1).map(literal).collect();
        self.ast.make_enumeration(at, name, literals)
    }

    /// group = name ("," name)* ":" type_name
    fn group(&mut self, node: Node<'a>) -> Dcln {
        let vars = self
            .each(node, Rule::name, |l, it| l.ast.make_var(it.span(), l.names.symbol(it.text())));
        let ty = self.type_name(node);
        self.ast.make_dcln((node.span(), node.child(0).span()), vars, ty)
    }

    fn type_name(&mut self, parent: Node<'a>) -> TypeName {
        let (name, at) = self.named(parent.one(Rule::type_name));
        self.ast.make_type_name(at, name)
    }

    fn target(&mut self, name: Node<'a>) -> Target {
        self.ast.make_target(name.span(), self.names.symbol(name.text()))
    }

    /// The statements that hold no other statement.
    fn statement(&mut self, node: Node<'a>) -> Stat {
        let at = (node.span(), node.children().next().unwrap_or(node).span());
        match node.rule() {
            Rule::empty => self.ast.make_null(at),
            Rule::EXIT => self.ast.make_exit(at),
            Rule::assignment => {
                let (value, target) = (self.expression_in(node), self.target(node.child(0)));
                self.ast.make_assign((node.span(), node.child(1).span()), value, target)
            }
            Rule::swap => {
                let (left, right) = (self.target(node.child(0)), self.target(node.child(2)));
                self.ast.make_swap((node.span(), node.child(1).span()), left, right)
            }
            Rule::output => self.output(node, at),
            Rule::read => {
                let inputs = self.each(node, Rule::name, |l, name| {
                    let target = l.target(name);
                    l.ast.make_input(name.span(), target)
                });
                self.ast.make_read(at, inputs)
            }
            Rule::return_ => {
                let value = self.expression_in(node);
                self.ast.make_return(at, value)
            }
            _ => self.structured(node, at),
        }
    }

    /// if | while | repeat | for | loop | case | block
    fn structured(&mut self, node: Node<'a>, at: (Span, Span)) -> Stat {
        match node.rule() {
            Rule::if_ => {
                let (cond, then) = (self.expression_in(node), self.statement(node.child(3)));
                match node.children().nth(5).map(|otherwise| self.statement(otherwise)) {
                    Some(otherwise) => self.ast.make_if_else(at, cond, then, otherwise),
                    None => self.ast.make_if(at, cond, then),
                }
            }
            Rule::while_ => {
                let (cond, body) = (self.expression_in(node), self.statement(node.last()));
                self.ast.make_while(at, cond, body)
            }
            Rule::repeat => {
                let (body, cond) = (self.statements(node), self.expression_in(node));
                self.ast.make_repeat(at, body, cond)
            }
            Rule::for_ => {
                let steps = self.each(node, Rule::for_step, |l, step| l.statement(step.child(0)));
                let cond = node.find(Rule::expression).map(|cond| self.expression(cond).0);
                let body = self.statement(node.last());
                self.ast.make_for(at, steps[0], cond, steps[1], body)
            }
            Rule::case => {
                let (selector, clauses) =
                    (self.expression_in(node), self.each(node, Rule::clause, Self::clause));
                let otherwise = node.find(Rule::otherwise).map(|it| self.statement(it.last()));
                self.ast.make_case(at, selector, clauses, otherwise)
            }
            Rule::loop_ => {
                let body = self.statements(node);
                self.ast.make_loop(at, body)
            }
            Rule::block => {
                let stats = self.statements(node);
                self.ast.make_block(at, stats)
            }
            _ => node.unexpected(),
        }
    }

    fn statements(&mut self, parent: Node<'a>) -> Vec<Stat> {
        parent.one(Rule::statements).children().map(|node| self.statement(node)).collect()
    }

    /// output = OUTPUT "(" (expression | string) ("," (expression | string))* ")"
    fn output(&mut self, node: Node<'a>, at: (Span, Span)) -> Stat {
        let item = |item: Node<'a>| {
            if item.rule() == Rule::string {
                return self.ast.make_text(item.span(), item.text().trim_matches('"').into());
            }
            let (value, span) = self.expression(item);
            self.ast.make_value(span, value)
        };
        let items: Vec<_> = node.children().skip(1).map(item).collect();
        self.ast.make_output(at, items)
    }

    /// clause = label ("," label)* ":" statement, where label = constant (".." constant)?
    fn clause(&mut self, node: Node<'a>) -> Clause {
        let labels = self.each(node, Rule::label, |l, label| {
            match l.each(label, Rule::constant, |l, it| l.constant(it.child(0)))[..] {
                [low, high] => l.ast.make_between(label.span(), low, high),
                ref single => l.ast.make_single(label.span(), single[0]),
            }
        });
        let body = self.statement(node.last());
        self.ast.make_clause((node.span(), node.child(0).span()), labels, body)
    }

    /// The one expression in `parent`.
    fn expression_in(&mut self, parent: Node<'a>) -> Expr {
        self.expression(parent.one(Rule::expression)).0
    }

    /// expression = primary (operator primary)*
    fn expression(&mut self, node: Node<'a>) -> (Expr, Span) {
        self.fold(node.children())
    }

    /// named = name ("(" expression ("," expression)* ")")?
    fn name_or_call(&mut self, node: Node<'a>) -> Expr {
        let (name, at) = self.named(node);
        let arguments = self.each(node, Rule::expression, |l, expression| {
            let (value, span) = l.expression(expression);
            l.ast.make_argument(span, value)
        });
        if arguments.is_empty() {
            self.ast.make_ident(at, name)
        } else {
            self.ast.make_call(at, name, arguments)
        }
    }
}

impl<'a> Operators<'a, Rule> for Lowering<'a> {
    type Operand = (Expr, Span);

    fn precedence(symbol: Node<'a>) -> u8 {
        operator(symbol).1
    }

    /// primary = named | integer | character | "(" expression ")" | prefixed | built_in | EOF
    fn operand(&mut self, node: Node<'a>, _: &mut Siblings<'a, Rule>) -> (Expr, Span) {
        let expr = match node.rule() {
            Rule::named => self.name_or_call(node),
            Rule::integer | Rule::character => {
                let value = self.constant(node);
                self.ast.make_lit(node.span(), value)
            }
            Rule::expression => self.expression(node).0,
            Rule::brackets => self.expression_in(node),
            Rule::prefixed | Rule::built_in => {
                let (symbol, (operand, _)) =
                    (node.child(0), self.fold(node.children_after(node.child(0))));
                let at = (node.span(), symbol.span());
                unary(symbol).map_or(operand, |operator| self.ast.make_unary(at, operator, operand))
            }
            Rule::EOF => self.ast.make_eof(node.span()),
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
        (self.ast.make_binary((span, symbol.span()), operator(symbol).0, left.0, right.0), span)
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
        Rule::slash => (Operation::Divide, 3),
        Rule::MOD => (Operation::Modulo, 3),
        Rule::AND => (Operation::And, 3),
        _ => node.unexpected(),
    }
}

/// A `+` makes no node.
fn unary(symbol: Node) -> Option<Unop> {
    Some(match symbol.rule() {
        Rule::minus => Unop::Minus,
        Rule::NOT => Unop::Not,
        Rule::SUCC => Unop::Succ,
        Rule::PRED => Unop::Pred,
        Rule::CHR => Unop::Chr,
        Rule::ORD => Unop::Ord,
        _ => return None,
    })
}
