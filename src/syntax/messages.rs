//! What a language says about its syntax errors. The generator writes these from `messages { }`.

/// A language's own words. Each field is one kind of entry in `docs/messages.md`.
pub struct Messages<R: 'static> {
    /// Rules, and what messages call them. Of those that fit, the first is used.
    pub phrases: &'static [(&'static str, &'static str)],
    /// The headlines for one character that is no token, and for several.
    pub stray: Option<[&'static str; 2]>,
    /// Tokens or rules, and the help for when one is left out.
    pub missing: &'static [(Shape, &'static str)],
    pub slips: &'static [Slip],
    pub mistakes: &'static [Mistake],
    pub warnings: &'static [Warning<R>],
}

impl<R> Messages<R> {
    pub const NONE: Messages<R> = Messages {
        phrases: &[],
        stray: None,
        missing: &[],
        slips: &[],
        mistakes: &[],
        warnings: &[],
    };
}

/// A lexical mistake with a rule of its own in the grammar, which only recovery uses.
pub struct Slip {
    pub rule: &'static str,
    /// The token that was meant. `None` drops the text.
    pub stands_for: Option<&'static str>,
    pub error: &'static str,
    pub help: Option<&'static str>,
}

/// Tokens that people write in place of the language's own.
pub struct Mistake {
    pub form: Form,
    /// The later parts of the same construct, which get no message of their own.
    pub sequels: &'static [Form],
    pub error: Option<&'static str>,
    pub help: Option<&'static str>,
}

/// The `marked` tokens, between `before` and `after`, are read as `reading`.
pub struct Form {
    pub before: Shape,
    pub marked: Shape,
    pub after: Shape,
    pub reading: &'static [Shape],
    /// Whether the tokens are a declaration that belongs further up.
    pub is_moved: bool,
}

/// A pattern of tokens.
pub enum Shape {
    Text(&'static str),
    Rule(&'static str),
    /// A comment that holds this text, before the next token.
    Comment(&'static str),
    /// The tokens of this line, up to the next part of the pattern.
    Anything,
    Sequence(&'static [Shape]),
    Choice(&'static [Shape]),
    /// At least so many times.
    Repeat(&'static Shape, usize),
    Not(&'static Shape),
}

/// A rule that is accepted with a warning.
pub struct Warning<R: 'static> {
    pub rule: R,
    /// If there are any, the nearest node with text around it must be one of these...
    pub within: &'static [R],
    /// ...and a comment just before it must hold one of these.
    pub comments: &'static [&'static str],
    pub warning: &'static str,
    pub help: Option<&'static str>,
}

/// Puts the program's own text in place of each `{word}` that `lookup` knows.
pub(super) fn fill(template: &str, lookup: impl Fn(&str) -> Option<String>) -> String {
    let mut parts = template.split('{');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once('}').and_then(|(word, rest)| Some((lookup(word)?, rest))) {
            Some((value, rest)) => text.extend([&value, rest]),
            None => text.extend(["{", part]),
        }
    }
    text
}

/// Users' text as a message shows it: short, and on one line.
pub(super) fn shown(text: &str) -> String {
    let quoted = crate::source::words::quote(text);
    quoted[1..quoted.len() - 1].to_owned()
}

/// Fills a template that knows only `{text}`.
pub(super) fn fill_text(template: &str, text: &str) -> String {
    fill(template, |word| (word == "text").then(|| shown(text)))
}
