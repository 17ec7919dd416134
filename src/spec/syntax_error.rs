//! Words pest's error for an `.ag` file in tokens, and not in the names of rules.

use pest::error::{ErrorVariant, InputLocation};

use super::read::Rule;
use crate::source::{Diagnostic, Span, words};

pub fn syntax_error(error: &pest::error::Error<Rule>, text: &str) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Diagnostic::error(Span::new(at, at), "brackets are nested too deeply");
    };
    let mut wanted: Vec<String> = positives.iter().filter_map(|&rule| describe(rule)).collect();
    wanted.sort();
    wanted.dedup();
    let wanted = if wanted.is_empty() { "an expression".into() } else { words::list(wanted, "or") };
    let error = expected(&wanted, text, at);
    let help = advice(&text[..at], &text[error.span.range()], positives);
    error.help(help)
}

/// ``expected `;`, found `this` ``, at the token that begins at `at`.
pub fn expected(wanted: &str, text: &str, at: usize) -> Diagnostic {
    let rest = &text[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let named = if found.is_empty() { "the end of the file".into() } else { words::quote(found) };
    Diagnostic::error(Span::new(at, at + found.len()), format!("expected {wanted}, found {named}"))
}

fn advice(before: &str, found: &str, expected: &[Rule]) -> Option<String> {
    let text = if expected.contains(&Rule::name) && found.starts_with(char::is_lowercase) {
        "sorts, productions, roles and attributes begin with a capital"
    } else if expected.contains(&Rule::CHECK) && found.starts_with(char::is_uppercase) {
        return Some(format!("an equation names the node too: `this.{found} = ...;`"));
    } else if expected.contains(&Rule::dot) && before.trim_end().ends_with("let") {
        "a `let` belongs inside an equation: `this.A = { let k = ...; k };`"
    } else {
        return None;
    };
    Some(text.to_owned())
}

/// How an error message names what a rule matches. Parts of a Rust expression go unnamed.
fn describe(rule: Rule) -> Option<String> {
    use Rule::*;
    let text = match rule {
        module | import | sort | role | attribute | takes_on | rules | EOI => "a declaration",
        IMPORT | USE | SORT | ROLE | SYN | INH | THREAD | TOPIC => "a declaration",
        LANGUAGE | MESSAGES => "a declaration",
        name | names | production | word | path | build | shape | level => "a name",
        code | condition => "an expression",
        setting => "a setting",
        field | field_name | equation => "a field",
        type_ => "a type",
        string | message => "a text in quotes",
        check | CHECK => "`check`",
        label | LABEL => "`label`",
        help | HELP => "`help`",
        AT | BY | ELSE | IS | ON => return Some(format!("`{rule:?}`").to_lowercase()),
        open => "`{`",
        close => "`}`",
        close_round => "`)`",
        close_square => "`]`",
        bar => "`|`",
        less => "`<`",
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
