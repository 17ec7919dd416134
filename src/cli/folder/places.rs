//! Finds the places in a folder's own files that rustc's spans stand for.

use std::fs;
use std::ops::Range;
use std::path::Path;

use cargo_metadata::diagnostic::{Diagnostic as Said, DiagnosticSpan};

use super::project::Project;
use super::wording::is_in_word;
use crate::source::{Source, Span};
use crate::spec::rust::Written;
use crate::spec::{Loc, load};

/// A suggestion is shown with the text around it, up to this many bytes.
const SUGGESTION: usize = 80;

/// Where a span of rustc's is in the author's files.
#[derive(Clone, Copy)]
pub struct Place {
    pub loc: Loc,
    pub author: Author,
}

/// Who wrote the Rust at a place.
#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    User,
    /// The generator, in the user's words: a declared type stands wherever it is needed.
    Quoted,
    /// The generator, on behalf of the place.
    Generator,
}

pub struct Places<'a> {
    project: &'a Project,
    written: &'a Written,
    folder: &'a Path,
    /// The grammar's files, and then any other of the folder that a message is about.
    pub files: Vec<Source>,
}

/// All the spans of a message, with the calls of the macros that they are in.
fn spans(said: &Said) -> impl Iterator<Item = &DiagnosticSpan> {
    said.spans.iter().chain(said.children.iter().flat_map(|child| &child.spans)).flat_map(outwards)
}

fn outwards(span: &DiagnosticSpan) -> impl Iterator<Item = &DiagnosticSpan> {
    std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span))
}

impl<'a> Places<'a> {
    pub fn new(
        project: &'a Project,
        written: &'a Written,
        folder: &'a Path,
        files: Vec<Source>,
        all: &[Said],
    ) -> Places<'a> {
        let mut places = Places { project, written, folder, files };
        all.iter().flat_map(spans).for_each(|span| places.open(&span.file_name));
        places
    }

    /// Adds a file of the folder that only Rust knows of, such as an inner module.
    fn open(&mut self, name: &str) {
        let real = |path: &Path| fs::canonicalize(path).ok();
        if self.file(name).is_none()
            && let Some((path, folder)) = real(Path::new(name)).zip(real(self.folder))
            && let Ok(inside) = path.strip_prefix(folder)
            && real(&self.project.root).is_some_and(|cache| !path.starts_with(cache))
            && let Ok(text) = fs::read_to_string(&path)
        {
            self.files.push(load::source(&self.folder.join(inside), &text));
        }
    }

    fn file(&self, name: &str) -> Option<usize> {
        let path = self.project.root.join(name);
        self.files.iter().position(|it| same_file::is_same_file(it.name(), &path).unwrap_or(false))
    }

    fn is_generated(&self, span: &DiagnosticSpan) -> bool {
        self.project.root.join(&span.file_name) == self.project.generated()
    }

    /// The span itself, or else the call of the macro that it is in.
    pub fn place(&self, span: &DiagnosticSpan) -> Option<Place> {
        outwards(span).find_map(|span| {
            if self.is_generated(span) {
                return self.generated_place(bytes(span));
            }
            let file = self.file(&span.file_name)?;
            let start = offset(&self.files[file], span.line_start, span.column_start)?;
            let end = offset(&self.files[file], span.line_end, span.column_end)?;
            Some(Place { loc: Loc { file, span: Span::new(start, end) }, author: Author::User })
        })
    }

    fn generated_place(&self, range: Range<usize>) -> Option<Place> {
        let Written { text, map } = self.written;
        let loc = map.locate(range.clone())?;
        let ends = [range.start..range.start + 1, range.end.saturating_sub(1)..range.end];
        if ends.into_iter().any(|end| map.is_copied(end)) {
            return Some(Place { loc, author: Author::User });
        }
        Some(match quotation(text.get(range)?, &self.files[loc.file], loc.span) {
            Some(span) => Place { loc: Loc { span, ..loc }, author: Author::Quoted },
            None => Place { loc, author: Author::Generator },
        })
    }

    pub fn main_place(&self, said: &Said) -> Option<Place> {
        let mut primary = said.spans.iter().filter(|span| span.is_primary);
        primary.find_map(|span| self.place(span))
    }

    /// The author's text as it is after a suggestion, which must not change generated Rust.
    pub fn edited(&self, spans: &[DiagnosticSpan], main: Loc) -> Option<String> {
        let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
        for span in spans {
            let range = self.editable(span, main)?;
            // Where edits overlap they are alternatives, and the first is shown.
            if edits.iter().all(|(other, _)| other.end < range.start || range.end < other.start) {
                edits.push((range, span.suggested_replacement.as_deref()?));
            }
        }
        edits.sort_by_key(|(range, _)| range.start);
        let changed = Span::new(edits.first()?.0.start, edits.last()?.0.end);
        let source = &self.files[main.file];
        let fits =
            |span: &Span| span.range().len() <= SUGGESTION && !source.slice(*span).contains('\n');
        let shown = [changed.to(main.span), changed].into_iter().find(fits)?.range();
        let mut text = source.text().get(shown.clone())?.to_owned();
        for (range, replacement) in edits.iter().rev() {
            text.replace_range(range.start - shown.start..range.end - shown.start, replacement);
        }
        Some(text.trim().to_owned()).filter(|text| !text.contains('\n'))
    }

    /// What a suggestion replaces, in the file of `main`.
    fn editable(&self, span: &DiagnosticSpan, main: Loc) -> Option<Range<usize>> {
        let (map, range) = (&self.written.map, bytes(span));
        let loc = if !self.is_generated(span) || !range.is_empty() {
            let is_own = !self.is_generated(span) || map.is_copied(range);
            self.place(span).filter(|place| is_own || place.author == Author::Quoted)?.loc
        } else {
            // Something to insert belongs to the text before it, or else to that after it.
            let is_inside = |loc: &Loc| loc.span.to(main.span) == main.span;
            let before = map.locate(range.start.checked_sub(1)?..range.start);
            let before = before.filter(is_inside).map(|loc| Loc { span: loc.span.at_end(), ..loc });
            let after =
                map.locate(range.clone()).filter(|it| is_inside(it) || map.is_copied(range));
            before.or(after.map(|loc| Loc { span: loc.span.at_start(), ..loc }))?
        };
        (loc.file == main.file).then(|| loc.span.range())
    }

    pub fn with_place(&self, text: &str, Place { loc, .. }: Place) -> String {
        format!("{text}: {}", self.files[loc.file].place(loc.span))
    }
}

/// Where the line that `from` begins on has `text`, as whole words.
fn quotation(text: &str, source: &Source, from: Span) -> Option<Span> {
    let line = source.slice(Span { start: from.start, ..source.line_span(source.line(from))? });
    let is_whole = |&at: &usize| {
        let after = &line[at + text.len()..];
        // In `Type: Type`, the first is the name that is declared.
        let is_name = after.starts_with(':') && !after.starts_with("::");
        !line[..at].ends_with(is_in_word) && !after.starts_with(is_in_word) && !is_name
    };
    let at =
        line.match_indices(text).map(|(at, _)| at).find(is_whole).filter(|_| !text.is_empty())?;
    Some(Span::new(from.range().start + at, from.range().start + at + text.len()))
}

fn bytes(span: &DiagnosticSpan) -> Range<usize> {
    span.byte_start as usize..span.byte_end as usize
}

/// Lines and columns are the same whatever line ends the file has on disk.
fn offset(source: &Source, line: usize, column: usize) -> Option<usize> {
    let line = source.line_span(line as u32)?;
    let before = source.slice(line).chars().take(column.saturating_sub(1));
    Some(line.range().start + before.map(char::len_utf8).sum::<usize>())
}
