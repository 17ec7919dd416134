//! Finds the modules that a specification uses, and runs the front end's checks on them all.

use std::collections::{HashSet, VecDeque};
use std::path::Path;

use super::files::{Files, Folder};
use super::front::{self, Eval, Module, Specification};
use crate::eval::{Attributed, Handle};
use crate::lang::Front;
use crate::names::Symbol;
use crate::source::{Diagnostic, Source, Span};

/// Gives the tree if the syntax is right. All messages go to `folder`.
pub fn load(main: Source, folder: &mut Folder) -> (Files, Option<Box<Eval>>) {
    let file_name = Path::new(main.name()).file_name().and_then(|name| name.to_str());
    let stem = file_name.and_then(|name| name.strip_suffix(".g")).map(Symbol::new);
    let known = stem.iter().cloned().collect();
    let mut loader = Loader { folder, known, waiting: VecDeque::new(), has_syntax_errors: false };
    let (mut front, _) = loader.survey(&main, stem, true);
    let mut modules = vec![main];
    while let Some((file, name)) = loader.waiting.pop_front() {
        let (_, is_module) = loader.survey(&file, Some(name), false);
        modules.extend(is_module.then_some(file));
    }

    let (files, has_syntax_errors) = (Files::join(modules), loader.has_syntax_errors);
    if files.len() > 1 {
        // The syntax errors have been reported, file by file.
        (front, _) = parse(&files.joined);
    }
    // A comment without an end would hide the modules after it.
    let is_whole = |ev: &Eval| modules_of(ev).len() == files.len();
    if front.unit.as_deref().is_none_or(is_whole) {
        folder.messages.extend(front.diagnostics().into_iter().map(|it| files.locate(it)));
    }
    let ev = front.unit.filter(|ev| is_whole(ev) && !has_syntax_errors);
    (files, ev)
}

/// The front end, and apart from it the syntax errors.
fn parse(text: &Source) -> (Front<Eval>, Vec<Diagnostic>) {
    let mut parsed = front::_parse(text);
    let errors = std::mem::take(&mut parsed.diagnostics);
    (front::_front(parsed, false), errors)
}

pub fn root(ev: &Eval) -> Specification {
    Specification::from_id(ev.root())
}

fn modules_of(ev: &Eval) -> Vec<Module> {
    root(ev).modules(ev).iter().collect()
}

struct Loader<'a, 'f> {
    folder: &'a mut Folder<'f>,
    /// The names of the modules that have been looked for.
    known: HashSet<Symbol>,
    /// The files that have been found and not yet read, with the names that they must have.
    waiting: VecDeque<(Source, Symbol)>,
    has_syntax_errors: bool,
}

impl Loader<'_, '_> {
    /// Parses a file by itself, and looks for the modules that it uses. Tells whether it is one
    /// module with a heading.
    fn survey(
        &mut self,
        file: &Source,
        name: Option<Symbol>,
        is_main: bool,
    ) -> (Front<Eval>, bool) {
        let (front, errors) = parse(file);
        self.has_syntax_errors |= errors.iter().any(Diagnostic::is_error);
        errors.into_iter().for_each(|error| self.folder.report(file, error));
        let Some(ev) = &front.unit else { return (front, false) };
        let modules = modules_of(ev);
        let heading = modules[0].heading(ev).map(|it| (it.name(ev), it.Pos(ev)));
        let misplaced = modules[1..].iter().map(|extra| {
            Diagnostic::error(extra.Pos(ev), "a heading must be the first thing in its file")
                .help("each module has a file of its own")
        });
        let misnamed = name.and_then(|name| misnamed(heading.as_ref(), &name, is_main));
        misplaced.chain(misnamed).for_each(|error| self.folder.report(file, error));

        let is_module = heading.is_some() && modules.len() == 1;
        self.known.extend(heading.filter(|_| is_main).map(|(own, _)| own));
        for (name, span) in modules[0].Uses(ev).iter() {
            self.look_for(name, file, *span);
        }
        (front, is_module)
    }

    fn look_for(&mut self, name: &Symbol, user: &Source, span: Span) {
        if name.is_made_up() || !self.known.insert(name.clone()) {
            return;
        }
        match self.folder.read(&format!("{name}.g")) {
            Some(file) => self.waiting.push_back((file, name.clone())),
            None => {
                let message = format!("the module `{name}` has no file `{name}.g` beside this one");
                self.folder.report(user, Diagnostic::error(span, message));
            }
        }
    }
}

/// The error if the heading of the file `name.g` does not fit.
fn misnamed(heading: Option<&(Symbol, Span)>, name: &Symbol, is_main: bool) -> Option<Diagnostic> {
    match heading {
        Some((own, span)) => (own != name && !own.is_made_up()).then(|| {
            Diagnostic::error(*span, format!("the module `{own}` must be in a file `{own}.g`"))
                .help(format!("or call it `{name}`"))
        }),
        None => (!is_main).then(|| {
            Diagnostic::error(Span::default(), "a module that is used needs a heading")
                .help(format!("begin the file with `'module' {name}`"))
        }),
    }
}
