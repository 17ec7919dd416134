//! The tokens of any text, correct or not, as an editor colours them.

use pest::RuleType;
use serde::{Deserialize, Serialize};

use super::lexer::Lexer;
use super::tokens::Tokens;
use crate::source::{Source, Span};
use crate::syntax::Syntax;
use crate::syntax::grammar::{self, Class, Network, Patterns, STRAY};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Category {
    Keyword,
    Name,
    Number,
    Text,
    Comment,
    Operator,
    Punctuation,
}

/// In the order of the text. A comment may have several lines.
pub fn categorise<R: RuleType>(source: &Source, syntax: &Syntax<R>) -> Vec<(Span, Category)> {
    let rules = grammar::read(syntax.grammar);
    let patterns = || Patterns::new(&rules, source.text().len());
    let lexed = Network::new(patterns(), &format!("{:?}", syntax.start)).and_then(|network| {
        let tokens = Lexer::new(&network, source, syntax.messages.slips).tokens().ok()?;
        Some(with_comments(&tokens, &network))
    });
    lexed.unwrap_or_else(|| words(source.text(), &patterns()))
}

fn with_comments(tokens: &Tokens, network: &Network) -> Vec<(Span, Category)> {
    let mut all = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        all.extend(trimmed(tokens.gap_before(at), tokens.source).map(|it| (it, Category::Comment)));
        let category = match network.class(token.terminal) {
            _ if token.terminal == STRAY => Category::Punctuation,
            Class::Keyword => Category::Keyword,
            Class::Name => Category::Name,
            Class::Value if is_number(tokens.text(at)) => Category::Number,
            Class::Value | Class::FreeText => Category::Text,
            _ if "()[]{},;.:".contains(tokens.text(at)) => Category::Punctuation,
            Class::Symbol | Class::LineEnd => Category::Operator,
        };
        all.extend(trimmed(token.span, tokens.source).map(|span| (span, category)));
    }
    all
}

fn trimmed(span: Span, source: &Source) -> Option<Span> {
    let text = source.slice(span);
    let start = span.range().end - text.trim_start().len();
    (!text.trim().is_empty()).then(|| Span::new(start, start + text.trim().len()))
}

fn is_number(text: &str) -> bool {
    text.trim_start_matches(['+', '-', '.', '#', '$']).starts_with(|c: char| c.is_ascii_digit())
}

/// For a grammar that the lexer cannot follow. A word is a keyword if the grammar spells it out.
fn words(text: &str, patterns: &Patterns) -> Vec<(Span, Category)> {
    let (mut all, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or(rest);
        let category = match word {
            "" => Category::Punctuation,
            _ if is_number(word) => Category::Number,
            _ if patterns.has_literal(word) => Category::Keyword,
            _ => Category::Name,
        };
        let (start, length) = (text.len() - rest.len(), word.len().max(first.len_utf8()));
        all.push((Span::new(start, start + length), category));
        rest = rest[length..].trim_start();
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    enum Rule {
        All,
    }

    fn check(grammar: &'static str, text: &str, expected: &str) {
        let source = Source::new("text", text);
        let tokens = categorise(&source, &Syntax::new(grammar, Rule::All));
        let shown = tokens.iter().map(|(span, it)| format!("{it:?}({})", source.slice(*span)));
        assert_eq!(shown.collect::<Vec<_>>().join(" "), expected);
    }

    #[test]
    fn the_grammar_alone_gives_the_categories() {
        check(
            r##"All = { SOI ~ ("let" ~ name ~ "=" ~ (number | text) ~ ";")* ~ EOI }
                name = @{ ASCII_ALPHA+ }  number = @{ ASCII_DIGIT+ }
                text = @{ "'" ~ (!"'" ~ ANY)* ~ "'" }
                WHITESPACE = _{ " " | NEWLINE }  COMMENT = _{ "#" ~ (!NEWLINE ~ ANY)* }"##,
            "let a = = 1; # let\n'é #' ? # end",
            "Keyword(let) Name(a) Operator(=) Operator(=) Number(1) Punctuation(;) Comment(# let) \
             Text('é #') Punctuation(?) Comment(# end)",
        );
    }

    #[test]
    fn a_grammar_with_a_stack_still_has_words() {
        check(
            r#"All = { SOI ~ "begin" ~ PUSH(ASCII_ALPHA+) ~ "(" ~ ASCII_DIGIT+ ~ POP ~ EOI }"#,
            "begin é (12 é",
            "Keyword(begin) Name(é) Punctuation(() Number(12) Name(é)",
        );
    }
}
