//! `gentle`

use std::io;
use std::path::{Path, PathBuf};

use clap::value_parser;

use super::failure::{Failure, Outcome};
use super::input;
use super::output::{self, Output};
use super::report::Reporter;
use crate::gentle::{self, Message, Options, Specification, Stop, Streams, Target};
use crate::limits;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag gentle calc.g sums.txt
  echo '1 + 2' | minilax-ag gentle calc.g --trace
  minilax-ag gentle compiler.g --check")]
pub struct Gentle {
    /// The main module. The other modules and the token files are looked for beside it
    #[arg(value_name = "SPEC.g")]
    pub specification: PathBuf,
    /// The text for its grammar; without one, standard input
    pub input: Option<PathBuf>,
    /// Only report the specification's errors and conflicts
    #[arg(long)]
    pub check: bool,
    /// Show the calls as a tree, on standard error
    #[arg(long)]
    pub trace: bool,
    /// Stop after this many calls and other steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// The cells of 8 bytes that terms and calls may take
    #[arg(long, value_name = "N", default_value_t = limits::GENTLE_STORE_CELLS)]
    #[arg(value_parser = value_parser!(u64).range(1..=4_000_000_000))]
    pub max_store: u64,
}

/// The files that the run must not replace, with what they are.
type Needed = Vec<(PathBuf, &'static str)>;

pub fn gentle(args: &Gentle, reporter: &Reporter) -> Outcome {
    let mut needed = vec![(args.specification.clone(), "the specification")];
    let mut specification = check(args, &mut needed, reporter)?;
    if args.check {
        return Ok(());
    }
    let input = match &args.input {
        None if !specification.reads_input() => Source::new("", ""),
        path => {
            let path = path.as_deref().unwrap_or(Path::new("-"));
            if input::is_standard(path) && input::is_standard(&args.specification) {
                let why = "standard input cannot be both the specification and its input";
                return Err(Failure::Usage(why.to_owned()));
            }
            needed.push((path.to_owned(), "the input"));
            read(path)?
        }
    };
    let create = |name: &str| create(Path::new(name), &needed).map_err(io::Error::other);
    let streams =
        Streams { out: &mut Output::stdout(), trace: &mut Output::stderr(), create: &create };
    let options = Options { max_steps: args.max_steps, max_store: args.max_store };
    let report = |(source, message): Message, failure| {
        reporter.one(&source, &message);
        failure
    };
    specification.run(&input, options, streams).map_err(|stop| match stop {
        Stop::Error(message) => report(message, Failure::ERRORS),
        Stop::Fault(message) => report(message, Failure::FAULT),
        Stop::CannotOpen(message) => report(message, Failure::Reported(2)),
        Stop::CannotWrite(error) => Failure::Write { file: "the output".to_owned(), error },
    })
}

fn check(args: &Gentle, needed: &mut Needed, reporter: &Reporter) -> Outcome<Specification> {
    let main = read(&args.specification)?;
    let mut unreadable = None;
    let mut open = |name: &str| {
        let path = Some(args.specification.with_file_name(name)).filter(|path| path.exists())?;
        needed.push((path.clone(), "a part of the specification"));
        read(&path).map_err(|failure| unreadable.get_or_insert(failure)).ok()
    };
    let (messages, specification) = gentle::check(main, &mut open, args.trace);
    unreadable.map_or(Ok(()), Err)?;
    messages.iter().for_each(|(source, diagnostics)| reporter.show(source, diagnostics));
    specification.ok_or(Failure::ERRORS)
}

fn read(path: &Path) -> Outcome<Source> {
    let name =
        if input::is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() };
    Ok(Source::new(&name, input::read_text(path, &name)?))
}

fn create(path: &Path, needed: &Needed) -> Outcome<Box<dyn Target>> {
    needed.iter().try_for_each(|(file, role)| output::protect(file, role, Some(path)))?;
    Ok(Box::new(Output::create(path)?))
}

impl Target for Output {
    fn finish(self: Box<Self>) -> io::Result<()> {
        Output::finish(*self).map_err(|failure| match failure {
            Failure::Write { error, .. } => error,
            other => io::Error::other(other),
        })
    }
}
