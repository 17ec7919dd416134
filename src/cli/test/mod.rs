//! `test`: runs programs, and compares what they do with what their comments say.

mod comments;
mod expectations;
mod process;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use clap::value_parser;
use tempfile::TempDir;

use super::failure::{Failure, Outcome};
use super::input::{self, Content, ICODE};
use super::interrupt::Guarded;
use super::language::{self, Named};
use super::report::Reporter;
use super::{folder, output};
use crate::source::words;
use crate::{embedded, limits};
use comments::Marks;
use expectations::{Expectations, Problem};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag test ./tiny
  minilax-ag test minilax homework/

A program's comments say what it should do:
  in: 3 | 4         lines of input          error: TEXT            a message on this line;
  out: 7            lines of output         warning: TEXT          `error at 7:` also gives
  code: ENT 1       lines of the listing    lint: TEXT             its column
  flags: FLAGS      for `run`               run-time error: TEXT")]
pub struct Test {
    /// A language folder, or a built-in language
    #[arg(value_name = "FOLDER|LANG")]
    language: PathBuf,
    /// Programs, or folders of them [default: the language's `tests`]
    #[arg(value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// The time that each program may take
    #[arg(long, value_name = "SECONDS", default_value_t = limits::TEST_SECONDS)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    timeout: u32,
}

/// The language under test.
struct Subject {
    compiler: PathBuf,
    extensions: Vec<String>,
    comments: Vec<Marks>,
    tests: PathBuf,
    /// Holds the tests of a built-in language.
    unpacked: Option<Guarded<TempDir>>,
}

pub fn test(args: &Test, reporter: &Reporter) -> Outcome {
    let subject = Subject::new(args, reporter)?;
    let mut programs = Vec::new();
    for place in &args.programs {
        subject.find(place, &mut programs, reporter)?;
    }
    if args.programs.is_empty() && subject.tests.is_dir() {
        subject.find(&subject.tests, &mut programs, reporter)?;
    }
    if programs.is_empty() {
        let place = args.programs.first().unwrap_or(&subject.tests).display();
        return Err(Failure::Usage(format!("there is no program to test in {place}")));
    }
    let mut failed = 0;
    for program in &programs {
        let problems = subject.try_program(program, args);
        failed += usize::from(!problems.is_empty());
        let name = subject.name(program);
        output::to_stdout(|out| problems.iter().try_for_each(|it| it.write(&name, out)))?;
    }
    output::to_stdout(|out| writeln!(out, "{} passed, {failed} failed", programs.len() - failed))?;
    if failed == 0 { Ok(()) } else { Err(Failure::ERRORS) }
}

impl Subject {
    fn new(args: &Test, reporter: &Reporter) -> Outcome<Subject> {
        match language::named(&args.language, reporter)? {
            Named::Folder(folder) => Subject::folder(folder, reporter),
            Named::BuiltIn(Content::ICode) => {
                Subject::built_in(ICODE, &[ICODE], vec![Marks::line(";")])
            }
            Named::BuiltIn(Content::Program(it)) => {
                let files = embedded::language(it.name);
                let marks = comments::marks_in(files.iter().map(|(name, text)| (&**name, &**text)));
                Subject::built_in(it.name, it.extensions, marks)
            }
        }
    }

    fn folder(folder: &Path, reporter: &Reporter) -> Outcome<Subject> {
        let compiler = folder::compiler(folder, reporter)?;
        let grammar = folder::generate(folder)?.map_err(|_| Failure::ERRORS)?;
        let comments = comments::marks_in(grammar.files.iter().map(|it| (it.name(), it.text())));
        let extensions = grammar.language.iter().flat_map(|it| it.extensions()).cloned().collect();
        Ok(Subject { compiler, extensions, comments, tests: folder.join("tests"), unpacked: None })
    }

    fn built_in(name: &str, extensions: &[&str], comments: Vec<Marks>) -> Outcome<Subject> {
        let unpack = || {
            let (place, own) = (Guarded::new(TempDir::new)?, format!("attrs/{name}/tests"));
            let tests = place.with(|place| place.path().join(&own));
            embedded::below(&own)
                .try_for_each(|(path, text)| embedded::unpack(&tests.join(path), text))?;
            let extensions = extensions.iter().map(|it| it.to_string()).collect();
            Ok(Subject {
                compiler: env::current_exe()?,
                extensions,
                comments,
                tests,
                unpacked: Some(place),
            })
        };
        unpack().map_err(|error| Failure::Write { file: "the tests".to_owned(), error })
    }

    /// Adds the programs at or below `place`. A file that is named is one, whatever its extension.
    fn find(&self, place: &Path, programs: &mut Vec<PathBuf>, reporter: &Reporter) -> Outcome {
        let unreadable = |error| Failure::Read { file: place.display().to_string(), error };
        if !fs::metadata(place).map_err(unreadable)?.is_dir() {
            programs.push(place.to_owned());
            return Ok(());
        }
        let mut entries: Vec<_> = fs::read_dir(place).map_err(unreadable)?.flatten().collect();
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(|entry| entry.file_name());
        for entry in entries {
            let path = entry.path();
            // Links to folders are not followed, since they can make a ring.
            if entry.file_type().is_ok_and(|it| it.is_dir()) || self.is_program(&path) {
                self.find(&path, programs, reporter)?;
            } else {
                let endings =
                    words::list(self.extensions.iter().map(|it| format!("`.{it}`")), "or");
                let text = format!("skipped, as it is no {endings} file");
                reporter.line(Some(&self.name(&path)), "note", &text);
            }
        }
        Ok(())
    }

    fn is_program(&self, path: &Path) -> bool {
        let has =
            |wanted: &String| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
        path.is_file() && (self.extensions.is_empty() || self.extensions.iter().any(has))
    }

    fn name(&self, program: &Path) -> String {
        let within = |place: &mut TempDir| program.strip_prefix(place.path()).ok();
        let short = self.unpacked.as_ref().and_then(|place| place.with(within));
        short.unwrap_or(program).display().to_string()
    }

    fn try_program(&self, program: &Path, args: &Test) -> Vec<Problem> {
        let run = |words: &[&str], input: &str| {
            let mut command = std::process::Command::new(&self.compiler);
            command.args(words).arg("--error-format=json").arg("--lang").arg(&args.language);
            process::run(
                command.arg("--").arg(program),
                input,
                Duration::from_secs(args.timeout.into()),
            )
        };
        let text = input::read_text(program, "the program").map_err(|why| why.to_string());
        let problems =
            text.and_then(|text| Expectations::read(&text, &self.comments).compare(&run));
        problems.unwrap_or_else(|why| vec![Problem::general(why)])
    }
}
