//! What an editor asks about programs and grammars.
//!
//! Nothing here knows the protocol, which is in `cli::lsp`. Places are byte offsets into plain text.

#[cfg(feature = "cli")]
pub mod grammar;
pub mod program;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::limits;
use crate::source::Diagnostic;

/// An error or a warning.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Message {
    pub is_error: bool,
    pub range: Range<usize>,
    /// The headline, and a line for each label at the same place, each note and each help.
    pub text: String,
    /// The labels at other places.
    pub labels: Vec<(Range<usize>, String)>,
}

impl Message {
    /// As many of a file's errors and warnings as the commands show.
    pub fn all<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Message> {
        let mut counts = [0, 0];
        let shown = diagnostics.into_iter().filter(|it| {
            let count = &mut counts[usize::from(it.is_error())];
            *count += 1;
            *count <= limits::ERRORS_SHOWN
        });
        shown.map(Message::new).collect()
    }

    fn new(diagnostic: &Diagnostic) -> Message {
        let Diagnostic { message, span, labels, notes, help, .. } = diagnostic;
        let (here, elsewhere): (Vec<_>, Vec<_>) = labels.iter().partition(|it| it.0 == *span);
        let mut lines = vec![message.clone()];
        lines.extend(here.into_iter().map(|(_, text)| text.clone()));
        lines.extend(notes.iter().map(|note| format!("note: {note}")));
        lines.extend(help.iter().map(|help| format!("help: {help}")));
        Message {
            is_error: diagnostic.is_error(),
            range: span.range(),
            text: lines.join("\n"),
            labels: elsewhere.iter().map(|(span, text)| (span.range(), text.clone())).collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Hover {
    pub range: Range<usize>,
    pub paragraphs: Vec<Paragraph>,
}

#[derive(Serialize, Deserialize)]
pub enum Paragraph {
    /// In the `.ag` notation.
    Code(String),
    /// Plain text, in which backticks mark code.
    Prose(String),
    /// A node's title, and its attributes.
    Node(String, Vec<Instance>),
}

/// An attribute of a node.
#[derive(Serialize, Deserialize)]
pub struct Instance {
    pub name: String,
    pub kind: String,
    /// Or why there is none.
    pub value: Result<String, String>,
    /// The `FILE:LINE` of its equation, or for a copy rule of its declaration.
    pub line: String,
    pub is_copy: bool,
}
