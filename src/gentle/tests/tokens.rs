//! Reflex's files: lex's patterns, the actions that are known, and the order of the rules.

use expect_test::expect;

use super::{Case, case};

/// Prints the text of each `Word`.
const WORDS: &str =
    "'type' IDENT 'action' id_to_string(IDENT -> STRING) 'action' Put(STRING) 'action' Nl
    'token' Word(-> IDENT)
    'nonterm' All 'rule' All: 'rule' All: All Word(-> I) id_to_string(I -> S) Put(S) Nl
    'root' All";

const KEEP: &str =
    "{ long n; string_to_id(yytext, &n); yylval.attr[1] = n; yysetpos(); return Word; }";

#[track_caller]
fn finds(pattern: &str, input: &str, expected: &str) {
    let rule = format!("{pattern} {KEEP}\n");
    let definitions = "%e 2000\nD  [0-9]\n/* nested */\nN\t{D}+|x\n";
    let files = &[("Word.t", &*rule), ("ILLEGAL.b", ". ;"), ("LEXDEF.b", definitions)];
    Case { files, input, ..case(WORDS) }.prints(expected);
}

#[test]
fn patterns_mean_what_they_do_in_lex() {
    finds("a|ab|abc", "abcab a", "abc ab a");
    finds(r#""a+"*b"#, "a+a+b ab", "a+a+b b");
    finds("xa+?b", "xb xaab", "xb xaab");
    finds(r"[]a-c\-^]+|[^\n a-z]", "a]-^c d é", "a]-^c é");
    finds("[[:upper:]][a&&~-]*", "Xa&~-b", "Xa&~-");
    finds(r"\x41\102\.\ ?", "AB. AB.", "AB.  AB.");
    finds("(ab){2}|c{2,3}", "ababab cccc", "abab ccc");
    finds(r"a{N}\.{D}", "a12.34 ax.5", "a12.3 ax.5");
    finds("^a.", "a1 a2\na3", "a1 a3");
    finds("b.$", "b1 b2\nb3", "b2");
    finds(r#"[0-9]+/".."|[0-9]x"#, "12..3 45x", "12 4");
    finds("a*", "baab", "aa");
}

#[test]
fn the_longest_match_wins_and_then_a_literal_and_then_the_first_token() {
    let text = r#"'token' Hex(-> INT) 'token' Ident 'token' String(-> STRING)
        'nonterm' One 'rule' One: "if" print(1) 'rule' One: Ident print(2)
           'rule' One: Hex(-> N) print(N) 'rule' One: String(-> S) print(S)
        'root' One One One One One"#;
    let files = &[
        (
            "Hex.t",
            "-?[0-9]+ |\n[a-f]+ {\n  yylval.attr[1] = atoi (yytext); /* } */\n  return (Hex);\n}",
        ),
        ("COMMENTS.b", "\"#\".* { yypos += yyleng; }\n\"if\" ;\n"),
    ];
    Case { files, input: "if iffy # if\nabc -12 \"a b\"", ..case(text) }
        .prints("1 2 0 -12 \"a b\"");
}

#[test]
fn layout_and_illegal_tokens_can_be_replaced() {
    let files =
        &[("LAYOUT.b", ", { yypos += 1; }"), ("ILLEGAL.b", "\" \" { yyerror(\"no blanks\"); }")];
    let text = "'token' Number(-> INT) 'root' Number(-> A) Number(-> B) print(A + B)";
    Case { files, input: "1,\n2 ", ..case(text) }.prints("3 input:2:2: error: no blanks");
}

#[test]
fn what_needs_c_is_an_error() {
    let text = "'token' A(-> INT) 'token' B(-> INT) 'token' C(-> INT) 'token' D 'token' E 'token' F
        'token' G 'token' H 'token' I 'token' J(-> INT, INT) 'token' Missing 'token' Number(-> POS) 'root' A(-> _)";
    let files = &[
        ("A.t", "a { yylval.attr[1] = yyleng; return A; }"),
        ("B.t", "b { return B; }"),
        ("C.t", "c { long id; string_to_id(yytext, &id); yylval.attr[1] = id; return C; }"),
        ("D.t", "d { return Other; }"),
        ("E.t", "[z-a] { return E; }"),
        ("F.t", "(f { return F; }"),
        ("G.t", "g { return G;"),
        ("H.t", "h\n  { return H; }"),
        ("I.t", "<STATE>i { return I; }"),
        ("J.t", "j { yylval.attr[1] = atoi(yytext); return J; }"),
        ("COMMENTS.b", "\"{\" { while (input() != '}'); }"),
    ];
    Case { files, ..case(text) }.gives(expect![[r#"
        A.t:1:3: error: this action is not supported
        B.t:1:3: error: `B` has an output, but this action does not set it
        C.t:1:3: error: `C` gets an identifier, but its output has another type
        D.t:1:3: error: the specification declares no token `Other`
        E.t:1:1: error: invalid pattern: invalid character class range, the start must be <= the end
        F.t:1:1: error: invalid pattern: a `)` is missing
        G.t:1:3: error: the action has no end
        H.t:2:1: error: expected a pattern at the start of the line
        I.t:1:1: error: invalid pattern: start conditions need C; for the character, write `"<"`
        J.t:1:3: error: `J` can have only one output, since C is never run
        COMMENTS.b:1:5: error: this action is not supported
        a.g:2:70: error: the token `Missing` has no file `Missing.t` beside the specification
        a.g:2:86: error: without a file, `Number` gets an INT, but its output has another type
    "#]]);
    Case { files, in_full: true, ..case("'token' A(-> INT) 'root' A(-> _)") }.gives(expect![[r#"
        error: this action is not supported
         --> A.t:1:3
          |
        1 | a { yylval.attr[1] = yyleng; return A; }
          |   ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = help: C is never run. A rule without `return` skips its text. Before `yysetpos(); return TOKEN;`
                  there may be nothing, or one of these:
                    yylval.attr[1] = atoi(yytext);
                    long id; string_to_id(yytext, &id); yylval.attr[1] = id;
                    int i; char *s; for (i = 1; i < yyleng - 1; i++) AppendToString(yytext[i]);
                    GetStringRef(&s); yylval.attr[1] = (long) s;
        error: this action is not supported
         --> COMMENTS.b:1:5
          |
        1 | "{" { while (input() != '}'); }
          |     ^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = help: C is never run. A rule without `return` skips its text. Before `yysetpos(); return TOKEN;`
                  there may be nothing, or one of these:
                    yylval.attr[1] = atoi(yytext);
                    long id; string_to_id(yytext, &id); yylval.attr[1] = id;
                    int i; char *s; for (i = 1; i < yyleng - 1; i++) AppendToString(yytext[i]);
                    GetStringRef(&s); yylval.attr[1] = (long) s;
    "#]]);
}
