//! Finds a program's comments, by the marks that its `.pest` file gives them.

use pest_meta::ast::{Expr, Rule};
use pest_meta::parser;

/// What opens a comment, and what closes it if that is not the end of the line.
#[derive(Debug, PartialEq)]
pub struct Marks {
    open: String,
    close: Option<String>,
}

impl Marks {
    pub fn line(open: &str) -> Marks {
        Marks { open: open.to_owned(), close: None }
    }
}

/// A comment is a sequence that begins with a text, in `WHITESPACE` or a rule with `comment` in its name.
pub fn marks(grammar: &str) -> Vec<Marks> {
    let pairs = parser::parse(parser::Rule::grammar_rules, grammar).ok();
    let rules = pairs.and_then(|pairs| parser::consume_rules(pairs).ok()).unwrap_or_default();
    let is_gap = |it: &&Rule| it.name == "WHITESPACE" || it.name.to_lowercase().contains("comment");
    let mut all = Vec::new();
    for form in rules.iter().filter(is_gap).flat_map(|rule| alternatives(&rule.expr, &rules)) {
        let [first, .., last] = sequence(form)[..] else { continue };
        let close = texts(last, &rules).into_iter().next();
        all.extend(
            texts(first, &rules).into_iter().map(|open| Marks { open, close: close.clone() }),
        );
    }
    all.sort_by_key(|marks| usize::MAX - marks.open.len());
    all
}

/// This ends, because pest refuses a rule that begins with itself.
fn alternatives<'a>(expr: &'a Expr, rules: &'a [Rule]) -> Vec<&'a Expr> {
    match expr {
        Expr::Choice(a, b) => [alternatives(a, rules), alternatives(b, rules)].concat(),
        Expr::Rep(inner) | Expr::RepOnce(inner) => alternatives(inner, rules),
        Expr::Ident(name) => {
            let rule = rules.iter().find(|rule| rule.name == *name);
            rule.map_or(Vec::new(), |rule| alternatives(&rule.expr, rules))
        }
        _ => vec![expr],
    }
}

fn sequence(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Seq(a, b) => [sequence(a), sequence(b)].concat(),
        _ => vec![expr],
    }
}

/// The texts that an expression can be, but for spaces and line ends.
fn texts(expr: &Expr, rules: &[Rule]) -> Vec<String> {
    let text = |expr: &Expr| match expr {
        Expr::Str(text) | Expr::Insens(text) => Some(text.trim().to_ascii_lowercase()),
        _ => None,
    };
    let forms = if matches!(expr, Expr::Rep(_)) { Vec::new() } else { alternatives(expr, rules) };
    forms.into_iter().filter_map(text).filter(|text| !text.is_empty()).collect()
}

/// The text of each comment, line by line, with the line's number.
pub fn find<'a, 'm>(program: &'a str, all: &'m [Marks]) -> Vec<(usize, &'a str)> {
    let (mut found, mut unclosed) = (Vec::new(), None);
    for (number, line) in (1..).zip(program.lines()) {
        let lower = line.to_ascii_lowercase();
        let (mut at, mut inside) = (0, unclosed.take());
        loop {
            let next = |marks: &'m Marks| Some((lower[at..].find(&marks.open)?, marks));
            let continued = inside.take().map(|marks| (0, marks, true));
            let opened = || {
                let (offset, marks) = all.iter().filter_map(next).min_by_key(|it| it.0)?;
                Some((at + offset + marks.open.len(), marks, line[..at + offset].trim().is_empty()))
            };
            let Some((start, marks, begins_line)) = continued.or_else(opened) else { break };
            let close = marks.close.as_ref().and_then(|close| lower[start..].find(close));
            found.push((number, &line[start..close.map_or(line.len(), |length| start + length)]));
            // A mark in a string opens nothing, so the search goes on right behind each mark.
            at = start;
            if begins_line && close.is_none() && marks.close.is_some() {
                unclosed = Some(marks);
                break;
            }
            if begins_line && close.is_none() {
                break;
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(grammar: &str, program: &str, wanted: &[(usize, &str)]) {
        let found = find(program, &marks(grammar));
        assert_eq!(found.iter().map(|&(line, it)| (line, it.trim())).collect::<Vec<_>>(), wanted);
    }

    #[test]
    fn the_marks_come_from_the_grammar() {
        let c = r#"COMMENT = _{ "//" ~ (!"\n" ~ ANY)* ~ "\n" | "/*" ~ (!"*/" ~ ANY)* ~ "*/" }"#;
        check(c, "x /* a */ y /* b */ // c\n{ d } # e", &[(1, "a"), (1, "b"), (1, "c")]);
        check(c, "/* a\n b */ x\ny", &[(1, "a"), (2, "b")]);
        check(c, "print \"/*\"; // a\nb", &[(1, "\"; // a"), (1, "a")]);
        let basic =
            r#"WHITESPACE = _{ " " | remark }  remark = { (^"rem" | "'") ~ (!NEWLINE ~ ANY)* }"#;
        check(basic, "10 REM a\n20 END ' b", &[(1, "a"), (2, "b")]);
        let nested =
            r##"line_comment = { open ~ (line_comment | !"|#" ~ ANY)* ~ "|#" }  open = { "#|" }"##;
        check(nested, "(f) #| a |#", &[(1, "a")]);
        check(r#"WHITESPACE = _{ " " }"#, "// a", &[]);
    }
}
