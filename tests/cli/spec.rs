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

#[test]
fn only_limits_a_report_to_some_productions() {
    for show in ["rules", "visits", "dot"] {
        let report = run(&format!("spec minilax --show {show} --only If,TypeSpec"), "").ok();
        let shown = ["If: Stat", "Array: Type", "While: Stat"].map(|it| report.contains(it));
        assert_eq!(shown, [true, true, false], "{show}");
    }
    run("spec minilax --show rules --only Whle", "").fails(2, "did you mean `While`?");
    run("spec minilax --only While", "").fails(2, "`--only` goes with");
}

#[test]
fn a_file_in_a_subfolder_gets_a_warning_unless_it_is_imported() {
    let folder = Scratch::with(&[
        ("g/tree.ag", b"sort Bit { Zero }  import \"more/read.ag\";"),
        ("g/more/read.ag", b""),
        ("g/more/lost.ag", b""),
    ]);
    let messages = folder.run("spec g").err;
    assert!(
        messages.contains("warning: `more/lost.ag` is not read")
            && !messages.contains("`more/read")
    );
}

#[test]
fn a_file_is_read_once_under_any_spelling_of_its_path() {
    let folder = Scratch::with(&[
        ("g/a.ag", b"import \"../g/b.ag\";  import \"./b.ag\";"),
        ("g/b.ag", b"sort Bit { Zero }"),
    ]);
    assert!(folder.run("spec g/../g/.").ok().starts_with("files:        2\n"));
}

/// The summary of a grammar with these attributes and rules.
fn summary(rules: &str) -> String {
    let text = format!("sort Top {{ it: E }}  sort E {{ Leaf  Wrap {{ it: E }} }}  {rules}");
    Scratch::with(&[("g.ag", text.as_bytes())]).run("spec g.ag").ok()
}

#[test]
fn a_yes_says_what_it_leaves_out() {
    for (rules, proviso) in [
        ("syn V: u8 on E = 0;", ""),
        ("syn V: u8 on E circular 0 = 0;", ""),
        (
            "syn V: u8 on E circular 0;  E { this.V = this.V; }",
            ", leaving out the rules of circular attributes",
        ),
        (
            "syn V(n: u8): u8 on E;  E { this.V(n) = this.V(n / 2); }",
            ", leaving out reads that choose arguments",
        ),
        (
            "syn V: u8 on E;  E { this.V = [this][0].V; }",
            ", unless reads through references overturn it",
        ),
        ("collect V: u8 on E;", ", unless collections overturn it"),
    ] {
        let summary = summary(rules);
        assert!(summary.contains(&format!("\nnon-circular:          yes{proviso}\n")), "{summary}");
    }
}

#[test]
fn a_cycle_that_no_new_kind_excuses_is_refused() {
    for rules in [
        "syn V(n: u8): u8 on E;  E { this.V(m) = this.V(m.clone()); }",
        "syn C: u8 on E circular 0;  syn V: u8 on E;  E { this.C = this.V;  this.V = this.C + this.V; }",
        "syn V: u8 on E = 0;  E { let k: u8 = k; }",
        "syn V: u8 on E = 0;  Top { tree core: E = pick(e, core.V); }",
    ] {
        let text = format!("sort Top {{ e: E }}  sort E {{ }}  {rules}");
        Scratch::with(&[("g.ag", text.as_bytes())]).run("spec g.ag").fails(1, "is circular");
    }
}

#[test]
fn classes_that_do_not_nest_are_explained() {
    let rules = "syn A: u8 on E = 0;  syn B: u8 on E = 0;  Leaf { this.A = this.B; }  Wrap { this.B = this.A; }";
    assert!(summary(rules).contains("only in normal form:\n    in Leaf, this.A reads this.B"));
}

#[test]
fn unused_means_that_no_written_rule_reads_it() {
    let rules = "syn Sum: u8 on E;  inh Idle: u8 on E;  thread Next: u8 on E;  Top { it.Idle = 0;  it.NextIn = 0; }
        Leaf { this.Sum = this.NextIn; }  Wrap { this.Sum = it.Sum + 1; }";
    assert!(summary(rules).contains("unused:       Idle, NextOut  ("), "{}", summary(rules));
}
