//! How rules run: backtracking, sweeps, choices, faults, limits and the trace.

use expect_test::expect;

use super::{Case, Options, case};

const LISTS: &str = "
'type' List = nil, cons(INT, List)
'action' Upto(INT -> List)
   'rule' Upto(N -> nil): eq(N, 0)
   'rule' Upto(N -> cons(N, Rest)): Upto(N - 1 -> Rest)
";

const TREES: &str = "
'type' Tree = leaf(INT), pair(Tree, Tree)
'choice' Plain(Tree)
   'rule' Plain(leaf(N)): print(\"load\") $ 2
   'rule' Plain(leaf(N)): eq(N, 0) print(\"clear\") $ 1
   'rule' Plain(pair(A, B)): Plain(A) Plain(B) print(\"add\") $ 3
   'rule' Plain(T): Short(T) print(\"widen\") $ 1
'choice' Short(Tree)
   'rule' Short(pair(A, leaf(N))): gt(N, 0) Plain(A) print(\"increase\") $ 1
";

#[test]
fn arithmetic_has_64_bits_and_rounds_towards_zero() {
    case("'root' print(1 + 2 * -3 - 4 - -(5)) print(-7 / 2) print(4294967296 * 1024)")
        .prints("-4 -3 4398046511104");
    case("'root' print(9223372036854775807 + 1)")
        .prints("a.g:1:34: run-time error: integer overflow");
    case("'root' print(1) print(1 / 0)").prints("1 a.g:1:25: run-time error: division by zero");
    case("'root' print((-9223372036854775807 - 1) / -1)")
        .prints("a.g:1:41: run-time error: integer overflow");
}

#[test]
fn a_failed_rule_keeps_its_effects_and_the_next_gets_the_same_inputs() {
    case(
        "'var' Seen: INT
        'condition' Swap(INT, INT -> INT, INT)
           'rule' Swap(A, B -> A, B): Seen <- A + B lt(A, B)
           'rule' Swap(A, B -> B, A): ne(A, B)
        'root' Swap(5, 3 -> X, Y) print(X) print(Y) (| Swap(4, 4 -> _, _) || Seen -> S print(S) |)",
    )
    .prints("3 5 8");
}

#[test]
fn alternatives_define_what_all_of_them_define() {
    case(
        "'action' Sort(INT, INT) 'rule' Sort(A, B):
            (| lt(A, B) where(A -> Low) where(B -> High)
            || (| eq(A, B) where(0 -> High) || where(A -> High) |) where(B -> Low) |)
            [| eq(Low, 1) where(9 -> Local) |] where(High * 10 + Low -> Local) print(Local)
          'root' Sort(1, 2) Sort(4, 3) Sort(5, 5)",
    )
    .prints("21 43 5");
}

#[test]
fn patterns_take_wide_terms_apart() {
    case(
        "'type' T = none, six(INT, T, STRING, INT, INT, T)
          'root' where(six(1, none, \"s\", 4, 5, six(6, none, \"t\", 9, 10, none)) -> W)
             where(W -> six(A, none, _, D, E, Inner: six(F, _, S, _, J, _))) where(Inner -> six)
             print(A + D + E + F + J) print(S) ne(W, Inner)",
    )
    .prints("26 \"t\"");
}

#[test]
fn tables_can_be_cyclic_and_their_fields_start_undefined() {
    case(
        "'table' Node(Next: Node, Value: INT)
          'root' A :: Node B :: Node A'Next <- B B'Next <- A A'Value <- 1 ne(A, B)
             B'Next -> C eq(A, C) C'Value -> V print(V) B ' Value -> W",
    )
    .prints("1 a.g:3:57: run-time error: undefined value: `B'Value` is read before it is set");
}

#[test]
fn print_has_the_layout_of_gentle_97() {
    case(r#"'type' T = none, node(STRING, T, INT)
          'root' print(node("a\"\\\n\t\q", node("", none, -1), 2))
             print("0123456789012345678901234567890123456") print("012345678901234567890123456789012345é7")"#)
    .gives(expect![[r#"
        node(
           "a\"\\\n	q",
           node(
              "",
              none,
              -1
           ),
           2
        )
        "0123456789012345678901234567890123456"
        "012345678901234567890123456789012345é..."
    "#]]);
}

#[test]
fn sweeps_have_three_forms() {
    case("'type' T = end, item(INT), both(T, INT, U) 'type' U = wrap(T)
          'sweep' Show(ANY) 'rule' Show(item(N)): print(N)
          'sweep' Add(ANY, INT) 'rule' Add(item(N), M): print(N + M) 'rule' Add(wrap(T), M): Add(T, 2 * M)
          'sweep' Digits(ANY, INT -> INT) 'rule' Digits(item(N), S -> 10 * S + N): ne(N, 2)
          'root' where(both(both(item(1), 7, wrap(item(2))), 8, wrap(item(3))) -> T)
             Show(T) Add(T, 10) Digits(T, 9 -> D) print(D)")
    .prints("1 2 3 11 22 23 913");
}

#[test]
fn the_cheapest_cover_is_chosen() {
    let run = |root: &str, expected| case(&format!("{TREES}'root' {root}")).prints(expected);
    run("Plain(pair(leaf(0), leaf(0)))", r#""clear" "clear" "add""#);
    run("Plain(pair(leaf(5), leaf(1)))", r#""load" "increase" "widen""#);
    run("(| Short(leaf(1)) || print(0) |) Plain(leaf(0))", r#"0 "clear""#);
}

#[test]
fn a_cost_counts_only_in_a_choice() {
    case("'action' A(-> INT) 'rule' A(-> 1) $ 9 'rule' A(-> 2) $ 1 'root' A(-> N) let(N -> M) print(M)")
        .gives(expect![[r#"
            a.g:1:35: warning: this cost has no effect
            a.g:1:54: warning: this cost has no effect
            1
        "#]]);
}

#[test]
fn a_choice_may_begin_within_another() {
    let more = "'choice' Outer(Tree) 'rule' Outer(Whole: pair(A, _)): Again(Whole) Plain(A)
        'action' Again(Tree) 'rule' Again(T): Plain(pair(T, leaf(1)))
        'root' Outer(pair(leaf(0), leaf(2)))";
    case(&format!("{TREES}{more}"))
        .prints(r#""clear" "increase" "widen" "increase" "widen" "clear""#);
}

#[test]
fn a_selected_rule_must_not_fail() {
    let text = "'type' T = a, b\n'choice' C(T) 'rule' C(X): where(X -> a)\n'root' [| C(b) |]";
    Case { in_full: true, ..case(text) }.gives(expect![[r#"
        run-time error: the selected choice rule failed
         --> a.g:2:22
          |
        2 | 'choice' C(T) 'rule' C(X): where(X -> a)
          |                      ^                - this fails, and no other rule can be tried
          |
          = note: calls in progress, innermost first:
                    in C(b), called at a.g:3:11
                    in 'root'
    "#]]);
}

#[test]
fn a_fault_shows_the_calls_in_progress() {
    let more = "'action' Last(List -> INT)\n 'rule' Last(cons(_, Rest) -> N + 1): Last(Rest -> N)
        'root' Upto(14 -> L) Last(L -> N)";
    Case { in_full: true, ..case(&format!("{LISTS}{more}")) }.gives(expect![[r#"
        run-time error: no rule applicable to Last(nil)
         --> a.g:6:10
          |
        6 | 'action' Last(List -> INT)
          |          ^^^^
          |
          = note: calls in progress, innermost first:
                    in Last(nil), called at a.g:7:39
                    in Last(cons(1, nil)), called at a.g:7:39
                    in Last(cons(2, cons(1, nil))), called at a.g:7:39
                    in Last(cons(3, cons(2, cons(1, nil)))), called at a.g:7:39
                    in Last(cons(4, cons(3, cons(2, cons(1, nil))))), called at a.g:7:39
                    ... 6 more calls ...
                    in Last(cons(11, cons(10, cons(9, cons(8, cons(7, cons(6, cons(5, cons(…))))))))), called at a.g:7:39
                    in Last(cons(12, cons(11, cons(10, cons(9, cons(8, cons(7, cons(6, cons(…))))))))), called at a.g:7:39
                    in Last(cons(13, cons(12, cons(11, cons(10, cons(9, cons(8, cons(7, …)))))))), called at a.g:7:39
                    in Last(cons(14, cons(13, cons(12, cons(11, cons(10, cons(9, cons(8, …)))))))), called at a.g:8:30
                    in 'root'
          = help: an action must not fail: add a rule, or declare a `'condition'`
    "#]]);
}

#[test]
fn long_lists_need_no_native_stack() {
    let more = "'sweep' Ends(ANY, INT -> INT) 'rule' Ends(nil, N -> N + 1)
        'choice' Sum(List -> INT) 'rule' Sum(nil -> 0) 'rule' Sum(cons(N, L) -> N + S): Sum(L -> S)
        'root' Upto(200000 -> A) Upto(200000 -> B) eq(A, B) Ends(A, 0 -> E) print(E) Sum(A -> S) print(S)";
    case(&format!("{LISTS}{more}")).prints("1 20000100000");
}

#[test]
fn endless_work_stops_at_a_limit() {
    let stops = |text: &str, max_steps, max_store, message| {
        let text = format!("{LISTS}'type' T = t(T, T), u 'table' K(F: INT) {text}");
        let said = Case { options: Options { max_steps, max_store }, ..case(&text) }.transcript();
        assert!(said.lines().last().unwrap().contains(message), "{text}: {said:.200}");
    };
    let (store, steps) = ("the store's limit is 9000 cells", "the limit of 500 steps");
    let repeat = |body: &str| {
        format!(
            "'action' Do(INT) 'rule' Do(N): gt(N, 0) {body} Do(N - 1) Do(N - 1) 'rule' Do(_) 'root' Do(60)"
        )
    };
    let double = "'action' Big(INT -> T) 'rule' Big(N -> t(T, T)): gt(N, 0) Big(N - 1 -> T) 'rule' Big(_ -> u)";
    stops("'action' A 'rule' A: A 'root' A", None, 1 << 27, "the limit is 10000000 calls");
    stops("'root' Upto(-1 -> L)", None, 9000, store);
    stops(&repeat("Upto(3 -> _)"), None, 9000, store);
    stops(&repeat("X :: K"), None, 9000, store);
    stops(&(repeat("AppendToString(65)") + " 'action' AppendToString(INT)"), None, 9000, store);
    stops(&repeat(""), Some(500), 9000, steps);
    stops(&format!("{double} 'root' Big(60 -> A) print(A)"), Some(500), 9000, steps);
    stops(&format!("{double} 'root' Big(60 -> A) Big(60 -> B) eq(A, B)"), Some(500), 9000, steps);
}

#[test]
fn the_trace_shows_rules_failures_and_costs() {
    let more = "'var' Size: INT
        'condition' Left(Tree -> Tree) 'rule' Left(pair(A, _) -> A)
        'sweep' Count(ANY, INT -> INT) 'rule' Count(leaf(_), N -> N + 1)
        'root' where(pair(leaf(0), leaf(1)) -> T) Plain(T) Count(T, 0 -> N) Size <- N
           (| Left(T -> pair(_, _)) || Left(leaf(N) -> _) || Size -> M lt(M, 2) || Short(leaf(1)) || |)";
    Case { traced: true, ..case(&format!("{TREES}{more}")) }.gives(expect![[r#"
        'root'
        │ Plain(pair(leaf(0), leaf(1)))
        │ │ rule 3 costs 6 = 3 + 3, rule 4 costs 3 = 1 + 2
        │ │ rule 4  [a.g:7]
        │ │ Short(pair(leaf(0), leaf(1)))
        │ │ │ rule 1 costs 2 = 1 + 1
        │ │ │ rule 1  [a.g:9]
        │ │ │ gt(1, 0) holds
        │ │ │ Plain(leaf(0))
        │ │ │ │ rule 1 costs 2, rule 2 costs 1
        │ │ │ │ rule 2  [a.g:5]
        │ │ │ │ eq(0, 0) holds
        │ │ │ │ print("clear")
        │ │ │ └ succeeds
        │ │ │ print("increase")
        │ │ └ succeeds
        │ │ print("widen")
        │ └ succeeds
        │ Count(pair(leaf(0), leaf(1)), 0)
        │ │ default rule
        │ │ Count(leaf(0), 0)
        │ │ │ rule 1  [a.g:12]
        │ │ └ -> 1
        │ │ Count(leaf(1), 1)
        │ │ │ rule 1  [a.g:12]
        │ │ └ -> 2
        │ └ -> 2
        │ Size <- 2
        │ Left(pair(leaf(0), leaf(1)))
        │ │ rule 1  [a.g:11]
        │ └ -> leaf(0)
        │ leaf(0) does not match pair
        │ alternative 2  [a.g:14]
        │ Left(leaf(2))
        │ └ fails
        │ alternative 3  [a.g:14]
        │ Size -> 2
        │ lt(2, 2) fails
        │ alternative 4  [a.g:14]
        │ Short(leaf(1))
        │ │ no rule covers the term
        │ └ fails
        │ alternative 5  [a.g:14]
        └ succeeds
        "clear"
        "increase"
        "widen"
    "#]]);
}
