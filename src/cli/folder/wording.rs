//! Takes the generator's own names out of rustc's sentences.

use std::collections::HashSet;

use crate::source::{Diagnostic, Source, Span};

/// The modules whose items the author uses without a path.
const MODULES: [&str; 3] = ["generated", "rt", "minilax_ag"];

/// Generated names that look like anybody's.
const NAMES: [&str; 4] = ["ev", "rt", "generated", "__runtime"];

/// Remarks about rustc's own switches and files.
const NOISE: [&str; 7] = [
    "#[warn(",
    "#[deny(",
    "the lint level is defined",
    "has been written to",
    "--verbose",
    "cargo add",
    "Cargo.toml",
];

pub struct Wording<'a> {
    krate: &'a str,
    generated: HashSet<&'a str>,
}

impl<'a> Wording<'a> {
    pub fn new(krate: &'a str, rust: &'a str) -> Wording<'a> {
        let words: Vec<_> = words(rust).filter(|word| *word != "mut").collect();
        let declared = words.windows(2).filter(|pair| ["fn", "let", "struct"].contains(&pair[0]));
        let names = declared.map(|pair| pair[1]).filter(|name| name.contains('_') && *name != "_");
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
        let plain = self.plain(text);
        let is_useless = plain.is_empty()
            || NOISE.iter().any(|noise| text.contains(noise))
            || text.contains("use ") && text.contains("__runtime")
            || words(&plain).any(is_foreign);
        (!is_useless).then_some(plain)
    }

    /// `generated::Expr` is `Expr`, but a path in a `use` keeps its public modules.
    fn without_modules<'t>(&self, path: &'t str) -> &'t str {
        let is_ours = |part: &str| part == self.krate || MODULES.contains(&part);
        let is_public = path.starts_with("minilax_ag::") && !path.contains("__");
        let Some((modules, _)) = path.rsplit_once("::") else { return path };
        if is_public || !modules.split("::").any(is_ours) {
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

/// The type and the trait, if a message says that a type is not `Clone` or not `Show`.
pub fn lacking_trait(message: &str) -> Option<(&str, &'static str)> {
    let (ty, bound) = message.strip_prefix("the trait bound `")?.split_once(": ")?;
    let name = bound.split('`').next()?.rsplit("::").next()?;
    ["Clone", "Show"].into_iter().find(|it| *it == name).map(|name| (ty, name))
}

pub fn lacks(span: Span, ty: &str, name: &str) -> Diagnostic {
    let (why, help) = match name {
        "Clone" => (
            "a value is cloned at each read",
            format!("put `#[derive(Clone)]` before `{ty}`, or keep it in an `Rc`"),
        ),
        _ => (
            "traces and messages show values",
            format!(
                "write `impl minilax_ag::Show for {ty}`, with `fn show(&self, _: &minilax_ag::Nodes) -> String`"
            ),
        ),
    };
    Diagnostic::error(span, format!("`{ty}` does not implement `{name}`"))
        .label(span, why)
        .help(help)
}

/// Adds the help that rustc cannot know of.
pub fn advise(diagnostic: Diagnostic) -> Diagnostic {
    let is_private = diagnostic.notes.iter().any(|note| note.contains("but is inaccessible"));
    diagnostic.help(is_private.then_some("rules see only what is `pub`"))
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty())
}
