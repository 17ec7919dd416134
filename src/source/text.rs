//! A named text that can turn byte offsets into lines and columns.

use std::rc::Rc;

use super::{Position, Span};

/// A text with the name that messages call it by. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Source(Rc<Indexed>);

#[derive(Debug)]
struct Indexed {
    name: String,
    text: String,
    line_starts: Vec<u32>,
    /// Bytes that continue a character. With them a column is found without scanning its line.
    continuations: Vec<u32>,
    is_windows_1252: bool,
}

impl Source {
    /// Wraps a text. The name is usually its path.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source::decoded(name.into(), text.into(), false)
    }

    /// A text from a file, which may have had to be read as Windows-1252.
    pub(crate) fn decoded(name: String, text: String, is_windows_1252: bool) -> Source {
        let mut line_starts = vec![0];
        let mut continuations = Vec::new();
        for (offset, byte) in text.bytes().enumerate() {
            match byte {
                b'\n' => line_starts.push(offset as u32 + 1),
                0x80..=0xBF => continuations.push(offset as u32),
                _ => {}
            }
        }
        Source(Rc::new(Indexed { name, text, line_starts, continuations, is_windows_1252 }))
    }

    pub(crate) fn is_windows_1252(&self) -> bool {
        self.0.is_windows_1252
    }

    /// The name given to [`Source::new`].
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The text of a span; nothing if the span does not belong to this source.
    pub(crate) fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or("")
    }

    /// The line on which a span starts.
    pub(crate) fn line(&self, span: Span) -> u32 {
        self.0.line_starts.partition_point(|&start| start <= span.start) as u32
    }

    /// Where a span starts.
    pub(crate) fn position(&self, span: Span) -> Position {
        let line = self.line(span);
        let start = self.0.line_starts[line as usize - 1];
        let before = |offset| self.0.continuations.partition_point(|&at| at < offset) as u32;
        let characters = span.start - start - (before(span.start) - before(start));
        Position { line, column: characters.saturating_add(1) }
    }

    /// A line without its line end.
    pub(crate) fn line_span(&self, line: u32) -> Option<Span> {
        let starts = &self.0.line_starts;
        let start = *starts.get((line as usize).checked_sub(1)?)?;
        let end = starts.get(line as usize).map_or(self.text().len() as u32, |next| next - 1);
        Some(Span { start, end })
    }

    /// `NAME:LINE:COLUMN`
    pub(crate) fn place(&self, span: Span) -> String {
        format!("{}:{}", self.name(), self.position(span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("f", "ä\n\t漢字x\n");
        let x = source.text().find('x').unwrap();
        assert_eq!(source.place(Span::new(x, x + 1)), "f:2:4");
        assert_eq!(source.slice(source.line_span(2).unwrap()), "\t漢字x");
        assert_eq!(source.line_span(0), None);
    }
}
