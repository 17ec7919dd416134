//! `compile`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueEnum;

use super::args::{Lang, Trace};
use super::failure::{Failure, Outcome};
use super::input::{self, Choice, Content};
use super::output;
use super::report::Reporter;
use super::session::{self, Session, Tracer};
use crate::inspect::{self, Filter};
use crate::lang::{Language, Listing};
use crate::machine::listing;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  minilax-ag compile primes.mlx -o primes.icode
  minilax-ag compile primes.mlx --trace-attrs=Env,Type --trace-lines 9-12
  minilax-ag compile primes.mlx --emit dot --attrs CodeSize | dot -Tsvg > tree.svg")]
pub struct Compile {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// What to print
    #[arg(long, value_name = "WHAT", default_value = "code")]
    pub emit: Emit,
    /// With `--emit attrs` or `dot`: only these attributes
    #[arg(long, value_name = "Attr,...", value_delimiter = ',')]
    pub attrs: Vec<String>,
    #[command(flatten)]
    pub lang: Lang,
    #[command(flatten)]
    pub trace: Trace,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Emit {
    /// The listing of the stack code, or the language's result
    Code,
    /// The code as an ICode file, which `run` takes
    Machine,
    /// The concrete syntax tree
    Cst,
    /// The abstract syntax tree
    Ast,
    /// The abstract tree with all its attributes
    Attrs,
    /// The attributed tree with its dependencies, for Graphviz
    Dot,
}

impl Emit {
    fn is_code(self) -> bool {
        matches!(self, Emit::Code | Emit::Machine)
    }
}

pub fn compile(args: &Compile, choice: Choice, reporter: &Reporter) -> Outcome {
    let destination = args.output.as_deref();
    output::protect(&args.file, "the source", destination)?;
    if let Some(trace) = &args.trace.trace_out {
        output::protect(trace, "the trace", destination)?;
    }
    if !args.attrs.is_empty() && !matches!(args.emit, Emit::Attrs | Emit::Dot) {
        return Err(Failure::Usage(
            "`--attrs` goes with `--emit attrs` or `--emit dot`".to_owned(),
        ));
    }
    match input::open(&args.file, choice)? {
        (source, Content::Program(language)) => program(source, language, args, reporter),
        (source, Content::ICode) if !args.emit.is_code() => Err(session::no_tree(&source)),
        (source, Content::ICode) => {
            let program = session::load(&source, reporter)?.program;
            output::to_path(destination, |out| listing::write(&program, out))
        }
    }
}

fn program(source: Source, language: &Language, args: &Compile, reporter: &Reporter) -> Outcome {
    if args.emit == Emit::Machine {
        session::need_code(language, "--emit machine")?;
    }
    let mut tracer = Tracer::new(&args.trace, &[&args.file])?;
    let mut session = Session::new(source, language, tracer.is_on() || args.emit == Emit::Dot);
    let listing =
        (args.emit.is_code() || args.emit == Emit::Dot).then(|| session.listing()).flatten();
    let filter = session.unit().map(|unit| Filter::new(&args.attrs, unit.attributed().table()));
    let filter = filter.transpose().map_err(Failure::Usage)?;
    // A picture of everything shows what compiling needed. Named attributes are shown in full.
    if let (Some(unit), Some(filter)) = (session.unit(), &filter)
        && (args.emit == Emit::Attrs || !args.attrs.is_empty())
        && let Err(cycle) = unit.attributed().demand_all(&|subject| filter.accepts(subject))
        && !session.diagnostics.contains(&cycle)
    {
        session.diagnostics.push(cycle);
    }
    tracer.write(&session, reporter)?;
    tracer.finish()?;
    let verdict = session.report(reporter);
    if args.emit.is_code() && listing.is_none() {
        return verdict.and_then(|()| session.write_result(args.output.as_deref(), reporter));
    }
    // A broken program has no code, but its trees help to find the mistake.
    if let Some(filter) = filter {
        let write = |out: &mut dyn Write| {
            emit(args.emit, &session, language, listing.as_ref(), &filter, out)
        };
        output::to_path(args.output.as_deref(), write)?;
    }
    session.abandon();
    verdict
}

fn emit(
    what: Emit,
    session: &Session,
    language: &Language,
    listing: Option<&Listing>,
    filter: &Filter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Some(unit) = session.unit() else { return Ok(()) };
    match what {
        Emit::Code => listing.map_or(Ok(()), |listing| listing.write(out)),
        Emit::Machine => listing.map_or(Ok(()), |listing| listing.write_icode(out)),
        Emit::Cst => (language.write_cst)(&session.source, out),
        Emit::Ast => unit.write_ast(out),
        Emit::Attrs => {
            inspect::write_attributes(unit.attributed(), &|subject| filter.accepts(subject), out)
        }
        Emit::Dot => inspect::write_dot(unit.attributed(), filter, out),
    }
}
