//! Misuse of `let`, parameters, circular attributes, collections and trees.

use expect_test::expect;

use super::{TREE, check_each, check_equations, read};

#[test]
fn misused_lets() {
    check_each(
        "Plus { let left: u8 = 1; }
         Expr { let k: u8 = 1; } Plus { let k: u8 = 2; }
         Plus { let type: u8 = 1; }
         Plus { let k: u8; }
         Plus { let k: u8 = 1; } Top { check sum.k > 0 else \"no\"; }",
        expect![[r#"
            3:12: `Plus` has something named `left` already
            3:36: `Plus` has something named `k` already
            3:12: `type` is a reserved word and cannot name a value
            3:17: expected `=`, found `;`
            3:41: `Expr` has no field `k` (only its own production sees a `let`: declare a `syn` attribute for it)
        "#]],
    );
}

#[test]
fn misused_parameters() {
    check_each(
        "syn F(n: u8): u8 on Expr;
         syn F(n: u8): u8 on Expr = n; Plus { this.F = 1; }
         syn F(n: u8): u8 on Expr = n; Plus { this.F(n) = left.F; }
         syn F(n: u8): u8 on Expr = n; Plus { this.F(n) = [left][0].F(n, 1); }
         syn F: u8 on Expr = 0; Plus { this.F(n) = 1; }
         syn F: u8 on Expr = 0; Plus { this.F = left.F(); }
         syn F(n: u8, n: u8): u8 on Expr = 0;
         syn F(n): u8 on Expr = 0;
         syn F(n: u8): u8 on Expr = 0; Plus { this.F(0) = 1; }
         syn F(n: u8): u8 on Expr = 0; Plus { this.F(n: u8) = 1; }
         syn F(n: u8): u8 on Expr = 0; syn F(n: u16): u8 on Top;
         syn F(n: u8): u8 on Top, Expr = 0; Plus { this.F(n) = including(Top.F)(n); }",
        expect![[r#"
            2:13: `Number` has no equation for `this.F(n)` (add a line like this to test.ag: Number { this.F(n) = ...; })
            2:36: `Plus` has no equation for `this.F(n)` (add a line like this to test.ag: Plus { this.F(n) = ...; })
            3:43: `F` has 1 parameter, not 0 (write `F(n)`)
            3:55: `F` has 1 parameter, not 0 (write `F(n)`)
            3:60: `F` has 1 parameter, not 2 (write `F(n)`)
            3:36: `F` has no parameters (write `F`)
            3:45: `F` has no parameters (write `F`)
            3:14: two parameters are named `n`
            3:8: expected `:`, found `)`
            3:44: an equation gives each parameter a name, and nothing else (write `this.F(n) = ...;`, and tell the cases apart with `if` or `match`)
            3:44: an equation gives each parameter a name, and nothing else (write `this.F(n) = ...;`, and tell the cases apart with `if` or `match`)
            3:35: `F` is declared again with other parameters
            3:69: a remote access cannot give `F` its arguments (fetch the node, as `Top.Node` after `Top { this.Node = this.into(); }`, and ask it for `F(n)`)
        "#]],
    );
}

#[test]
fn misused_circular_attributes() {
    check_each(
        "syn Live: bool on Expr circular;
         syn Live: bool circular false on Expr;
         circular syn Live: bool on Expr;
         syn Live: bool on Expr = true circular false;
         syn Live: bool on Expr circular this.Live = false;
         syn Live: u8 on Expr circular 0 = 0; syn Live: u8 on Top circular 1;",
        expect![[r#"
            3:32: expected an expression, found `;` (the iteration needs a value to start from: `circular false` or `circular BTreeSet::new()`)
            3:16: expected `on`, found `circular` (`circular` follows the `on` list: `syn Live: bool on Stat circular false = true;`)
            3:1: expected a declaration or a name, found `circular` (`circular` follows the `on` list: `syn Live: bool on Stat circular false = true;`)
            3:31: expected `;`, found `circular` (`circular` follows the `on` list: `syn Live: bool on Stat circular false = true;`)
            3:33: a start value must be a constant (start from the least value, such as `false` or an empty set)
            3:67: `Live` has two start values
        "#]],
    );
}

#[test]
fn misused_collections() {
    check_each(
        "collect All: Expr on Top = Seq::default();
         collect All(n: u8): Expr on Top;
         collect All: Expr on Top circular Seq::default();
         collect All: Expr on Top; Top { this.All = Seq::default(); }
         collect All: Expr on Top; Plus { left.All += this; }
         collect All: Expr on Top; Top { this.Al += sum; }
         collect All: Expr on Top; Top { All += sum; }
         collect All: Expr on Top; syn All: Expr on Plus;
         syn Sum: u8 on Top = 0; Top { this.Sum += 1; }",
        expect![[r#"
            3:28: a collection cannot have a default (without contributions it is empty)
            3:13: a collection cannot have parameters (declare `syn Name(...): Type on ...;`, and let its rule read `this.All`)
            3:35: a collection cannot be circular itself (declare `syn Name: Type on ... circular START;`, and let its rule read `this.All`)
            3:38: `All` is a collection and has no equation (contribute an item: `this.All += ...;`)
            3:39: `Expr` has no attribute `All` (add `Expr` to the declaration at test.ag:3)
            3:38: unknown attribute `Al` (did you mean `All`?)
            3:33: expected a node's collection before `+=` (a contribution has the form `node.Collection += item;`)
            3:31: `All` is declared again with another kind or type
            3:36: `Sum` is not a collection (define it with `=`, or declare it as `collect Sum: ItemType on ...;`)
        "#]],
    );
}

#[test]
fn misused_trees() {
    check_each(
        "Top { tree core = sum; }
         Top { tree core: u8 = 1; }
         Top { tree core: Plus = sum; }
         Top { tree sum: Expr = sum; }
         Top { tree core: Expr = Plus { left: sum }; }
         Top { tree core: Expr = Plus { left: sum, rigth: sum }; }
         Top { tree core: Expr = Expr { }; }
         Top { tree core: Expr = Number; }
         Top { tree core: Expr = [sum, sum]; }
         Top { tree again: Top = Top { sum }; }
         inh Depth: u8 on Expr; Top { tree core: Expr = sum; sum.Depth = 0; }",
        expect![[r#"
            3:17: expected `:`, found `=` (a `tree` needs its sort: `tree core: Stat = ...;`)
            3:18: `u8` is not a sort, so no tree can have it (for a plain value, write `let core: u8 = ...;`)
            3:18: `Plus` is not a sort, so it cannot be a child (it is a production of `Expr`)
            3:12: `Top` has something named `sum` already
            3:25: this `Plus` lacks its `right` (write `Plus { left: ..., right: ... }`)
            3:43: `Plus` has no field `rigth` (did you mean `right`?)
            3:25: `Expr` is not a production (a new node needs a production: `Number` or `Plus`)
            3:25: this `Number` lacks its `value` (write `Number { value: ... }`)
            3:25: expected one `Expr`, found a list (put the items in a node that has a list)
            1:6: no finite tree has the sort `Top` (some production must end the recursion)
            1:6: `Top` has no equation for `core.Depth` (add a line like this to test.ag: Top { core.Depth = ...; })
        "#]],
    );
}

#[test]
fn a_tree_stands_for_the_children_that_it_is_made_of() {
    let grammar = "sort Top { it: Stat }  sort Stat { Skip  For { first: Stat, body: Stat } }
        thread Next: u8 on Stat;  syn Size: u8 on Stat;  inh Lookup(name: char): u8 on Stat;
        Top { it.NextIn = 0;  it.Lookup(_) = 0; }  Skip { this.Size = 1; }
        For { tree core: Stat = if first.Size > 0 { body } else { Skip {}.at(first) };
              this.Size = core.Size; }";
    check_equations(
        grammar,
        "For",
        expect![[r#"
        this.NextOut = core.NextOut;
        this.Size = core.Size;
        tree core: Stat = if first.Size > 0 { body } else { Skip {}.at(first) };
        first.NextIn = this.NextIn;
        first.Lookup(name) = this.Lookup(name);
        body.NextIn = first.NextOut;
        body.Lookup(name) = this.Lookup(name);
        core.NextIn = first.NextOut;
        core.Lookup(name) = this.Lookup(name);
    "#]],
    );
}

#[test]
fn only_what_may_be_on_a_ring_leaves_the_plain_scheduler() {
    let rules = "syn Live: bool on Expr circular false;  collect Users: Expr on Expr;
        syn Before: bool on Expr = true;  syn Between: bool on Expr;  syn After: bool on Expr;
        syn Opaque: bool on Expr;
        Expr {
            this.Live = this.Before && this.Opaque && this.Users.iter().any(|it| it.Between);
            this.Between = this.Live;  this.After = this.Opaque;  this.Opaque = false;
        }
        Plus { left.Users += this; }";
    let on_ring = |rules: &str| {
        let grammar = read(&format!("{TREE}{rules}")).unwrap();
        let all = grammar.attributes.iter().zip(&grammar.on_ring);
        all.filter(|it| *it.1).map(|it| it.0.name.clone()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(on_ring(rules), "Live Between");
    assert_eq!(
        on_ring(&rules.replace("+= this", "+= this if this.Live")),
        "Live Users Users.survey Between Users.to"
    );
    assert_eq!(
        on_ring(&rules.replace("Opaque = false", "Opaque = f(ev)")),
        "Live Between After Opaque"
    );
}
