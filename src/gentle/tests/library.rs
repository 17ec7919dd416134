//! The library's predicates.

use expect_test::expect;

use super::{Case, case};

const IDENTS: &str = "'type' IDENT 'token' Ident(-> IDENT)
    'action' string_to_id(STRING -> IDENT) 'action' id_to_string(IDENT -> STRING)
    'action' DefMeaning(IDENT, INT) 'action' UndefMeaning(IDENT) 'condition' HasMeaning(IDENT -> INT)
    'action' ErrorI(STRING, IDENT, STRING, POS)
    'action' Show(IDENT) 'rule' Show(I): (| HasMeaning(I -> N) print(N) || print(\"none\") |)";

const CODE: &str = "'type' LABEL 'type' FLOAT 'token' Ident(-> FLOAT)
    'action' NewLabel(-> LABEL) 'action' LAB(LABEL) 'action' JMP(LABEL) 'action' JSR(INT, LABEL)
    'action' LDC(INT, INT) 'action' LDF(FLOAT) 'action' WRI(INT) 'action' RET 'action' Emit
    'action' string_to_id(STRING -> FLOAT) 'root'";

#[test]
fn an_identifier_has_one_meaning_at_a_time() {
    let root = "'root' Ident(-> A) Ident(-> B) @(-> P) string_to_id(\"one\" -> C) eq(A, C) ne(A, B)
        DefMeaning(A, 1) DefMeaning(B, 2) DefMeaning(C, 3) Show(A) Show(B)
        UndefMeaning(A) DefMeaning(B, 0) Show(A) Show(B)
        id_to_string(B -> S) print(S) ErrorI(\"no \", B, \" here\", P) print(0)";
    Case { input: "one\n  two", in_full: true, ..case(&format!("{IDENTS}{root}")) }.gives(expect![
        [r#"
            3
            2
            "none"
            "none"
            "two"
            error: no two here
             --> input:2:3
              |
            2 |   two
              |   ^^^
        "#]
    ]);
}

#[test]
fn strings_are_built_from_bytes_and_ordered_by_them() {
    case(
        r#"'action' AppendToString(INT) 'action' GetStringRef(-> STRING)
        'root' AppendToString(97) AppendToString(195) AppendToString(169) GetStringRef(-> A)
           GetStringRef(-> B) print(A) print(B) eq(A, "aé") lt(B, A) gt(A, "az") le("Z", "a")"#,
    )
    .prints(r#""aé" """#);
}

#[test]
fn put_and_print_keep_their_order() {
    case(r#"'action' OpenOutput(STRING) 'action' CloseOutput 'action' Put(STRING) 'action' PutI(INT) 'action' Nl
        'root' Put("a") OpenOutput("/dev/stdout") PutI(-1) print(2) Put("b") Nl CloseOutput Put("c") OpenOutput("f")"#)
    .prints("a-12 b ca.g:2:102: run-time error: cannot write f");
}

#[test]
fn emit_lists_the_code_with_its_labels_resolved() {
    let run = |root: &str| case(&format!("{CODE} {root}")).transcript();
    let code = r#"NewLabel(-> A) NewLabel(-> B) JMP(B) LAB(A) string_to_id("1.5E2" -> F) LDF(F) WRI(2)
        LAB(B) LDC(3, 1) JSR(1, A) RET Emit"#;
    expect![[r#"
        Code: (Codelength =   6)
            0:   JMP    3
            1:   LDC    2 150.0
            2:   WRI    2
            3:   LDC    3    1
            4:   JSR    1    1
            5:   RET
    "#]]
    .assert_eq(&run(code));
    let misuses = [
        "NewLabel(-> L) JMP(L) Emit",
        "NewLabel(-> L) LAB(L) LAB(L)",
        "NewLabel(-> L) JSR(-1, L)",
        "WRI(4)",
        "string_to_id(\"x\" -> F) LDF(F)",
    ];
    expect![[r#"
        a.g:4:73: run-time error: the instruction at 0 has a label that no `LAB` has placed
        a.g:4:73: run-time error: the label <<1>> is placed twice
        a.g:4:66: run-time error: JSR cannot take -1 for a count
        a.g:4:51: run-time error: WRI needs the type 1 (integer), 2 (real) or 3 (Boolean), not 4
        a.g:4:74: run-time error: LDF needs the text of a finite real
    "#]]
    .assert_eq(&misuses.map(run).concat());
}
