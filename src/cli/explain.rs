//! `explain`

use std::path::PathBuf;

use clap::value_parser;

use super::args::{Lang, from_one};
use super::failure::{Failure, Outcome};
use super::input::Choice;
use super::output;
use super::report::Reporter;
use super::session::Session;
use crate::inspect::explain;
use crate::source::Position;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag explain primes.mlx 9:5
  minilax-ag explain primes.mlx 9:5 CodeSizeIn --depth 6")]
pub struct Explain {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// The place. Both count from 1
    #[arg(value_name = "LINE:COL", value_parser = position)]
    pub position: Position,
    /// The attribute to explain, or `check`
    pub attribute: Option<String>,
    /// How many levels of values to show below it
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub depth: u32,
    #[command(flatten)]
    pub lang: Lang,
}

fn position(text: &str) -> Result<Position, &'static str> {
    let both = |(line, column)| Some(Position { line: from_one(line)?, column: from_one(column)? });
    text.split_once(':')
        .and_then(both)
        .ok_or("write a line and a column, both from 1, as in `12:5`")
}

pub fn explain(args: &Explain, choice: Choice, reporter: &Reporter) -> Outcome {
    let session = Session::traced(&args.file, choice)?;
    let Some(tree) = session.unit().map(|unit| unit.attributed()) else {
        return session.report(reporter);
    };
    let usage = |why| Failure::Usage(format!("{}: {why}", session.source.name()));
    let place = explain::place(tree, args.position).map_err(usage)?;
    let verdict = session.report(reporter);
    if let Err(cycle) = explain::evaluate(tree, &place.nodes, args.attribute.as_deref()) {
        return verdict.and_then(|()| reporter.all(&session.source, &[cycle]));
    }
    let steps = match &args.attribute {
        None => explain::failures(tree, &place),
        Some(name) => explain::find(tree, &place, name).map_err(usage)?,
    };
    output::to_stdout(|out| {
        if args.attribute.is_none() {
            explain::write_nodes(tree, &place.nodes, out)?;
            write!(out, "{}", if steps.is_empty() { "" } else { "\n" })?;
        }
        explain::write_values(tree, &steps, args.depth as usize, out)
    })?;
    session.abandon();
    verdict
}
