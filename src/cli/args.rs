//! The flags that several commands share. Each command's own are in its file.

use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, PossibleValue, TypedValueParser};
use clap::{ValueEnum, value_parser};

use crate::limits;
use crate::machine::Options;

#[derive(clap::Args)]
pub struct Lang {
    /// The language [default: by the extension]
    #[arg(id = "lang", long, value_name = "LANG")]
    pub name: Option<PathBuf>,
}

/// Takes any path, and offers these names in help and completions.
#[derive(Clone)]
pub struct NameOrPath(pub Vec<&'static str>);

impl TypedValueParser for NameOrPath {
    type Value = PathBuf;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<PathBuf, clap::Error> {
        PathBufValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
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

impl Machine {
    pub fn options(&self, max_steps: Option<u64>) -> Options {
        Options { max_steps, max_store: self.max_store, check_undefined: self.check_undefined }
    }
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
pub enum TraceFormat {
    Text,
    Json,
}

pub fn from_one(number: &str) -> Option<u32> {
    number.trim().parse().ok().filter(|&number| number > 0)
}

fn lines(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = from_one(first).zip(from_one(last)).map(|(first, last)| first..=last);
    range
        .filter(|range| !range.is_empty())
        .ok_or("write a line, or a first and a last line, as in `10-20`")
}
