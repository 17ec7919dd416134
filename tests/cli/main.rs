//! The binary, used as people use it.

mod completions;
mod docs;
mod encodings;
mod files;
mod first_follow;
mod folders;
#[cfg(feature = "gentle")]
mod gentle;
mod hints;
mod inspection;
#[cfg(unix)]
mod interrupts;
mod limits;
mod lsp;
mod machine;
mod programs;
#[path = "../../benches/table/shapes.rs"]
mod shapes;
mod spec;
mod support;
mod trace;
