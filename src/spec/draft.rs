//! Runs the passes in their order.
//!
//! A stage relies on those before it, so only the errors of the first that finds any are reported.
//! Syntax errors do not count for this: the rest of a file is still checked.

use super::damage::Damage;
use super::errors::{self, Errors};
use super::model::Grammar;
use super::syntax::{Items, Loc};
use super::{attributes, collections, constants, copy, equations, language, load};
use super::{locals, remote, rings, topics, tree};
use crate::limits;
use crate::source::Source;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Tree,
    Language,
    Attributes,
    Rules,
    /// Inserts the equations that go without saying.
    Completion,
}

impl Stage {
    pub const ALL: [Stage; 5] =
        [Stage::Tree, Stage::Language, Stage::Attributes, Stage::Rules, Stage::Completion];
}

/// A grammar as far as it makes sense. If there are errors, any part of it may be missing.
pub struct Draft {
    pub items: Items,
    pub grammar: Grammar,
    pub errors: Errors,
}

/// Reads a grammar from `files` and what they import. It is complete, but may be circular.
pub fn read_grammar(files: Vec<Source>, open: load::Open) -> Result<Grammar, Errors> {
    let Draft { grammar, errors, .. } = Draft::read(files, open, false);
    errors.stop_if_any().map(|_| grammar)
}

impl Draft {
    /// Runs the stages after an error too, so that an editor can tell what the rest means.
    pub fn new(files: Vec<Source>, open: load::Open) -> Draft {
        Draft::read(files, open, true)
    }

    fn read(files: Vec<Source>, open: load::Open, goes_on: bool) -> Draft {
        let (files, beside): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|it| !load::is_beside(it.name().as_ref()));
        let mut errors = Errors { files, found: Vec::new() };
        let items = load::read_all(open, &mut errors);
        let (files, uses) = (errors.files.clone(), items.uses.clone());
        let mut draft =
            Draft { items, grammar: Grammar { files, uses, ..Grammar::default() }, errors };
        if !draft.items.sorts.is_empty() {
            draft.run_stages(&beside, open, goes_on);
        } else if draft.errors.found.is_empty() {
            let help = "begin with the tree, such as `sort Bit { Zero One }`".to_owned();
            draft.errors.report(Loc::default(), "the grammar declares no sort".into(), Some(help));
        }
        errors::tidy(&mut draft.errors.found);
        draft
    }

    fn run_stages(&mut self, beside: &[Source], open: load::Open, goes_on: bool) {
        let mut damage = Damage::new(&self.items, &self.errors.files);
        let mut reported = std::mem::take(&mut self.errors.found);
        let (mut has_failed, mut is_sound) = (false, true);
        for stage in Stage::ALL {
            // The lowering is planned only for a tree that is whole.
            if stage == Stage::Language && (!is_sound || damage.spoils(stage)) {
                continue;
            }
            self.run(stage, beside, open);
            if stage == Stage::Tree {
                damage.spread(&self.grammar);
            }
            let mut found = std::mem::take(&mut self.errors.found);
            is_sound &= found.is_empty();
            found.retain(|(_, it)| !has_failed && !damage.spoils(stage) && !damage.explains(it));
            has_failed |= !found.is_empty();
            reported.append(&mut found);
            if has_failed && !goes_on {
                break;
            }
        }
        self.errors.found = reported;
    }

    fn run(&mut self, stage: Stage, beside: &[Source], open: load::Open) {
        let Draft { items, grammar, errors } = self;
        match stage {
            Stage::Tree => tree::declare(items, grammar, errors),
            Stage::Language => language::declare(items, beside, open, grammar, errors),
            Stage::Attributes => attributes::declare(items, grammar, errors),
            Stage::Rules => {
                language::check_attributes(grammar, errors);
                topics::declare(items, grammar, errors);
                constants::attach(items, grammar, errors);
                locals::declare(items, grammar, errors);
                collections::attach(items, grammar, errors);
                equations::attach(items, grammar, errors);
            }
            Stage::Completion => {
                remote::connect(grammar, errors);
                collections::place_surveys(grammar);
                copy::complete(grammar, errors);
                constants::warn_of_far_defaults(items, grammar);
                check_numbers(grammar, errors);
                topics::add_locals(grammar);
                grammar.on_ring = rings::may_be_on_ring(grammar);
                errors::tidy(&mut grammar.warnings);
            }
        }
    }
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
