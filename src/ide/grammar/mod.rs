//! Answers questions about the files of a grammar, which may be incomplete or broken.
//!
//! What a word is comes from the tokens around it, so that it is known in a half-written line too.
//! What it stands for comes from the generator's [`Draft`].

mod complete;
mod fix;
mod hover;
mod meaning;
mod members;
#[cfg(test)]
mod tests;
mod tokens;

pub use complete::{Completion, CompletionKind};
pub use fix::Fix;

use std::path::Path;

use super::Message;
use crate::source::Source;
use crate::spec::model::Grammar;
use crate::spec::syntax::Items;
use crate::spec::{Draft, Errors, analysis, load, unread};
use tokens::Tokens;

pub struct Project {
    items: Items,
    grammar: Grammar,
    errors: Errors,
    /// For each file.
    tokens: Vec<Tokens>,
}

impl Project {
    /// The grammar of `start`, which is a folder with these `files`, or one of them.
    pub fn new(mut files: Vec<Source>, start: &Path, open: load::Open) -> Project {
        let mut draft = Draft::new(files.clone(), open);
        files.retain(|file| !load::is_beside(file.name().as_ref()));
        let member = files.iter().position(|file| Path::new(file.name()) == start);
        if let Some(own) = member.and_then(|it| members::part_with(it, files.len(), &draft.items)) {
            draft = Draft::new(own.into_iter().map(|it| files[it].clone()).collect(), open);
        }
        let Draft { items, mut grammar, mut errors } = draft;
        if errors.found.is_empty() {
            unread::warn_of_unread(start, &mut grammar);
            let cycle = analysis::refuse_cycles(&mut grammar).err();
            errors.found = cycle.unwrap_or_else(|| grammar.messages()).found;
        }
        // A file of roles, such as `names.ag`, is for others to import, and needs no sort.
        if items.sorts.is_empty() && !(items.roles.is_empty() && items.uses.is_empty()) {
            errors.found.retain(|(_, error)| error.span != Default::default());
        }
        let tokens = errors.files.iter().map(Tokens::new).collect();
        Project { items, grammar, errors, tokens }
    }

    /// With those that are imported. A standard file has a relative path.
    pub fn files(&self) -> &[Source] {
        &self.errors.files
    }

    pub fn file(&self, path: &Path) -> Option<usize> {
        self.files().iter().position(|file| Path::new(file.name()) == path)
    }

    pub fn messages(&self, file: usize) -> Vec<Message> {
        messages(&self.errors, file)
    }

    /// If the grammar is a language, its name in lower case and the extensions of its programs.
    pub fn language(&self) -> Option<(String, Vec<String>)> {
        crate::spec::language::name_and_extensions(&self.items)
    }
}

pub fn messages(errors: &Errors, file: usize) -> Vec<Message> {
    Message::all(errors.found.iter().filter(|it| it.0 == file).map(|(_, found)| found))
}

/// `Stat` for a type `Stat`, `[Stat]` or `Stat?`
fn item_type(ty: &str) -> &str {
    ty.trim_matches(['[', ']', '?', ' '])
}
