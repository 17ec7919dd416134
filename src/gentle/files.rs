//! The files of a specification, and where in them a message belongs.

use indexmap::IndexMap;

use crate::source::{Diagnostic, Source, Span};

/// A message with the file that it is about.
pub type Message = (Source, Diagnostic);

/// The folder that has the main module, and the messages about its files so far.
pub struct Folder<'a> {
    open: &'a mut dyn FnMut(&str) -> Option<Source>,
    pub messages: Vec<Message>,
}

impl<'a> Folder<'a> {
    pub fn new(open: &'a mut dyn FnMut(&str) -> Option<Source>) -> Folder<'a> {
        Folder { open, messages: Vec::new() }
    }

    pub fn read(&mut self, name: &str) -> Option<Source> {
        (self.open)(name)
    }

    pub fn report(&mut self, file: &Source, message: Diagnostic) {
        self.messages.push((file.clone(), message));
    }

    /// The messages in source order, with the files in the order of their first messages.
    pub fn by_file(self) -> Vec<(Source, Vec<Diagnostic>)> {
        let mut files = IndexMap::new();
        for (file, message) in self.messages {
            files.entry(file.name().to_owned()).or_insert((file, Vec::new())).1.push(message);
        }
        files.values_mut().for_each(|(_, messages)| Diagnostic::sort(messages));
        files.into_values().collect()
    }

    pub fn has_errors(&self) -> bool {
        self.messages.iter().any(|(_, message)| message.is_error())
    }
}

/// The modules' texts in a row. The rules see them as one tree, since a name may lead to any module.
pub struct Files {
    pub joined: Source,
    /// Each module, with its offset in `joined`.
    modules: Vec<(usize, Source)>,
}

impl Files {
    pub fn join(modules: Vec<Source>) -> Files {
        let (mut text, mut placed) = (String::new(), Vec::new());
        for module in modules {
            text.extend((!placed.is_empty()).then_some('\n'));
            placed.push((text.len(), module.clone()));
            text += module.text();
        }
        Files { joined: Source::new("", text), modules: placed }
    }

    pub fn len(&self) -> usize {
        self.modules.len()
    }

    /// The number of the module that has the span, and the span in that module's own text.
    fn find(&self, span: Span) -> (usize, Span) {
        let range = span.range();
        let number = self.modules.partition_point(|&(offset, _)| offset <= range.start) - 1;
        let (offset, module) = &self.modules[number];
        let [start, end] =
            [range.start, range.end].map(|it| (it - offset).min(module.text().len()));
        (number, Span::new(start, end))
    }

    /// `FILE:LINE:COLUMN`
    pub fn place(&self, span: Span) -> String {
        let (number, span) = self.find(span);
        self.modules[number].1.place(span)
    }

    /// `FILE:LINE`, without the folder.
    pub fn line(&self, span: Span) -> String {
        let (number, span) = self.find(span);
        let module = &self.modules[number].1;
        let name = module.name().rsplit(std::path::is_separator).next().unwrap_or_default();
        format!("{name}:{}", module.line(span))
    }

    /// The words of a span, on one line.
    pub fn text(&self, span: Span) -> String {
        self.joined.slice(span).split_whitespace().collect()
    }

    /// Moves a message to its module. A label in another module becomes a note.
    pub fn locate(&self, mut message: Diagnostic) -> Message {
        let number;
        (number, message.span) = self.find(message.span);
        for (span, text) in std::mem::take(&mut message.labels) {
            message = match self.find(span) {
                (other, span) if other == number => message.label(span, text),
                _ => message.note(format!("{}: {text}", self.place(span))),
            };
        }
        (self.modules[number].1.clone(), message)
    }
}
