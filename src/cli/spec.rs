//! `spec`

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::failure::{Failure, Outcome};
use super::report::Reporter;
use super::{input, output};
use crate::inspect::grammar as reports;
use crate::lang::{self, LANGUAGES};
use crate::source::words;
use crate::spec::analysis::{self, Circularity, Doubt, Order};
use crate::spec::model::Grammar;
use crate::spec::{Errors, rust};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag spec pascal
  minilax-ag spec binary.ag --show visits
  minilax-ag spec minilax --show rules --only If,While
  minilax-ag spec attrs/mine --show dot | dot -Tsvg > productions.svg")]
pub struct Spec {
    /// A built-in language, an `.ag` file, or a folder of them
    #[arg(value_name = "LANGUAGE|PATH")]
    pub grammar: PathBuf,
    /// What to print
    #[arg(long, value_name = "WHAT", default_value = "summary")]
    pub show: Show,
    /// Only these productions, sorts or roles: for rules, visits and dot
    #[arg(long, value_name = "Name,...", value_delimiter = ',')]
    pub only: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Show {
    /// Counts, unused attributes, and the grammar's class
    Summary,
    /// Each production's equations, with defaults and copy rules
    Rules,
    /// The visit sequences of an ordered grammar
    Visits,
    /// Each production's dependency graph, for Graphviz
    Dot,
    /// The generated evaluator
    Rust,
}

pub fn spec(args: &Spec, reporter: &Reporter) -> Outcome {
    if !args.only.is_empty() && matches!(args.show, Show::Summary | Show::Rust) {
        return Err(Failure::Usage("`--only` goes with `--show rules`, `visits` or `dot`".into()));
    }
    let read = match args.grammar.to_str().and_then(lang::named) {
        Some(language) => super::grammar::built_in(language.name),
        None => from_disk(&args.grammar)?,
    };
    let grammar = &read.map_err(|errors| report(&errors, reporter))?;
    reporter.in_files(&grammar.messages());
    let chosen = &reports::select(grammar, &args.only).map_err(Failure::Usage)?;
    match args.show {
        Show::Summary => output::to_stdout(|out| reports::write_summary(grammar, out))?,
        Show::Rules => output::to_stdout(|out| reports::write_rules(grammar, chosen, out))?,
        Show::Dot => output::to_stdout(|out| reports::write_dot(grammar, chosen, out))?,
        Show::Rust => output::to_stdout(|out| out.write_all(rust::write(grammar).text.as_bytes()))?,
        Show::Visits => {
            let visits = visits(grammar, reporter)?;
            output::to_stdout(|out| reports::write_visits(grammar, chosen, &visits, out))?
        }
    }
    match analysis::circularity(grammar) {
        Circularity::Cycle(witness) => Err(report(&witness.error(grammar), reporter)),
        Circularity::None | Circularity::Undecided(_) => Ok(()),
    }
}

fn visits(grammar: &Grammar, reporter: &Reporter) -> Outcome<Order> {
    analysis::ordered(grammar).map_err(|doubt| {
        let why = match doubt {
            Doubt::No(reason) => format!("the grammar is not ordered: {}", reason.join("\n    ")),
            Doubt::Undecided(limit) => limit.to_string(),
        };
        reporter.line(None, "error", &format!("there are no visit sequences, since {why}"));
        Failure::ERRORS
    })
}

fn from_disk(path: &Path) -> Outcome<Result<Grammar, Errors>> {
    if !path.exists() && !input::is_standard(path) {
        let languages = words::list(LANGUAGES.map(|language| language.name), "and");
        return Err(Failure::Usage(format!(
            "{} is no file or folder, and the languages are {languages}",
            path.display()
        )));
    }
    super::grammar::read(path)
}

fn report(errors: &Errors, reporter: &Reporter) -> Failure {
    reporter.in_files(errors);
    Failure::ERRORS
}
