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
    expect![""].assert_eq(&messages(text));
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
    expect![""].assert_eq(&texts.map(messages).concat());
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
    expect![""].assert_eq(&gaps(&parser::consume_rules(pairs).unwrap()));
}
