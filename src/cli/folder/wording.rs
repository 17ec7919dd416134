//! Takes the generator's own names out of rustc's sentences.

use std::collections::HashSet;

use crate::source::{Diagnostic, Source, Span};

/// The modules whose items the author uses without a path.
const MODULES: [&str; 5] = ["generated", "rt", "minilax_ag", "_lang", "_parser"];

/// Generated names that look like anybody's.
const NAMES: [&str; 3] = ["ev", "rt", "generated"];

/// Remarks about rustc's own switches and files, and about what a rule cannot have.
const NOISE: &[&str] = &[
    "#[warn(",
    "#[deny(",
    "the lint level is defined",
    "has been written to",
    "--verbose",
    "cargo add",
    "Cargo.toml",
    "required for ",
    "required by a bound",
    "unsatisfied trait bound",
    "the following other types implement",
    "use the `?` operator",
    "the trait `Argument`",
    "the trait `Child<",
    "the trait `Comparable`",
    "the trait `Items<",
    "the trait `Receive<",
];

pub struct Wording<'a> {
    krate: &'a str,
    generated: HashSet<&'a str>,
}

impl<'a> Wording<'a> {
    pub fn new(krate: &'a str, rust: &'a str) -> Wording<'a> {
        let words: Vec<_> = words(rust).filter(|word| *word != "mut").collect();
        let declared = words.windows(2).filter(|pair| ["fn", "let", "struct"].contains(&pair[0]));
        let marked = words.iter().copied().filter(|word| word.starts_with('_'));
        let names = declared
            .map(|pair| pair[1])
            .chain(marked)
            .filter(|name| name.contains('_') && *name != "_");
        Wording { krate, generated: names.chain(NAMES).chain([krate]).collect() }
    }

    /// With the names that the author would write.
    pub fn plain(&self, text: &str) -> String {
        let is_in_path = |c: char| is_in_word(c) || c == ':';
        let pieces = text.split_inclusive(|c| !is_in_path(c));
        let short: String = pieces.map(|piece| self.without_modules(piece)).collect();
        without_places(&short).replace("Evaluator<Ast>", "Eval")
    }

    /// `None` if the remark is about something that the author of `file` has never seen.
    pub fn remark(&self, text: &str, file: &Source) -> Option<String> {
        let is_foreign =
            |word| self.generated.contains(word) && words(file.text()).all(|it| it != word);
        // A path to import has to stay whole.
        let plain = if text.contains("`use ") { text.to_owned() } else { self.plain(text) };
        let is_useless = plain.is_empty()
            || NOISE.iter().any(|noise| plain.contains(noise))
            || plain.contains("minilax_ag::__")
            || words(&plain).any(is_foreign);
        (!is_useless).then_some(plain)
    }

    /// The error in the notation's terms, if it says that a type lacks a trait that the notation needs.
    /// `is_asked` tells whether the author's own Rust may have asked for the trait.
    pub fn lack(&self, message: &str, span: Span, is_asked: bool) -> Option<Diagnostic> {
        let message = self.plain(message);
        let (ty, name) = match message.strip_suffix("` cannot be shown in a trace") {
            Some(ty) => (ty.strip_prefix('`')?, "Show"),
            None => {
                message.strip_prefix("the trait bound `")?.split('`').next()?.split_once(": ")?
            }
        };
        let (lack, help) = match name {
            "Clone" if !is_asked => (
                "cannot be cloned, as a value is at each read",
                "put `#[derive(Clone)]` before a type of your own, and keep any other in an `Rc`",
            ),
            "Show" => (
                "cannot be shown in a trace",
                "a type of your own needs `minilax_ag::Show`; if it is `Display`, \
                 `minilax_ag::show_as_displayed!(TYPE);` gives it that",
            ),
            "Place" => {
                ("is no place for a message", "give a node, a `Span`, or an `Option` of either")
            }
            "Advice" => ("is no text for a `help`", "give a text, or an `Option` of one"),
            _ => return None,
        };
        Some(Diagnostic::error(span, format!("`{ty}` {lack}")).help(help.replace("TYPE", ty)))
    }

    /// `generated::Expr` as `Expr`
    fn without_modules<'t>(&self, path: &'t str) -> &'t str {
        let is_ours = |part: &str| part == self.krate || MODULES.contains(&part);
        let path = path.strip_prefix("crate::").unwrap_or(path);
        let Some((modules, _)) = path.rsplit_once("::") else { return path };
        if modules == "minilax_ag" || !modules.split("::").any(is_ours) {
            return path;
        }
        let is_module = |part: &&str| !part.starts_with(char::is_uppercase);
        &path[modules.split("::").take_while(is_module).map(|part| part.len() + 2).sum()..]
    }
}

/// `{closure@FILE:1:2: 1:4}` as `{closure}`
fn without_places(text: &str) -> String {
    match text.split_once("{closure@").and_then(|(head, it)| Some((head, it.split_once('}')?.1))) {
        Some((head, rest)) => format!("{head}{{closure}}{}", without_places(rest)),
        None => text.to_owned(),
    }
}

pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    const RUST: &str = "fn get_Type(ev: &Eval) { let mut _error = x.to_string(); }";

    #[test]
    fn types_are_named_as_the_author_names_them() {
        let plain = |text| Wording::new("language_1", RUST).plain(text);
        assert_eq!(
            plain("`generated::Expr::Type` and `crate::types::Type`"),
            "`Expr::Type` and `types::Type`"
        );
        assert_eq!(plain("`&minilax_ag::eval::Evaluator<generated::Ast>`"), "`&Eval`");
        assert_eq!(plain("`Map<I, {closure@/cache/a.rs:1:2: 1:4}>`"), "`Map<I, {closure}>`");
    }

    #[test]
    fn a_remark_on_a_generated_name_is_dropped() {
        let wording = Wording::new("language_1", RUST);
        let is_kept = |text, file| wording.remark(text, &Source::new("f", file)).is_some();
        for name in ["`ev`", "`get_Type`", "`_error`", "`use crate::generated::X;`"] {
            assert!(!is_kept(name, "this.Type"), "{name}");
        }
        assert!(is_kept("`x.to_string()`", "") && is_kept("`ev`", "fn emit(ev: &Eval)"));
    }
}
