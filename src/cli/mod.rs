//! The command line. Nothing outside this module prints or decides the exit status.

mod args;
mod check;
mod compile;
mod explain;
mod failure;
mod input;
mod output;
mod report;
mod run;
mod session;
mod spec;
mod view;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Args, Command};
use failure::Outcome;
use report::Reporter;

/// Parsing and lowering recurse as deep as a program nests. This holds `limits::NESTING` levels,
/// and costs nothing until it is used.
const STACK: usize = if cfg!(debug_assertions) { 512 << 20 } else { 64 << 20 };

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let args = match Args::try_parse() {
        Ok(args) => args,
        Err(help_or_error) => {
            let is_lost = |error: io::Error| error.kind() != io::ErrorKind::BrokenPipe;
            let failed = help_or_error.print().is_err_and(is_lost) || help_or_error.use_stderr();
            return ExitCode::from(if failed { 2 } else { 0 });
        }
    };
    let reporter = Reporter::new(args.error_format);
    let outcome = stacker::grow(STACK, || dispatch(args.command, &reporter));
    ExitCode::from(reporter.conclude(outcome))
}

fn dispatch(command: Command, reporter: &Reporter) -> Outcome {
    match command {
        Command::Compile(args) => compile::compile(&args, reporter),
        Command::Run(args) => run::run(&args, reporter),
        Command::Check(args) => check::check(&args, reporter),
        Command::Explain(args) => explain::explain(&args, reporter),
        Command::View(args) => view::view(&args, reporter),
        Command::Spec(args) => spec::spec(&args, reporter),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it is given memory to write to.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Args::command(), "minilax-ag", &mut script);
            output::to_stdout(|out| out.write_all(&script))
        }
    }
}
