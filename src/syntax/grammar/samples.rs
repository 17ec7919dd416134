//! What a pattern's texts look like: how they begin, and an example.

use super::{Pattern, Patterns};

/// The characters tried for a class, before all others.
const USUAL: &str = "a0A1xzb_ ";
/// Rules are followed this deep. Only one that is defined by itself goes deeper.
const DEPTH: usize = 12;

impl Patterns<'_> {
    /// The one text that a keyword or symbol matches, apart from its case.
    pub fn spelling(&self, pattern: &Pattern) -> Option<String> {
        let texts = self.texts(pattern, DEPTH)?;
        let first = texts.first()?;
        texts.iter().all(|text| text.eq_ignore_ascii_case(first)).then(|| first.clone())
    }

    /// Whether the pattern is a choice of a few texts, as for operators.
    pub fn is_finite(&self, pattern: &Pattern) -> bool {
        self.texts(pattern, DEPTH).is_some()
    }

    fn texts(&self, pattern: &Pattern, depth: usize) -> Option<Vec<String>> {
        match pattern {
            Pattern::Text { text, .. } => Some(vec![text.clone()]),
            Pattern::Rule(rule) => self.texts(&self.bodies[*rule], depth.checked_sub(1)?),
            Pattern::Choice(parts) => {
                let each = parts.iter().map(|part| self.texts(part, depth));
                Some(each.collect::<Option<Vec<_>>>()?.concat())
            }
            Pattern::Sequence(parts) => {
                let mut solid = parts.iter().filter(|part| !matches!(part, Pattern::Peek { .. }));
                self.texts(solid.next().filter(|_| solid.next().is_none())?, depth)
            }
            _ => None,
        }
    }

    /// Whether the grammar has this literal, in any case.
    pub fn has_literal(&self, wanted: &str) -> bool {
        fn has(pattern: &Pattern, wanted: &str) -> bool {
            match pattern {
                Pattern::Text { text, .. } => text.eq_ignore_ascii_case(wanted),
                Pattern::Sequence(parts) | Pattern::Choice(parts) => {
                    parts.iter().any(|it| has(it, wanted))
                }
                Pattern::Repeat { inner, .. } => has(inner, wanted),
                _ => false,
            }
        }
        self.bodies.iter().any(|body| has(body, wanted))
    }

    /// Short texts that the pattern matches, the plainest first.
    pub fn samples<'s>(&'s self, pattern: &'s Pattern) -> impl Iterator<Item = String> + 's {
        let variants = (0..2).flat_map(|least| (0..USUAL.len()).map(move |pick| (least, pick)));
        let texts = variants.filter_map(|(least, pick)| self.sample(pattern, least, pick, DEPTH));
        texts.filter(|text| !text.is_empty() && self.matches(pattern, text))
    }

    /// Repeats each part at `least` so often, and takes the way numbered `pick` at each choice.
    fn sample(&self, pattern: &Pattern, least: u32, pick: usize, depth: usize) -> Option<String> {
        let go = |pattern| self.sample(pattern, least, pick, depth);
        match pattern {
            Pattern::Text { text, .. } => Some(text.clone()),
            Pattern::Class(test) => {
                let usual =
                    USUAL.chars().chain('!'..='~').filter(|&c| test(c)).take(pick + 1).last();
                usual.or_else(|| ('\0'..=char::MAX).find(|&c| test(c))).map(String::from)
            }
            Pattern::Rule(rule) => {
                self.sample(&self.bodies[*rule], least, pick, depth.checked_sub(1)?)
            }
            Pattern::Sequence(parts) => parts.iter().map(go).collect(),
            Pattern::Choice(parts) => {
                parts.iter().cycle().skip(pick).take(parts.len()).find_map(go)
            }
            Pattern::Peek { .. } => Some(String::new()),
            Pattern::Repeat { inner, min, .. } => match least.max(*min) {
                0 => Some(String::new()),
                count => Some(go(inner)?.repeat(count as usize)),
            },
        }
    }

    /// Whether a match could begin with `c`.
    pub fn can_begin(&self, pattern: &Pattern, c: char) -> bool {
        self.beginning(pattern, c, DEPTH) == Some(true)
    }

    /// `None` if it could not, but the pattern can match nothing at all.
    fn beginning(&self, pattern: &Pattern, c: char, depth: usize) -> Option<bool> {
        let go = |pattern| self.beginning(pattern, c, depth);
        match pattern {
            Pattern::Text { text, .. } => text.chars().next().map(|it| it.eq_ignore_ascii_case(&c)),
            Pattern::Class(test) => Some(test(c)),
            Pattern::Rule(_) if depth == 0 => Some(true),
            Pattern::Rule(rule) => self.beginning(&self.bodies[*rule], c, depth - 1),
            Pattern::Sequence(parts) => parts.iter().find_map(go),
            Pattern::Choice(parts) => {
                let all: Vec<_> = parts.iter().map(go).collect();
                let can_begin = all.contains(&Some(true));
                (can_begin || !all.contains(&None)).then_some(can_begin)
            }
            Pattern::Repeat { inner, min, .. } => go(inner).filter(|&can| can || *min > 0),
            Pattern::Peek { .. } => None,
        }
    }
}
