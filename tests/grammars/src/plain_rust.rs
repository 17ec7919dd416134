use std::collections::HashMap;

use minilax_ag::Source;

minilax_ag::include_grammar!("plain_rust");

#[test]
fn ordinary_rust_works_in_rules() {
    let mut ast = Ast::new(&Source::new("text", "b. a"));
    let words = [ast.make_word(0..2, "b."), ast.make_word(3..4, "a")];
    let root = ast.make_seq(0..4, words);
    let message = "café {a: error: open, b.: 1} (\\, say \"hi\"\ntwice, [1, 2]) 127";
    assert_eq!(ast.finish(root).check()[0].message(), message);
}
