//! What a language may say about its syntax errors.

pub struct Messages {
    /// How messages speak of rules. Of those that fit, the first is used.
    pub phrases: &'static [(&'static str, &'static str)],
    pub slips: &'static [Slip],
    pub hints: &'static [Hint],
    /// Other languages' keywords, which are names here, with help for those who use them.
    pub foreign: &'static [(&'static str, &'static str)],
    /// The headline for text that is no token.
    pub stray: fn(&str) -> String,
}

impl Messages {
    pub const NONE: Messages = Messages {
        phrases: &[],
        slips: &[],
        hints: &[],
        foreign: &[],
        stray: |text| format!("unexpected {}", crate::source::words::quote(text)),
    };
}

/// A lexical mistake with a rule of its own in the grammar, which only recovery uses.
pub struct Slip {
    pub rule: &'static str,
    /// The token that was meant. `None` drops the text.
    pub stands_for: Option<&'static str>,
    pub message: &'static str,
    pub help: &'static str,
}

/// Help for an error where one of the words in `found` stands in place of `wanted`.
/// An empty text fits anything.
pub struct Hint {
    pub found: &'static str,
    pub wanted: &'static str,
    pub help: &'static str,
}

impl Slip {
    /// A `token` that is written wrongly. A `{}` in the message stands for the text.
    pub const fn of(
        token: &'static str,
        rule: &'static str,
        message: &'static str,
        help: &'static str,
    ) -> Slip {
        Slip { rule, stands_for: Some(token), message, help }
    }

    /// Text that was not meant as a token.
    pub const fn dropped(rule: &'static str, message: &'static str, help: &'static str) -> Slip {
        Slip { rule, stands_for: None, message, help }
    }
}

impl Hint {
    pub const fn new(found: &'static str, wanted: &'static str, help: &'static str) -> Hint {
        Hint { found, wanted, help }
    }
}
