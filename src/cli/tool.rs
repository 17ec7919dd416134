//! The `minilax-ag` command: the built-in languages, and the commands on a language.

use std::process::ExitCode;

use clap::Subcommand;
use clap_complete::Shell;

use super::failure::Outcome;
use super::input::Choice;
use super::program::OnProgram;
use super::report::Reporter;
use super::{output, spec};
use crate::lang::LANGUAGES;

const NAME: &str = "minilax-ag";

const ABOUT: &str =
    "Compiles and runs MiniLAX, Pascal- and WinZigC from attribute grammars, and shows how";

const EXAMPLES: &str = "\
Examples:
  minilax-ag run primes.mlx                     compile and run
  minilax-ag compile primes.mlx --trace-attrs   print the code, and watch the evaluation
  minilax-ag check homework/*.pas               report the errors of each file
  minilax-ag explain primes.mlx 9:5 Offset      why has this attribute its value?
  minilax-ag view primes.mlx -o primes.html     write a page for exploring all of it
  minilax-ag spec minilax                       analyse the attribute grammar itself

Exit status: 0 success, 1 errors in the program or grammar, 2 usage or I/O, 3 run-time error.";

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    OnProgram(OnProgram),
    /// Analyse an attribute grammar
    Spec(spec::Spec),
    /// Print a completion script
    #[command(after_help = "Example:\n  source <(minilax-ag completions bash)")]
    Completions {
        /// The shell to complete for
        shell: Shell,
    },
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    super::start(interface(), dispatch)
}

fn interface() -> clap::Command {
    super::interface::<Command>(NAME, &LANGUAGES)
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(EXAMPLES)
}

fn dispatch(command: Command, reporter: &Reporter) -> Outcome {
    match command {
        Command::OnProgram(command) => {
            command.execute(Choice::new(command.lang(), &LANGUAGES)?, reporter)
        }
        Command::Spec(args) => spec::spec(&args, reporter),
        Command::Completions { shell } => {
            output::to_stdout(|out| out.write_all(completions(shell).as_bytes()))
        }
    }
}

fn completions(shell: Shell) -> String {
    // The script for Bash spells a `-` in the name in two ways, and so never finds a subcommand.
    const STAND_IN: &str = "minilaxag";
    // The generator panics if it cannot write, so it is given memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut interface().name(STAND_IN), STAND_IN, &mut script);
    String::from_utf8_lossy(&script).replace(STAND_IN, NAME)
}
