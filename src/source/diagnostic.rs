//! A message about a place in a source text.

use std::fmt;

use super::{Source, Span, render};

/// An error with its place, labels and help. A failed `check` gives one.
///
/// ```
/// use minilax_ag::{Diagnostic, Source, Span};
///
/// let source = Source::new("sum.txt", "1 + + 2");
/// let error = Diagnostic::error(Span::new(4, 5), "expected a number").help("remove this `+`");
/// assert!(error.render(&source).contains("--> sum.txt:1:5"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) span: Span,
    pub(crate) labels: Vec<(Span, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    /// A run-time error.
    Fault,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Fault => "run-time error",
        }
    }
}

impl Diagnostic {
    /// An error at `span` with the headline `message`.
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, span, message)
    }

    pub(crate) fn new(severity: Severity, span: Span, message: impl Into<String>) -> Diagnostic {
        let (labels, notes, help) = Default::default();
        Diagnostic { severity, message: message.into(), span, labels, notes, help }
    }

    /// Adds a remark under `span`, which may be the error's own.
    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds advice below the excerpt. `None` adds nothing.
    pub fn help(mut self, text: impl Advice) -> Diagnostic {
        self.help.extend(text.into_text());
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Diagnostic {
        self.notes.push(text.into());
        self
    }

    /// The headline.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where the error is.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The error as rustc would print it, with an excerpt of `source`.
    pub fn render(&self, source: &Source) -> String {
        render::human(self, source, false)
    }

    pub(crate) fn render_in_colour(&self, source: &Source) -> String {
        render::human(self, source, true)
    }

    /// `FILE:LINE:COLUMN: error: text`
    pub(crate) fn render_short(&self, source: &Source) -> String {
        format!("{}: {}: {}", source.place(self.span), self.severity.name(), self.message)
    }

    /// Into source order. Those at one place keep their order.
    pub(crate) fn sort(all: &mut [Diagnostic]) {
        all.sort_by_key(|diagnostic| diagnostic.span.start);
    }

    /// Whether this is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.severity != Severity::Warning
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// A text, or an optional one.
pub trait Advice {
    /// The text, if there is one.
    fn into_text(self) -> Option<String>;
}

impl Advice for String {
    fn into_text(self) -> Option<String> {
        Some(self)
    }
}

impl Advice for &str {
    fn into_text(self) -> Option<String> {
        Some(self.to_owned())
    }
}

impl<T: Advice> Advice for Option<T> {
    fn into_text(self) -> Option<String> {
        self?.into_text()
    }
}
