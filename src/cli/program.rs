//! The commands on a program, which every compiler has.

use std::path::Path;

use clap::Subcommand;

use super::failure::Outcome;
use super::input::Choice;
use super::report::Reporter;
use super::{check, compile, explain, run, view};

#[derive(Subcommand)]
pub enum OnProgram {
    /// Print a program's code, or one of its trees
    Compile(compile::Compile),
    /// Compile a program and run it, or run an ICode file
    Run(run::Run),
    /// Report the errors of one or more programs
    Check(check::Check),
    /// Show the attributes at a place in a program, or why one has its value
    Explain(explain::Explain),
    /// Write a self-contained HTML page for exploring a program's evaluation
    View(view::View),
}

impl OnProgram {
    /// The value of `--lang`.
    pub fn lang(&self) -> Option<&Path> {
        let lang = match self {
            OnProgram::Compile(args) => &args.lang,
            OnProgram::Run(args) => &args.lang,
            OnProgram::Check(args) => &args.lang,
            OnProgram::Explain(args) => &args.lang,
            OnProgram::View(args) => &args.lang,
        };
        lang.name.as_deref()
    }

    pub fn execute(&self, choice: Choice, reporter: &Reporter) -> Outcome {
        match self {
            OnProgram::Compile(args) => compile::compile(args, choice, reporter),
            OnProgram::Run(args) => run::run(args, choice, reporter),
            OnProgram::Check(args) => check::check(args, choice, reporter),
            OnProgram::Explain(args) => explain::explain(args, choice, reporter),
            OnProgram::View(args) => view::view(args, choice, reporter),
        }
    }
}
