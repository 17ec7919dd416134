//! `spec`

use std::io;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::failure::{Failure, Outcome};
use super::report::Reporter;
use super::{input, output};
use crate::inspect::grammar as reports;
use crate::lang::{self, AG_FILES, LANGUAGES};
use crate::source::words;
use crate::spec::analysis::{self, Circularity};
use crate::spec::model::Grammar;
use crate::spec::{Errors, load, read_grammar, rust};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag spec pascal
  minilax-ag spec binary.ag --show visits
  minilax-ag spec attrs/mine --show dot | dot -Tsvg > productions.svg")]
pub struct Spec {
    /// A built-in language, an `.ag` file, or a folder of them
    #[arg(value_name = "LANGUAGE|PATH")]
    pub grammar: PathBuf,
    /// What to print
    #[arg(long, value_name = "WHAT", default_value = "summary")]
    pub show: Show,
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
    let read = match args.grammar.to_str().and_then(lang::named) {
        Some(language) => built_in(language.name),
        None => from_disk(&args.grammar)?,
    };
    let grammar = &read.map_err(|errors| report(&errors, reporter))?;
    let circularity = analysis::circularity(grammar);
    match args.show {
        Show::Summary => {
            output::to_stdout(|out| reports::write_summary(grammar, &circularity, out))?
        }
        Show::Rules => output::to_stdout(|out| reports::write_rules(grammar, out))?,
        Show::Dot => output::to_stdout(|out| reports::write_dot(grammar, out))?,
        Show::Rust => output::to_stdout(|out| out.write_all(rust::write(grammar).as_bytes()))?,
        Show::Visits => match analysis::ordered(grammar) {
            Ok(visits) => output::to_stdout(|out| reports::write_visits(grammar, &visits, out))?,
            Err(reason) => {
                let reason = reason.join("\n    ");
                reporter.line(
                    None,
                    "error",
                    &format!("the grammar is not ordered, so it has no visit sequences: {reason}"),
                );
                return Err(Failure::ERRORS);
            }
        },
    }
    match circularity {
        Circularity::Cycle(witness) => Err(report(&witness.error(grammar), reporter)),
        Circularity::None | Circularity::Undecided => Ok(()),
    }
}

fn built_in(language: &str) -> Result<Grammar, Errors> {
    let folder = Path::new("attrs").join(language);
    let own = AG_FILES.iter().filter(|(path, _)| Path::new(path).starts_with(&folder));
    let open = |wanted: &Path| {
        let file = AG_FILES.iter().find(|(path, _)| Path::new(path) == wanted);
        file.map(|(_, text)| text.to_string()).ok_or(io::ErrorKind::NotFound.into())
    };
    read_grammar(own.map(|(path, text)| load::source(Path::new(path), text)).collect(), &open)
}

fn from_disk(path: &Path) -> Outcome<Result<Grammar, Errors>> {
    if !path.exists() && !input::is_standard(path) {
        let languages = words::list(LANGUAGES.map(|language| language.name), "and");
        return Err(Failure::Usage(format!(
            "{} is no file or folder, and the languages are {languages}",
            path.display()
        )));
    }
    let paths = load::files_at(path)
        .map_err(|error| Failure::Read { file: path.display().to_string(), error })?;
    let text = |path: &Path| input::read_text(path, &path.display().to_string());
    let files =
        paths.iter().map(|path| Ok(load::source(path, &text(path)?))).collect::<Outcome<_>>()?;
    let open = |path: &Path| {
        text(path).map_err(|failure| match failure {
            Failure::Read { error, .. } => error,
            other => io::Error::other(other),
        })
    };
    Ok(read_grammar(files, &open))
}

fn report(errors: &Errors, reporter: &Reporter) -> Failure {
    for in_file in errors.found.chunk_by(|a, b| a.0 == b.0) {
        let diagnostics: Vec<_> = in_file.iter().map(|(_, error)| error.clone()).collect();
        reporter.show(&errors.files[in_file[0].0], &diagnostics);
    }
    Failure::ERRORS
}
