//! Ways to look at an evaluation: traces, trees, graphs, explanations and the explorer page.

mod boxes;
mod dot;
#[cfg(feature = "compiler")]
pub mod explain;
mod filter;
#[cfg(feature = "cli")]
pub mod grammar;
#[cfg(feature = "compiler")]
pub mod page;
mod trace;
#[cfg(feature = "compiler")]
mod trees;

#[cfg(feature = "compiler")]
pub use trees::{write_ast, write_attributes, write_cst};

pub use dot::write_dot;
pub use filter::{Filter, why_empty};
pub use trace::{TraceOptions, write_trace};

use std::io::{self, Write};

use crate::eval::Evaluator;
use crate::eval::runtime::Generated;

/// A value of more characters than this is cut, so that lines stay short.
const VALUE_WIDTH: usize = 72;

impl<G: Generated> Evaluator<G> {
    /// Writes one line for each step taken so far, as `minilax-ag --trace-attrs` does.
    ///
    /// It is an error if the evaluator is not [`traced`](Self::traced), or if `options` name an
    /// attribute that the grammar does not have.
    pub fn write_trace(&self, out: &mut dyn Write, options: &TraceOptions) -> io::Result<()> {
        write_trace(self, out, options)
    }

    /// Writes the tree for Graphviz, with the attributes evaluated so far and their dependencies.
    ///
    /// `attributes` limits the picture to those named; an empty list means all. The errors are
    /// those of [`write_trace`](Self::write_trace).
    pub fn write_dot(&self, out: &mut dyn Write, attributes: &[&str]) -> io::Result<()> {
        let filter = Filter::new(attributes, G::table()).map_err(io::Error::other)?;
        write_dot(self, &filter, out)
    }
}

fn not_traced() -> io::Error {
    io::Error::other("nothing was recorded: call `traced` on the evaluator first")
}

/// A value on one short line.
fn brief(value: &str, width: usize) -> String {
    crate::source::words::shorten(value, width).replace(char::is_control, " ")
}
