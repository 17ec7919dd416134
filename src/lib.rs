//! An attribute-grammar compiler generator for compiler courses.
//!
//! Write a tree and its equations in an `.ag` file, and get a typed, demand-driven evaluator with
//! rustc-style errors, traces and dependency graphs. The notation is described in
//! `docs/notation.md`, and `examples/library` is a crate that uses this API.
//!
//! ```text
//! // attrs/sum.ag
//! sort Expr {
//!     Number { value: i64 }
//!     Plus   { left: Expr, right: Expr }
//! }
//!
//! syn Value: i64 on Expr;
//!
//! Number { this.Value = value; }
//! Plus   { this.Value = left.Value + right.Value; }
//! ```
//!
//! Depend on this crate with `default-features = false`, in both `[dependencies]` and
//! `[build-dependencies]`. Call [`generate`] from `build.rs`, and put [`include_grammar!`] where
//! the evaluator is wanted. That defines:
//!
//! | Item | What it is |
//! | --- | --- |
//! | `Ast` | A tree being built: `Ast::new(&source)`, then `ast.make_plus(span, left, right)` for each node, then `ast.finish(root)` |
//! | `Eval` | The [`Evaluator`] that `finish` returns |
//! | `Expr`, `Plus`, ... | A handle for each sort, production and role, with a method for each field and attribute: `root.Value(&ev)` |
//! | `ExprProduction` | For a sort or role, an enum to match on: `root.production(&ev)` |

#![cfg_attr(
    not(feature = "cli"),
    allow(unused, reason = "some parts serve only the `minilax-ag` command")
)]

// Generated code names this crate, in the built-in languages as anywhere else.
extern crate self as minilax_ag;

mod encoding;
#[allow(missing_docs, reason = "generated code needs much that is not for people")]
mod eval;
#[cfg(feature = "gentle")]
mod gentle;
mod inspect;
mod limits;
pub mod names;
mod source;
// A language folder is built against this library after the generator has done its work.
#[cfg(not(without_generator))]
mod spec;
#[cfg(without_generator)]
mod spec {
    /// Recovery asks at run time what a grammar's comments are.
    pub mod recovery {
        mod gaps;
        pub use gaps::comments;
    }
}
#[cfg(test)]
mod testing;

#[cfg(feature = "compiler")]
mod cli;
#[cfg(feature = "compiler")]
pub mod code;
#[cfg(feature = "cli")]
mod embedded;
#[cfg(feature = "compiler")]
mod ide;
#[cfg(feature = "compiler")]
#[allow(missing_docs, reason = "generated code needs much that is not for people")]
mod lang;
#[cfg(feature = "compiler")]
mod machine;
#[cfg(feature = "compiler")]
mod memory;
#[cfg(feature = "compiler")]
#[allow(missing_docs, reason = "generated code needs much that is not for people")]
mod syntax;

pub use eval::{Evaluator, List, Nodes, Seq, Set, Show, Term};
pub use inspect::TraceOptions;
pub use source::{Diagnostic, Source, Span};
#[cfg(not(without_generator))]
pub use spec::generate;

// Not part of the API: these are for this package's binary, generated code, and the benchmark.
#[cfg(feature = "compiler")]
#[doc(hidden)]
pub use cli::compiler as __compiler;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::tool::main as __main;
#[doc(hidden)]
pub use eval::runtime as __runtime;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use lang::phases as __phases;
#[cfg(feature = "compiler")]
#[doc(hidden)]
pub use lang::runtime as __language;

/// Includes the evaluator that [`generate`] wrote for the grammar with this name.
///
/// The rules can use every name that is in scope where the macro stands. Use it once in a module.
#[macro_export]
macro_rules! include_grammar {
    ($name:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// Implements [`Show`] for types by their `Display`: `show_as_displayed!(Type, Kind);`
#[macro_export]
macro_rules! show_as_displayed {
    ($($ty:ty),* $(,)?) => {$(
        impl $crate::Show for $ty {
            fn show(&self, _: &$crate::Nodes) -> ::std::string::String {
                ::std::string::ToString::to_string(self)
            }
        }
    )*};
}

/// Makes a crate the compiler of the language folder that [`generate`] was given.
///
/// It is all that `main.rs` needs: `minilax_ag::compiler!("tiny");`. The binary has the commands
/// `compile`, `run`, `check`, `explain` and `view`. This needs the feature `compiler`.
#[cfg(feature = "compiler")]
#[macro_export]
macro_rules! compiler {
    ($name:literal) => {
        $crate::include_grammar!($name);

        fn main() -> ::std::process::ExitCode {
            $crate::__compiler::for_crate(
                env!("CARGO_BIN_NAME"),
                env!("CARGO_PKG_VERSION"),
                &[&LANGUAGE],
            )
        }
    };
}
