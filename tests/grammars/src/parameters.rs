//! Parameters, collections, `let`, `warn` and `lint`, and a panic in a rule.

use expect_test::expect;
use minilax_ag::{Diagnostic, Source, TraceOptions};
use pretty_assertions::assert_eq;

minilax_ag::include_grammar!("scopes");

struct Ratio {
    share: u32,
}

fn percent(ratio: Ratio) -> String {
    format!("{}%", ratio.share)
}

/// `x=3` defines, `x` uses, and a block is in braces. Each word is on a line of its own.
fn program(text: &'static str) -> (Eval, Program, Vec<Item>, Source) {
    let source = Source::new("names", text.replace(' ', "\n"));
    let (mut ast, mut open, mut all, mut start) = (Ast::new(&source), vec![vec![]], vec![], 0);
    for word in text.split(' ') {
        let at = start..start + word.len();
        start = at.end + 1;
        let item = match (word, word.split_once('=')) {
            ("{", _) => {
                open.push(Vec::new());
                continue;
            }
            ("}", _) => ast.make_block(at, open.pop().unwrap()),
            (_, Some((name, size))) => ast.make_define(at, name, size.parse().unwrap()),
            _ => ast.make_use(at, word),
        };
        open.last_mut().unwrap().push(item);
        all.push(item);
    }
    let root = ast.make_program(0..1, open.remove(0));
    (ast.finish(root).traced(), root, all, source)
}

fn share(item: Item, ev: &Eval) -> Result<String, Diagnostic> {
    let ItemProduction::Use(item) = item.production(ev) else { panic!("not a use") };
    ev.run(|ev| item.Share(ev))
}

#[test]
fn a_value_is_kept_for_each_argument_and_copied_with_it() {
    let (ev, ..) = program("x=1 { x y x }");
    assert_eq!(
        ev.check().iter().map(Diagnostic::message).collect::<Vec<_>>(),
        ["`y` is not defined"]
    );
    let options = TraceOptions::default().attributes(["Lookup", "found"]);
    expect![[r#"
        7 │ │ │ │ │ [Item]@1:1  Lookup(x) (inh) = Define x@1:1  ← Declares(x) #5, Declares(x) #6  for #8  [scopes.ag:15]
        8 │ │ │ │ Block@6:1  Lookup(x) (inh) = Define x@1:1  ← Lookup(x) #7  for #9  [copy rule]
        9 │ │ │ [Item]@3:1  Lookup(x) (inh) = Define x@1:1  ← Declares(x) #2, Declares(x) #3, Declares(x) #4 and 1 more  for #10  [scopes.ag:16]
        10 │ │ Use x@3:1  Lookup(x) (inh) = Define x@1:1  ← Lookup(x) #9  for #11  [copy rule]
        11 │ Use x@3:1  found (let) = Define x@1:1  ← Lookup(x) #10  for #12  [scopes.ag:26]
        18 │ │ │ │ │ [Item]@1:1  Lookup(y) (inh) = none  ← Declares(y) #16, Declares(y) #17  for #19  [scopes.ag:15]
        19 │ │ │ │ Block@6:1  Lookup(y) (inh) = none  ← Lookup(y) #18  for #20  [copy rule]
        20 │ │ │ [Item]@3:1  Lookup(y) (inh) = none  ← Declares(y) #13, Declares(y) #14, Declares(y) #15 and 1 more  for #21  [scopes.ag:16]
        21 │ │ Use y@4:1  Lookup(y) (inh) = none  ← Lookup(y) #20  for #22  [copy rule]
        22 │ Use y@4:1  found (let) = none  ← Lookup(y) #21  for #23  [scopes.ag:26]
        24 │ │ Use x@5:1  Lookup(x) (inh) = Define x@1:1  ← Lookup(x) #9  for #25  [copy rule]
        25 │ Use x@5:1  found (let) = Define x@1:1  ← Lookup(x) #24  for #26  [scopes.ag:26]
    "#]].assert_eq(&crate::trace!(ev, options));
    assert!(crate::trace!(ev, options.json()).contains(r#""arguments":"y"}"#));
}

#[test]
fn recursion_on_arguments_is_memoised_and_has_a_limit() {
    let (ev, root, _, source) = program("x=1");
    assert_eq!(ev.run(|ev| root.Choose(ev, 60, 30)), Ok(118_264_581_564_861_424));
    let error = ev.run(|ev| root.Choose(ev, 0, 1)).unwrap_err().render(&source);
    expect![[r#"
        error: demands with arguments nest too deeply: the limit is 100000, and one for each node
         --> names:1:1
          |
        1 | x=1
          | ^
          |
          = note: in Choose(18446744073709451613, 0) of Program@1:1  (attrs/scopes.ag:47)
                  this.Choose(n, k) = if k == 0 || k == n { 1 } else {
                      this.Choose(n.wrapping_sub(1), k - 1) + this.Choose(n.wrapping_sub(1), k)
                  };
          = note: waiting for it, innermost first:
                  Choose(18446744073709451614, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451615, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451616, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451617, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451618, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451619, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451620, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451621, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451622, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451623, 1) of Program@1:1  (attrs/scopes.ag:47)
                  Choose(18446744073709451624, 1) of Program@1:1  (attrs/scopes.ag:47)
                  … 99991 more demands
                  Choose(0, 1) of Program@1:1  (attrs/scopes.ag:47)
          = help: the recursion needs a case that ends it"#]]
    .assert_eq(&error);
}

#[test]
fn a_collection_is_in_tree_order_whatever_was_asked_before() {
    let (ev, root, items, _) = program("{ x } x=7 { x=0 x } x y=9");
    assert_eq!(share(items[6], &ev).unwrap(), "14%");
    let ItemProduction::Define(outer) = items[2].production(&ev) else {
        panic!("not a definition")
    };
    assert!(outer.Uses(&ev).iter().eq(&[items[0], items[6]]));
    assert!(root.Sizes(&ev).iter().eq(&[7, 9]));
    expect![[r#"
           18 │ │ Use x@2:1  Uses.to (contribution) = Define x@4:1  ← found #17  for #26  [scopes.ag:30]
           24 │ │ Use x@7:1  Uses.to (contribution) = Define x@6:1  ← found #23  for #26  [scopes.ag:30]
           25 │ │ Use x@9:1  Uses.to (contribution) = Define x@4:1  ← found #8  for #26  [scopes.ag:30]
           26 │ Program@1:1  Uses.survey (survey) = 3 contributions to 2 nodes  ← Uses.to #18, Uses.to #24, Uses.to #25  for #29  [scopes.ag:18]
           27 │ Use x@2:1  Uses.item (contribution) = Use x@2:1  for #29  [scopes.ag:30]
           28 │ Use x@9:1  Uses.item (contribution) = Use x@9:1  for #29  [scopes.ag:30]
           29 Define x@4:1  Uses (collect) = [Use x@2:1, Use x@9:1]  ← Uses.survey #26, Uses.item #27, Uses.item #28  [scopes.ag:18]
    "#]].assert_eq(&crate::trace!(ev, TraceOptions::default().attributes(["Uses"])));
}

#[test]
fn a_warning_is_always_given_and_a_lint_only_on_request() {
    let (ev, ..) = program("x=100 y=1 x");
    let messages = |all: Vec<Diagnostic>| {
        all.iter().map(|it| (it.is_error(), it.to_string())).collect::<Vec<_>>()
    };
    let (large, unused) =
        ((false, "`x` is large".to_owned()), (false, "`y` is never used".to_owned()));
    assert_eq!(messages(ev.check()), std::slice::from_ref(&large));
    assert!(!crate::trace!(ev, TraceOptions::default()).contains("Uses"));
    assert_eq!(messages(ev.lint()), [large, unused]);
    expect![[r#"
        1 Define x@1:1  warn fails: `x` is large  [scopes.ag:40]
        2 Define y@2:1  warn holds  [scopes.ag:40]
        9 Use x@3:1  check holds  ← found #8  [scopes.ag:32]
        14 Define x@1:1  lint holds  ← Uses #13  [scopes.ag:41]
        16 Define y@2:1  lint fails: `y` is never used  ← Uses #15  [scopes.ag:41]
    "#]]
    .assert_eq(&crate::trace!(ev, TraceOptions::default().attributes(["check"])));
}

#[test]
fn a_let_is_computed_only_if_it_is_needed() {
    let (ev, _, items, _) = program("x");
    assert_eq!(share(items[0], &ev).unwrap(), "None");
}

#[test]
fn a_panic_in_a_rule_is_an_error_and_the_trace_is_kept() {
    let (ev, _, items, source) = program("x=0 x");
    let error = share(items[1], &ev).unwrap_err();
    expect![[r#"
        error: the rule for `share` panicked: attempt to divide by zero
         --> names:2:1
          |
        2 | x
          | ^
          |
          = note: in share of Use x@2:1  (attrs/scopes.ag:28)
                  let share: u32 = 100 / definition.Size;
          = note: waiting for it, innermost first:
                  Share of Use x@2:1  (attrs/scopes.ag:31)"#]]
    .assert_eq(&error.render(&source));
    assert!(crate::trace!(ev, TraceOptions::default()).contains("definition (let) = Define x@1:1"));
    assert_eq!(ev.check(), [error]);
}

#[test]
#[should_panic = "not in a rule"]
fn a_panic_outside_the_rules_stays_a_panic() {
    let _ = program("x=0").0.run(|_| panic!("not in a rule"));
}
