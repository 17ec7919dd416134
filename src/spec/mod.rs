//! The generator: reads `.ag` files, checks them, analyses them and writes Rust.
//!
//! `build.rs` includes this module too, so the build and the `spec` command agree.

pub mod analysis;
mod attributes;
mod collections;
mod constants;
mod copy;
mod digraph;
mod equations;
mod errors;
mod fields;
mod fragment;
mod generate;
pub mod language;
pub mod load;
mod locals;
mod marks;
pub mod model;
mod outcomes;
mod read;
pub mod recovery;
mod remote;
mod resolve;
mod rings;
mod roots;
#[allow(dead_code, unused_imports, reason = "nothing reads the source map yet")]
pub mod rust;
mod syntax;
mod syntax_error;
mod terms;
#[cfg(test)]
mod tests;
mod topics;
mod tree;
pub mod unread;

pub use errors::Errors;
pub use generate::generate;
pub use syntax::Loc;

use crate::limits;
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
    constants::attach(&items, &mut grammar, &mut errors);
    locals::declare(&items, &mut grammar, &mut errors);
    collections::attach(&items, &mut grammar, &mut errors);
    equations::attach(&items, &mut grammar, &mut errors);
    errors = errors.stop_if_any()?;
    remote::connect(&mut grammar, &mut errors);
    collections::place_surveys(&mut grammar);
    copy::complete(&mut grammar, &mut errors);
    constants::warn_of_far_defaults(&items, &mut grammar);
    check_numbers(&grammar, &mut errors);
    topics::add_locals(&mut grammar);
    grammar.on_ring = rings::may_be_on_ring(&grammar);
    errors::tidy(&mut grammar.warnings);
    errors.stop_if_any()?;
    Ok(grammar)
}

/// The evaluator numbers productions and attributes in 16 bits.
fn check_numbers(grammar: &Grammar, errors: &mut Errors) {
    let limit = limits::PRODUCTIONS_OR_ATTRIBUTES;
    let production = grammar.productions.get(limit).map(|it| (it.loc, "productions"));
    for (loc, what) in
        production.into_iter().chain(grammar.attributes.get(limit).map(|it| (it.loc, "attributes")))
    {
        errors.report(
            loc,
            format!("the grammar has more than {limit} {what}, which is the limit"),
            None,
        );
    }
}
