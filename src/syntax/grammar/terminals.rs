//! The kinds of token, and sets of them.

use super::{Pattern, Patterns};

/// A kind of token, by its number.
pub type Terminal = u8;

/// The end of the text.
pub const END: Terminal = 0;
/// Text that is no token.
pub const STRAY: Terminal = 1;

pub const END_OF_FILE: &str = "the end of the file";
pub const END_OF_LINE: &str = "the end of the line";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Keyword,
    Symbol,
    LineEnd,
    Name,
    /// A number, a string and the like.
    Value,
    /// Words and spaces with no delimiter, such as the rest of a line.
    FreeText,
}

pub struct Kind {
    /// The rule's name, or else the pest expression.
    pub name: String,
    pub pattern: Pattern,
    /// The token's text, if it has only one.
    pub spelling: Option<String>,
    pub sample: String,
    pub class: Class,
}

impl Kind {
    pub fn new(name: String, pattern: Pattern, patterns: &Patterns) -> Kind {
        let spelling = patterns.spelling(&pattern);
        // A name that happens to be a keyword would be read as that.
        let sample = || patterns.samples(&pattern).min_by_key(|text| patterns.has_literal(text));
        let sample = spelling.clone().or_else(sample).unwrap_or_default();
        let matches = |texts: &[&str]| texts.iter().any(|text| patterns.matches(&pattern, text));
        let class = match patterns.is_finite(&pattern) {
            _ if sample.contains(['\n', '\r']) && sample.trim().is_empty() => Class::LineEnd,
            true if sample.contains(char::is_alphabetic) => Class::Keyword,
            true => Class::Symbol,
            false if matches(&["x y z"]) => Class::FreeText,
            false if matches(&["x", "xy", "X", "Xy"]) => Class::Name,
            false if sample.trim().is_empty() => Class::Symbol,
            false => Class::Value,
        };
        Kind { name, pattern, spelling, sample, class }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Terminals(u128, u128);

impl Terminals {
    pub fn contains(self, terminal: Terminal) -> bool {
        self.meets(terminal.into())
    }

    pub fn meets(self, other: Terminals) -> bool {
        self.0 & other.0 != 0 || self.1 & other.1 != 0
    }

    pub fn includes(self, other: Terminals) -> bool {
        other.without(self) == Terminals::default()
    }

    pub fn union(self, other: Terminals) -> Terminals {
        Terminals(self.0 | other.0, self.1 | other.1)
    }

    pub fn without(self, other: Terminals) -> Terminals {
        Terminals(self.0 & !other.0, self.1 & !other.1)
    }

    pub fn len(self) -> u32 {
        self.0.count_ones() + self.1.count_ones()
    }

    pub fn iter(mut self) -> impl Iterator<Item = Terminal> {
        std::iter::from_fn(move || {
            let lowest =
                self.0.trailing_zeros() + if self.0 == 0 { self.1.trailing_zeros() } else { 0 };
            let terminal = Terminal::try_from(lowest).ok()?;
            self = self.without(terminal.into());
            Some(terminal)
        })
    }
}

impl From<Terminal> for Terminals {
    fn from(terminal: Terminal) -> Terminals {
        if terminal < 128 {
            Terminals(1 << terminal, 0)
        } else {
            Terminals(0, 1 << (terminal - 128))
        }
    }
}

impl FromIterator<Terminal> for Terminals {
    fn from_iter<I: IntoIterator<Item = Terminal>>(terminals: I) -> Terminals {
        terminals.into_iter().fold(Terminals::default(), |all, one| all.union(one.into()))
    }
}
