//! `view`: the explorer page. Everything is computed here, and `web/page/` only displays it.

mod evaluation;
mod recording;

pub use recording::Run;

use std::io::{self, Write};

use serde_json::Value;

use crate::eval::Attributed;
use crate::source::Diagnostic;

const HTML: &str = include_str!("../../../web/page/index.html");
const STYLES: [&str; 2] =
    [include_str!("../../../web/page/layout.css"), include_str!("../../../web/page/content.css")];

/// Each module comes after those that it imports.
const SCRIPTS: [&str; 13] = [
    include_str!("../../../web/page/data.js"),
    include_str!("../../../web/page/dom.js"),
    include_str!("../../../web/page/state.js"),
    include_str!("../../../web/page/source.js"),
    include_str!("../../../web/page/code.js"),
    include_str!("../../../web/page/cards.js"),
    include_str!("../../../web/page/layout.js"),
    include_str!("../../../web/page/camera.js"),
    include_str!("../../../web/page/tree.js"),
    include_str!("../../../web/page/inspector.js"),
    include_str!("../../../web/page/machine.js"),
    include_str!("../../../web/page/controls.js"),
    include_str!("../../../web/page/main.js"),
];

/// Writes the page. A program with errors has no `run`.
pub fn write(
    tree: &dyn Attributed,
    diagnostics: &[Diagnostic],
    run: Option<Run>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let numbering = evaluation::Numbering::new(tree);
    let mut data = evaluation::describe(tree, &numbering, diagnostics)?;
    data["run"] = run.map_or(Value::Null, |run| recording::record(run, tree, &numbering));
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
