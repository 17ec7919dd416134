//! The command line of a compiler for one language.

use std::process::ExitCode;

use super::input::{Choice, Content};
use super::program::OnProgram;
use crate::lang::Language;

/// The compiler that `minilax-ag` builds from a folder. It is given the arguments that
/// `minilax-ag` has accepted, in which `--lang` names that folder.
pub fn for_folder(language: &'static Language) -> ExitCode {
    super::start(
        super::interface::<OnProgram>(language.name, &[]),
        |command: OnProgram, reporter| {
            command.execute(Choice::Given(Content::Program(language)), reporter)
        },
    )
}
