//! The `minilax-ag` command: the built-in languages, and the commands on a language.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;

use clap::{Arg, Subcommand};
use clap_complete::Shell;

use super::failure::Outcome;
use super::input::Choice;
use super::language::{self, Named};
use super::program::OnProgram;
use super::report::Reporter;
use super::view::View;
use super::watch;
use super::{folder, lsp, new, output, spec, test};
use crate::lang::LANGUAGES;

const NAME: &str = "minilax-ag";

const ABOUT: &str =
    "Compiles and runs MiniLAX, Pascal- and WinZigC from attribute grammars, and shows how";

const LANG_HELP: &str = "A built-in language, or a language folder, whose Rust is compiled and run \
                         [default: by the extension, else by the program's heading]";

const EXAMPLES: &str = "\
Examples:
  minilax-ag run primes.mlx                     compile and run
  minilax-ag compile primes.mlx --trace-attrs   print the code, and watch the evaluation
  minilax-ag check homework/*.pas               report the errors of each file
  minilax-ag explain primes.mlx 9:5 Offset      why has this attribute its value?
  minilax-ag view primes.mlx -o primes.html     write a page for exploring all of it
  minilax-ag spec minilax                       analyse the attribute grammar itself
  minilax-ag new tiny                           start a language of your own
  minilax-ag run --lang ./tiny first.tiny       build its compiler, and use it

Exit status: 0 success, 1 errors in the program or grammar, 2 usage or I/O, 3 run-time error.";

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    OnProgram(OnProgram),
    /// Make a folder for a language of your own
    New(new::New),
    /// Run a language's test programs against their comments
    Test(test::Test),
    /// Analyse an attribute grammar
    Spec(spec::Spec),
    /// Serve an editor, by the Language Server Protocol
    Lsp(lsp::Lsp),
    /// Check a specification in Gentle, and run it
    #[cfg(feature = "gentle")]
    Gentle(super::gentle::Gentle),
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
    let or_folder = |arg: Arg| match arg.get_id() == "lang" {
        true => arg.value_name("LANG|FOLDER").help(LANG_HELP),
        false => arg,
    };
    super::interface::<Command>(NAME, &LANGUAGES)
        .mut_subcommands(|command| command.mut_args(or_folder))
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(EXAMPLES)
}

fn dispatch(command: Command, reporter: &Reporter) -> Outcome {
    match command {
        Command::OnProgram(command) => on_program(&command, reporter),
        Command::New(args) => new::new(&args, reporter),
        Command::Test(args) => test::test(&args, reporter),
        Command::Spec(args) => spec::spec(&args, reporter),
        Command::Lsp(args) => lsp::lsp(&args, reporter),
        #[cfg(feature = "gentle")]
        Command::Gentle(args) => super::gentle::gentle(&args, reporter),
        Command::Completions { shell } => {
            output::to_stdout(|out| out.write_all(completions(shell).as_bytes()))
        }
    }
}

fn on_program(command: &OnProgram, reporter: &Reporter) -> Outcome {
    match command.lang().map(|name| language::named(name, reporter)).transpose()? {
        None => command.execute(Choice::Among(&LANGUAGES), reporter),
        Some(Named::BuiltIn(content)) => command.execute(Choice::Given(content), reporter),
        Some(Named::Folder(path)) => match command {
            OnProgram::View(args) if args.watch => watch_folder(args, path, reporter),
            _ => folder::hand_over(&folder::compiler(path, reporter)?),
        },
    }
}

/// Only a build knows the files outside the folder, and asking is quick once it has succeeded.
fn watch_folder(args: &View, path: &Path, reporter: &Reporter) -> Outcome {
    let mut inputs = BTreeSet::new();
    let mut files = |is_built: bool| {
        if is_built && let Ok(build) = folder::build(path, &mut |_| {}) {
            inputs = build.inputs;
        }
        folder::own_files(path).into_iter().flatten().chain(inputs.clone()).collect()
    };
    watch::watch(args, &mut files, reporter)
}

fn completions(shell: Shell) -> String {
    // The script for Bash spells a `-` in the name in two ways, and so never finds a subcommand.
    const STAND_IN: &str = "minilaxag";
    // The generator panics if it cannot write, so it is given memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut interface().name(STAND_IN), STAND_IN, &mut script);
    String::from_utf8_lossy(&script).replace(STAND_IN, NAME)
}
