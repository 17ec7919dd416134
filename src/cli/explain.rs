//! `explain`

use super::args::Explain;
use super::failure::{Failure, Outcome};
use super::output;
use super::report::Reporter;
use super::session::Session;
use crate::inspect::explain;

pub fn explain(args: &Explain, reporter: &Reporter) -> Outcome {
    let session = Session::traced(&args.file, &args.lang)?;
    let Some(tree) = session.unit().map(|unit| unit.attributed()) else {
        return session.report(reporter);
    };
    let usage = |why| Failure::Usage(format!("{}: {why}", session.source.name()));
    let nodes = explain::nodes_at(tree, args.position).map_err(usage)?;
    let verdict = session.report(reporter);
    if let Err(cycle) = explain::evaluate(tree, &nodes, args.attribute.as_deref()) {
        return verdict.and_then(|()| reporter.all(&session.source, &[cycle]));
    }
    match &args.attribute {
        None => output::to_stdout(|out| explain::write_nodes(tree, &nodes, out))?,
        Some(name) => {
            let steps = explain::find(tree, &nodes, name).map_err(usage)?;
            output::to_stdout(|out| explain::write_values(tree, &steps, args.depth as usize, out))?;
        }
    }
    session.abandon();
    verdict
}
