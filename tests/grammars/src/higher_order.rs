//! Trees that rules build.

use expect_test::expect;
use minilax_ag::{Source, TraceOptions};
use pretty_assertions::assert_eq;

minilax_ag::include_grammar!("loops");

fn source() -> Source {
    Source::new("loops", "repeat print 1")
}

fn program(body: impl FnOnce(&mut Ast) -> Stat) -> (Eval, Program) {
    let mut ast = Ast::new(&source());
    let body = body(&mut ast);
    let root = ast.make_program(0..14, [body]);
    (ast.finish(root), root)
}

/// Prints the number and then its depth, so many times.
fn repeat(times: u32, number: i64, ast: &mut Ast) -> Stat {
    let values = [ast.make_number(13..14, number), ast.make_depth(13..14)];
    let prints = values.map(|value| ast.make_print(7..12, value));
    ast.make_repeat(0..6, times, prints)
}

#[test]
fn a_built_tree_inherits_and_synthesizes_in_the_place_of_its_parts() {
    let (ev, root) = program(|ast| repeat(3, 7, ast));
    assert_eq!(root.Printed(&ev), [7, 1, 7, 2, 7, 3]);
    assert_eq!((root.Numbers(&ev), root.Prints(&ev).len()), (3, 6));
    let ev = ev.traced();
    assert_eq!(root.Printed(&ev), [7, 1, 7, 2, 7, 3]);
    let options = TraceOptions::default().attributes(["core"]);
    expect![[r#"
            1 │ │ │ Repeat 3@1:1  core (tree) = Block@1:1  for #68  [loops.ag:50]
            2 │ │ │ │ │ │ Repeat 2@1:1  core (tree) = Block@1:1  for #65  [loops.ag:50]
            3 │ │ │ │ │ │ │ │ │ Repeat 1@1:1  core (tree) = Block@1:1  for #62  [loops.ag:50]
    "#]]
    .assert_eq(&crate::trace!(ev, options));
    assert_eq!(crate::trace!(ev, options.json()).matches("built_by").count(), 2);
}

#[test]
fn a_mistake_is_reported_once_however_often_it_is_copied() {
    for times in [0, 1, 5] {
        let (ev, _) = program(|ast| {
            let inner = repeat(times, -1, ast);
            ast.make_repeat(0..6, 2, [inner])
        });
        let errors: Vec<_> = ev.check().iter().map(|it| (it.to_string(), it.span())).collect();
        assert_eq!(errors, [("cannot print -1".to_owned(), (7..12).into())], "{times}");
    }
}

#[test]
fn a_term_is_a_value_and_its_messages_point_where_it_says() {
    let (ev, _) = program(|ast| {
        let number = ast.make_number(13..14, -4);
        ast.make_doubled(0..6, number)
    });
    expect![[r#"
        error: cannot print -8
         --> loops:1:14
          |
        1 | repeat print 1
          |              ^"#]]
    .assert_eq(&ev.check()[0].render(&source()));
}

#[test]
fn endless_expansion_stops_at_a_limit() {
    let stop = |width| program(|ast| ast.make_forever(0..6, width)).0.check()[0].render(&source());
    expect![[r#"
        error: built trees nest too deeply: the limit is 10000
         --> loops:1:1
          |
        1 | repeat print 1
          | ^^^^^^
          |
          = note: in again of Forever 1@1:1  (attrs/loops.ag:67)
                  tree again: [Stat] = vec![Forever { width }; width];
          = help: a tree that holds its own production needs a case that ends the expansion"#]]
    .assert_eq(&stop(1));
    assert!(stop(1000).contains("built trees are too large"));
}
