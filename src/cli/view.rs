//! `view`

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::args::{Lang, Machine};
use super::failure::{Failure, Outcome};
use super::input::{self, Choice};
use super::report::Reporter;
use super::session::Session;
use super::{output, watch};
use crate::inspect::page::{self, Product, Run};
use crate::lang::Compiled;
use crate::limits;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag view primes.mlx --input limit.txt -o primes.html
  minilax-ag view first.tiny --lang ./tiny --watch")]
pub struct View {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// The page to write, or `-` for standard output [default: FILE's name with `.html`, here]
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: Option<PathBuf>,
    /// What the recorded run reads [default: nothing]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Also show the warnings of the lints
    #[arg(long)]
    pub lint: bool,
    /// Keep the page up to date as the program, its input and its language's folder change
    #[arg(long)]
    pub watch: bool,
    /// Write the page to standard output, for the process that watches
    #[arg(long, hide = true)]
    pub for_watcher: bool,
    #[command(flatten)]
    pub machine: Machine,
    #[command(flatten)]
    pub lang: Lang,
}

impl View {
    pub fn page(&self) -> PathBuf {
        self.output.clone().unwrap_or_else(|| default_page(&self.file))
    }
}

pub fn view(args: &View, choice: Choice, reporter: &Reporter) -> Outcome {
    if args.watch {
        return watch::watch(args, &mut |_| Vec::new(), reporter);
    }
    let page = if args.for_watcher { "-".into() } else { args.page() };
    output::protect(&args.file, "the source", Some(&page))?;
    let mut input = open_input(args.input.as_deref(), &page)?;
    let mut session = Session::traced(&args.file, choice)?;
    refuse_if_large(&session)?;
    if args.lint {
        session.lint();
    }
    let listing = session.listing();
    let verdict = session.report(reporter);
    let Some(unit) = session.unit() else { return verdict };
    let compiled = listing.as_ref().map(|listing| Compiled { unit, listing });
    let run = compiled.as_ref().map(|origins| Run {
        program: &origins.listing.program,
        nodes: &origins.listing.nodes,
        asked: &origins.listing.asked,
        origins,
        options: args.machine.options(None),
        input: &mut input,
    });
    let without_code = if session.result.is_some() { Product::Result } else { Product::Nothing };
    let product = run.map_or(without_code, Product::Code);
    output::to_path(Some(&page), |out| {
        page::write(unit.attributed(), &session.diagnostics, product, out)
    })?;
    if args.output.is_none() && !args.for_watcher {
        reporter.line(None, "note", &format!("wrote {}", page.display()));
    }
    verdict
}

/// The source's name with `.html`, in the current folder.
fn default_page(source: &Path) -> PathBuf {
    let stem = source.file_stem().filter(|_| !input::is_standard(source));
    let mut name = stem.unwrap_or("program".as_ref()).to_owned();
    name.push(".html");
    name.into()
}

fn open_input(path: Option<&Path>, page: &Path) -> Outcome<Box<dyn Read>> {
    let Some(path) = path else { return Ok(Box::new(io::empty())) };
    if input::is_standard(path) {
        return Ok(Box::new(io::stdin()));
    }
    output::protect(path, "the input", Some(page))?;
    let file =
        if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    Ok(Box::new(file.map_err(|error| Failure::Read { file: path.display().to_string(), error })?))
}

fn refuse_if_large(session: &Session) -> Outcome {
    match session.unit().map_or(0, |unit| unit.attributed().tree().len()) {
        nodes if nodes > limits::PAGE_NODES => Err(Failure::Usage(format!(
            "{} is too large for a page: its tree has {nodes} nodes, and the limit is {}; \
             view a smaller program, or use `explain`, or `compile --trace-lines A-B`",
            session.source.name(),
            limits::PAGE_NODES
        ))),
        _ => Ok(()),
    }
}
