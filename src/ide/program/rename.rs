//! Renames a name, or refuses.
//!
//! No language's rules are known here. So the renamed program is analysed too, and it must have the
//! same tree, the same links between its names, and no new error.

use std::collections::HashSet;
use std::ops::Range;

use super::names::{Name, Names};
use super::{Places, Program};
use crate::source::{Diagnostic, Source, Span, words};

pub fn places(program: &Program, at: usize, new: Option<&str>) -> Places {
    let (names, source) = (Names::of(program)?, &program.source);
    if names.mentions.is_empty() {
        return Err("no node here has the role `Definition` or `Use`".to_owned());
    }
    let token = names.mention_at(at).and_then(|it| it.token).ok_or("there is no name here")?;
    let old = source.slice(token);
    let places = match names.at(at) {
        Some(Name { definition: Some(_), mentions }) => mentions,
        Some(_) => return Err(format!("{} is predefined", words::quote(old))),
        None => return Err(format!("{} has no declaration", words::quote(old))),
    };
    let known = names.all().filter(|it| it.origin.is_some());
    refuse_others(old, known.filter_map(|it| it.token).collect(), &names, source)?;
    if let Some(new) = new {
        let in_tree = names.mentions.values().filter_map(|it| it.token);
        refuse_others(new, in_tree.collect(), &names, source)?;
        Renaming { program, names: &names, places: &places, new }.verify()?;
    }
    Ok(places)
}

/// Outside the `known` tokens, the same word may or may not be the same name.
fn refuse_others(
    word: &str,
    known: HashSet<Span>,
    names: &Names,
    source: &Source,
) -> Result<(), String> {
    let is_other =
        |it: &&Span| source.slice(**it).eq_ignore_ascii_case(word) && !known.contains(it);
    names.words.iter().find(is_other).map_or(Ok(()), |&other| {
        let (word, line) = (words::quote(source.slice(other)), source.line(other));
        Err(format!("it is not known what the {word} in line {line} stands for"))
    })
}

struct Renaming<'a> {
    program: &'a Program<'a>,
    names: &'a Names,
    /// In the order of the text.
    places: &'a [Range<usize>],
    new: &'a str,
}

impl Renaming<'_> {
    fn verify(&self) -> Result<(), String> {
        let renamed = Program { source: Source::new("renamed", self.text()), ..*self.program };
        let (before, new) = (errors(self.program), words::quote(self.new));
        let after = Names::of(&renamed).ok().filter(|after| self.reads_alike(after));
        let after = after.ok_or(format!("{new} cannot be a name here"))?;
        let known: HashSet<_> = before.iter().map(|it| self.moved(it.span.range().start)).collect();
        if let Some(error) =
            errors(&renamed).iter().find(|it| !known.contains(&it.span.range().start))
        {
            let line = renamed.source.line(error.span);
            return Err(format!("{new} would give an error in line {line}: {}", error.message));
        }
        for (old, now) in self.names.all().zip(after.all()) {
            let token = old.token.unwrap_or_default();
            // To rename a misspelt declaration gives its uses their meaning.
            let is_mended =
                || old.origin.is_none() && before.iter().any(|it| it.span.covers(token));
            if old.origin != now.origin && !is_mended() {
                let line = self.program.source.line(token);
                return Err(format!("the {new} in line {line} would stand for something else"));
            }
        }
        Ok(())
    }

    /// Whether the tree is the same, and the new name is one token at each of its places.
    fn reads_alike(&self, after: &Names) -> bool {
        let tokens: HashSet<_> = after.all().filter_map(|it| it.token).collect();
        let is_token = |place: &Range<usize>| {
            let start = self.moved(place.start);
            tokens.contains(&Span::new(start, start + self.new.len()))
        };
        after.shape == self.names.shape && self.places.iter().all(is_token)
    }

    fn text(&self) -> String {
        let (old, mut text, mut done) = (self.program.source.text(), String::new(), 0);
        for place in self.places {
            text.extend([&old[done..place.start], self.new]);
            done = place.end;
        }
        text + &old[done..]
    }

    /// Where an offset of the old text is in the new one.
    fn moved(&self, offset: usize) -> usize {
        let earlier = self.places.partition_point(|place| place.end <= offset);
        offset + earlier * self.new.len() - earlier * self.places[0].len()
    }
}

fn errors(program: &Program) -> Vec<Diagnostic> {
    program.front().diagnostics().into_iter().filter(Diagnostic::is_error).collect()
}
