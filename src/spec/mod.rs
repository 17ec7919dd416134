//! The generator: reads `.ag` files, checks them, analyses them and writes Rust.
//!
//! `build.rs` includes this module too, so the build and the `spec` command agree.

pub mod analysis;
mod attributes;
mod copy;
mod equations;
mod errors;
mod fragment;
mod generate;
pub mod language;
pub mod load;
mod marks;
pub mod model;
mod read;
pub mod recovery;
mod remote;
mod resolve;
#[allow(dead_code, unused_imports, reason = "nothing reads the source map yet")]
pub mod rust;
mod syntax;
mod syntax_error;
#[cfg(test)]
mod tests;
mod topics;
mod tree;

pub use errors::Errors;
pub use generate::generate;
pub use syntax::Loc;

use crate::source::Source;
use model::Grammar;

/// Reads a grammar from `files` and what they import. It is complete, but may be circular.
pub fn read_grammar(files: Vec<Source>, open: load::Open) -> Result<Grammar, Errors> {
    let (files, beside): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|it| !load::is_beside(it.name().as_ref()));
    let mut errors = Errors { files, found: Vec::new() };
    let items = load::read_all(open, &mut errors);
    if items.sorts.is_empty() && errors.found.is_empty() {
        let help = "begin with the tree, such as `sort Bit { Zero One }`".to_owned();
        errors.report(Loc::default(), "the grammar declares no sort".into(), Some(help));
    }
    errors = errors.stop_if_any()?;

    let (files, uses) = (errors.files.clone(), items.uses.clone());
    let mut grammar = Grammar { files, uses, ..Grammar::default() };
    tree::declare(&items, &mut grammar, &mut errors);
    errors = errors.stop_if_any()?;
    language::declare(&items, &beside, open, &mut grammar, &mut errors);
    errors = errors.stop_if_any()?;
    attributes::declare(&items, &mut grammar, &mut errors);
    errors = errors.stop_if_any()?;
    language::check_attributes(&grammar, &mut errors);
    topics::declare(&items, &mut grammar, &mut errors);
    equations::attach(&items, &mut grammar, &mut errors);
    errors = errors.stop_if_any()?;
    remote::connect(&mut grammar, &mut errors);
    copy::complete(&mut grammar, &mut errors);
    errors.stop_if_any()?;
    Ok(grammar)
}
