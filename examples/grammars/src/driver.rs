//! The command line that the examples share: `TEXT [--trace | --dot]`.

use std::io::Write;
use std::process::ExitCode;

use minilax_ag::{Diagnostic, Source};

/// What to print.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Only the result.
    Result,
    /// Every step, and then the result.
    Trace,
    /// The attributed tree, for Graphviz.
    Dot,
}

/// Evaluates a text, and gives what is to be printed.
pub type Example = fn(&Source, Mode) -> Result<String, Vec<Diagnostic>>;

/// Runs the checks, asks for a result, and presents it. Each grammar has an evaluator type of its
/// own, so this is a macro.
macro_rules! present {
    ($evaluator:expr, $mode:expr, $result:expr) => {{
        let ev = if $mode == Mode::Result { $evaluator } else { $evaluator.traced() };
        let errors = ev.check();
        if !errors.is_empty() {
            return Err(errors);
        }
        let result: String = ev.run($result).map_err(|cycle| vec![cycle])?;
        let mut text = Vec::new();
        let written = match $mode {
            Mode::Result => Ok(()),
            Mode::Trace => ev.write_trace(&mut text, &minilax_ag::TraceOptions::default()),
            Mode::Dot => ev.write_dot(&mut text, &[]),
        };
        written.expect("the evaluator is traced");
        let shown = String::from_utf8_lossy(&text).into_owned();
        Ok(if $mode == Mode::Dot { shown } else { shown + &result + "\n" })
    }};
}
pub(crate) use present;

/// Runs an example on the process's arguments, or else on `sample`.
pub fn main(example: Example, sample: &str) -> ExitCode {
    let (mut text, mut mode) = (sample.to_owned(), Mode::Result);
    for argument in std::env::args_os().skip(1) {
        match &*argument.to_string_lossy() {
            "--trace" => mode = Mode::Trace,
            "--dot" => mode = Mode::Dot,
            flag if flag.starts_with("--") => {
                eprintln!("usage: [TEXT] [--trace | --dot], where TEXT is like '{sample}'");
                return ExitCode::from(2);
            }
            other => text = other.to_owned(),
        }
    }
    let source = Source::new("argument", text);
    match example(&source, mode) {
        Ok(text) => std::io::stdout()
            .write_all(text.as_bytes())
            .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS),
        Err(errors) => {
            errors.iter().for_each(|error| eprintln!("{}", error.render(&source)));
            ExitCode::FAILURE
        }
    }
}
