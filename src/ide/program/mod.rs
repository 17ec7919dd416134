//! Answers questions about a program in any language.
//!
//! A folder's language lives in a process of its own, so questions and answers can be written as
//! JSON. Nothing is kept between two questions: parsing is quick, and attributes are lazy.

mod hover;
mod names;
mod rename;
#[cfg(all(test, feature = "cli"))]
mod tests;

pub use names::Name;

use std::ops::Range;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Message;
use crate::eval::catch;
use crate::lang::{Front, Language};
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::Category;
use names::Names;

/// Each says what its answer is.
#[derive(Serialize, Deserialize)]
pub enum Question {
    /// `Vec<Message>`
    Check { lint: bool },
    /// [`Tokens`]
    Tokens,
    /// `Option<Hover>`
    Hover(usize),
    /// `Option<Name>`
    Name(usize),
    /// [`Places`]. Without a new name, only the old one is looked at.
    Rename(usize, Option<String>),
}

pub type Tokens = Vec<(Range<usize>, Category)>;

/// Where the new name goes, or why it cannot.
pub type Places = Result<Vec<Range<usize>>, String>;

/// The error is that of a panic.
pub fn answer(language: &Language, text: &str, question: &Question) -> Result<Value, String> {
    let program = Program { language, source: Source::new("program", text) };
    catch(|| program.answer(question))
        .map_err(|panic| format!("the language's Rust panicked: {}", panic.message()))
}

struct Program<'a> {
    language: &'a Language,
    source: Source,
}

impl Program<'_> {
    fn answer(&self, question: &Question) -> Value {
        match question {
            &Question::Check { lint } => json!(Message::all(&self.check(lint))),
            Question::Tokens => {
                let tokens = self.tokens().into_iter();
                json!(tokens.map(|(span, category)| (span.range(), category)).collect::<Tokens>())
            }
            &Question::Hover(at) => json!(hover::hover(self, at)),
            &Question::Name(at) => json!(Names::of(self).ok().and_then(|names| names.at(at))),
            Question::Rename(at, new) => json!(rename::places(self, *at, new.as_deref())),
        }
    }

    /// As with `check --lint`, only a program without errors is linted.
    fn check(&self, lint: bool) -> Vec<Diagnostic> {
        let front = self.front();
        let found = front.diagnostics();
        match &front.unit {
            Some(unit) if lint && !found.iter().any(Diagnostic::is_error) => {
                unit.attributed().lint()
            }
            _ => return found,
        };
        front.diagnostics()
    }

    fn front(&self) -> Front {
        (self.language.front)(&self.source, false)
    }

    fn tokens(&self) -> Vec<(Span, Category)> {
        (self.language.tokens)(&self.source)
    }
}
