//! An editor's text, the plain text that is analysed, and the way between their places.
//!
//! The editor counts lines and UTF-16 units. The plain text is what the commands would read from
//! the file: it has no byte-order mark, and only `\n` and plain spaces.

use std::ops;

use lsp_types::{Position, Range};

use crate::{encoding, limits};

/// What becomes one `\n`. An editor counts each `\r` as the end of a line.
const LINE_ENDS: [&str; 5] = ["\n", "\r\n", "\r\r\n", "\r\r\r\n", "\r"];

pub struct Text {
    pub raw: String,
    /// Empty if the file is binary or too large.
    pub plain: String,
    /// Offsets in `plain`, each with its position. From one to the next, a byte is a unit.
    anchors: Vec<(usize, Position)>,
}

impl Text {
    pub fn new(raw: String) -> Text {
        let fits = raw.len() <= limits::SOURCE_BYTES;
        let plain =
            fits.then(|| encoding::decode(raw.clone().into_bytes())).flatten().unwrap_or_default();
        let mut rest = raw.strip_prefix('\u{FEFF}').unwrap_or(&raw);
        let mut position = Position::new(0, u32::from(rest.len() < raw.len()));
        let mut anchors = vec![(0, position)];
        for (offset, c) in plain.char_indices() {
            let Some(written) = rest.chars().next() else { break };
            let (length, lines) = match LINE_ENDS.iter().find(|end| rest.starts_with(**end)) {
                Some(end) => (end.len(), (end.len() as u32 - 1).max(1)),
                None => (written.len_utf8(), 0),
            };
            rest = &rest[length..];
            position = match lines {
                0 => Position::new(position.line, position.character + written.len_utf16() as u32),
                _ => Position::new(position.line + lines, 0),
            };
            if lines > 0 || !c.is_ascii() {
                anchors.push((offset + c.len_utf8(), position));
            }
        }
        Text { raw, plain, anchors }
    }

    /// Whether the commands would refuse the file.
    pub fn is_refused(&self) -> bool {
        let is_blank = |c: char| c.is_whitespace() || c == '\u{FEFF}' || c == encoding::CTRL_Z;
        self.plain.is_empty() && !self.raw.chars().all(is_blank)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.plain.len());
        let (start, at) = self.anchors[self.anchors.partition_point(|it| it.0 <= offset) - 1];
        Position::new(at.line, at.character + (offset - start) as u32)
    }

    pub fn range(&self, bytes: &ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position beyond the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: Position) -> usize {
        let next = self.anchors.partition_point(|it| it.1 <= position);
        let Some(&(start, at)) = self.anchors[..next].last() else { return 0 };
        let last_character =
            |end: usize| self.plain[..end].char_indices().next_back().map(|it| it.0);
        let end =
            self.anchors.get(next).and_then(|it| last_character(it.0)).unwrap_or(self.plain.len());
        match position.line == at.line {
            true => end.min(start + (position.character - at.character) as usize),
            false => end,
        }
    }
}

/// Replaces a range of an editor's text.
pub fn edit(raw: &mut String, range: Range, new: &str) {
    let (start, end) = (raw_offset(raw, range.start), raw_offset(raw, range.end));
    raw.replace_range(start.min(end)..start.max(end), new);
}

fn raw_offset(raw: &str, position: Position) -> usize {
    let mut rest = raw;
    for _ in 0..position.line {
        let Some(end) = rest.find(['\r', '\n']) else { return raw.len() };
        rest = &rest[end + if rest[end..].starts_with("\r\n") { 2 } else { 1 }..];
    }
    let mut units = 0;
    let within = rest.find(|c: char| {
        units += c.len_utf16();
        c == '\r' || c == '\n' || units > position.character as usize
    });
    raw.len() - rest.len() + within.unwrap_or(rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_the_editors_lines_and_units() {
        let text = Text::new("\u{FEFF}a😀b\r\né\u{A0}c\u{2028}d\re\r\r\nf".into());
        assert_eq!(text.plain, "a😀b\né c\nd\ne\nf");
        for (c, line, character) in [
            ('a', 0, 1),
            ('b', 0, 4),
            ('é', 1, 0),
            ('c', 1, 2),
            ('d', 1, 4),
            ('e', 2, 0),
            ('f', 4, 0),
        ] {
            let (offset, position) = (text.plain.find(c).unwrap(), Position::new(line, character));
            assert_eq!((text.position(offset), text.offset(position)), (position, offset), "{c}");
        }
        let after = |line, character| &text.plain[text.offset(Position::new(line, character))..];
        assert!(after(0, 0).starts_with('a') && after(0, 3).starts_with('😀'));
        assert!(after(0, 99).starts_with("\né"));
        assert_eq!([after(3, 0), after(4, 9), after(u32::MAX, 0)], ["\nf", "", ""]);
    }

    #[test]
    fn each_character_is_found_at_its_place_in_the_editors_text() {
        let mut random = fastrand::Rng::with_seed(14);
        let pieces =
            ["a", "b", " ", "\n", "\r", "\r\n", "é", "😀", "\u{2028}", "\u{3000}", "\u{FEFF}"];
        for _ in 0..500 {
            let text = Text::new((0..12).map(|_| random.choice(pieces).unwrap()).collect());
            for (offset, c) in text.plain.char_indices().filter(|it| !it.1.is_whitespace()) {
                let position = text.position(offset);
                assert!(
                    text.raw[raw_offset(&text.raw, position)..].starts_with(c),
                    "{:?}",
                    text.raw
                );
                assert_eq!(text.offset(position), offset, "{:?}", text.raw);
            }
        }
    }

    #[test]
    fn an_edit_beyond_a_line_stays_in_it() {
        let mut raw = "😀a\r\nb\rc".to_owned();
        edit(&mut raw, Range::new(Position::new(0, 2), Position::new(0, 50)), "x");
        edit(&mut raw, Range::new(Position::new(9, 0), Position::new(2, 0)), "y");
        assert_eq!(raw, "😀x\r\nb\ry");
    }
}
