//! The binary, used as people use it.

mod docs;
mod encodings;
mod files;
mod hints;
mod inspection;
mod limits;
mod machine;
mod programs;
#[path = "../../benches/table/shapes.rs"]
mod shapes;
mod spec;
mod support;
mod trace;
