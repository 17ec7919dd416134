//! The tokens of an `.ag` file, and the item that each is in.

use std::ops::Range;

use crate::source::{Source, Span};
use crate::spec::load;
use crate::spec::tokens::{ATTRIBUTE_KEYWORDS, is_capitalised, tokens};

/// With blocks of rules, these are the items that end in a brace.
const BRACED: [&str; 4] = ["sort", "role", "language", "messages"];

pub struct Tokens {
    source: Source,
    pub spans: Vec<Span>,
    /// The first token of each item.
    starts: Vec<usize>,
}

impl Tokens {
    pub fn new(source: &Source) -> Tokens {
        let is_ag = !load::is_beside(source.name().as_ref());
        let spans = if is_ag { tokens(source.text()) } else { Vec::new() };
        let mut tokens = Tokens { source: source.clone(), spans, starts: Vec::new() };
        let (mut depth, mut has_ended) = (0usize, true);
        for at in 0..tokens.spans.len() {
            if has_ended || tokens.surely_starts(at) {
                tokens.starts.push(at);
                depth = 0;
            }
            let text = tokens.text(at);
            depth = (depth + usize::from(text == "{")).saturating_sub(usize::from(text == "}"));
            let is_braced =
                || BRACED.contains(&tokens.keyword(at)) || !tokens.owners(at).is_empty();
            has_ended = depth == 0 && (text == ";" || text == "}" && is_braced());
        }
        tokens
    }

    /// An item may lack its end. The next one is then known by its first column.
    fn surely_starts(&self, at: usize) -> bool {
        let text = self.text(at);
        let is_keyword = ATTRIBUTE_KEYWORDS.contains(&text) || BRACED.contains(&text);
        self.source.position(self.spans[at]).column == 1
            && self.before(at) != ","
            && (is_keyword || is_capitalised(text) && self.keyword(at) != "sort")
    }

    /// Nothing beyond the last token.
    pub fn text(&self, at: usize) -> &str {
        self.spans.get(at).map_or("", |&span| self.source.slice(span))
    }

    pub fn before(&self, at: usize) -> &str {
        at.checked_sub(1).map_or("", |at| self.text(at))
    }

    pub fn is_word(&self, at: usize) -> bool {
        self.text(at).starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    /// How many tokens begin before an offset.
    pub fn count_before(&self, offset: usize) -> usize {
        self.spans.partition_point(|span| span.range().start < offset)
    }

    /// The word or string that the cursor is in or just after.
    pub fn at(&self, offset: usize) -> Option<usize> {
        let next = self.count_before(offset + 1);
        let is_it = |&at: &usize| self.is_word(at) || self.text(at).starts_with('"');
        (next.saturating_sub(2)..next).filter(is_it).rfind(|&at| self.spans[at].touches(offset))
    }

    pub fn items(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.iter().map(|&start| self.item(start))
    }

    /// The tokens of the item that a token is in.
    pub fn item(&self, at: usize) -> Range<usize> {
        let next = self.starts.partition_point(|&start| start <= at);
        let start = next.checked_sub(1).map_or(0, |it| self.starts[it]);
        start..self.starts.get(next).copied().unwrap_or(self.spans.len())
    }

    /// The first word of the item.
    pub fn keyword(&self, at: usize) -> &str {
        self.text(self.item(at).start)
    }

    /// The `a, b` that the item begins with.
    fn heading(&self, at: usize) -> Range<usize> {
        let start = self.item(at).start;
        let commas = (start + 1..).step_by(2).take_while(|&it| self.text(it) == ",").count();
        start..start + 2 * commas + 1
    }

    /// The classes whose block of rules the token is in.
    pub fn owners(&self, at: usize) -> Vec<&str> {
        let heading = self.heading(at);
        let is_inside = at >= heading.end && self.text(heading.end) == "{";
        let names = heading.step_by(2).map(|it| self.text(it));
        names.filter(|name| is_inside && is_capitalised(name)).collect()
    }

    pub fn is_in_lowering(&self, at: usize) -> bool {
        self.text(self.heading(at).end) == "=>"
    }

    /// The word before the braces around a token: `Plus` for the `left` in `Plus { left: Expr }`.
    pub fn braced_by(&self, at: usize) -> Option<&str> {
        let mut depth = 0;
        let open = (self.item(at).start..at).rfind(|&it| {
            depth += i32::from(self.text(it) == "}") - i32::from(self.text(it) == "{");
            depth < 0
        });
        open.map(|open| self.before(open))
    }
}
