//! A grammar of the first release keeps its meaning.

use minilax_ag::{Diagnostic, Source};

minilax_ag::include_grammar!("version1");

#[test]
fn the_first_notation_still_works() {
    let mut ast = Ast::new(&Source::new("text", "text"));
    let [first, hidden, second, last] = [2, 0, 1, 1].map(|weight| ast.make_error(0..4, weight));
    let at = ast.make_at(0..4, hidden, []);
    let root = ast.make_document(0..4, first, [at, second], Some(last));
    let ev = ast.finish(root);
    assert_eq!(root.Entries(&ev), [(1, 0), (3, 20), (4, 2)]);
    assert_eq!(
        ev.check().iter().map(Diagnostic::message).collect::<Vec<_>>(),
        ["line 1 has no weight"]
    );
}
