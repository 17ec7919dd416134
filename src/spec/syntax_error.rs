//! Words pest's error for an `.ag` file in tokens, and not in the names of rules.

use pest::error::{ErrorVariant, InputLocation};

use super::read::Rule;
use crate::source::{Diagnostic, Source, Span, words};

pub fn syntax_error(error: &pest::error::Error<Rule>, source: &Source) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Diagnostic::error(Span::new(at, at), "brackets are nested too deeply");
    };
    let in_rust = positives.contains(&Rule::word);
    let named = positives.iter().filter(|&&rule| !(in_rust && rule == Rule::field_name));
    let mut expected: Vec<String> = named.filter_map(|&rule| describe(rule)).collect();
    expected.sort();
    expected.dedup();
    let rest = &source.text()[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let named = if found.is_empty() { "the end of the file".into() } else { words::quote(found) };
    let message = match expected.is_empty() {
        true => format!("expected an expression, found {named}"),
        false => format!("expected {}, found {named}", words::list(expected, "or")),
    };
    let help = advice(&source.text()[..at], found, positives);
    Diagnostic::error(Span::new(at, at + found.len()), message).help(help)
}

fn advice(before: &str, found: &str, expected: &[Rule]) -> Option<String> {
    let text = if expected.contains(&Rule::name) && found.starts_with(char::is_lowercase) {
        "sorts, productions, roles and attributes begin with a capital"
    } else if expected.contains(&Rule::CHECK) && found.starts_with(char::is_uppercase) {
        return Some(format!("an equation names the node too: `this.{found} = ...;`"));
    } else if expected.contains(&Rule::dot) && before.trim_end().ends_with("let") {
        "a `let` belongs inside an equation: `this.A = { let k = ...; k };`"
    } else if found == ":" && is_in_text(before) {
        "a text shows `{expression}` as a trace would, and has no format specifiers"
    } else {
        return None;
    };
    Some(text.to_owned())
}

fn is_in_text(before: &str) -> bool {
    before.rsplit('\n').next().is_some_and(|line| line.matches('"').count() % 2 == 1)
}

/// How an error message names what a rule matches. Parts of a Rust expression go unnamed.
fn describe(rule: Rule) -> Option<String> {
    use Rule::*;
    let text = match rule {
        module | import | sort | role | attribute | takes_on | rules | EOI => "a declaration",
        IMPORT | SORT | ROLE | SYN | INH | THREAD => "a declaration",
        name | names | production | remote => "a name",
        field | field_name | equation => "a field",
        type_ => "a type",
        string | message => "a text in quotes",
        check | CHECK => "`check`",
        label | LABEL => "`label`",
        help | HELP => "`help`",
        ELSE | IS | ON | SHIELD => return Some(format!("`{rule:?}`").to_lowercase()),
        open => "`{`",
        close => "`}`",
        close_round => "`)`",
        close_square => "`]`",
        colon => "`:`",
        comma => "`,`",
        dot => "`.`",
        equals => "`=`",
        quote => "`\"`",
        semicolon => "`;`",
        _ => return None,
    };
    Some(text.to_owned())
}
