//! In these grammars `§` is the cursor.

use std::io;

use expect_test::{Expect, expect};

use super::*;
use crate::embedded;
use crate::ide::Paragraph;
use crate::spec::Loc;

const TREE: &str = "\
sort Top { it: Expr }
sort Expr {
    Number { value: i64 }
    /// A sum.
    Plus { left: Expr, right: Expr }
    Many { items: [Expr] }
}
/// What it is worth.
syn Value: i64 on Top, Expr;
inh Scale(by: i64): i64 on Expr;
thread Count: u32 on Expr;
Top { it.Scale(by) = by; it.CountIn = 0; }
Many { this.Value = items.Value.iter().sum(); }
";

const NUMBER: &str = "Number { this.Value = value; }\n";
const PLUS: &str = "Plus { this.Value = left.Value + right.Value; }\n";

fn project(files: &[(&str, &str)]) -> Project {
    let sources =
        files.iter().map(|(name, text)| Source::new(format!("/{name}"), text.replace('§', "")));
    let member = format!("/{}", files.last().unwrap().0);
    Project::new(sources.collect(), member.as_ref(), &|_| Err(io::ErrorKind::NotFound.into()))
}

/// The grammar of [`TREE`] and a second file, and the cursor in that.
fn with_rules(rules: &str) -> (Project, usize) {
    (project(&[("tree.ag", TREE), ("rules.ag", rules)]), rules.find('§').unwrap_or(0))
}

fn places(project: &Project, all: Vec<Loc>) -> String {
    all.iter().map(|it| project.files()[it.file].place(it.span)).collect::<Vec<_>>().join(" ")
}

fn errors(project: &Project) -> Vec<String> {
    let line = |(file, it): &(usize, crate::Diagnostic)| {
        format!("{}: {it}", project.files()[*file].line(it.span))
    };
    project.errors.found.iter().map(line).collect()
}

fn hover(rules: &str, expected: Expect) {
    let (project, at) = with_rules(rules);
    let text = |paragraph| match paragraph {
        Paragraph::Code(text) | Paragraph::Prose(text) => text + "\n",
        Paragraph::Node(..) => unreachable!(),
    };
    expected.assert_eq(
        &project.hover(1, at).unwrap().paragraphs.into_iter().map(text).collect::<String>(),
    );
}

#[test]
fn the_rest_is_checked_after_a_syntax_error() {
    let (project, _) = with_rules(&format!(
        "Number {{\n  this.Value = ;\n  this.CountOut = f(1;\n  check true else;\n}}\n\
         syn Size u32 on Expr;\n{PLUS}Plus {{ this.Size = 1; this.CountOut = left.Cuont; }}"
    ));
    expect![[r#"
        [
            "2: expected an expression, found `;`",
            "4: expected `)`, found `check`",
            "4: expected a text in quotes, found `;`",
            "6: expected `:`, found `u32`",
            "8: unknown attribute `Cuont`",
        ]
    "#]]
    .assert_debug_eq(&errors(&project));
    let (project, _) = with_rules("@@@\nsyn Size: u32 on ;\nNumber { this.Value = 1 + ; }");
    expect![[r#"
        [
            "5: `Plus` has no equation for `this.Value`",
            "1: expected a declaration, found `@`",
            "2: expected a name, found `;`",
            "3: expected an expression, found `;`",
        ]
    "#]]
    .assert_debug_eq(&errors(&project));
}

#[test]
fn one_syntax_error_gives_one_message() {
    for broken in [
        "Number { this.Value = value; \n",
        "Number { this.Value = value\n  this.CountOut = 1; }\n",
        "Number { this.Value = if true { 1 ; }\n",
        "Number { this.Value = \"1; }\n",
        "Number { let one u32 = 1; this.Value = one.Size; }\n",
        "Number { Value = value; }\n",
        "Number { this.Value = if true 1 } else { 2 }; }\n",
        "Number {\n  this.Value = f(1};\n  this.CountOut = 1;\n}\n",
        "Number { this.Value = match 1 { _ => Pair { a, b }; }\n",
        "Number { this.Value = (1;, 2); }\n",
        "Number this.Value = if true { 1 } else { 2 }; }\n",
        "number { this.Value = value; }\n",
        "Number this.Value = value; }\n",
        "syn Size: u32 on Expr = (1;\nNumber { this.Value = this.Size; }\n",
        "thread Size u32 on Expr;\nNumber { this.Value = this.SizeIn; }\n",
        "sort More {\n  One { x: }\n  Two\nsyn Size: u32 on More = 1;\nNumber { this.Value = 1; }\nTwo { }\n",
        "role Leaf\nNumber is Leaf;\nLeaf { this.Value = 1; }\n",
        "role Leaf;\nNumber is leaf;\nLeaf { this.Value = 1; }\n",
        "import names\nNumber is Scoped;\n",
    ] {
        let found = errors(&with_rules(&format!("{broken}{PLUS}")).0);
        assert!(found.len() == 1 && found[0].contains("expected"), "{broken}{found:#?}");
    }
}

#[test]
fn a_cycle_is_reported() {
    let rules =
        format!("{NUMBER}Plus {{ this.Value = this.CountOut; this.CountOut = this.Value; }}");
    assert!(errors(&with_rules(&rules).0)[0].contains("circular"));
}

#[test]
fn hover_tells_what_a_word_is_in_a_broken_grammar() {
    hover(
        "Plus { this.Value = left.Val§ue + }",
        expect![[r#"
        syn Value: i64 on Top, Expr;
        What it is worth.
        Synthesized: the node's own production defines it.
    "#]],
    );
    hover(
        "Nothing { this.Count§Out }",
        expect![[r#"
        thread Count: u32 on Expr;
        A thread: `CountIn` is inherited, and `CountOut` synthesized.
    "#]],
    );
    hover(
        "Plus { this.Value = §right.Value; }",
        expect![[r#"
        right: Expr
        A child of `Plus`.
    "#]],
    );
    hover(
        "Pl§us { left.CountIn = 1; check true else \"{this.Oops}\"; }",
        expect![[r#"
        Plus: Expr ::= left:Expr right:Expr
            this.CountOut = right.CountOut;                           // copy rule
            left.Scale(by) = this.Scale(by);                          // copy rule
            left.CountIn = 1;                                         // rules.ag:1
            right.Scale(by) = this.Scale(by);                         // copy rule
            right.CountIn = left.CountOut;                            // copy rule
            check true else "{this.Oops}";                            // rules.ag:1
            // no equation for this.Value
        A sum.
    "#]],
    );
    hover(
        "syn Live: bool on Expr§ circular false = true;",
        expect![[r#"
        sort Expr
            syn Value: i64
            inh Scale(by: i64): i64
            thread CountIn: u32
            thread CountOut: u32
            syn Live: bool
        Its productions: `Number`, `Plus` and `Many`.
    "#]],
    );
    hover(
        "collect All: Expr on Top;\nsyn Live: bool on Top circular false;\ntopic t: Live§;",
        expect![[r#"
            syn Live: bool on Top circular false;
            Synthesized: the node's own production defines it. It is circular, and is computed again until it settles.
        "#]],
    );
    hover(
        "Plus {\n  /// Both.\n  let sum: i64 = 1;\n  warn true else \"{su§m}\"; }",
        expect![[r#"
            let sum: i64
            Both.
            A local value of `Plus`.
        "#]],
    );
}

#[test]
fn definitions_and_references_cross_files() {
    let check = |rules: &str, definitions: &str, references: &str| {
        let (project, at) = with_rules(rules);
        assert_eq!(places(&project, project.definitions(1, at)), definitions, "{rules}");
        assert_eq!(places(&project, project.references(1, at)), references, "{rules}");
    };
    check(
        "Plus { this.Count§Out = 1; } // CountOut",
        "/tree.ag:11:8",
        "/tree.ag:11:8 /tree.ag:12:29 /rules.ag:1:13",
    );
    check("§Plus { tree t: Expr = Plus::Plus; }", "/tree.ag:5:5", "/tree.ag:5:5 /rules.ag:1:1");
    check(
        "Plus { le§ft.CountIn = f(this.left, |left| left); }\nMany { left }",
        "/tree.ag:5:12",
        "/tree.ag:5:12 /rules.ag:1:8 /rules.ag:1:30",
    );
    check("Number { this.Scale(value) = val§ue; }", "", "");
    check("import §names;", "attrs/common/names.ag:1:1", "/rules.ag:1:8");
    check(
        "role Leaf { value: i64 }\nNumber is Leaf;\nLeaf { this.Value = §value; }",
        "/rules.ag:1:13",
        "/tree.ag:3:14 /rules.ag:1:13 /rules.ag:3:21",
    );
}

#[test]
fn completion_offers_what_the_receiver_has() {
    let check = |rules: &str, expected: &str| {
        let (project, at) = with_rules(rules);
        let names: Vec<_> = project.completions(1, at).into_iter().map(|it| it.name).collect();
        assert_eq!(names.join(" ").trim_end_matches(" Span Pos Line Text"), expected, "{rules}");
    };
    check("Plus {\n  this.§\n}", "left right Value Scale CountIn CountOut");
    check("Top { let n: u8 = 1; this.Value = this.V§", "it n Value");
    check("Plus, Many { this.Value = this.§; }", "Value Scale CountIn CountOut");
    check("Plus {\nNumber { check true else \"{this.§}\"; }", "value Value Scale CountIn CountOut");
    check(
        "Many { this.Value = f(this.items.§\n  this.CountOut = 1; }",
        "Value Scale CountIn CountOut",
    );
    check("Plus { children.§ }", "Scale CountIn");
    check("Plus { this.Value = including(Top.§); }", "Value");
    check("syn Up: Top on Expr;\nPlus { left.Up.§ }", "it Value");
    check("Number { this.Value = value.§ }", "");
    check("Number { this.Value = 1.§ }", "");
    check("Number { // this.§\n}", "");
    check(
        "Number { this.Value = v§ }",
        "value this children including constituents Top Expr Number Plus Many",
    );
}

#[test]
fn a_fix_mends_its_error() {
    let check = |files: &[(&str, &str)], expected_end: &str| {
        let (broken, at) = (project(files), files[0].1.find("Plus").unwrap());
        let [fix] = &broken.fixes(0, at..at)[..] else { panic!("{:?}", errors(&broken)) };
        let (mut files, mut text) = (files.to_vec(), files[fix.file].1.to_owned());
        text.insert_str(fix.offset, &fix.text);
        assert!(text.ends_with(expected_end), "{text}");
        files[fix.file].1 = &text;
        assert_eq!(errors(&project(&files)), [""; 0]);
    };
    let alone =
        |rules: &str, expected| check(&[("a.ag", &format!("{TREE}{NUMBER}{rules}"))], expected);
    alone("// The end", "end\n\nPlus { this.Value = todo!(); }\n");
    alone("Plus { left.CountIn = 1; }", "= 1; this.Value = todo!(); }");
    alone("Plus {\n    left.CountIn = 1; // }\n}", "// }\n    this.Value = todo!();\n}");
    let more = "syn At(i: u8): u8 on Plus;\n";
    check(
        &[("a.ag", &format!("{TREE}{NUMBER}{PLUS}")), ("b.ag", more)],
        "\nPlus { this.At(i) = todo!(); }\n",
    );
}

#[test]
fn a_folder_may_hold_several_grammars() {
    let other = ("other.ag", "sort Expr { One }\nsyn Value: bool on Expr = true;");
    let apart = ("apart.ag", "sort Bit { Zero }\nsyn Value: u8 on Bit = 0;");
    let (tree, rules) = (("tree.ag", TREE), ("rules.ag", &*format!("{NUMBER}{PLUS}")));
    let more = ("more.ag", "sort Root { top: Top }");
    for (files, count) in [
        (&[tree, rules, other][..], 1),
        (&[apart, other, tree, rules], 2),
        (&[tree, rules, more, ("empty.ag", "")], 4),
    ] {
        let project = project(files);
        assert_eq!((project.files().len(), errors(&project)), (count, Vec::new()));
    }
}

#[test]
fn no_edit_of_a_grammar_makes_anything_panic() {
    let mut random = fastrand::Rng::with_seed(14);
    let tiny: Vec<_> = embedded::below("examples/tiny").filter(|it| !it.0.contains('/')).collect();
    let kinds = [
        include_str!("../../../tests/grammars/attrs/loops.ag"),
        include_str!("../../../tests/grammars/attrs/scopes.ag"),
        include_str!("../../../tests/grammars/attrs/equations.ag"),
    ];
    for round in 0..60 {
        let mut files =
            if round % 8 == 0 { tiny.clone() } else { vec![("a.ag", kinds[round % 3].to_owned())] };
        let file = random.choice(
            (0..files.len()).filter(|&it| files[it].0.ends_with(".ag")).collect::<Vec<_>>(),
        );
        let (name, text) = &mut files[file.unwrap()];
        let mut at = 0;
        for _ in 0..random.usize(1..4) {
            let spans = crate::spec::tokens::tokens(text);
            let [place, other] = [(); 2].map(|()| random.choice(&spans).unwrap().range());
            let new = if random.u8(..4) == 0 { String::new() } else { text[other].to_owned() };
            at = place.start;
            text.replace_range(place, &new);
        }
        let name = format!("/{name}");
        let edited =
            project(&files.iter().map(|(name, text)| (*name, &**text)).collect::<Vec<_>>());
        let file = edited.file(name.as_ref()).unwrap();
        for found in edited.references(file, at).into_iter().chain(edited.definitions(file, at)) {
            assert!(found.span.range().end <= edited.files()[found.file].text().len());
        }
        drop((
            edited.hover(file, at),
            edited.completions(file, at),
            edited.fixes(file, 0..usize::MAX),
        ));
    }
}
