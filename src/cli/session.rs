//! What the commands on a program share: analysing it, compiling it, and writing the trace.

use std::ops::RangeInclusive;
use std::path::Path;

use super::args::{Trace, TraceFormat};
use super::failure::{Failure, Outcome};
use super::input::{self, Choice, Content};
use super::output::{self, Output};
use super::report::Reporter;
use crate::inspect::{self, Filter, TraceOptions};
use crate::lang::{Front, Language, Listing, Product, Unit};
use crate::machine::loader::{self, Loaded};
use crate::source::{Diagnostic, Source};

/// A program that has been parsed and checked.
pub struct Session {
    pub source: Source,
    front: Front,
    product: Product,
    /// What [`listing`](Self::listing) has found, if the language gives a result.
    pub result: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Session {
    pub fn new(source: Source, language: &Language, traced: bool) -> Session {
        let front = (language.front)(&source, traced);
        Session {
            diagnostics: front.diagnostics(),
            source,
            front,
            product: language.product,
            result: None,
        }
    }

    /// For the commands that show an evaluation, which ICode does not have.
    pub fn traced(path: &Path, choice: Choice) -> Outcome<Session> {
        match input::open(path, choice)? {
            (source, Content::Program(language)) => Ok(Session::new(source, language, true)),
            (source, Content::ICode) => Err(no_tree(&source)),
        }
    }

    /// `None` if the syntax is beyond repair.
    pub fn unit(&self) -> Option<&dyn Unit> {
        self.front.unit.as_deref()
    }

    /// Adds the warnings of the lints, unless the program has errors.
    pub fn lint(&mut self) {
        if let Some(unit) = self.correct_unit() {
            unit.attributed().lint();
            self.diagnostics = self.front.diagnostics();
        }
    }

    fn correct_unit(&self) -> Option<&dyn Unit> {
        self.unit().filter(|_| !self.diagnostics.iter().any(Diagnostic::is_error))
    }

    /// The code, if the program has no errors. A language with a result evaluates that in its place.
    pub fn listing(&mut self) -> Option<Listing> {
        let unit = self.correct_unit()?;
        if self.product == Product::Code {
            return unit.listing().map_err(|error| self.diagnostics.push(error)).ok();
        }
        self.result = unit.result()?.map_err(|error| self.diagnostics.push(error)).ok();
        None
    }

    /// For a correct program in a language without code.
    pub fn write_result(&self, path: Option<&Path>, reporter: &Reporter) -> Outcome {
        let Some(result) = &self.result else {
            let text = "there are no errors, and the language has no `code` and no `result`";
            reporter.line(Some(self.source.name()), "note", text);
            return Ok(());
        };
        output::to_path(path, |out| writeln!(out, "{result}"))
    }

    pub fn report(&self, reporter: &Reporter) -> Outcome {
        reporter.all(&self.source, &self.diagnostics)
    }

    /// Leaves the memory to the end of the process, which frees it faster than node by node.
    pub fn abandon(self) {
        std::mem::forget(self);
    }
}

/// Refuses a flag that is about machine code, if the language has none.
pub fn need_code(language: &Language, flag: &str) -> Outcome {
    match language.product {
        Product::Code => Ok(()),
        _ => Err(Failure::Usage(format!(
            "`{flag}` needs a language with `code`, and {} has none",
            language.name
        ))),
    }
}

pub fn no_tree(source: &Source) -> Failure {
    Failure::Usage(format!("{} is ICode, which has no tree and no attributes", source.name()))
}

pub fn load(source: &Source, reporter: &Reporter) -> Outcome<Loaded> {
    loader::load(source).map_err(|errors| {
        reporter.show(source, &errors);
        Failure::ERRORS
    })
}

/// Where the trace goes, if one is wanted.
pub struct Tracer(Option<(Output, TraceOptions, Vec<String>, RangeInclusive<u32>)>);

impl Tracer {
    /// Any of the flags turns tracing on.
    pub fn new(flags: &Trace, sources: &[impl AsRef<Path>]) -> Outcome<Tracer> {
        let Trace { trace_attrs, trace_lines, trace_format, trace_out } = flags;
        if trace_attrs.is_none()
            && trace_lines.is_none()
            && trace_format.is_none()
            && trace_out.is_none()
        {
            return Ok(Tracer(None));
        }
        for source in sources {
            output::protect(source.as_ref(), "the source", trace_out.as_deref())?;
        }
        let names: Vec<String> =
            trace_attrs.iter().flatten().filter(|it| !it.is_empty()).cloned().collect();
        let lines = trace_lines.clone().unwrap_or(1..=u32::MAX);
        let options = TraceOptions::default().attributes(&names).lines(lines.clone());
        let options =
            if *trace_format == Some(TraceFormat::Json) { options.json() } else { options };
        let output = trace_out.as_deref().map_or_else(|| Ok(Output::stderr()), Output::create)?;
        Ok(Tracer(Some((output, options, names, lines))))
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// Writes the steps that the session has taken, or says why the filters leave none.
    pub fn write(&mut self, session: &Session, reporter: &Reporter) -> Outcome {
        let (Some((output, options, names, lines)), Some(unit)) = (&mut self.0, session.unit())
        else {
            return Ok(());
        };
        Filter::new(names, unit.attributed().table()).map_err(Failure::Usage)?;
        if let Some(why) = inspect::why_empty(unit.attributed(), names, lines) {
            reporter.line(
                Some(session.source.name()),
                "note",
                &format!("the trace is empty: {why}"),
            );
        }
        output.write(|out| inspect::write_trace(unit.attributed(), out, options))
    }

    pub fn finish(self) -> Outcome {
        self.0.map_or(Ok(()), |(output, ..)| output.finish())
    }
}
