//! Small helpers for wording messages.

use std::fmt::Display;

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.into_iter().filter_map(|other| Some((slips(word, other)?, other)));
    scored.min_by_key(|&(slips, _)| slips).map(|(_, other)| other)
}

/// How many slips of the finger turn one word into the other, if that is few enough to believe.
pub fn slips(word: &str, other: &str) -> Option<usize> {
    if word.eq_ignore_ascii_case(other) {
        return Some(0);
    }
    let allowed = (word.len().max(other.len()) / 3).min(3);
    if allowed == 0 || word.len() > 64 || word.len().abs_diff(other.len()) > allowed {
        return None;
    }
    let distance = strsim::osa_distance(&word.to_lowercase(), &other.to_lowercase());
    (distance <= allowed).then_some(distance)
}

/// ``did you mean `x`?``, if a candidate is near enough.
pub fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(word, known).map(|other| format!("did you mean `{}`?", shorten(other, 64)))
}

/// `a, b or c`
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
        None => String::new(),
    }
}

/// `1 error`, `2 errors`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// At most `limit` characters, ending in `…` if some were cut.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        None => text.to_owned(),
        Some(_) => text.chars().take(limit - 1).chain(['…']).collect(),
    }
}

/// Users' text in backticks: short, and with control characters made visible.
pub fn quote(text: &str) -> String {
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    format!("`{}`", shorten(text, 40).chars().map(visible).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggestions_are_near() {
        assert_eq!(nearest("cuont", ["total", "count", "mount"]), Some("count"));
        assert_eq!(nearest("I", ["j", "i"]), Some("i"));
        assert_eq!(nearest("x", ["y"]), None);
    }
}
