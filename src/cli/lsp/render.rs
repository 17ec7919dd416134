//! Puts messages, hovers and tokens into the protocol's forms. Users' text stays text.

use std::path::Path;

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, HoverContents, Location,
    MarkupContent, MarkupKind, Position, SemanticToken, SemanticTokens, Uri,
};

use super::client::Client;
use super::paths;
use super::text::Text;
use crate::ide::program::Tokens;
use crate::ide::{Hover, Instance, Message, Paragraph};
use crate::syntax::Category;

/// The legend. Punctuation has no colour.
pub const TOKEN_TYPES: [(Category, &str); 6] = [
    (Category::Keyword, "keyword"),
    (Category::Name, "variable"),
    (Category::Number, "number"),
    (Category::Text, "string"),
    (Category::Comment, "comment"),
    (Category::Operator, "operator"),
];

pub fn diagnostic(message: &Message, uri: &Uri, text: &Text, client: &Client) -> Diagnostic {
    let (mut lines, mut related) = (message.text.clone(), Vec::new());
    for (place, label) in &message.labels {
        let location = Location::new(uri.clone(), text.range(place));
        match client.has_related_information {
            true => related.push(DiagnosticRelatedInformation { location, message: label.clone() }),
            false => lines += &format!("\nline {}: {label}", location.range.start.line + 1),
        }
    }
    Diagnostic {
        range: text.range(&message.range),
        severity: Some(if message.is_error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some(env!("CARGO_PKG_NAME").to_owned()),
        message: lines,
        related_information: Some(related).filter(|it| !it.is_empty()),
        ..Diagnostic::default()
    }
}

/// Each is placed relative to the one before, and none may cross the end of a line.
pub fn tokens(tokens: &Tokens, text: &Text) -> SemanticTokens {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for (range, category) in tokens {
        let Some(token_type) = TOKEN_TYPES.iter().position(|it| it.0 == *category) else {
            continue;
        };
        let mut offset = range.start;
        for line in text.plain[range.clone()].split('\n') {
            let (start, end) = (text.position(offset), text.position(offset + line.len()));
            offset += line.len() + 1;
            if start != end {
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character
                        - if start.line == last.line { last.character } else { 0 },
                    length: end.character - start.character,
                    token_type: token_type as u32,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

pub fn hover(hover: &Hover, text: &Text, client: &Client) -> lsp_types::Hover {
    let (kind, write): (_, fn(&Paragraph) -> String) = match client.has_markdown {
        true => (MarkupKind::Markdown, markdown),
        false => (MarkupKind::PlainText, plain),
    };
    let value = hover.paragraphs.iter().map(write).collect::<Vec<_>>().join("\n\n");
    let contents = HoverContents::Markup(MarkupContent { kind, value });
    lsp_types::Hover { contents, range: Some(text.range(&hover.range)) }
}

fn plain(paragraph: &Paragraph) -> String {
    match paragraph {
        Paragraph::Code(text) | Paragraph::Prose(text) => text.clone(),
        Paragraph::Node(title, instances) => {
            let line = |it| format!("\n  {}", instance(it, str::to_owned, |line| line.to_owned()));
            title.clone() + &instances.iter().map(line).collect::<String>()
        }
    }
}

fn markdown(paragraph: &Paragraph) -> String {
    match paragraph {
        Paragraph::Code(text) => format!("{0}ag\n{text}\n{0}", fence(text, 3)),
        Paragraph::Prose(text) => prose(text),
        Paragraph::Node(title, instances) => {
            let line = |it| format!("\n- {}", instance(it, code, link));
            format!("**{}**\n{}", code(title), instances.iter().map(line).collect::<String>())
        }
    }
}

/// `Type = INTEGER (syn, types.ag:29)`
fn instance(instance: &Instance, code: fn(&str) -> String, link: fn(&str) -> String) -> String {
    let Instance { name, kind, value, line, is_copy } = instance;
    let value = match value {
        Ok(value) if value.is_empty() => "is empty".to_owned(),
        Ok(value) => format!("= {}", code(value)),
        Err(why) => format!("has no value: {}", code(why)),
    };
    let how = if *is_copy { "copy rule for " } else { "" };
    format!("{} {value} ({kind}, {how}{})", code(name), link(line))
}

/// A link to `FILE:LINE`, which shows the file without its folder.
fn link(place: &str) -> String {
    let (file, line) = place.rsplit_once(':').unwrap_or((place, ""));
    let name = prose(place.rsplit('/').next().unwrap_or(place));
    paths::to_uri(Path::new(file))
        .map_or(name.clone(), |uri| format!("[{name}]({}#L{line})", uri.as_str()))
}

fn code(text: &str) -> String {
    let (fence, text) = (fence(text, 1), text.replace('\n', " "));
    let pad = if text.is_empty() || text.contains('`') { " " } else { "" };
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// More backticks than the text has in a row.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Pairs of backticks mark code, and nothing else is markup.
fn prose(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>&#~|".contains(c) { format!("\\{c}") } else { c.into() };
    let (mut written, mut rest) = (String::new(), text);
    while let [before, inside, after] = rest.splitn(3, '`').collect::<Vec<_>>()[..] {
        written.extend(before.chars().map(escape).chain([code(inside)]));
        rest = after;
    }
    written + &rest.chars().map(escape).collect::<String>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_become_markup() {
        assert_eq!(prose("a `<b>` or <b> [c](d) `"), r"a `<b>` or \<b\> \[c\](d) \`");
        assert_eq!(code("a`` [b](c)"), "``` a`` [b](c) ```");
        assert_eq!(markdown(&Paragraph::Code("```".into())), "````ag\n```\n````");
    }
}
