//! Repmin: `(3 (1 4))` becomes `fork(1, fork(1, 1))`.

use minilax_ag::{Diagnostic, Source};

use crate::driver::{Mode, present};
use crate::parser::{Pair, Rule, number, parse, span};
use crate::term::Term;

minilax_ag::include_grammar!("repmin");

/// The tree with its least leaf in every leaf.
pub fn run(source: &Source, mode: Mode) -> Result<String, Vec<Diagnostic>> {
    let (mut ast, pairs) = (Ast::new(source), parse(Rule::whole_tree, source)?);
    let tree = tree(&mut ast, &pairs[0]);
    let root = ast.make_root(span(&pairs[0]), tree);
    present!(ast.finish(root), mode, |ev| root.Replaced(ev).to_string())
}

fn tree(ast: &mut Ast, pair: &Pair) -> Tree {
    match &pair.clone().into_inner().collect::<Vec<_>>()[..] {
        [left, right, ..] => {
            let (left, right) = (tree(ast, left), tree(ast, right));
            ast.make_fork(span(pair), left, right)
        }
        _ => ast.make_leaf(span(pair), number(pair)),
    }
}
