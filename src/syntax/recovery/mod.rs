//! Repairs a program that pest has rejected, and parses the result.
//!
//! The lexer gives the tokens, the search finds an edit for each error, and the wording makes a
//! message of it. The edited tokens are the pieces of a new text, which pest parses.

mod candidates;
mod categories;
mod damage;
mod edit;
mod help;
mod lexer;
mod message;
mod mistakes;
mod moving;
mod phrases;
mod pieces;
mod repair;
mod search;
mod tokens;
mod trial;
mod unclosed;
mod units;

pub use categories::{Category, categorise};
pub use damage::Damage;

use pest::RuleType;

use super::grammar::{Network, Patterns, Roles, Rules};
use super::{Cst, Parse, Parsed, Syntax, too_deep};
use crate::source::Source;
use lexer::Lexer;
use message::Wording;
use mistakes::Mistakes;
use phrases::Phrases;
use pieces::Pieces;
use repair::Repairer;
use tokens::Flaw;
use units::Units;

/// `reached` is how far pest got. `None` if recovery cannot follow the grammar through this text.
pub fn recover<R: RuleType>(
    source: &Source,
    syntax: &Syntax<R>,
    rules: &Rules,
    parse: Parse<R>,
    reached: usize,
) -> Option<Parsed<R>> {
    let patterns = Patterns::new(rules, source.text().len());
    let network = &Network::new(patterns, &format!("{:?}", syntax.start))?;
    let (roles, messages) = (&Roles::new(network), &syntax.messages);
    let tokens = &match Lexer::new(network, source, messages.slips).tokens() {
        Ok(tokens) => tokens,
        Err(at) => return network.patterns.is_too_deep().then(|| Parsed::failed([too_deep(at)])),
    };
    let mistakes = Mistakes { network, tokens, known: messages.mistakes };
    let repairer =
        Repairer { network, tokens, mistakes, separator: roles.separator, begun: Vec::new() };
    let (edits, too_deep_at) = search::edits(repairer);
    // If pest has read past the first error, then it is none.
    let is_passed = |at: usize| {
        let is_sound = tokens[..=at].iter().all(|token| token.flaw == Flaw::None);
        is_sound && at + 1 < tokens.len() && tokens[at].span.range().end < reached
    };
    if edits.first().is_some_and(|first| is_passed(first.error)) {
        return None;
    }
    let phrases = Phrases::new(network, roles, messages.phrases);
    let (stray, missing) = (messages.stray, messages.missing);
    let wording = Wording { network, tokens, phrases, stray, missing };
    if let Some(span) = too_deep_at {
        return Some(Parsed::failed(wording.errors(&edits).into_iter().chain([too_deep(span)])));
    }

    let read = |pieces: &mut Pieces| {
        let repaired = Source::new(source.name(), pieces.write());
        let tree = Cst::new(parse(repaired.text()).ok()?, &repaired, &syntax.gaps).ok()?;
        Some((Units::new(&tree, pieces, syntax, roles), tree))
    };
    let mut pieces = Pieces::new(network, tokens, &edits);
    let (mut units, mut tree) = read(&mut pieces)?;
    if let Some(mut moved) = moving::with_declarations_moved(&pieces, &units, &edits, roles)
        && let Some(better) = read(&mut moved)
    {
        (pieces, (units, tree)) = (moved, better);
    }
    let mut diagnostics = wording.errors(&edits);
    unclosed::point_at_openers(&tree, &pieces, &mut diagnostics);
    let damage = Damage::new(&units, &pieces, tokens.skipped(&edits));
    tree.relocate(source, |span| pieces.original(span));
    (!diagnostics.is_empty()).then_some(Parsed { tree: Some(tree), diagnostics, damage })
}
