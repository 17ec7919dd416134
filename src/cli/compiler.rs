//! The command line of a compiler for one language.

use std::process::ExitCode;
use std::sync::Arc;
use std::thread;

use clap::Subcommand;
use signal_hook::consts::SIGABRT;

use super::failure::{Failure, Outcome};
use super::for_editor;
use super::input::{Choice, Content, Languages};
use super::program::OnProgram;
use super::report::{self, Reporter};
use crate::lang::Language;
use crate::source::words;

#[derive(Subcommand)]
enum OfFolder {
    #[command(flatten)]
    OnProgram(OnProgram),
    #[command(name = for_editor::COMMAND, hide = true)]
    ForEditor,
}

/// The compiler that `minilax-ag` builds from a folder. It is given the arguments that
/// `minilax-ag` has accepted, in which `--lang` names that folder.
pub fn for_folder(language: &'static Language) -> ExitCode {
    let interface = super::interface::<OfFolder>(language.name, &[]);
    start(interface, move |command, reporter| match command {
        OfFolder::OnProgram(command) => {
            command.execute(Choice::Given(Content::Program(language)), reporter)
        }
        OfFolder::ForEditor => for_editor::serve(language),
    })
}

/// The compiler of a crate that has `compiler!` in its `main.rs`.
pub fn for_crate(name: &'static str, version: &'static str, languages: Languages) -> ExitCode {
    // The examples are about `minilax-ag` and its languages.
    let interface = super::interface::<OnProgram>(name, languages)
        .version(version)
        .mut_subcommands(|command| command.after_help(None));
    start(interface, move |command: OnProgram, reporter| {
        let given = |name| {
            Content::named(name, languages).map(Choice::Given).ok_or_else(|| {
                let known = words::list(Choice::names(languages), "or");
                Failure::Usage(format!("`--lang` must be {known}"))
            })
        };
        command.execute(command.lang().map_or(Ok(Choice::Among(languages)), given)?, reporter)
    })
}

/// Endless recursion in the author's Rust cannot be caught. But on a thread's own stack Rust says
/// what happened, with the thread's name, and then aborts. That is an error in the language.
fn start<C: Subcommand>(
    interface: clap::Command,
    dispatch: impl FnOnce(C, &Reporter) -> Outcome + Send + 'static,
) -> ExitCode {
    let always = Arc::new(true.into());
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, 1, always);
    let thread = thread::Builder::new().name("the Rust of the language".to_owned());
    match thread.stack_size(super::STACK).spawn(|| super::start(interface, dispatch)) {
        Ok(thread) => thread.join().unwrap_or(ExitCode::FAILURE),
        Err(error) => {
            report::print(&format!("error: cannot start: {error}"));
            ExitCode::from(2)
        }
    }
}
