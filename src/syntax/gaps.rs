//! White space and comments, as far as the concrete tree must know them.
//!
//! The generator works this out from the grammar, so that a correct program pays nothing for it.

/// What to leave out of the tree, and of its nodes' text.
pub struct Gaps<R> {
    /// Whether a rule makes no node: `EOI`, `WHITESPACE` and `COMMENT` do not.
    pub is_skipped: fn(R) -> bool,
    /// Whether a rule can end in a part that is absent. pest then includes the gap before it.
    pub is_open_ended: fn(R) -> bool,
    /// How each kind of comment opens and closes, and whether it nests.
    pub comments: &'static [(&'static str, &'static str, bool)],
}

impl<R> Gaps<R> {
    /// Leaves everything as pest gives it.
    pub const NONE: Gaps<R> =
        Gaps { is_skipped: |_| false, is_open_ended: |_| false, comments: &[] };

    /// The length of `text` without the gap at its end.
    pub(super) fn trimmed_length(&self, text: &str) -> usize {
        let (mut rest, mut length) = (text.trim_start(), 0);
        while let Some(first) = rest.chars().next() {
            rest = self.after_comment(rest).unwrap_or_else(|| {
                length = text.len() - rest.len() + first.len_utf8();
                &text[length..]
            });
            rest = rest.trim_start();
        }
        length
    }

    fn after_comment<'t>(&self, text: &'t str) -> Option<&'t str> {
        let &(open, close, nests) = self.comments.iter().find(|it| text.starts_with(it.0))?;
        let (mut rest, mut depth) = (&text[open.len()..], 1);
        while depth > 0 {
            let Some(end) = rest.find(close) else {
                // The end of the text ends a line too.
                return (close == "\n").then_some("");
            };
            depth = depth - 1 + if nests { rest[..end].matches(open).count() } else { 0 };
            rest = &rest[end + close.len()..];
        }
        Some(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_gap_is_trimmed() {
        let gaps = Gaps::<()> { comments: &[("{", "}", true), ("#", "\n", false)], ..Gaps::NONE };
        for (text, kept) in [
            (" { a { b } c } # d", ""),
            ("( { a } ) # b\n  ", "( { a } )"),
            ("é {", "é {"),
            ("1 ", "1"),
        ] {
            assert_eq!(&text[..gaps.trimmed_length(text)], kept);
        }
    }
}
