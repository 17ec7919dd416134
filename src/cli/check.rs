//! `check`

use std::path::{Path, PathBuf};

use serde_json::json;

use super::args::{Lang, Trace};
use super::failure::{Failure, Outcome};
use super::input::{self, Choice, Content};
use super::output;
use super::report::{ErrorFormat, Reporter};
use super::session::{Session, Tracer};
use crate::machine::loader;
use crate::source::{Diagnostic, words};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minilax-ag check homework/*.mlx --error-format short")]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Also warn of what is legal but doubtful, in a program without errors
    #[arg(long)]
    pub lint: bool,
    #[command(flatten)]
    pub lang: Lang,
    #[command(flatten)]
    pub trace: Trace,
}

pub fn check(args: &Check, choice: Choice, reporter: &Reporter) -> Outcome {
    let mut tracer = Tracer::new(&args.trace, &args.files)?;
    let trace_has_stdout = args.trace.trace_out.as_deref().is_some_and(input::is_standard);
    let mut worst = 0;
    for file in &args.files {
        let (status, diagnostics) = match check_one(file, args.lint, choice, &mut tracer, reporter)
        {
            Ok(diagnostics) => {
                (diagnostics.iter().any(Diagnostic::is_error).into(), Some(diagnostics))
            }
            Err(failure @ Failure::Write { .. }) => return Err(failure),
            Err(failure) => (reporter.conclude(Err(failure)), None),
        };
        worst = worst.max(status);
        if args.files.len() > 1 && !trace_has_stdout {
            let line = verdict(file, diagnostics.as_deref(), reporter.format);
            output::to_stdout(|out| writeln!(out, "{line}"))?;
        }
    }
    tracer.finish()?;
    if worst == 0 { Ok(()) } else { Err(Failure::Reported(worst)) }
}

fn check_one(
    file: &Path,
    lint: bool,
    choice: Choice,
    tracer: &mut Tracer,
    reporter: &Reporter,
) -> Outcome<Vec<Diagnostic>> {
    let (source, content) = input::open(file, choice)?;
    let diagnostics = match content {
        Content::ICode => loader::load(&source).err().unwrap_or_default(),
        Content::Program(language) => {
            let mut session = Session::new(source.clone(), language, tracer.is_on());
            if lint {
                session.lint();
            }
            tracer.write(&session, reporter)?;
            session.diagnostics
        }
    };
    reporter.show(&source, &diagnostics);
    Ok(diagnostics)
}

/// One line for a file among many. It has no diagnostics if it could not be checked.
fn verdict(file: &Path, diagnostics: Option<&[Diagnostic]>, format: ErrorFormat) -> String {
    let count = |errors: bool| {
        diagnostics.map(|all| all.iter().filter(|it| it.is_error() == errors).count())
    };
    let (file, errors, warnings) = (file.display(), count(true), count(false));
    match (format, errors.zip(warnings)) {
        (ErrorFormat::Json, _) => {
            json!({ "file": file.to_string(), "errors": errors, "warnings": warnings }).to_string()
        }
        (_, None) => format!("{file}: not checked"),
        (_, Some((0, 0))) => format!("{file}: ok"),
        (_, Some((0, warnings))) => format!("{file}: ok, {}", words::count(warnings, "warning")),
        (_, Some((errors, _))) => format!("{file}: {}", words::count(errors, "error")),
    }
}
