//! The static checks, and modules.

use std::fs;

use expect_test::expect;

use super::{Case, case};
use crate::source::Source;

const STACK: (&str, &str) = (
    "stack.g",
    "'module' stack 'export' Stack, Empty, Height
     'type' Stack = bottom, on(INT, Stack)
     'action' Empty(-> Stack) 'rule' Empty(-> bottom)
     'action' Height(Stack -> INT) 'rule' Height(S -> N): Count(S -> N)
     'action' Count(Stack -> INT)
        'rule' Count(bottom -> 0)
        'rule' Count(on(_, S) -> N + 1): Count(S -> N)",
);

#[test]
fn specifications_have_just_the_errors_in_their_comments() {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/attrs/gentle/tests")).unwrap();
    for path in folder.map(|entry| entry.unwrap().path()) {
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let source = Source::new(path.to_string_lossy(), &text);
        let (found, _) = crate::gentle::check(source.clone(), &mut |_| None, false);
        let found: Vec<_> =
            found[0].1.iter().map(|it| (source.line(it.span), it.message())).collect();
        let lines = (1..).zip(text.lines());
        let wanted: Vec<_> =
            lines.filter_map(|(at, it)| Some((at, it.split_once("-- error: ")?.1))).collect();
        let agree = found.iter().zip(&wanted).all(|(a, b)| a.0 == b.0 && a.1.contains(b.1));
        assert!(agree && found.len() == wanted.len(), "{path:?}: {found:#?}");
    }
}

#[test]
fn modules_may_use_each_other() {
    let text = "'module' a 'use' b, stack, b 'export' Say
        'action' Put(STRING)
        'action' Say(STRING) 'rule' Say(S): Put(S)
        'root' Greet Empty(-> S) Height(on(7, S) -> N) print(N)";
    let b = "'module' b 'export' Greet 'use' a
        'action' Put(STRING)
        'action' Greet 'rule' Greet: Say(\"height\") Put(\" \")";
    Case { files: &[STACK, ("b.g", b)], ..case(text) }.prints("height 1");
}

#[test]
fn a_name_must_be_exported_and_its_module_used() {
    let text = "'use' b\n'root' Make(-> S) Height(S -> N) Count(S -> M) Take(bottom)";
    let b = "'module' b 'use' stack 'export' Make Take
        'action' Make(-> Stack) 'rule' Make(-> bottom)
        'action' Take(Stack) 'rule' Take(_)";
    Case { files: &[STACK, ("b.g", b)], in_full: true, ..case(text) }.gives(expect![[r#"
        error: `Height` is not visible in this module
         --> a.g:2:19
          |
        2 | 'root' Make(-> S) Height(S -> N) Count(S -> M) Take(bottom)
          |                   ^^^^^^
          |
          = note: stack.g:4:15: it is declared here
          = help: add `stack` to this module's `'use'` clause
        error: `Count` is not visible in this module
         --> a.g:2:34
          |
        2 | 'root' Make(-> S) Height(S -> N) Count(S -> M) Take(bottom)
          |                                  ^^^^^
          |
          = note: stack.g:5:15: it is declared here
          = help: add it to the `'export'` clause of `stack`
        error: the functors of Stack are not visible in this module
         --> a.g:2:53
          |
        2 | 'root' Make(-> S) Height(S -> N) Count(S -> M) Take(bottom)
          |                                                     ^^^^^^
          |
          = help: add `stack` to this module's `'use'` clause
    "#]]);
}

#[test]
fn every_module_is_checked_in_one_run() {
    let text = "'module' other 'use' b, c, missing, stack\n'type' Count\n'root' FromMissing(X)";
    let b =
        "'module' b 'export' N\n'nonterm' N 'rule' N: \"n\"\n'action' A(INT 'rule' A(_)\n'root'";
    Case { files: &[STACK, ("b.g", b), ("c.g", "'type' C")], ..case(text) }.gives(expect![[r#"
        a.g:1:10: error: the module `other` must be in a file `other.g`
        a.g:1:28: error: the module `missing` has no file `missing.g` beside this one
        a.g:3:20: error: `X` has no value here
        b.g:1:21: error: `N` cannot be exported
        b.g:3:16: error: expected `)` before `'rule'`
        b.g:4:1: error: there is more than one root definition
        c.g:1:1: error: a module that is used needs a heading
        stack.g:5:15: error: `Count` is already declared
    "#]]);
}

#[test]
fn the_grammar_is_in_the_module_of_the_root() {
    let files = &[("b.g", "'module' b\n'token' Number(-> INT)")];
    Case { files, ..case("'use' b 'root' print(1)") }.gives(expect![[r#"
        b.g:2:9: error: `Number` is a grammar symbol outside the root's module
    "#]]);
}

#[test]
fn a_module_without_a_root_is_checked_but_does_not_run() {
    case("'module' a 'export' T 'type' T").gives(expect![[r#"
        a.g:1:1: error: there is no root definition to run
    "#]]);
    case("").gives(expect![[r#"
        a.g:1:1: error: there is no root definition
    "#]]);
}

#[test]
fn a_comment_ends_with_its_file() {
    let text = "'use' stack 'root' Empty(-> S) /* open";
    Case { files: &[STACK], ..case(text) }.gives(expect![[r#"
        a.g:1:32: error: unclosed comment
    "#]]);
}

#[test]
fn a_rule_has_room_for_many_variables_but_not_for_all() {
    let root = |count| {
        let members: String = (0..count).map(|n| format!("where({n} -> V{n})\n")).collect();
        format!("'root' {members} print(V0 + V{})", count - 1)
    };
    case(&root(5_000)).prints("4999");
    let wide = format!(
        "'action' A({}INT) 'rule' A({}X): print(X) 'root'",
        "INT,".repeat(66_000),
        "_,".repeat(66_000)
    );
    assert!(case(&wide).transcript().contains("the rule is too large: the limit is 65535 values"));
}
