//! `view`: the explorer page. Everything is computed here, and `web/page/` only displays it.

mod evaluation;
pub mod live;
mod narration;
mod operands;
mod recording;
mod routines;
mod steps;

pub use recording::Run;

use std::io::{self, Write};

use serde_json::Value;

use super::not_traced;
use crate::eval::Attributed;
use crate::limits;
use crate::source::Diagnostic;
use evaluation::Numbering;
use operands::Operands;
use steps::Values;

macro_rules! page_files {
    ($($name:literal),*) => { [$(include_str!(concat!("../../../web/page/", $name))),*] };
}

const HTML: &str = include_str!("../../../web/page/index.html");
const STYLES: &[&str] = &page_files!["layout.css", "content.css", "drawing.css"];
/// Each module comes after those that it imports.
#[rustfmt::skip]
const SCRIPTS: &[&str] = &page_files![
    "data.js", "dom.js", "state.js", "link.js", "place.js", "spotlight.js", "replay.js",
    "listing.js", "source.js", "code.js",
    "cards.js", "layout.js", "folding.js", "wires.js", "tree.js", "picture.js",
    "values.js", "welcome.js", "inspector.js",
    "frames.js", "stack.js", "machine.js",
    "timeline.js", "panes.js", "controls.js", "keys.js", "main.js"
];

/// What has come of the program.
pub enum Product<'a> {
    Code(Run<'a>),
    /// The value that was last asked for.
    Result,
    /// The program has errors, or the language only checks.
    Nothing,
}

/// Writes the page.
pub fn write(
    tree: &dyn Attributed,
    diagnostics: &[Diagnostic],
    product: Product,
    out: &mut dyn Write,
) -> io::Result<()> {
    let data = gather(tree, diagnostics, product)?;
    // With no `<` in the data, nothing in a user's text can end the script element.
    let data = data.to_string().replace('<', "\\u003c");
    for line in HTML.lines() {
        match line.trim() {
            "/* styles */" => {
                STYLES.iter().try_for_each(|style| out.write_all(style.as_bytes()))?
            }
            "/* data */" => writeln!(out, "{data}")?,
            "/* scripts */" => SCRIPTS.iter().try_for_each(|script| write_module(script, out))?,
            _ => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}

fn gather(
    tree: &dyn Attributed,
    diagnostics: &[Diagnostic],
    product: Product,
) -> io::Result<Value> {
    let (needed, last_asked) =
        tree.trace().map(|it| (it.steps.len(), it.asked.last().copied())).ok_or_else(not_traced)?;
    let result = last_asked.filter(|_| matches!(product, Product::Result));
    let mut run = if let Product::Code(run) = product { Some(run) } else { None };
    let recording = run.as_mut().map(|run| recording::record(run, tree.tree().source()));
    // A new attribute can be looked at before anything uses it.
    let is_small = tree.tree().len() <= limits::PAGE_NODES_IN_FULL;
    let trouble = tree.demand_all(&|_| is_small).err().filter(|it| !diagnostics.contains(it));
    let diagnostics = [diagnostics, trouble.as_slice()].concat();

    let trace = tree.trace().ok_or_else(not_traced)?;
    let (numbering, values) = (Numbering::new(tree), Values::new(tree, &trace));
    let mut data = evaluation::describe(tree, &trace, &numbering, &diagnostics);
    (data["steps"], data["rules"]) = steps::describe(tree, &trace, &numbering, &values);
    (data["lines"], data["needed"]) = (values.lines(&numbering), needed.into());
    (data["run"], data["result"]) = (recording.into(), result.into());
    if let Some(run) = run {
        data["run"]["code"] = run.code(&Operands::new(tree, &trace, &values), &numbering);
    }
    Ok(data)
}

/// The modules become one, without their imports and exports. So top-level names must be unique.
fn write_module(script: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut in_import = false;
    for line in script.lines() {
        in_import |= line.starts_with("import ");
        if !in_import {
            writeln!(out, "{}", line.strip_prefix("export ").unwrap_or(line))?;
        }
        in_import &= !line.ends_with(';');
    }
    Ok(())
}
