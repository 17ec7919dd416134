//! Repairs a program that pest has rejected, one error at a time, and parses the result.

use pest::RuleType;

use super::damage::{Damage, Units};
use super::lexer::{Flaw, Lexer, Token};
use super::message::{Phrase, Wording};
use super::network::{END, Network, Terminal};
use super::recogniser::Progress;
use super::repair::{Edit, Repairer};
use super::{Cst, Parse, Syntax, look_alikes, pattern, too_deep, unclosed};
use crate::limits;
use crate::source::{Diagnostic, Source, Span};

/// How many tokens before an error a repair may be.
const LOOK_BACK: usize = 24;
/// The same, once so many errors are found that the rest will only be counted.
const HASTY_LOOK_BACK: usize = 1;

/// A token of the repaired program.
pub struct Piece {
    pub terminal: Terminal,
    /// Its place in the source; empty if it was made up.
    pub span: Span,
    /// Whether a repair made it, or was made next to it.
    pub damaged: bool,
    /// Where it begins in the repaired text.
    pub offset: u32,
}

/// The tree of the repaired program, with places in the original. `None` if there is none.
pub fn recover<R: RuleType>(
    source: &Source,
    syntax: &Syntax<R>,
    parse: Parse<R>,
    errors: &mut Vec<Diagnostic>,
) -> Option<(Cst<R>, Damage)> {
    let name = |rule: &R| format!("{rule:?}");
    let network = &Network::new(pattern::read_grammar(syntax.grammar), &name(&syntax.start));
    let messages = &syntax.messages;
    let mut lexer = Lexer::new(network, source, messages.slips, messages.hints, messages.stray);
    let (tokens, hints) = (&lexer.tokens(errors)?, messages.hints);

    let phrases = messages.phrases.iter().map(|(rule, words)| Phrase::new(network, rule, words));
    let (phrases, foreign, stray) = (phrases.collect(), messages.foreign, messages.stray);
    let wording = Wording { network, source, tokens, hints, foreign, phrases, stray };
    let edits = find_edits(&Repairer { network, source, tokens, hints }, &wording, errors)?;

    let (pieces, text) = apply(&edits, tokens, network, source);
    let repaired = Source::new(source.name(), text);
    let mut tree =
        Cst::new(parse(syntax.start, repaired.text()).ok()?, &repaired, &syntax.gaps).ok()?;
    let statements = network.alternatives("statement");
    let units = Units::new(&tree, &pieces, syntax, |rule| statements.contains(&name(&rule)));
    let deleted = edits.iter().filter(|edit| edit.delete > 0);
    let deleted =
        deleted.map(|edit| tokens[edit.at].span.to(tokens[edit.at + edit.delete - 1].span));
    let damage = units.damage(&pieces, deleted.chain(lexer.dropped), source);
    tree.relocate(source, |span| original(span, &pieces));
    unclosed::point_at_openers(&tree, source, errors);
    Some((tree, damage))
}

/// Runs the recogniser over all tokens, repairing and reporting as it goes.
fn find_edits(
    repairer: &Repairer,
    wording: &Wording,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Edit>> {
    let (tokens, mut edits) = (repairer.tokens, Vec::new());
    let mut history = vec![Progress::new(repairer.network, repairer.network.start)];
    let (mut at, mut spare_ends) = (0, 0);
    while let (Some(token), Some(now)) = (tokens.get(at), history.last()) {
        if now.depth() > limits::NESTING {
            errors.push(too_deep(token.span));
            return None;
        }
        if let Some(next) = now.after(token.terminal) {
            history.drain(..if history.len() == 4 * LOOK_BACK { 2 * LOOK_BACK } else { 0 });
            history.push(next);
            at += 1;
            continue;
        }
        let thorough = edits.len() < limits::ERRORS_SHOWN;
        let recent =
            history.len().saturating_sub(1 + if thorough { LOOK_BACK } else { HASTY_LOOK_BACK });
        let edit = match edits.len() < limits::REPAIRS {
            true => repairer.repair(&history[recent..], at, thorough),
            false => repairer.give_up(now, at),
        };
        let before = &history[history.len() - 1 - (at - edit.at)];
        if let Some(error) = wording.foreign_word(edit.at) {
            // Several repairs may lead back to the one word, and its statement may have an `END`.
            if errors.last() != Some(&error) {
                errors.push(error);
                spare_ends += 1;
            }
        } else if spare_ends > 0 && repairer.only_drops_a_keyword(&edit) {
            spare_ends -= 1;
        } else if !follows_a_slip(tokens, at) {
            errors.extend(wording.errors(&edit, before.expected()));
        }
        history = vec![edit.insert.iter().try_fold(before.clone(), |it, &next| it.after(next))?];
        at = edit.at + edit.delete;
        edits.push(edit);
    }
    Some(edits)
}

/// An error right after a lexical slip is the same mistake: an open comment ends the text early.
fn follows_a_slip(tokens: &[Token], at: usize) -> bool {
    tokens[at].flaw == Flaw::Misspelt
        || tokens[at].flaw == Flaw::AfterDropped && tokens[at].terminal == END
        || at > 0 && tokens[at - 1].flaw == Flaw::Misspelt
}

/// The tokens after the edits, and a text with just those tokens.
fn apply(
    edits: &[Edit],
    tokens: &[Token],
    network: &Network,
    source: &Source,
) -> (Vec<Piece>, String) {
    let (mut pieces, mut next) = (Vec::<Piece>::new(), 0);
    let kept = |token: &Token| Piece {
        terminal: token.terminal,
        span: token.span,
        damaged: token.flaw == Flaw::Misspelt,
        offset: 0,
    };
    let mut after_edits = Vec::new();
    for edit in edits {
        pieces.extend(tokens[next..edit.at].iter().map(kept));
        next = edit.at + edit.delete;
        let previous = pieces.last().map_or(Span::default(), |last| last.span.at_end());
        let place = if edit.delete > 0 { tokens[edit.at].span.at_start() } else { previous };
        let on_the_line = |span| source.line(span) == source.line(place);
        for piece in pieces.iter_mut().rev().take(1 + edit.doubt) {
            piece.damaged |= on_the_line(piece.span);
        }
        let made_up =
            |&terminal: &Terminal| Piece { terminal, span: place, damaged: true, offset: 0 };
        pieces.extend(edit.insert.iter().map(made_up));
        after_edits.extend(on_the_line(tokens[next].span).then_some(pieces.len()));
    }
    pieces.extend(tokens[next..].iter().map(kept));
    after_edits.into_iter().for_each(|index| pieces[index].damaged = true);
    let mut text = String::new();
    for piece in &mut pieces {
        piece.offset = text.len() as u32;
        let kind = &network.kinds[piece.terminal as usize];
        let plain: String = source.slice(piece.span).chars().map(look_alikes::plain).collect();
        let fits = |it: &&str| network.patterns.length(&kind.pattern, it, false) == Some(it.len());
        let valid = [source.slice(piece.span), &plain].into_iter().find(fits);
        text.extend([valid.unwrap_or(&kind.sample), " "]);
    }
    (pieces, text)
}

/// The place in the source of a span of the repaired text.
fn original(span: Span, pieces: &[Piece]) -> Span {
    let first = pieces.partition_point(|piece| piece.offset < span.start).min(pieces.len() - 1);
    let end = pieces.partition_point(|piece| piece.offset < span.end);
    if first < end {
        pieces[first].span.to(pieces[end - 1].span)
    } else {
        pieces[first].span.at_start()
    }
}
