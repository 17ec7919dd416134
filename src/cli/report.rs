//! Writes errors and warnings to standard error, in the format asked for.

use std::io::Write;

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use serde_json::{Value, json};

use super::failure::{Failure, Outcome};
use crate::limits;
use crate::source::{Diagnostic, Source, Span, words};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ErrorFormat {
    Human,
    Short,
    Json,
}

pub struct Reporter {
    pub format: ErrorFormat,
}

impl Reporter {
    pub fn new(format: ErrorFormat) -> Reporter {
        Reporter { format }
    }

    /// Shows the diagnostics, and fails if one is an error.
    pub fn all(&self, source: &Source, diagnostics: &[Diagnostic]) -> Outcome {
        self.show(source, diagnostics);
        if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::ERRORS) } else { Ok(()) }
    }

    /// Writes a file's errors and warnings, up to the limit.
    pub fn show(&self, source: &Source, diagnostics: &[Diagnostic]) {
        let (mut errors, mut warnings) = (0, 0);
        for diagnostic in diagnostics {
            let count = if diagnostic.is_error() { &mut errors } else { &mut warnings };
            *count += 1;
            if *count <= limits::ERRORS_SHOWN {
                self.one(source, diagnostic);
            }
        }
        for (count, noun) in [(errors, "more error"), (warnings, "more warning")] {
            if count > limits::ERRORS_SHOWN {
                let text =
                    format!("{} not shown", words::count(count - limits::ERRORS_SHOWN, noun));
                self.line(Some(source.name()), "note", &text);
            }
        }
    }

    /// Writes what was found in the files of a grammar.
    #[cfg(feature = "cli")]
    pub fn in_files(&self, messages: &crate::spec::Errors) {
        for in_file in messages.found.chunk_by(|a, b| a.0 == b.0) {
            let diagnostics: Vec<_> = in_file.iter().map(|(_, it)| it.clone()).collect();
            self.show(&messages.files[in_file[0].0], &diagnostics);
        }
    }

    pub fn one(&self, source: &Source, diagnostic: &Diagnostic) {
        let colour = || AutoStream::choice(&std::io::stderr()) != ColorChoice::Never;
        print(&match self.format {
            ErrorFormat::Human if colour() => diagnostic.render_in_colour(source) + "\n",
            ErrorFormat::Human => diagnostic.render(source) + "\n",
            ErrorFormat::Short => diagnostic.render_short(source),
            ErrorFormat::Json => as_json(diagnostic, source).to_string(),
        });
    }

    /// A message that has no place in a source.
    pub fn line(&self, file: Option<&str>, severity: &str, message: &str) {
        print(&match (self.format, file) {
            (ErrorFormat::Json, _) => {
                json!({ "file": file, "severity": severity, "message": message }).to_string()
            }
            (_, Some(file)) => format!("{file}: {severity}: {message}"),
            (_, None) => format!("{severity}: {message}"),
        });
    }

    /// Reports a failure unless that has been done, and gives the exit status.
    pub fn conclude(&self, outcome: Outcome) -> u8 {
        let Err(failure) = outcome else { return 0 };
        match &failure {
            Failure::Reported(_) => {}
            _ if failure.is_closed_pipe() => {}
            Failure::NoProgram { file, why } => self.line(Some(file), "error", why),
            Failure::Read { file, .. } if self.format == ErrorFormat::Json => {
                self.line(Some(file), "error", &failure.to_string())
            }
            _ => self.line(None, "error", &failure.to_string()),
        }
        failure.status()
    }
}

pub fn print(text: &str) {
    // If standard error fails too, there is nowhere left to say so.
    let _ = AutoStream::always(std::io::stderr()).write_all(format!("{text}\n").as_bytes());
}

fn as_json(diagnostic: &Diagnostic, source: &Source) -> Value {
    let place = |span: Span, message: &str| {
        let (start, end) = (source.position(span), source.position(span.at_end()));
        json!({
            "line": start.line, "column": start.column,
            "end_line": end.line, "end_column": end.column,
            "message": message,
        })
    };
    let mut object = place(diagnostic.span, &diagnostic.message);
    object["file"] = source.name().into();
    object["severity"] = diagnostic.severity.name().into();
    object["labels"] = diagnostic.labels.iter().map(|(span, text)| place(*span, text)).collect();
    object["notes"] = diagnostic.notes.clone().into();
    object["help"] = diagnostic.help.clone().into();
    object
}
