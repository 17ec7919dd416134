//! What builds, but may not be meant.

use expect_test::expect;

use super::{TREE, check_drawn, check_each, read};

fn warnings(rules: &str) -> String {
    let warnings = read(&format!("{TREE}{rules}")).unwrap().warnings;
    warnings.iter().map(|(_, it)| format!("{} ({})\n", it.message, it.help.join(" "))).collect()
}

#[test]
fn nodes_in_a_value_get_a_warning() {
    let fields = "a: Vec<Expr>, b: Option<Box<Expr>>, c: Box<Expr>, d: [Expr; 2], e: other::Expr, \
        f: Vec<Expression>, g: fn(Expr) -> u8, top: Top";
    expect![[r#"
        `Vec<Expr>` is a value and no child, so the checks of its nodes never run (for a list of children, write `[Expr]`)
        `Option<Box<Expr>>` is a value and no child, so the checks of its nodes never run (for an optional child, write `Expr?`)
        `Box<Expr>` is a value and no child, so the checks of its nodes never run (for a child, write `Expr`)
        `[Expr; 2]` is a value and no child, so the checks of its nodes never run (for a list of children, write `[Expr]`)
    "#]].assert_eq(&warnings(&format!("sort Other {{ {fields} }}")));
}

#[test]
fn a_default_beyond_its_own_declaration_gets_a_warning() {
    expect![[r#"
        this default of `Size` also applies to `Top`, which its `on` does not name (it gives `Top { this.Size = 1; }`; add `Top` here if that is meant, or else write the default as a rule)
    "#]].assert_eq(&warnings("syn Size: u8 on Top;  syn Size: u8 on Expr = 1;"));
    expect![[r#"
        this default of `Depth` also applies to `Expr`, which its `on` does not name (it gives `Top { sum.Depth = 0; }`; add `Expr` here if that is meant, or else write the default as a rule)
    "#]].assert_eq(&warnings(
        "sort All { tops: [Top] }  inh Depth: u8 on Top = 0;  inh Depth: u8 on Expr;",
    ));
    assert_eq!(
        warnings("syn Size: u8 on Top;  syn Size: u8 on Expr = 1;  Top { this.Size = 2; }"),
        ""
    );
}

#[test]
fn the_root_does_not_depend_on_the_order_of_declarations() {
    let sorts = ["sort Decl { Var  Proc { body: Block } }", "sort Block { decls: [Decl] }"];
    for (rules, root) in [
        ("", "Block"),
        ("inh Level: u8 on Decl = 0;", "Block"),
        ("inh Level: u8 on Block = 0;", "Decl"),
        ("syn V: u8 on Proc, Block = 0;  Block { this.V = including(Proc.V); }", "Decl"),
    ] {
        for [first, second] in [sorts, [sorts[1], sorts[0]]] {
            let grammar = read(&format!("{first} {second} {rules}")).unwrap();
            assert_eq!(grammar.sorts[grammar.root].name, root, "{first} {rules}");
        }
    }
}

#[test]
fn a_refused_including_shows_the_tree_and_spares_the_uses_that_are_safe() {
    check_drawn(
        "sort All { first: Safe, tops: [Top] }  sort Safe { it: Inner }  sort Inner { }
syn V: u8 on Safe, Inner, Expr = 0;
Inner  { this.V = including(Safe.V); }
Number { this.V = including(Safe.V); }",
        expect![[r#"
            error: there may be no enclosing `Safe`
             --> test.ag:6:19
              |
            6 | Number { this.V = including(Safe.V); }
              |                   ^^^^^^^^^^^^^^^^^
              |
              = note: this tree has no `Safe` above its `Number`:
                      All { tops: Top { sum: Number } }
              = help: let `Safe` and the root take on one role, and name that here"#]],
    );
}

#[test]
fn a_role_that_inherits_is_refused_where_it_is_taken_on() {
    check_each(
        "import names; Top is Range;
         role Scoped; inh Env: u8 on Scoped; Plus is Scoped;",
        expect![[r#"
            3:15: the root sort `Top` cannot inherit `Env` (add a parent that defines it: `sort Top { it: Top }`)
            3:37: `Env` is inherited, so all of `Expr` must have it (add `Expr is Scoped;`)
        "#]],
    );
}

#[test]
fn children_that_cannot_be() {
    check_each(
        "sort Other { all: [Expr]? }
         sort Other { all: [[Expr]] }
         sort Other { one: Plus }",
        expect![[r#"
            3:19: lists and optional children do not nest (write `[Expr]`, which may be empty, or give `[Expr]` a sort of its own)
            3:19: lists and optional children do not nest (write `[Expr]`, which may be empty, or give `[Expr]` a sort of its own)
            3:19: `Plus` is not a sort, so it cannot be a child (it is a production of `Expr`)
        "#]],
    );
}

#[test]
fn many_missing_equations_or_attributes_stop_at_a_limit() {
    let grammar = |size: usize| {
        let productions: String = (0..size).map(|it| format!("P{it} ")).collect();
        let attributes: String = (0..size).map(|it| format!("syn A{it}: u8 on E;\n")).collect();
        read(&format!("sort E {{ {productions} }}\n{attributes}")).err().unwrap().render()
    };
    assert_eq!(grammar(20).matches("has no equation").count(), 100);
    assert!(grammar(1001).contains("more than 1000000 attributes in all"));
}
