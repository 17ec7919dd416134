use expect_test::expect;
use pest_meta::parser;

use super::{gaps, read};
use crate::source::{Source, Span};

fn messages(text: &str) -> String {
    let source = Source::new("m.ag", format!("messages {{{text}}}"));
    let body = Span::new("messages {".len(), source.text().len() - 1);
    read(&source, body, &["name", "expression", "empty"]).unwrap_or_else(|errors| {
        errors.iter().map(|error| error.render_short(&source) + "\n").collect()
    })
}

#[test]
fn a_mistake_becomes_a_constant() {
    let text = r#"mistake name ~ ["+" ~ "+"?] as ":=" ~ expression, help "add 1 to \
                     `{name}`", then "x" moved;"#;
    let written = messages(text);
    let parts = [
        r#"before: Shape::Rule("name"), marked: Shape::Sequence(&[Shape::Text("+"), "#,
        r#"Shape::Choice(&[Shape::Text("+"), Shape::Sequence(&[])])"#,
        r#"reading: &[Shape::Text(":="), Shape::Rule("expression")], is_moved: false"#,
        r#"marked: Shape::Text("x"), after: Shape::Sequence(&[]), reading: &[], is_moved: true"#,
        r#"error: None, help: Some("add 1 to `{name}`")"#,
    ];
    assert!(parts.iter().all(|part| written.contains(part)), "{written}");
}

#[test]
fn faults_in_messages_are_errors_at_their_place() {
    let nested = format!("mistake {}name{};", "(".repeat(99), ")".repeat(99));
    let texts = [
        r#"phrase expresion "an expression";"#,
        r#"mistake "for" "(";"#,
        r#"mistake "for", error "no {name}";"#,
        r#"mistake "" as name;"#,
        r#"slip name, help "none";"#,
        r#"stray "a"; stray "\q";"#,
        r#"accept EOI, warning "none";"#,
        r#"hint "=";"#,
        r#"missing ";", help "none""#,
        &nested,
    ];
    expect![[r#"
        m.ag:1:18: error: the pest grammar has no rule `expresion`
        m.ag:1:25: error: expected `,`, `;`, `as` or `moved`, found `"`
        m.ag:1:32: error: `{name}` stands for nothing here
        m.ag:1:19: error: a token cannot be empty
        m.ag:1:22: error: expected `error`, found `help`
        m.ag:1:22: error: `stray` is given twice
        m.ag:1:28: error: unknown escape in this text
        m.ag:1:18: error: the pest grammar has no rule `EOI`
        m.ag:1:11: error: expected `phrase`, `stray`, `missing`, `slip`, `mistake` or `accept`, found `hint`
        m.ag:1:35: error: expected `;`, found `}`
        m.ag:1:51: error: a pattern has at most 32 levels of brackets
    "#]].assert_eq(&texts.map(messages).concat());
}

#[test]
fn gaps_come_from_the_grammar() {
    let grammar = r##"
        file    = { SOI ~ call* ~ EOI }
        call    = { name ~ ("(" ~ number ~ ")")? }
        pair    = { "(" ~ number ~ ")" }
        number  = { ASCII_DIGIT+ }
        name    = @{ ASCII_ALPHA+ }
        nested  = _{ "{" ~ (nested | !"}" ~ ANY)* ~ "}" }
        COMMENT = { nested | "/" ~ ("/" ~ (!NEWLINE ~ ANY)* | "*" ~ (!"*/" ~ ANY)* ~ "*/") }
        WHITESPACE = _{ (" " | "," | NEWLINE)+ }
    "##;
    let pairs = parser::parse(parser::Rule::grammar_rules, grammar).unwrap();
    expect![[r#"rt::Gaps { is_skipped: |rule| matches!(rule, Rule::r#COMMENT | Rule::r#WHITESPACE | Rule::r#EOI), is_open_ended: |rule| matches!(rule, Rule::r#call | Rule::r#file | Rule::r#number), comments: &[("//", "\n", false), ("/*", "*/", false), ("{", "}", true), (",", "", false)] }"#]].assert_eq(&gaps(&parser::consume_rules(pairs).unwrap()));
}
