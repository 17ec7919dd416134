//! Follows Rust's string literals from line to line.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal {
    Plain,
    /// With this many `#`.
    Raw(usize),
}

/// The literal that is open at the end of a line, given the one that is open at its start.
pub fn open_string(line: &str, mut open: Option<Literal>) -> Option<Literal> {
    let mut chars = line.char_indices();
    while let Some((at, c)) = chars.next() {
        let (before, after) = (&line[..at], &line[at + c.len_utf8()..]);
        match (open, c) {
            (None | Some(Literal::Plain), '\\') => _ = chars.next(),
            (None, '\'') if after.starts_with("\"'") => _ = chars.nth(1),
            (None, '/') if after.starts_with('/') => break,
            (None, '"') => open = Some(opened_after(before)),
            (Some(Literal::Plain), '"') => open = None,
            (Some(Literal::Raw(hashes)), '"') if after.starts_with(&"#".repeat(hashes)) => {
                open = None
            }
            _ => {}
        }
    }
    open
}

fn opened_after(before: &str) -> Literal {
    let prefix = before.trim_end_matches('#');
    if prefix.ends_with('r') { Literal::Raw(before.len() - prefix.len()) } else { Literal::Plain }
}

#[cfg(test)]
mod tests {
    use super::Literal::{Plain, Raw};
    use super::open_string;

    #[test]
    fn a_literal_stays_open_until_its_own_end() {
        for (start, line, end) in [
            (None, r#"f("a\"", '"', '\"') // ""#, None),
            (None, r#""for" + "ever"#, Some(Plain)),
            (None, r#"[r"\", "a"#, Some(Plain)),
            (None, r##"r#"say "hi"##, Some(Raw(1))),
            (Some(Raw(1)), r#"" // \"#, Some(Raw(1))),
            (Some(Raw(1)), r##"\"#.len()"##, None),
        ] {
            assert_eq!(open_string(line, start), end, "{line}");
        }
    }
}
