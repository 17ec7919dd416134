//! Words pest's error for an `.ag` file in tokens, and not in the names of rules.

use pest::error::{ErrorVariant, InputLocation};

use super::read::Rule;
use crate::source::{Diagnostic, Span, words};

pub fn syntax_error(error: &pest::error::Error<Rule>, text: &str) -> Diagnostic {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Diagnostic::error(Span::new(at, at), "brackets are nested too deeply");
    };
    if let Some(parameters) = odd_parameters(text, at) {
        return Diagnostic::error(
            parameters,
            "an equation gives each parameter a name, and nothing else",
        )
        .help("write `this.F(n) = ...;`, and tell the cases apart with `if` or `match`");
    }
    let mut wanted: Vec<String> = positives.iter().filter_map(|&rule| describe(rule)).collect();
    wanted.sort();
    wanted.dedup();
    let wanted = if wanted.is_empty() { "an expression".into() } else { words::list(wanted, "or") };
    let error = expected(&wanted, text, at);
    let help = advice(&text[..at], &text[error.span.range()], positives);
    error.help(help)
}

/// The brackets in `this.F(0) =` or `this.F(n: u8) =`, if they end at `at`.
fn odd_parameters(text: &str, at: usize) -> Option<Span> {
    let after = text[at..].strip_prefix(')')?.trim_start().strip_prefix('=')?;
    let open = text[..at].rfind('(').filter(|_| !after.starts_with(['=', '>']))?;
    Some(Span::new(open, at + 1))
}

/// ``expected `;`, found `this` ``, at the token that begins at `at`.
pub fn expected(wanted: &str, text: &str, at: usize) -> Diagnostic {
    let rest = &text[at..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let named = if found.is_empty() { "the end of the file".into() } else { words::quote(found) };
    let form = "`circular` follows the `on` list: `syn Live: bool on Stat circular false = true;`";
    Diagnostic::error(Span::new(at, at + found.len()), format!("expected {wanted}, found {named}"))
        .help((found == "circular").then_some(form))
}

fn advice(before: &str, found: &str, expected: &[Rule]) -> Option<String> {
    let words_before = before.split_whitespace().rev();
    let text = if found == "circular" {
        return None;
    } else if expected.contains(&Rule::name) && found.starts_with(char::is_lowercase) {
        "sorts, productions, roles and attributes begin with a capital"
    } else if expected.iter().any(|it| [Rule::CHECK, Rule::check].contains(it))
        && found.starts_with(char::is_uppercase)
    {
        return Some(format!("an equation names the node too: `this.{found} = ...;`"));
    } else if expected.contains(&Rule::colon) && words_before.clone().nth(1) == Some("let") {
        "a `let` of a production needs its type: `let size: u64 = ...;`"
    } else if expected.contains(&Rule::colon) && words_before.clone().nth(1) == Some("tree") {
        "a `tree` needs its sort: `tree core: Stat = ...;`"
    } else if expected.contains(&Rule::start) {
        "the iteration needs a value to start from: `circular false` or `circular BTreeSet::new()`"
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
        IMPORT | USE | SORT | ROLE | SYN | INH | THREAD | COLLECT | TOPIC => "a declaration",
        LANGUAGE | MESSAGES => "a declaration",
        name | names | production | word | path | build | shape | level => "a name",
        code | condition | start => "an expression",
        setting => "a setting",
        field | field_name | equation => "a field",
        type_ => "a type",
        string | message => "a text in quotes",
        check | CHECK | WARN | LINT => "`check`",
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
