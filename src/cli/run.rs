//! `run`

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use same_file::Handle;

use super::args::{Lang, Machine, Trace};
use super::failure::{Failure, Outcome, is_closed_pipe};
use super::input::{self, Choice, Content};
use super::interrupt::Guarded;
use super::output::BUFFER;
use super::report::Reporter;
use super::session::{self, Session, Tracer};
use crate::lang::Compiled;
use crate::machine::{self, Console, Origins, Program, Stop};
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 50 | minilax-ag run primes.mlx
  minilax-ag run homework.pas --max-steps 10000000 --check-undefined
  minilax-ag run mine.icode --trace-exec")]
pub struct Run {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// Show each instruction as it is executed, and the frames at each call
    #[arg(long)]
    pub trace_exec: bool,
    #[command(flatten)]
    pub machine: Machine,
    /// Stop after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    #[command(flatten)]
    pub lang: Lang,
    #[command(flatten)]
    pub trace: Trace,
}

pub fn run(args: &Run, choice: Choice, reporter: &Reporter) -> Outcome {
    let (source, content) = input::open(&args.file, choice)?;
    let mut tracer = Tracer::new(&args.trace, &[&args.file])?;
    let Content::Program(language) = content else {
        let loaded = session::load(&source, reporter)?;
        return execute(&loaded.program, &loaded, &source, args, reporter);
    };
    if args.trace_exec {
        session::need_code(language, "--trace-exec")?;
    }
    let mut session = Session::new(source, language, tracer.is_on());
    let listing = session.listing();
    tracer.write(&session, reporter)?;
    tracer.finish()?;
    session.report(reporter)?;
    let Some((unit, listing)) = session.unit().zip(listing.as_ref()) else {
        return session.write_result(None, reporter);
    };
    let outcome =
        execute(&listing.program, &Compiled { unit, listing }, &session.source, args, reporter);
    session.abandon();
    outcome
}

fn execute(
    program: &Program,
    origins: &dyn Origins,
    source: &Source,
    args: &Run,
    reporter: &Reporter,
) -> Outcome {
    let cannot_write = |error| Failure::Write { file: "the output".to_owned(), error };
    // Standard output flushes each line by itself, which is right only for a terminal.
    let buffer = if io::stdout().is_terminal() { 0 } else { BUFFER };
    let mut output = buffered(buffer, io::stdout()).map_err(cannot_write)?;
    let mut input = io::stdin().lock();
    let (mut console, options) =
        (Console::new(&mut input, &mut output), args.machine.options(args.max_steps));
    let result = match args.trace_exec {
        true => {
            let mut trace = buffered(BUFFER, ExecTrace::new()).map_err(cannot_write)?;
            machine::run_traced(program, origins, options, &mut console, &mut trace)
        }
        false => machine::run(program, options, &mut console),
    };
    let flushed = output.flush().map_err(cannot_write);
    match result {
        Ok(()) => flushed,
        Err(Stop::Fault(fault)) => {
            reporter.conclude(flushed);
            reporter.one(source, &fault.report(program, origins, source));
            Err(Failure::FAULT)
        }
        Err(Stop::CannotRead(error)) => Err(Failure::Read { file: "the input".to_owned(), error }),
        Err(Stop::CannotWrite(error)) => Err(cannot_write(error)),
    }
}

/// A buffer that an interrupt does not lose.
fn buffered<W: Write + Send + 'static>(size: usize, out: W) -> io::Result<Guarded<BufWriter<W>>> {
    Guarded::new(|| Ok(BufWriter::with_capacity(size, out)))
}

/// Standard error. If its reader leaves, the program goes on for the reader of its output.
struct ExecTrace {
    has_own_reader: bool,
}

impl ExecTrace {
    fn new() -> ExecTrace {
        ExecTrace { has_own_reader: Handle::stderr().ok() != Handle::stdout().ok() }
    }
}

impl Write for ExecTrace {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match io::stderr().write(bytes) {
            Err(error) if is_closed_pipe(&error) && self.has_own_reader => Ok(bytes.len()),
            other => other,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
