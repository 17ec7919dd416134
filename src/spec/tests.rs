//! What the generator inserts, and what it says about a wrong grammar.

mod kinds;
mod traps;

use std::io;

use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::model::Grammar;
use super::{Errors, analysis, read_grammar, rust};
use crate::source::Source;
use crate::testing::{mangled, seeded};

const TREE: &str = "sort Top { sum: Expr }
sort Expr { Number { value: i64 }  Plus { left: Expr, right: Expr } }
";

pub fn read(text: &str) -> Result<Grammar, Errors> {
    read_grammar(vec![Source::new("test.ag", text)], &|_| Err(io::ErrorKind::NotFound.into()))
}

fn check_drawn(rules: &str, expected: Expect) {
    expected.assert_eq(read(&format!("{TREE}{rules}")).err().unwrap().render().trim_end());
}

/// Each line of `rules` is a grammar by itself. Gives its errors, each with its column and help.
fn check_each(rules: &str, expected: Expect) {
    let describe = |line: &str| {
        let errors = read(&format!("{TREE}{}", line.trim()))
            .err()
            .unwrap_or_else(|| panic!("no error in {line}"));
        let one = |(_, error): &(usize, crate::Diagnostic)| {
            let help: String =
                error.help.iter().map(|help| format!(" ({})", help.replace('\n', " "))).collect();
            format!("{}: {}{help}\n", errors.files[0].position(error.span), error.message)
        };
        errors.found.iter().map(one).collect::<String>()
    };
    expected.assert_eq(&rules.trim().lines().map(describe).collect::<String>());
}

fn check_equations(text: &str, production: &str, expected: Expect) {
    let grammar = read(text).unwrap_or_else(|errors| panic!("{}", errors.render()));
    let production = grammar.productions.iter().find(|it| it.name == production).unwrap();
    let lines = production
        .equations
        .keys()
        .map(|&target| grammar.spell_equation(production, target) + "\n");
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn a_missing_equation_shows_the_line_to_add() {
    check_drawn(
        "syn Value: i64 on Expr;\nNumber { this.Value = value; }",
        expect![[r#"
        error: `Plus` has no equation for `this.Value`
         --> test.ag:2:36
          |
        2 | sort Expr { Number { value: i64 }  Plus { left: Expr, right: Expr } }
          |                                    ^^^^
          |
          = help: add a line like this to test.ag:
                  Plus { this.Value = ...; }"#]],
    );
}

#[test]
fn a_doubled_equation_points_at_both() {
    check_drawn(
        "syn Value: i64 on Expr;\nExpr { this.Value = 1; }\nExpr { this.Value = 2; }",
        expect![[r#"
            error: `this.Value` has two equations in `Expr`
             --> test.ag:5:8
              |
            4 | Expr { this.Value = 1; }
              |        --------------- the other one
            5 | Expr { this.Value = 2; }
              |        ^^^^^^^^^^^^^^^"#]],
    );
}

#[test]
fn ill_directed_equations() {
    check_each(
        "syn Value: i64 on Expr = 0; Plus { left.Value = 1; }
         inh Depth: u32 on Expr = 0; Plus { this.Depth = 1; }
         thread Count: u32 on Expr; Top { sum.CountOut = 0; }
         inh Depth: u32 on Plus;
         inh Depth: u32 on Top;",
        expect![[r#"
            3:36: `left.Value` cannot be defined here: `Value` is synthesized (the child's production defines it, as `this.Value = ...;`)
            3:36: `this.Depth` cannot be defined here: `Depth` is inherited (the parent defines it, as `child.Depth = ...;`)
            3:34: `sum.CountOut` cannot be defined here: `CountOut` is synthesized (the child's production defines it, as `this.CountOut = ...;`)
            3:19: `Depth` is inherited, so all of `Expr` must have it (declare it on `Expr`)
            3:19: the root sort `Top` cannot inherit `Depth` (add a parent that defines it: `sort Top { it: Top }`)
        "#]],
    );
}

#[test]
fn unknown_names() {
    check_each(
        "syn Value: i64 on Exp;
         Pluss { }
         syn Value: i64 on Expr = 0; Plus { this.Valeu = 1; }
         syn Value: i64 on Expr = 0; Plus { this.Value = lefft.Value; }
         syn Value: i64 on Expr = 0; Number { this.Value = value.Value; }
         syn Value: i64 on Expr = 0; Number { this.Value = this.valeu; }
         syn Value: i64 on Plus = 0; Plus { this.Value = left.Value; }
         thread Count: u32 on Expr; Top { sum.Count = 0; }
         Plus { check true else \"{left.Size}\"; }
         Plus is Operator;
         sort Other { all: [Exp] }
         import \"missing.ag\";",
        expect![[r#"
            3:19: unknown sort, production or role `Exp` (did you mean `Expr`?)
            3:1: unknown sort, production or role `Pluss` (did you mean `Plus`?)
            3:41: unknown attribute `Valeu` (did you mean `Value`?)
            3:49: `Plus` has no child `lefft` (did you mean `left`?)
            3:51: `Number` has no child `value` (its type `i64` is not a sort, so it has no attributes)
            3:56: `Number` has no field `valeu` (did you mean `value`?)
            3:54: `Expr` has no attribute `Value` (add `Expr` to the declaration at test.ag:3)
            3:38: unknown attribute `Count` (`Count` is a thread: write `CountIn` or `CountOut`)
            3:31: unknown attribute `Size`
            3:9: unknown sort, production or role `Operator`
            3:19: `Exp` is not a sort, so it cannot be a child (did you mean `Expr`?)
            3:8: cannot read `missing.ag`: entity not found
        "#]],
    );
}

#[test]
fn rust_that_would_go_wrong() {
    check_each(
        r#"syn V: i64 on Expr = 0; Plus { this.V = 1 + + * if; }
           syn V: i64 on Expr = 0; Plus { this.V = -left.v; }
           syn V: Vec<i64 on Expr;
           import scopes;
           syn V: i64 on Expr = 0; Plus { this.V = [left].map(|ev| ev.V)[0]; }
           syn V: i64 on Expr = 0; Plus { let k = 1; this.V = k; }
           Number { check false else "{value:>3}"; }
           Number { check including(Top.V, Plus.V) > 0 else "no"; }
           sort Other { ExprProduction  IntValue  Int_value }"#,
        expect![[r#"
            3:45: expected an expression, found `+`
            3:47: `Expr` has no field `v` (did you mean `V`?)
            3:11: expected `on`, found `<`
            3:8: the standard library has no `scopes` (it has `code`, `literals`, `names` and `originals`; a file of your own is `import "scopes.ag";`)
            3:53: the generated Rust needs the name `ev` itself (give it another name)
            3:38: expected `:`, found `=` (a `let` of a production needs its type: `let size: u64 = ...;`)
            3:34: expected `}`, found `:` (a text shows `{expression}` as a trace would, and has no format specifiers)
            3:16: this must have the form `including(Class.Attribute)` (for several classes, let them all take on one role)
            3:14: in the generated Rust, `ExprProduction` would clash with another name
            3:40: in the generated Rust, `Int_value` would clash with another name
        "#]],
    );
}

#[test]
fn wrong_declarations() {
    check_each(
        "sort Plus { }
         sort Other { type: u8 }
         sort Other { a: u8, a: u8 }
         sort Endless { next: Endless }
         sort Other { Some }
         use std::rc::{self, Rc as Plus};
         syn Value: i64 on Expr = 0; inh Value: i64 on Expr;
         syn Line: u32 on Expr;
         thread Count: u32 on Expr = 0;
         syn Value: i64 on Expr = this.Value;
         role Named { name: String } Plus is Named;
         Plus is Expr;
         role A; role B; Plus is A, B; syn V: u8 on Plus; A { this.V = 1; } B { this.V = 2; }
         syn V: u8 on Expr = 0; Number { this.V = including(Plus.V); }",
        expect![[r#"
            2:36: `Plus` is declared twice
            3:14: `type` is a reserved word and cannot name a field
            3:21: `Other` has two fields named `a`
            3:6: no finite tree has the sort `Endless` (some production must end the recursion)
            3:14: the generated Rust needs the name `Some` itself
            2:36: `Plus` is also the name of an imported Rust item
            3:33: `Value` is declared again with another kind or type
            3:5: `Line` is built in and cannot be declared
            3:29: a thread cannot have a default (a thread passes through a node unchanged unless a rule says otherwise)
            3:26: a declared default must be a constant (write a rule on the sort: `Expr { ... }`)
            2:36: `Plus` is a `Named` and needs `name: String`
            3:9: `Expr` is not a role
            3:72: `this.V` has equations in both `A` and `B`
            3:42: there may be no enclosing `Plus` (let `Plus` and the root take on one role, and name that here)
        "#]],
    );
}

#[test]
fn syntax_errors_name_tokens() {
    check_each(
        "syn Value: i64 on Expr
         syn value: i64 on Expr;
         syn Value on Expr;
         Plus { this.Value = 1 this.Size = 2; }
         Plus { this.Value = ; }
         Plus { this.Value = f(1; }
         Plus { Value = 1; }
         Plus { check true; }
         sort Other { a: u8 b: u8 }",
        expect![[r#"
            3:23: expected `,`, `;` or `=`, found the end of the file
            3:5: expected a name, found `value` (sorts, productions, roles and attributes begin with a capital)
            3:11: expected `:`, found `on`
            3:23: expected `;`, found `this`
            3:21: expected an expression, found `;`
            3:26: expected `)`, found `}`
            3:8: expected `check`, `}` or a field, found `Value` (an equation names the node too: `this.Value = ...;`)
            3:18: expected `else`, found `;`
            3:20: expected `,` or `}`, found `b`
        "#]],
    );
}

#[test]
fn copy_rules_follow_the_kind_of_attribute() {
    let grammar = "sort Top { it: Block }
        sort Block { first: Leaf, skipped: Other, rest: [Leaf], last: Leaf? }
        sort Leaf { }  sort Other { }
        inh Depth: u32 on Block, Leaf;  thread Count: u32 on Block, Leaf;  syn Size: u32 on Block, Other;
        Top { it.Depth = 0; it.CountIn = 0; }  Other { this.Size = 1; }";
    check_equations(
        grammar,
        "Block",
        expect![[r#"
        this.CountOut = last.CountOut;
        this.Size = skipped.Size;
        first.Depth = this.Depth;
        first.CountIn = this.CountIn;
        rest.Depth = this.Depth;
        rest.CountIn = first.CountOut;
        last.Depth = this.Depth;
        last.CountIn = rest.CountOut;
    "#]],
    );
}

#[test]
fn the_nearest_rule_wins() {
    let grammar = format!(
        "{TREE} role Pair; Plus is Pair;
        syn A: u8 on Expr = 0;  syn B: u8 on Expr = 0;  syn C: u8 on Expr = 0;  syn D: u8 on Expr = 0;
        inh E: u8 on Expr = 0;
        Expr {{ this.A = 1; this.B = 1; this.C = 1; }}
        Pair {{ this.A = 2; this.B = 2; children.E = 2; }}
        Plus {{ this.A = 3; right.E = 3; }}"
    );
    check_equations(
        &grammar,
        "Plus",
        expect![[r#"
        this.A = 3;
        this.B = 2;
        this.C = 1;
        this.D = 0;
        left.E = 2;
        right.E = 3;
    "#]],
    );
}

#[test]
fn every_line_of_a_rule_carries_its_place() {
    let rules = "syn Value: i64 on Expr = 0;\nPlus {\n    this.Value = left.Value\n        + right.Value;\n}";
    let grammar = read(&format!("{TREE}{rules}")).unwrap();
    let rust::Written { text, map } = rust::write(&grammar);
    assert!(text.contains(
        "0)) // test.ag:5\n        + get_Value(ev, rt::child(ev, _this, 1)); // test.ag:6\n"
    ));
    let written_as = |generated: &str| {
        let start = text.find(generated).unwrap();
        grammar.text(map.locate(start..start + generated.len()).unwrap())
    };
    assert_eq!(written_as("rt::child(ev, _this, 0)"), "left.Value");
    assert_eq!(written_as("+ get_Value(ev"), "+ right.Value");
}

/// What `this.V = rust;` depends on.
fn reads(rust: &str) -> String {
    let rules =
        format!("syn V: i64 on Expr = 0; syn W: i64 on Expr = 0; Plus {{ this.V = {rust}; }}");
    let grammar = read(&format!("{TREE}{rules}")).unwrap_or_else(|it| panic!("{}", it.render()));
    let plus = &grammar.productions[2];
    plus.equations[0]
        .reads()
        .iter()
        .map(|&it| grammar.spell(plus, it))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_read_is_found_however_it_is_written() {
    for rust in [
        "this.left.W",
        "((left)).W",
        "(&this.left) /* W */ . W",
        "vec![left.W; 2][0]",
        "code![this: JMP(1), left.W]",
        "map! { 1 => { x => left.W } }",
        "{ let left = left.W; left }",
        "{ { let left = 1; } left.W }",
        "if let Some(left) = f() { 1 } else { left.W }",
        "{ for right in [left.W] { right.W; } }",
        "{ let Pair { left: a, right } = pair(left.W); right.W }",
        "f(|left| this.left.W)",
    ] {
        assert_eq!(reads(rust), "left.W", "{rust}");
    }
}

#[test]
fn a_variable_hides_a_child() {
    for rust in [
        "f(|left| left.W)",
        "match f() { Some(left) if left.W > 0 => left.W, _ => 0 }",
        "if let Some(left) = f() && left.W > 0 { left.W } else { 0 }",
        "{ let Some(left) = f() else { return 0 }; left.W }",
        "matches!(f(), Some(left) if left.W > 0) as i64",
        "{ fn g(left: Expr) -> i64 { left.W } 0 }",
        "each!(item in f() => item.W)",
        "\"left.W\".len() // left.W\n",
    ] {
        assert_eq!(reads(rust), "", "{rust}");
    }
}

#[test]
fn deep_brackets_are_refused() {
    let errors = read(&format!("{TREE}Plus {{ this.V = {}", "(".repeat(500_000))).err().unwrap();
    assert_eq!(errors.found[0].1.message, "brackets are nested too deeply");
}

const SAMPLE: &str = r#"sort Top { all: [Item], extra: Item? }
sort Item { Leaf { text: String }  Pair { left: Item, right: Item } }
role Counted;  Leaf is Counted;
/// Doc.
syn Size: usize on Top, Item = 1;  inh Depth: u32 on Item;  thread Next: u32 on Item;
Top { children.Depth = 0; all.NextIn = 1; this.Size = constituents(Counted.Size shield Pair).len(); }
Pair { this.Size = left.Size + right.Size; left.Depth = if this.Depth > 1 { 'a' as u32 } else { 0 }; }
Leaf { check including(Top.Size) > 0 else this "no {text}", label "{{ {this.Depth}", help None::<&str>; }"#;

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_bytes_give_rust_or_located_errors(
        bytes in prop_oneof![1 => any::<Vec<u8>>(), 9 => mangled(SAMPLE)]
    ) {
        match read(&String::from_utf8_lossy(&bytes)) {
            Err(errors) => prop_assert!(errors.render().contains("--> test.ag:")),
            Ok(grammar) => {
                analysis::circularity(&grammar);
                prop_assert!(rust::write(&grammar).text.contains("impl rt::Generated for Ast"));
            }
        }
    }
}

#[test]
fn the_sample_is_a_grammar() {
    assert_eq!(
        read(SAMPLE).map(|grammar| grammar.sorts.len()).map_err(|errors| errors.render()),
        Ok(4)
    );
}
