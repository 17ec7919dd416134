//! Gathers the scanner's rules as Reflex does: literals, token files, comments, and layout.

use super::action::{self, Action, Attribute};
use super::matcher::Matcher;
use super::pattern::{self, Definitions, Pattern};
use super::{Effect, Lexicon, Rule};
use crate::gentle::files::Folder;
use crate::gentle::front::{Routine, Spelling};
use crate::gentle::parser::Grammar;
use crate::source::{Diagnostic, Source, Span, words};

/// The tokens that need no file.
const USUAL: [(&str, &str, Attribute); 3] = [
    ("Ident", "[A-Za-z][A-Za-z0-9]*", Attribute::Identifier),
    ("Number", "[0-9]+", Attribute::Integer),
    ("String", "\"[^\"\n]*\"", Attribute::Inside),
];

/// Errors go to `folder`, or for the specification itself to `errors`.
pub fn lexicon(
    grammar: &Grammar,
    folder: &mut Folder,
    errors: &mut Vec<Diagnostic>,
) -> Option<Lexicon> {
    let mut reflex = Reflex { grammar, folder, definitions: Definitions::new(), rules: Vec::new() };
    reflex.file("LEXDEF.b", Reflex::definition);
    for (terminal, spelling) in grammar.terminals.iter().enumerate() {
        if let Some(Spelling::Literal(text)) = spelling {
            reflex.add(&pattern::literal(text), Effect::Token(terminal, None));
        }
    }
    for (terminal, token) in tokens(grammar) {
        if !reflex.file(&format!("{}.t", token.name), Reflex::rule) {
            errors.extend(reflex.usual(terminal, token).err());
        }
    }
    reflex.file("COMMENTS.b", Reflex::rule);
    if !reflex.file("LAYOUT.b", Reflex::rule) {
        reflex.add("[ \t\n]", Effect::Skip);
    }
    reflex.file("ILLEGAL.b", Reflex::rule);
    // A line end is never an illegal token for lex.
    reflex.add("\n", Effect::Skip);

    let (patterns, rules): (Vec<_>, _) = reflex.rules.into_iter().unzip();
    let matcher = Matcher::new(&patterns.iter().map(String::as_str).collect::<Vec<_>>());
    let too_large =
        |why| Diagnostic::error(Span::default(), format!("the scanner is too large: {why}"));
    Some(Lexicon { matcher: matcher.map_err(|why| errors.push(too_large(why))).ok()?, rules })
}

fn tokens(grammar: &Grammar) -> impl Iterator<Item = (usize, &Routine)> {
    grammar.terminals.iter().enumerate().filter_map(|(terminal, spelling)| match *spelling {
        Some(Spelling::Named(it)) => Some((terminal, &grammar.program.predicates[it as usize])),
        _ => None,
    })
}

struct Reflex<'a, 'f> {
    grammar: &'a Grammar,
    folder: &'a mut Folder<'f>,
    definitions: Definitions,
    rules: Vec<(String, Rule)>,
}

/// Reads the entry at the start of a part of the source, and gives what follows.
type Entry<R> = for<'s> fn(&mut R, &Source, &'s str) -> Result<&'s str, Diagnostic>;

impl Reflex<'_, '_> {
    fn add(&mut self, pattern: &str, effect: Effect) {
        self.rules.push((pattern.to_owned(), Rule { effect, context: None }));
    }

    /// Whether the file is there.
    fn file(&mut self, name: &str, entry: Entry<Self>) -> bool {
        let Some(source) = self.folder.read(name) else { return false };
        let mut rest = source.text();
        while !rest.is_empty() {
            let after = match rest.strip_prefix('\n') {
                Some(next_line) => Ok(next_line),
                None if rest.starts_with([' ', '\t']) || rest.starts_with("/*") => {
                    comment(&source, rest)
                }
                None => entry(self, &source, rest),
            };
            rest = after.map_err(|error| self.folder.report(&source, error)).unwrap_or_default();
        }
        true
    }

    fn usual(&mut self, terminal: usize, token: &Routine) -> Result<(), Diagnostic> {
        let name = &token.name;
        let error = |message: String| Diagnostic::error(token.span, message);
        let &(_, pattern, attribute) = USUAL.iter().find(|it| it.0 == name).ok_or_else(|| {
            error(format!("the token `{name}` has no file `{name}.t` beside the specification"))
                .help(format!("write one, such as `[a-z]+ {{ yysetpos(); return {name}; }}`"))
                .help("only `Ident`, `Number` and `String` need none")
        })?;
        let effect = token_effect(terminal, token, Some(attribute));
        self.add(pattern, effect.map_err(|why| error(format!("without a file, {why}")))?);
        Ok(())
    }

    fn definition<'s>(&mut self, source: &Source, text: &'s str) -> Result<&'s str, Diagnostic> {
        let (name, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        let line_end = &text[text.find('\n').unwrap_or(text.len())..];
        match name {
            // The sizes of lex's tables.
            "%a" | "%e" | "%k" | "%n" | "%o" | "%p" => return Ok(line_end),
            _ if name.starts_with('%') => {
                let error = Diagnostic::error(
                    between(source, text, line_end),
                    "this option is not supported",
                );
                return Err(
                    error.help("this file may define names for patterns, as in `DIGIT [0-9]`")
                );
            }
            _ => {}
        }
        let (pattern, _) = self.pattern(source, rest.trim_start_matches([' ', '\t']))?;
        self.definitions.insert(name.to_owned(), pattern.token);
        Ok(line_end)
    }

    fn pattern<'s>(
        &self,
        source: &Source,
        text: &'s str,
    ) -> Result<(Pattern, &'s str), Diagnostic> {
        let checked = pattern::read(text, &self.definitions)
            .and_then(|(pattern, rest)| Matcher::new(&[&pattern.whole()]).map(|_| (pattern, rest)));
        let line = between(source, text, &text[text.find('\n').unwrap_or(text.len())..]);
        checked.map_err(|why| Diagnostic::error(line, format!("invalid pattern: {why}")))
    }

    fn rule<'s>(&mut self, source: &Source, text: &'s str) -> Result<&'s str, Diagnostic> {
        let (mut patterns, mut text) = (Vec::new(), text);
        // The action `|` means that of the next rule.
        let (start, words, rest) = loop {
            let (pattern, start) = self.pattern(source, text)?;
            let start = start.trim_start_matches([' ', '\t']);
            let unclosed =
                || Diagnostic::error(between(source, start, ""), "the action has no end");
            let (words, rest) = action::split(start).ok_or_else(unclosed)?;
            patterns.push(pattern);
            text = rest.trim_start();
            if words != ["|"] || text.is_empty() {
                break (start, words, rest);
            }
        };
        let error = |message: String| Diagnostic::error(between(source, start, rest), message);
        let action = action::recognise(&words);
        let effect = action
            .ok_or_else(|| error("this action is not supported".into()).help(action::possible()));
        let effect = self.effect(effect?).map_err(error)?;
        for pattern in patterns {
            let both = |context| {
                Ok::<_, String>([Matcher::new(&[&pattern.token])?, Matcher::new(&[context])?])
            };
            let context = pattern.context.as_deref().map(both).transpose().map_err(error)?;
            self.rules.push((pattern.whole(), Rule { effect: effect.clone(), context }));
        }
        Ok(rest)
    }

    fn effect(&self, action: Action) -> Result<Effect, String> {
        match action {
            Action::Skip => Ok(Effect::Skip),
            Action::Refuse(message) => Ok(Effect::Refuse(message)),
            Action::Return(name, attribute) => {
                let (terminal, token) =
                    tokens(self.grammar).find(|(_, it)| it.name == name).ok_or_else(|| {
                        format!("the specification declares no token {}", words::quote(&name))
                    })?;
                token_effect(terminal, token, attribute)
            }
        }
    }
}

fn token_effect(
    terminal: usize,
    token: &Routine,
    attribute: Option<Attribute>,
) -> Result<Effect, String> {
    let name = &token.name;
    match (&token.outputs[..], attribute) {
        ([], _) => Ok(Effect::Token(terminal, None)),
        (&[kind], Some(it)) if it.fits(kind) => Ok(Effect::Token(terminal, attribute)),
        ([_], Some(it)) => {
            Err(format!("`{name}` gets {}, but its output has another type", it.phrase()))
        }
        ([_], None) => Err(format!("`{name}` has an output, but this action does not set it")),
        _ => Err(format!("`{name}` can have only one output, since C is never run")),
    }
}

/// Skips blanks and comments up to the end of a line. For lex, anything else there would be C.
fn comment<'s>(source: &Source, text: &'s str) -> Result<&'s str, Diagnostic> {
    let rest = action::split(text).and_then(|(words, rest)| words.is_empty().then_some(rest));
    rest.ok_or_else(|| {
        Diagnostic::error(between(source, text, ""), "expected a pattern at the start of the line")
            .help("an action's `{` must stand on the line of its pattern")
    })
}

/// The text between two ends of the source.
fn between(source: &Source, from: &str, to: &str) -> Span {
    Span::new(source.text().len() - from.len(), source.text().len() - to.len())
}
