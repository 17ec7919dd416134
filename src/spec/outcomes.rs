//! Finds the parts of a Rust expression that can give its value.
//!
//! Where a child is expected, each of them is converted by itself. So one branch of an `if` can
//! be a new node and the other an existing one.

use syn::spanned::Spanned;
use syn::{Expr, Stmt};

use super::fragment::Fragment;
use super::syntax::Outcome;

/// These macros give no value.
const ENDLESS: [&str; 4] = ["panic", "todo", "unimplemented", "unreachable"];

pub fn outcomes(expression: &Expr, fragment: Fragment) -> Vec<Outcome> {
    let inner = |expression: &Expr| outcomes(expression, fragment);
    let at_end = |block: &syn::Block| match block.stmts.last() {
        Some(Stmt::Expr(last, None)) => inner(last),
        _ => Vec::new(),
    };
    let (name, items) = match expression {
        Expr::Block(it) => return at_end(&it.block),
        Expr::Match(it) => return it.arms.iter().flat_map(|arm| inner(&arm.body)).collect(),
        Expr::If(it) => {
            let otherwise = it.else_branch.iter().flat_map(|(_, branch)| inner(branch));
            return at_end(&it.then_branch).into_iter().chain(otherwise).collect();
        }
        Expr::Macro(it) if ENDLESS.iter().any(|name| it.mac.path.is_ident(name)) => {
            return Vec::new();
        }
        Expr::Path(it) => (it.path.get_ident().map(ToString::to_string), None),
        Expr::Array(it) => (None, Some(it.elems.iter().flat_map(inner).collect())),
        _ => (None, None),
    };
    vec![Outcome { span: fragment.locate(expression.span()).span, name, items }]
}
