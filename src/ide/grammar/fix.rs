//! Inserts the equations that are reported as missing.

use std::ops::Range;
use std::path::Path;

use super::Project;
use crate::ide::Message;
use crate::source::Span;
use crate::spec::model::{Occurrence, Production};

pub struct Fix {
    pub title: String,
    /// The error that it mends, and the file of that.
    pub error: (usize, Message),
    pub file: usize,
    pub offset: usize,
    pub text: String,
}

impl Project {
    /// For the productions whose declaration or block of rules is at this place.
    pub fn fixes(&self, file: usize, place: Range<usize>) -> Vec<Fix> {
        let (tokens, source) = (&self.tokens[file], &self.files()[file]);
        let line = |offset| source.line(Span::new(offset, offset));
        let owners = tokens.at(place.start).map(|at| tokens.text(at));
        let owners =
            [tokens.owners(tokens.count_before(place.start)), Vec::from_iter(owners)].concat();
        let is_here = |it: &&Production| {
            let lines = line(place.start)..=line(place.end);
            it.loc.file == file && lines.contains(&source.line(it.loc.span))
                || owners.contains(&it.name.as_str())
        };
        let mut fixes = Vec::new();
        for production in self.grammar.productions.iter().filter(is_here) {
            let targets = self.grammar.undefined(production).into_iter();
            fixes.extend(targets.filter_map(|target| self.fix(production, target)));
        }
        fixes
    }

    fn fix(&self, production: &Production, target: Occurrence) -> Option<Fix> {
        let (Production { name, loc, .. }, spelt) =
            (production, self.grammar.spell_whole(production, target));
        let is_about_it =
            |it: &Message| it.range == loc.span.range() && it.text.contains(&format!("`{spelt}`"));
        let error = self.messages(loc.file).into_iter().find(is_about_it)?;
        // A file holds one concern, so an equation goes where its attribute is declared.
        let declared = self.grammar.attributes[target.attribute].loc.file;
        let is_standard = Path::new(self.files()[declared].name()).is_relative();
        let file = if is_standard { loc.file } else { declared };
        let (offset, text) = self.insertion(file, name, &format!("{spelt} = todo!();"));
        let title = format!("Add an equation for `{spelt}` to `{name}`");
        Some(Fix { title, error: (loc.file, error), file, offset, text })
    }

    /// At the end of the production's block, or in a new block at the end of the file.
    fn insertion(&self, file: usize, production: &str, equation: &str) -> (usize, String) {
        let (tokens, text) = (&self.tokens[file], self.files()[file].text());
        let closes =
            |&last: &usize| tokens.text(last) == "}" && tokens.owners(last) == [production];
        let Some(close) = tokens.items().map(|item| item.end - 1).find(closes) else {
            let gap = if text.ends_with('\n') { "\n" } else { "\n\n" };
            return (text.len(), format!("{gap}{production} {{ {equation} }}\n"));
        };
        let before = &text[..tokens.spans[close].range().start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        match &before[line_start..] {
            indent if indent.trim().is_empty() => (line_start, format!("{indent}    {equation}\n")),
            line if line.ends_with(' ') => (before.len(), format!("{equation} ")),
            _ => (before.len(), format!(" {equation} ")),
        }
    }
}
