//! `spec`. The analyses and the generator's messages are tested in `src/spec`.

use crate::support::{Scratch, run};

#[test]
fn every_report_works_for_every_language() {
    let reports = [
        ("summary", "\nnon-circular:          yes"),
        ("rules", "copy rule"),
        ("dot", "digraph"),
        ("rust", "fn make_"),
    ];
    for language in ["minilax", "pascal", "winzig"] {
        for (show, text) in reports {
            assert!(
                run(&format!("spec {language} --show {show}"), "").ok().contains(text),
                "{show}"
            );
        }
    }
}

#[test]
fn a_built_in_language_is_its_folder() {
    let rules = |what| run(&format!("spec {what} --show rules"), "").ok();
    assert_eq!(rules("minilax"), rules("attrs/minilax"));
}

#[test]
fn only_an_ordered_grammar_has_visits() {
    assert!(run("spec examples/classes/ordered.ag --show visits", "").ok().contains("visit 2"));
    run("spec examples/classes/strongly_non_circular.ag --show visits", "").fails(1, "not ordered");
}

#[test]
fn a_misspelt_sort_shows_as_unreached() {
    let folder = Scratch::with(&[("g.ag", b"sort Top { it: Exp }\nsort Expr { Leaf }\n")]);
    assert!(folder.run("spec g.ag").ok().contains("unreached:    Expr"));
}

#[test]
fn a_broken_grammar_is_exit_1() {
    run("spec examples/classes/circular.ag", "").fails(1, "circular.ag:");
    let folder = Scratch::with(&[("g.ag", b"sort Bit { Zero  One }\nsyn Value: u8 on Bit;\n")]);
    folder.run("spec g.ag").fails(1, "this.Value =");
    folder.run("spec nothing").fails(2, "nothing");
}
