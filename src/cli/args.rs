//! The commands and their flags.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Parser, Subcommand, ValueEnum, value_parser};

use super::input::ICODE;
use crate::lang::LANGUAGES;
use crate::limits;
use crate::source::Position;

const EXAMPLES: &str = "\
Examples:
  minilax-ag run primes.mlx                     compile and run
  minilax-ag compile primes.mlx --trace-attrs   print the code, and watch the evaluation
  minilax-ag check homework/*.pas               report the errors of each file
  minilax-ag explain primes.mlx 9:5 Offset      why has this attribute its value?
  minilax-ag view primes.mlx -o primes.html     write a page for exploring all of it
  minilax-ag spec minilax                       analyse the attribute grammar itself

Exit status: 0 success, 1 errors in the program or grammar, 2 usage or I/O, 3 run-time error.";

/// Compiles and runs MiniLAX, Pascal- and WinZigC from attribute grammars, and shows how.
#[derive(Parser)]
#[command(name = "minilax-ag", version, after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,

    /// How errors are written
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        default_value = "human",
        display_order = 100
    )]
    pub error_format: ErrorFormat,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a program's code, or one of its trees
    Compile(Compile),
    /// Compile a program and run it, or run an ICode file
    Run(Run),
    /// Report the errors of one or more programs
    Check(Check),
    /// Show the attributes at a place in a program, or why one has its value
    Explain(Explain),
    /// Write a self-contained HTML page for exploring a program's evaluation
    View(View),
    /// Analyse an attribute grammar
    Spec(Spec),
    /// Print a completion script
    #[command(after_help = "Example:\n  source <(minilax-ag completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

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

#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 50 | minilax-ag run primes.mlx
  minilax-ag run homework.pas --max-steps 10000000 --check-undefined
  minilax-ag run mine.icode --trace-exec")]
pub struct Run {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// Show each instruction as it is executed, and the frames at each call
    #[arg(long)]
    pub trace_exec: bool,
    #[command(flatten)]
    pub machine: Machine,
    /// Stop after this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    #[command(flatten)]
    pub lang: Lang,
    #[command(flatten)]
    pub trace: Trace,
}

#[derive(clap::Args)]
pub struct Machine {
    /// Stop where a variable that was never assigned is computed with, tested or written
    #[arg(long)]
    pub check_undefined: bool,
    /// The cells that the store may grow to
    #[arg(long, value_name = "N", default_value_t = limits::STORE_CELLS)]
    #[arg(value_parser = value_parser!(u64).range(1..))]
    pub max_store: u64,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minilax-ag check homework/*.mlx --error-format short")]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub lang: Lang,
    #[command(flatten)]
    pub trace: Trace,
}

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

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minilax-ag view primes.mlx --input limit.txt -o primes.html")]
pub struct View {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// The page to write, or `-` for standard output [default: FILE's name with `.html`, here]
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: Option<PathBuf>,
    /// What the recorded run reads [default: nothing]
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub machine: Machine,
    #[command(flatten)]
    pub lang: Lang,
}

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

#[derive(clap::Args)]
pub struct Lang {
    /// The language [default: by the extension, else by the program's heading]
    #[arg(long = "lang", value_name = "LANG", ignore_case = true, value_parser = language_names())]
    pub name: Option<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tracing the attributes")]
pub struct Trace {
    /// Show every attribute and check as it is evaluated, or only those named
    #[arg(long, value_name = "Attr,...", value_delimiter = ',')]
    #[arg(num_args = 0..=1, require_equals = true)]
    pub trace_attrs: Option<Vec<String>>,
    /// Only the nodes on these lines
    #[arg(long, value_name = "A-B", value_parser = lines)]
    pub trace_lines: Option<RangeInclusive<u32>>,
    /// [default: text]
    #[arg(long, value_name = "FORMAT")]
    pub trace_format: Option<TraceFormat>,
    /// Where the trace goes; `-` is standard output [default: standard error]
    #[arg(long, value_name = "FILE")]
    pub trace_out: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ErrorFormat {
    Human,
    Short,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum TraceFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Emit {
    /// The listing of the stack code
    Code,
    /// The concrete syntax tree
    Cst,
    /// The abstract syntax tree
    Ast,
    /// The abstract tree with all its attributes
    Attrs,
    /// The attributed tree with its dependencies, for Graphviz
    Dot,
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

fn language_names() -> PossibleValuesParser {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.name).chain([ICODE]))
}

fn from_one(number: &str) -> Option<u32> {
    number.trim().parse().ok().filter(|&number| number > 0)
}

fn position(text: &str) -> Result<Position, &'static str> {
    let both = |(line, column)| Some(Position { line: from_one(line)?, column: from_one(column)? });
    text.split_once(':')
        .and_then(both)
        .ok_or("write a line and a column, both from 1, as in `12:5`")
}

fn lines(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = from_one(first).zip(from_one(last)).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty())
        .ok_or("write a line, or a first and a last line, as in `10-20`")
}
