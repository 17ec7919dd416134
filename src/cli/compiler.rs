//! The command line of a compiler for one language.

use std::process::ExitCode;

use clap::Subcommand;

use super::failure::Failure;
use super::for_editor;
use super::input::{Choice, Content, Languages};
use super::program::OnProgram;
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
    super::start(interface, |command, reporter| match command {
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
    super::start(interface, |command: OnProgram, reporter| {
        let given = |name| {
            Content::named(name, languages).map(Choice::Given).ok_or_else(|| {
                let known = words::list(Choice::names(languages), "or");
                Failure::Usage(format!("`--lang` must be {known}"))
            })
        };
        command.execute(command.lang().map_or(Ok(Choice::Among(languages)), given)?, reporter)
    })
}
