//! Recognises what the C action of a lex rule does. It is never run.

use crate::gentle::front::{Kind, unquote};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Skip,
    /// `yyerror("...")`
    Refuse(String),
    /// `return NAME`, after an attribute is set or not.
    Return(String, Option<Attribute>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Integer,
    Identifier,
    /// The text without its first and last character.
    Inside,
}

impl Attribute {
    pub fn fits(self, kind: Kind) -> bool {
        let natural = if self == Attribute::Integer { Kind::Int } else { Kind::String };
        kind == natural || kind == Kind::Abstract
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Attribute::Integer => "an INT",
            Attribute::Identifier => "an identifier",
            Attribute::Inside => "a STRING",
        }
    }
}

/// Names, casts and layout may differ. The first of each kind is shown in messages.
const IDIOMS: [(&str, Attribute); 5] = [
    ("yylval.attr[1] = atoi(yytext);", Attribute::Integer),
    ("long id; string_to_id(yytext, &id); yylval.attr[1] = id;", Attribute::Identifier),
    (
        "int i; char *s; for (i = 1; i < yyleng - 1; i++) AppendToString(yytext[i]);\n  \
         GetStringRef(&s); yylval.attr[1] = (long) s;",
        Attribute::Inside,
    ),
    ("yylval.attr[1] = atol(yytext);", Attribute::Integer),
    ("string_to_id(yytext, &yylval.attr[1]);", Attribute::Identifier),
];

/// With these an action changes what is scanned, so it cannot simply be left out.
const SCANNING: [&str; 7] = ["input", "yyinput", "unput", "yyless", "yymore", "BEGIN", "REJECT"];

const TYPES: [&str; 6] = ["long", "int", "char", "unsigned", "register", "IDENT"];

pub fn possible() -> String {
    let idioms: String = IDIOMS[..3].iter().map(|(text, _)| format!("\n  {text}")).collect();
    format!(
        "C is never run. A rule without `return` skips its text. Before `yysetpos(); return TOKEN;`\n\
         there may be nothing, or one of these:{idioms}"
    )
}

/// Splits off the action at the start of `text`: the rest of the line, and of any open braces.
pub fn split(text: &str) -> Option<(Vec<&str>, &str)> {
    let (mut rest, mut words, mut depth) = (text, Vec::new(), 0_usize);
    while !(rest.is_empty() || depth == 0 && rest.starts_with('\n')) {
        let word;
        (word, rest) = rest.split_at(word_length(rest)?);
        match word {
            "{" => depth += 1,
            "}" => depth = depth.checked_sub(1)?,
            _ if word.trim().is_empty() || word.starts_with("/*") || word.starts_with("//") => {}
            _ => words.push(word),
        }
    }
    (depth == 0).then_some((words, rest))
}

/// `None` if a comment or a string has no end.
fn word_length(text: &str) -> Option<usize> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let up_to = |ends: &dyn Fn(char) -> bool| text.find(ends).unwrap_or(text.len());
    Some(match text.chars().next()? {
        _ if text.starts_with("/*") => text[2..].find("*/")? + 4,
        _ if text.starts_with("//") => up_to(&|c| c == '\n'),
        quote @ ('"' | '\'') => {
            let mut escaped = false;
            let is_end = |c| {
                let ends = c == quote && !escaped;
                escaped = c == '\\' && !escaped;
                ends
            };
            text[1..].find(is_end)? + 2
        }
        c if is_letter(c) => up_to(&|c| !is_letter(c)),
        c => c.len_utf8(),
    })
}

pub fn recognise(words: &[&str]) -> Option<Action> {
    if words.iter().any(|word| SCANNING.contains(word)) {
        return None;
    }
    let statements = essence(words);
    match &statements.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["yyerror", "(", text, ")", ";"] if text.starts_with('"') => {
            Some(Action::Refuse(unquote(text).to_string()))
        }
        all if !all.contains(&"return") => Some(Action::Skip),
        [before @ .., "return", "(", name, ")", ";"] | [before @ .., "return", name, ";"] => {
            let is_it =
                |text| split(&format!("{{{text}}}")).is_some_and(|(it, _)| essence(&it) == before);
            let attribute = IDIOMS.iter().find(|(text, _)| is_it(text)).map(|&(_, it)| it);
            (attribute.is_some() || before.is_empty())
                .then(|| Action::Return(name.to_string(), attribute))
        }
        _ => None,
    }
}

/// The words without declarations, casts and `yysetpos()`, and with numbers for the variables.
fn essence(words: &[&str]) -> Vec<String> {
    let (mut rest, mut kept, mut declared, mut used) = (words, Vec::new(), Vec::new(), Vec::new());
    loop {
        rest = match rest {
            ["yysetpos", "(", ")", ";", after @ ..] | ["(", "long", ")", after @ ..] => after,
            ["(", "int", name, "=", ..] => {
                declared.push(*name);
                kept.push("(".to_owned());
                &rest[2..]
            }
            [first, ..] if TYPES.contains(first) && kept.last().is_none_or(|last| last == ";") => {
                let length = rest.iter().take_while(|it| ![";", "=", "("].contains(it)).count();
                declared.extend(rest[..length].iter().filter(|it| !["*", ","].contains(it)));
                rest[length..].strip_prefix(&[";"]).unwrap_or(&rest[length..])
            }
            [word, after @ ..] if declared.contains(word) => {
                used.extend((!used.contains(word)).then_some(*word));
                kept.extend(
                    used.iter().position(|it| it == word).map(|number| format!("#{number}")),
                );
                after
            }
            [word, after @ ..] => {
                kept.push(word.to_string());
                after
            }
            [] => return kept,
        };
    }
}
