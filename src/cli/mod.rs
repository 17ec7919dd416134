//! The command line. Nothing outside this module prints or decides the exit status.

mod appetite;
mod args;
mod check;
mod compile;
pub mod compiler;
mod explain;
mod failure;
mod for_editor;
mod input;
mod interrupt;
mod output;
mod program;
mod report;
mod run;
mod session;
mod view;
mod watch;

#[cfg(feature = "cli")]
mod folder;
#[cfg(feature = "gentle")]
mod gentle;
#[cfg(feature = "cli")]
mod grammar;
#[cfg(feature = "cli")]
mod language;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "cli")]
mod new;
#[cfg(feature = "cli")]
mod spec;
#[cfg(feature = "cli")]
mod test;
#[cfg(feature = "cli")]
pub mod tool;

use std::process::ExitCode;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};

use args::NameOrPath;
use failure::Outcome;
use input::{Choice, Languages};
use report::{ErrorFormat, Reporter};

/// Parsing and lowering recurse as deep as a program nests, and this holds `limits::NESTING` levels.
/// Windows commits all of it at once.
const STACK: usize = 64 << 20;

#[derive(Parser)]
struct Args<C: Subcommand> {
    #[command(subcommand)]
    command: C,
    /// How errors are written
    #[arg(long, global = true, value_name = "FORMAT")]
    #[arg(default_value = "human", display_order = 100)]
    error_format: ErrorFormat,
}

/// The arguments of a binary that has the commands `C`.
fn interface<C: Subcommand>(name: &'static str, languages: Languages) -> clap::Command {
    let offer = |arg: Arg| match arg.get_id() == "lang" {
        true => arg.value_parser(NameOrPath(Choice::names(languages).collect())),
        false => arg,
    };
    Args::<C>::command().name(name).mut_subcommands(|command| command.mut_args(offer))
}

/// Reads the process's arguments, and has `dispatch` carry out their command.
fn start<C: Subcommand>(
    interface: clap::Command,
    dispatch: impl FnOnce(C, &Reporter) -> Outcome,
) -> ExitCode {
    let args = match interface.try_get_matches().and_then(|it| Args::from_arg_matches(&it)) {
        Ok(args) => args,
        Err(help_or_error) => {
            let is_lost = |error| !failure::is_closed_pipe(&error);
            let failed = help_or_error.print().is_err_and(is_lost) || help_or_error.use_stderr();
            return ExitCode::from(if failed { 2 } else { 0 });
        }
    };
    let reporter = Reporter::new(args.error_format);
    let outcome =
        stacker::maybe_grow(STACK - STACK / 8, STACK, || dispatch(args.command, &reporter));
    ExitCode::from(reporter.conclude(outcome))
}
