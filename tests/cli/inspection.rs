//! `explain`, `--emit` and `view`. The page itself is tested in `web/test`.

use expect_test::expect;

use crate::shapes;
use crate::support::{Scratch, minilax, run};

#[test]
fn explain_lists_the_right_names_after_a_wrong_one() {
    run("explain examples/minilax/count.mlx 7:5 Ofset", "").fails(2, "did you mean `Offset`?");
}

#[test]
fn explain_shows_more_at_a_greater_depth() {
    let explain =
        |flag| run(&format!("explain examples/minilax/count.mlx 9:3 CodeSizeIn {flag}"), "").ok();
    assert!(explain("").contains("--depth") && !explain("--depth 99").contains("--depth"));
    assert!(explain("--depth 99").lines().count() > explain("").lines().count());
}

#[test]
fn explain_stays_narrow_at_any_depth() {
    let program = minilax(&["i := i + 1"; 100].join(";\n"));
    let text = run("explain - 101:1 CodeSizeIn --depth 9999", program).ok();
    assert!(text.lines().count() > 1_000 && text.lines().all(|line| line.chars().count() < 260));
}

#[test]
fn explain_works_on_a_program_with_errors() {
    let outcome = run("explain - 2:3 check --depth 1 --error-format short", minilax("i := TRUE"));
    outcome.fails(1, "not assignment compatible");
    expect![[r#"
        check of Assign@2:3 fails: types not assignment compatible

        by the rule at attrs/minilax/conditions.ag:66, applied to Assign@2:3:
            check target.Type.can_hold(&value.Type) else "types not assignment compatible",
                label target.Span "this is {target.Type}", label value.Span "this is {value.Type}",
                label target.Origin "declared here", help hints::assignment(&target.Type, &value.Type);

        from:
        ├─ Type of Ident i@2:1 = INTEGER
        │    this.Type = this.Object.map_or(Type::Unknown, |decl| decl.Type.into_var…  [attrs/minilax/types.ag:29] …
        ├─ Type of BoolConst true@2:6 = BOOLEAN
        │    this.Type = Type::Boolean;  [attrs/minilax/types.ag:25]
        └─ Origin of Ident i@2:1 = Var i@1:20
             this.Origin = this.Object;  [attrs/minilax/conditions.ag:108] …

        A line that ends in … has more below it: raise `--depth` from 1.
    "#]].assert_eq(&outcome.out);
}

#[test]
fn explain_at_an_error_takes_the_check_that_failed() {
    let program = minilax("IF i + 1 THEN b := TRUE ELSE WRITE (r) END");
    let explain = |words| run(&format!("explain - {words}"), program.as_str()).out;
    let failed = "check of If@2:1 fails: boolean expression required";
    assert!(explain("2:6 check").starts_with(failed));
    assert!(explain("2:4 check").starts_with(failed), "the message underlines all of `i + 1`");
    assert!(explain("2:6").contains(failed));
    assert!(explain("2:17 check").starts_with("check of Assign@2:17 holds"));
}

#[test]
fn explain_shows_every_name_of_every_scope_and_the_hit() {
    let names: Vec<String> = (1..=40).map(|number| format!("v{number}: REAL")).collect();
    let program = format!(
        "PROGRAM p; DECLARE {}; PROCEDURE q; DECLARE z: REAL BEGIN\nz := v39 END BEGIN q END.",
        names.join("; ")
    );
    let text = run("explain - 2:6 Found --depth 1", program).ok();
    let environment: Vec<&str> = text.lines().skip_while(|it| !it.contains("└─")).take(5).collect();
    expect![[r#"
        └─ Env of Ident v39@2:6 =
                {z}
             in {v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14, v15,
                v16, v17, v18, v19, v20, v21, v22, v23, v24, v25, v26, v27, v28, v29,
                v30, v31, v32, v33, v34, v35, v36, v37, v38, »v39«, v40, q}"#]]
    .assert_eq(&environment.join("\n"));
}

#[test]
fn every_tree_can_be_printed_for_a_broken_program() {
    let programs = [
        &minilax("i := zebra +"),
        "program p; begin zebra := end.",
        "program p: begin output(zebra end p.",
    ];
    for program in programs {
        for emit in ["cst", "ast", "attrs", "dot"] {
            let outcome = run(&format!("compile - --emit {emit}"), program);
            outcome.fails(1, "expected");
            assert!(outcome.out.contains("zebra"), "{emit}: {}", outcome.out);
        }
    }
}

#[test]
fn winzig_has_the_course_tree_format() {
    let tree = run("compile - --emit ast", "program p: begin output(1 - 2 - x) end p.").out;
    expect![[r#"
        program(7)
        . <identifier>(1)
        . . p(0)
        . consts(0)
        . types(0)
        . dclns(0)
        . subprogs(0)
        . block(1)
        . . output(1)
        . . . integer(1)
        . . . . -(2)
        . . . . . -(2)
        . . . . . . <integer>(1)
        . . . . . . . 1(0)
        . . . . . . <integer>(1)
        . . . . . . . 2(0)
        . . . . . <identifier>(1)
        . . . . . . x(0)
        . <identifier>(1)
        . . p(0)
    "#]]
    .assert_eq(&tree);
}

#[test]
fn dot_shows_the_chosen_attributes() {
    let dot = run("compile examples/minilax/count.mlx --emit dot --attrs Level", "").ok();
    assert!(dot.starts_with("digraph") && dot.contains("Level") && !dot.contains("CodeSize"));
    assert_eq!(dot.matches("rank=same").count(), 6, "one row for each node with several children");
}

#[test]
fn source_text_stays_text() {
    let program = "program p: { </script><!-- } begin output(\"</td><b>&\") end p.";
    assert!(!run("compile - --emit dot", program).ok().contains("</td><b>&"));
    let closings = |program| run("view - -o -", program).ok().matches("</script>").count();
    assert_eq!(closings(program), closings("program p: begin end p."));
}

#[test]
fn view_names_the_page_after_the_program() {
    let folder = Scratch::with(&[("p.mlx", minilax("i := 1").as_bytes())]);
    folder.run("view p.mlx").ok();
    assert!(folder.read("p.html").to_lowercase().starts_with("<!doctype html>"));
}

#[test]
fn watching_needs_files_and_spares_them() {
    let folder = Scratch::with(&[("p.mlx", minilax("i := 1").as_bytes()), ("p.html.js", b"7")]);
    folder.run("view - --watch").fails(2, "needs files");
    folder.run("view p.mlx --watch -o -").fails(2, "needs files");
    folder.run("view missing.mlx --watch").fails(2, "cannot read missing.mlx");
    folder.run("view p.mlx --watch --input p.html.js").fails(2, "it is the input");
}

#[test]
fn a_large_program_gets_advice_and_no_page() {
    let outcome = run("view - -o -", shapes::procedures(1_000));
    outcome.fails(2, "--trace-lines");
    assert_eq!(outcome.out, "");
}

#[test]
fn explain_lists_the_rounds_of_a_circular_value() {
    let program = minilax("WHILE b DO b := i < 3; r := 1.0 END");
    let text = run("explain - 2:1 LiveIn --depth 1", program).ok();
    let rounds: Vec<&str> = text.lines().skip(3).take_while(|it| !it.is_empty()).collect();
    expect![[r#"
        round by round:
            0: {}  (the start value)
            1: {Var i@1:20, Var b@1:41}
            2: {Var i@1:20, Var b@1:41}  (unchanged)
            3: {Var i@1:20, Var b@1:41}  (unchanged)"#]]
    .assert_eq(&rounds.join("\n"));
}

#[test]
fn explain_takes_arguments_and_lints_by_name() {
    let explain = |words| run(&format!("explain - {words}"), minilax("i := 1; WRITE (i)"));
    assert!(explain("1:32 lint").ok().contains("lint of Var r@1:32 fails"));
    explain("1:20 HasAlias(7)").fails(2, "no rule has asked for `HasAlias(7)` here");
}

#[test]
fn a_trace_tells_lints_from_checks() {
    let trace = |flags| run(&format!("check examples/minilax/count.mlx {flags}"), "").err;
    let lints = trace("--lint --trace-attrs=lint");
    assert!(lints.contains("lint holds") && !lints.contains("check holds"), "{lints}");
    assert!(trace("--trace-attrs=lint").contains("no lint has run"));
}
