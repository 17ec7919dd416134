//! Checks and runs specifications in Gentle. `docs/gentle.md` describes the language.
//!
//! | Module | Job |
//! | --- | --- |
//! | `front` | generated from `attrs/gentle`: names, types, and the checked form of the rules |
//! | `load`, `files` | the modules' files, and the places of messages in them |
//! | `scanner` | Reflex's files, and the tokens of the input |
//! | `parser` | the LALR(1) tables with their conflicts, and the parse of the input |
//! | `run` | the machine for the rules, the library, and the trace |

mod files;
mod load;
mod parser;
mod run;
mod scanner;
#[cfg(test)]
mod tests;

mod front {
    crate::include_grammar!("gentle");

    pub use helpers::unquote;
    pub use library::Library;
    pub use predicates::{Category, Predefined, Relation};
    pub use program::{CheckedRule, Code, Constructor, Kind, Op, Operator, Program};
    pub use program::{Register, Routine, Selection, Spelling};
}

pub use files::Message;
pub use run::{Options, Streams, Target};

use std::io;

use files::{Files, Folder};
use front::{Eval, Program};
use parser::{Grammar, Table};
use run::{Halt, Image, Machine};
use scanner::{Lexicon, Scanner};

use crate::source::{Diagnostic, Position, Source, Span};

/// A specification without errors.
pub struct Specification {
    files: Files,
    program: Program,
    image: Image,
    syntax: Option<(Grammar, Table, Lexicon)>,
}

/// Why a run has not reached its end.
pub enum Stop {
    /// The input has an error, or the specification cannot run.
    Error(Message),
    /// A run-time error.
    Fault(Message),
    /// `OpenOutput` has not got its file.
    CannotOpen(Message),
    CannotWrite(io::Error),
}

/// Gives all errors and warnings, file by file. `open` gives a file in the folder of `main`.
pub fn check(
    main: Source,
    open: &mut dyn FnMut(&str) -> Option<Source>,
    traced: bool,
) -> (Vec<(Source, Vec<Diagnostic>)>, Option<Specification>) {
    let mut folder = Folder::new(open);
    let (files, ev) = load::load(main, &mut folder);
    let specification = ev.and_then(|ev| prepare(&ev, files, &mut folder, traced));
    (folder.by_file(), specification)
}

fn prepare(ev: &Eval, files: Files, folder: &mut Folder, traced: bool) -> Option<Specification> {
    let (rules_are_right, mut found) = (!folder.has_errors(), Vec::new());
    let program = load::root(ev).Program(ev);
    let grammar = Grammar::new(&program);
    let lexicon = grammar.as_ref().and_then(|it| scanner::lexicon(it, folder, &mut found));
    let (mut table, mut image) = (None, None);
    if rules_are_right {
        table = grammar
            .as_ref()
            .zip(program.root())
            .and_then(|(it, root)| Table::new(it, root, &mut found));
        image = run::assemble(&program, traced).map_err(|error| found.push(error)).ok();
    }
    folder.messages.extend(found.into_iter().map(|message| files.locate(message)));
    let syntax = grammar.zip(table).zip(lexicon).map(|((grammar, table), it)| (grammar, table, it));
    let image = image.filter(|_| !folder.has_errors())?;
    Some(Specification { files, program, image, syntax })
}

impl Specification {
    /// Whether it has a grammar.
    pub fn reads_input(&self) -> bool {
        self.syntax.is_some()
    }

    /// What has been written before an error is not lost.
    pub fn run(&mut self, input: &Source, options: Options, streams: Streams) -> Result<(), Stop> {
        let root = self.program.root().ok_or_else(|| {
            let error = Diagnostic::error(Span::default(), "there is no root definition to run");
            Stop::Error(self.files.locate(error.help("run the module that uses this one")))
        })?;
        let (out, trace, create) = (&mut *streams.out, &mut *streams.trace, streams.create);
        let parts = (&self.program, &self.image, &self.files);
        let mut machine = Machine::new(parts, options, Streams { out, trace, create });
        let result = match &mut self.syntax {
            Some((grammar, table, lexicon)) => {
                parser::parse((grammar, table), &mut Scanner::new(lexicon, input), &mut machine)
            }
            None => machine.reduce((root, 0), 0, &[]).map(drop),
        };
        machine.finish(result).map_err(|halt| match halt {
            Halt::Input(error) => Stop::Error((input.clone(), error)),
            Halt::Rejected(message, position) => Stop::Error((
                input.clone(),
                Diagnostic::error(self.token_at(input, position), message),
            )),
            Halt::Fault(fault) => Stop::Fault(self.files.locate(fault)),
            Halt::CannotOpen(fault) => Stop::CannotOpen(self.files.locate(fault)),
            Halt::CannotWrite(error) => Stop::CannotWrite(error),
        })
    }

    fn token_at(&mut self, input: &Source, position: Position) -> Span {
        let line = input.line_span(position.line).unwrap_or_default();
        let before = input.slice(line).chars().take(position.column.saturating_sub(1) as usize);
        let start = line.range().start + before.map(char::len_utf8).sum::<usize>();
        let lexicon = self.syntax.as_mut().map(|(_, _, lexicon)| lexicon);
        Span::new(
            start,
            lexicon.and_then(|it| it.end_of_token(input.text(), start)).unwrap_or(start),
        )
    }
}
