//! Generated text that remembers which place in the `.ag` files each part of it stands for.
//!
//! The map lets rustc's messages be shown at those places. For a build that cargo runs by itself,
//! each line that holds the author's Rust also ends with its file and line.

use std::ops::Range;

use super::strings::open_string;
use crate::source::{Source, Span};
use crate::spec::Loc;

pub struct Written {
    pub text: String,
    pub map: SourceMap,
}

#[derive(Default)]
pub struct SourceMap(Vec<Stretch>);

struct Stretch {
    generated: Range<usize>,
    loc: Loc,
    /// Whether the text is the author's, byte for byte.
    is_copy: bool,
}

impl SourceMap {
    /// The place that a range of the generated text stands for.
    pub fn locate(&self, range: Range<usize>) -> Option<Loc> {
        let first = self.byte(range.start)?;
        let last = self.byte(range.end.saturating_sub(1).max(range.start));
        let last = last.filter(|last| last.file == first.file && last.span >= first.span);
        Some(Loc { span: first.span.to(last.unwrap_or(first).span), ..first })
    }

    /// Whether the range holds only text that the author wrote.
    pub fn is_copied(&self, range: Range<usize>) -> bool {
        let holds =
            |it: &Stretch| it.generated.start <= range.start && range.end <= it.generated.end;
        self.0.iter().any(|it| it.is_copy && holds(it))
    }

    /// Stretches nest, and an inner one is recorded first.
    fn byte(&self, offset: usize) -> Option<Loc> {
        let Stretch { generated, loc, is_copy } =
            self.0.iter().find(|stretch| stretch.generated.contains(&offset))?;
        let start = loc.span.range().start + offset - generated.start;
        Some(if *is_copy { Loc { span: Span::new(start, start + 1), ..*loc } } else { *loc })
    }
}

pub struct Out<'a> {
    files: &'a [Source],
    text: String,
    map: SourceMap,
    /// The place to name at the end of the line that is being written.
    on_this_line: Option<Loc>,
}

impl<'a> Out<'a> {
    pub fn new(files: &'a [Source]) -> Out<'a> {
        Out { files, text: String::new(), map: SourceMap::default(), on_this_line: None }
    }

    pub fn finish(self) -> Written {
        Written { text: self.text, map: self.map }
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn end_line(&mut self) {
        if let Some(Loc { file, span }) = self.on_this_line.take() {
            let file = &self.files[file];
            self.text += &format!(" // {}:{}", file.name().escape_debug(), file.line(span));
        }
        self.text.push('\n');
    }

    /// All that `write` writes stands for `loc`, unless it says otherwise.
    pub fn within(&mut self, loc: Loc, write: impl FnOnce(&mut Self)) {
        let start = self.text.len();
        write(self);
        self.map.0.push(Stretch { generated: start..self.text.len(), loc, is_copy: false });
    }

    /// Text of our own that stands for `loc`.
    pub fn push_for(&mut self, loc: Loc, text: &str) {
        self.within(loc, |out| out.push(text));
        self.on_this_line = Some(loc);
    }

    /// The author's own text. It must not begin or end inside a string.
    pub fn copy(&mut self, loc: Loc) {
        let (mut start, mut string) = (loc.span.range().start, None);
        for line in self.files[loc.file].slice(loc.span).split_inclusive('\n') {
            let content = line.trim_end_matches('\n');
            let loc = Loc { span: Span::new(start, start + content.len()), ..loc };
            let generated = self.text.len()..self.text.len() + content.len();
            self.map.0.push(Stretch { generated, loc, is_copy: true });
            self.push(content);
            // A comment in a string would become text.
            string = open_string(content, string);
            self.on_this_line = string.is_none().then_some(loc);
            if content != line {
                self.end_line();
            }
            start += line.len();
        }
    }
}
