//! The parser: when rules are reduced, coordinates, conflicts and syntax errors.

use expect_test::expect;

use super::{Case, case};

const SUMS: &str = r#"
'token' Number(-> INT)
'nonterm' Sum(-> INT)
   'rule' Sum(-> N): Product(-> N)
   'rule' Sum(-> A - B): Sum(-> A) "-" Product(-> B)
'nonterm' Product(-> INT)
   'rule' Product(-> N): Number(-> N)
   'rule' Product(-> N): "(" Sum(-> N) ")"
   'rule' Product(-> A / B): Product(-> A) "/" Number(-> B)
'root' Sum(-> N) print(N)
"#;

fn sums(input: &str) -> Case<'_> {
    Case { input, ..case(SUMS) }
}

#[test]
fn rules_are_reduced_bottom_up() {
    sums("20 - 12 / 2 / 3 - (4 - 1)").prints("15");
    sums(&("(".repeat(100_000) + "7" + &")".repeat(100_000))).prints("7");
}

#[test]
fn a_syntax_error_says_all_that_could_have_come() {
    sums("1 - - 2").prints("input:1:5: error: syntax error: expected Number or `(`, found `-`");
    // The default reductions, even the root's, are done before the error shows.
    sums("5 6").prints(
        "5 input:1:3: error: syntax error: expected `-`, `/` or the end of the input, found `6`",
    );
    sums("(5\n").prints(
        "input:2:1: error: syntax error: expected `-`, `)` or `/`, found the end of the input",
    );
    sums("1 ? 2").prints("input:1:3: error: illegal token `?`");
    sums("99999999999999999999").prints("input:1:1: error: integer too large: an INT has 64 bits");
}

#[test]
fn a_fault_in_a_grammar_rule_names_the_phrase() {
    Case { in_full: true, ..sums("1 -\n 4 / 0") }.gives(expect![[r#"
        run-time error: division by zero
         --> a.g:9:24
          |
        9 |    'rule' Product(-> A / B): Product(-> A) "/" Number(-> B)
          |                        ^
          |
          = note: calls in progress, innermost first:
                    in Product@2:4
          = note: the phrase is at input:2:4
    "#]]);
    let text = r#"'token' Number(-> INT) 'nonterm' N 'rule' N: Number(-> X) gt(X, 0) 'root' N"#;
    Case { input: "0", ..case(text) }
        .prints("a.g:1:43: run-time error: the selected grammar rule failed");
}

#[test]
fn a_phrase_lies_at_its_first_token() {
    let text = r#"
        'token' Ident
        'nonterm' Atom 'rule' Atom: "a"
        'nonterm' Pair 'rule' Pair: Atom Atom
        'nonterm' Infix 'rule' Infix: Atom Ident "+"
        'nonterm' Empty 'rule' Empty:
        'nonterm' Maybe 'rule' Maybe: 'rule' Maybe: "?"
        'root' @(-> A) Pair @(-> B) Infix @(-> C) "é" Empty @(-> D) Maybe @(-> E) "end"
           print(A) print(B) print(C) print(D) print(E)"#;
    Case { input: " a a\n\ta x + é  end", ..case(text) }
        .prints("1000002008 1000001002 1000002004 1000002008 1000002013");
}

#[test]
fn lookaheads_are_those_of_lalr() {
    // SLR(1) has a conflict here.
    let pointers = r#"
        'nonterm' S 'rule' S: L "=" R print(1) 'rule' S: R print(2)
        'nonterm' L 'rule' L: "*" R 'rule' L: "x"
        'nonterm' R 'rule' R: L
        'root' S"#;
    Case { input: "*x = x", ..case(pointers) }.prints("1");
    // LR(1) has none here.
    let merged = r#"
        'nonterm' S 'rule' S: "a" E "c" 'rule' S: "a" F "d" 'rule' S: "b" F "c" 'rule' S: "b" E "d"
        'nonterm' E 'rule' E: "e"
        'nonterm' F 'rule' F: "e"
        'root' S"#;
    Case { input: "a e d", in_full: true, ..case(merged) }.gives(expect![[r#"
        warning: reduce/reduce conflict on `c` and `d`: the earlier rule is taken
         --> a.g:4:28
          |
        3 |         'nonterm' E 'rule' E: "e"
          |                            - but the parser takes this one
        4 |         'nonterm' F 'rule' F: "e"
          |                            ^ this rule could be reduced
          |
          = note: it arises after `a` `e`
        error: syntax error: expected `c`, found `d`
         --> input:1:5
          |
        1 | a e d
          |     ^
    "#]]);
}

#[test]
fn a_shift_beats_a_reduction() {
    let text = r#"'token' Number(-> INT)
'nonterm' E(-> INT)
   'rule' E(-> N): Number(-> N)
   'rule' E(-> A - B): E(-> A) "-" E(-> B)
'root' E(-> N) print(N)"#;
    Case { input: "10 - 4 - 3", in_full: true, ..case(text) }.gives(expect![[r#"
        warning: shift/reduce conflict on `-`: the parser shifts
         --> a.g:4:11
          |
        4 |    'rule' E(-> A - B): E(-> A) "-" E(-> B)
          |           ^                    --- but the parser goes on with this
          |           |
          |           this rule could be reduced
          |
          = note: it arises after E `-` E
        9
    "#]]);
}

#[test]
fn grammars_that_lead_nowhere_are_reported() {
    let endless = "'nonterm' L 'rule' L: \"x\" L\n'nonterm' S 'rule' S: L 'rule' S: \"y\"\n";
    Case { input: "x", ..case(&format!("{endless}'root' S")) }.gives(expect![[r#"
        a.g:1:11: warning: no input is a phrase of L
        input:1:1: error: syntax error: expected `y`, found `x`
    "#]]);
    case(&format!("{endless}'root' L")).gives(expect![[r#"
        a.g:1:11: warning: no input is a phrase of L
        a.g:3:1: error: no input is a phrase of 'root'
    "#]]);
    let cyclic = "'nonterm' B 'rule' B: A\n'nonterm' A 'rule' A: B 'rule' A: \"x\"\n'root' A";
    Case { input: "x", ..case(cyclic) }.gives(expect![[r#"
        a.g:3:1: warning: reduce/reduce conflict on the end of the input: the earlier rule is taken
        a.g:1:20: run-time error: the parser goes in circles: the limit is 100000 reductions in one place
    "#]]);
}
