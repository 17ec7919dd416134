//! The notation's features, as generated code carries them out.

use minilax_ag::Source;
use pretty_assertions::assert_eq;

minilax_ag::include_grammar!("outline");

fn source() -> Source {
    Source::new("outline", "text")
}

/// A section with a motto and an empty section, two appendices, and a last figure.
fn document() -> (Eval, Document, [Part; 2]) {
    let mut ast = Ast::new(&source());
    let [motto, a, b, c] =
        ["motto", "a", "b", "c"].map(|title| ast.make_figure(0..1, title.into()));
    let empty = ast.make_section(0..1, "empty".into(), None, []);
    let section = ast.make_section(0..1, "one".into(), Some(motto), [empty, a]);
    let (full, bare) =
        (ast.make_appendix(0..1, "full".into(), [b]), ast.make_appendix(1..3, "bare".into(), []));
    let document = ast.make_document(0..4, [section, full, bare, c]);
    (ast.finish(document), document, [section, full])
}

#[test]
fn threads_including_and_constituents_with_a_shield() {
    let (ev, document, [_, appendix]) = document();
    assert_eq!(document.Figures(&ev), ["1 /one/motto", "2 /one/a", "4 /c"]);
    let PartProduction::Appendix(appendix) = appendix.production(&ev) else {
        panic!("not an appendix")
    };
    assert_eq!(appendix.Figures(&ev), ["3 /full/b"]);
}

#[test]
fn lists_and_options_give_their_items_values() {
    let (ev, _, [section, appendix]) = document();
    assert_eq!((section.Size(&ev), appendix.Size(&ev)), (2, 1));
}

#[test]
fn a_list_and_a_sequence_work_in_for() {
    let (ev, document, _) = document();
    assert_eq!(document.Sizes(&ev), 405);
}

#[test]
fn a_check_fills_in_its_messages() {
    let expected = "\
error: `bare` is empty {really}
 --> outline:1:2
  |
1 | text
  |  ^^ after figure 3
  |
  = help: fill it";
    let errors: Vec<_> = document().0.check().iter().map(|error| error.render(&source())).collect();
    assert_eq!(errors, [expected]);
}
