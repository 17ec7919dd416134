//! Finds a program's comments, by the marks that its `.pest` file gives them.

use pest_meta::ast::Rule;
use pest_meta::parser;

use crate::spec::recovery;

/// What opens a comment, and what closes it if that is not the end of the line.
pub struct Marks {
    open: String,
    close: Option<String>,
}

impl Marks {
    pub fn line(open: &str) -> Marks {
        Marks { open: open.to_owned(), close: None }
    }
}

/// `files` are the names and texts of a language's files.
pub fn marks_in<'a>(files: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<Marks> {
    files.filter(|(name, _)| name.ends_with(".pest")).flat_map(|(_, text)| marks(text)).collect()
}

/// The longest opener is first.
fn marks(grammar: &str) -> Vec<Marks> {
    let pairs = parser::parse(parser::Rule::grammar_rules, grammar).ok();
    let mut rules = pairs.and_then(|pairs| parser::consume_rules(pairs).ok()).unwrap_or_default();
    // Where line ends matter, a comment is often an ordinary rule.
    let named = rules.iter().filter(|rule| rule.name.contains("comment"));
    let as_gap = |rule: &Rule| Rule { name: "COMMENT".to_owned(), ..rule.clone() };
    rules.extend(named.map(as_gap).collect::<Vec<_>>());
    let plain = |text: String| Some(text.trim().to_ascii_lowercase()).filter(|it| !it.is_empty());
    let marks = |(open, close, _)| Some(Marks { open: plain(open)?, close: plain(close) });
    recovery::comments(&rules).into_iter().filter_map(marks).collect()
}

/// The text of each comment, line by line, with the line's number.
///
/// A mark may stand in a string. So only a comment that begins a line reaches beyond it.
pub fn find<'a>(program: &'a str, all: &[Marks]) -> Vec<(usize, &'a str)> {
    let (mut found, mut unclosed) = (Vec::new(), None);
    for (number, line) in (1..).zip(program.lines()) {
        let lower = line.to_ascii_lowercase();
        let mut next = unclosed.take().map(|marks| (0, marks)).or_else(|| opening(&lower, 0, all));
        while let Some((start, marks)) = next {
            let length = marks.close.as_ref().and_then(|close| lower[start..].find(close));
            found.push((number, &line[start..length.map_or(line.len(), |length| start + length)]));
            if length.is_none() && ["", &marks.open].contains(&lower[..start].trim()) {
                unclosed = marks.close.is_some().then_some(marks);
                break;
            }
            next = opening(&lower, start, all);
        }
    }
    found
}

/// The first mark at or after `from` that opens a comment, and where it ends.
fn opening<'a>(line: &str, from: usize, all: &'a [Marks]) -> Option<(usize, &'a Marks)> {
    let places = all.iter().filter_map(|marks| Some((line[from..].find(&marks.open)?, marks)));
    places.min_by_key(|place| place.0).map(|(at, marks)| (from + at + marks.open.len(), marks))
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
