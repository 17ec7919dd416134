//! Draws a diagnostic with its source lines and carets.

use std::collections::BTreeMap;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Diagnostic, Severity, Source, Span};

/// A line of more bytes than this is shown in part.
const LONG_LINE: usize = 160;
/// The bytes shown on either side of a mark in a long line.
const MARGIN: usize = 40;

/// Stands for the file's name while the excerpt is drawn.
const PLACE: &str = "\u{FFFC}place";

/// Something to underline.
struct Mark<'a> {
    kind: AnnotationKind,
    range: Range<usize>,
    text: Option<&'a str>,
}

pub fn human(diagnostic: &Diagnostic, source: &Source, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        severity => Level::ERROR.with_name(severity.name()),
    };
    let notes = diagnostic.notes.iter().map(|text| Level::NOTE.message(text));
    let help = diagnostic.help.iter().map(|text| Level::HELP.message(text));
    let (first_line, text, marks) = excerpt(diagnostic, source);
    let annotations = marks.into_iter().map(|mark| mark.kind.span(mark.range).label(mark.text));
    let group = level
        .primary_title(&diagnostic.message)
        .element(
            Snippet::source(&text)
                .path(PLACE)
                .line_start(first_line as usize)
                .annotations(annotations),
        )
        .elements(notes.chain(help));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    // `excerpt` has done the trimming, so the renderer must not trim again.
    let drawn = renderer.term_width(100 * LONG_LINE).render(&[group]);
    // It counts columns in the shortened line, so the true place is put in afterwards.
    match drawn.split_once(PLACE).and_then(|(head, rest)| Some((head, rest.split_once('\n')?.1))) {
        Some((head, rest)) => format!("{head}{}\n{rest}", source.place(diagnostic.span)),
        None => drawn,
    }
}

/// The marked lines, shortened if need be, with the marks moved to their places in that text.
fn excerpt<'a>(diagnostic: &'a Diagnostic, source: &Source) -> (u32, String, Vec<Mark<'a>>) {
    let lines = marks_by_line(diagnostic, source);
    let first_line = lines.keys().next().copied().unwrap_or(1);
    let (mut text, mut moved, mut next_line) = (String::new(), Vec::new(), first_line);
    for (line, mut marks) in lines {
        // The renderer shows a gap of one line and folds longer ones, which can stay blank.
        if line == next_line + 1 {
            append_line(&mut text, source, next_line, &mut []);
        } else {
            text.extend((next_line..line).map(|_| '\n'));
        }
        append_line(&mut text, source, line, &mut marks);
        moved.append(&mut marks);
        next_line = line + 1;
    }
    (first_line, text, moved)
}

fn marks_by_line<'a>(diagnostic: &'a Diagnostic, source: &Source) -> BTreeMap<u32, Vec<Mark<'a>>> {
    let mut lines = BTreeMap::<u32, Vec<Mark>>::new();
    let mut add = |span: Span, text| {
        let kind =
            if span == diagnostic.span { AnnotationKind::Primary } else { AnnotationKind::Context };
        lines.entry(source.line(span)).or_default().push(Mark { kind, range: span.range(), text });
    };
    if diagnostic.labels.iter().all(|(span, _)| *span != diagnostic.span) {
        add(diagnostic.span, None);
    }
    for (span, text) in &diagnostic.labels {
        add(*span, Some(text));
    }
    lines
}

/// Appends one line, or the parts of it around the marks, and moves the marks along.
fn append_line(out: &mut String, source: &Source, line: u32, marks: &mut [Mark]) {
    let text = source.text();
    let line = source.line_span(line).unwrap_or_default().range();
    let boundary = |offset: usize| {
        let offset = offset.clamp(line.start, line.end);
        (line.start..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(line.start)
    };
    let margin = if line.len() > LONG_LINE { MARGIN } else { LONG_LINE };
    marks.sort_by_key(|mark| mark.range.start);
    let mut copied = line.start;
    let mut copy_around = |start: usize, end: usize| {
        let from = boundary(start.saturating_sub(margin));
        if from > copied {
            out.push_str("...");
            copied = from;
        }
        let to = boundary(end + margin).max(copied);
        out.push_str(&text[copied..to]);
        copied = to;
        out.len() - (to - start)..out.len() - (to - end)
    };
    if marks.is_empty() {
        copy_around(line.start, line.start);
    }
    for mark in marks {
        let start = boundary(mark.range.start);
        mark.range = copy_around(start, boundary(mark.range.end.min(start + margin)));
    }
    out.push_str(if copied < line.end { "...\n" } else { "\n" });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    fn at(source: &Source, word: &str) -> Span {
        let start = source.text().find(word).unwrap();
        Span::new(start, start + word.len())
    }

    #[test]
    fn carets_follow_tabs_and_wide_characters() {
        let source = Source::new("f", "first\n\n\n\n\t漢字 wrong\n");
        let error =
            Diagnostic::error(at(&source, "wrong"), "no").label(at(&source, "first"), "see");
        expect![[r#"
            error: no
             --> f:5:5
              |
            1 | first
              | ----- see
            ...
            5 |     漢字 wrong
              |          ^^^^^"#]]
        .assert_eq(&error.render(&source));
    }

    #[test]
    fn a_long_line_is_shown_around_its_marks() {
        let filler = "ä + ".repeat(5000);
        let source = Source::new("f", format!("{filler}wrong{filler}other{filler}"));
        let error =
            Diagnostic::error(at(&source, "wrong"), "no").label(at(&source, "other"), "see");
        expect![[r#"
            error: no
             --> f:1:20001
              |
            1 | ...ä + ä + ä + ä + ä + ä + ä + ä + wrongä + ä + ä + ä + ä + ä + ä + ä + ...ä + ä + ä + ä + ä + ä + ä + ä + otherä + ä + ä + ä + ä + ä + ä + ä + ...
              |                                    ^^^^^                                                                   ----- see"#]].assert_eq(&error.render(&source));
    }
}
