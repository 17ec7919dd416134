//! The item `language Name { ... }`.

use super::Problem;
use crate::source::words;
use crate::spec::attributes::attribute;
use crate::spec::errors::Errors;
use crate::spec::model::Grammar;
use crate::spec::syntax::{self, Items, Loc, Word};

const KEYS: [&str; 9] =
    ["grammar", "start", "extensions", "heading", "ignore", "code", "result", "frames", "ast"];

pub struct Settings {
    pub name: Word,
    pub grammar: Option<Word>,
    pub start: Option<Word>,
    pub extensions: Vec<String>,
    pub heading: Option<Word>,
    pub ignores_case: bool,
    pub product: Option<Product>,
    /// The attribute that describes a procedure's frame.
    pub frames: Option<Word>,
    /// The function that writes `--emit ast`.
    pub ast: Option<Word>,
}

/// What is made of a correct program.
pub enum Product {
    Code(OfRoot),
    /// Code, from a function that writes it.
    Emitter(Word),
    Result(OfRoot),
}

/// `Program.Code`
pub struct OfRoot {
    class: Word,
    pub attribute: Word,
}

pub fn read(items: &Items, errors: &mut Errors) -> Option<Settings> {
    let Some(first) = items.languages.first() else {
        let loc = items
            .lowerings
            .first()
            .map(|line| line.rules[0].loc)
            .or(items.messages.first().copied())?;
        let help = "declare one: `language Mine { grammar \"mine.pest\"; }`".to_owned();
        errors.report(
            loc,
            "this belongs to a language, and the grammar declares none".into(),
            Some(help),
        );
        return None;
    };
    for second in &items.languages[1..] {
        errors.clash(
            second.name.loc,
            "a grammar is one language".into(),
            first.name.loc,
            "the other",
        );
    }
    Some(of(first, errors))
}

pub fn of(
    syntax::Language { name, settings: written }: &syntax::Language,
    errors: &mut Errors,
) -> Settings {
    let (grammar, start, heading, ignores_case, product, frames, ast) = Default::default();
    let extensions = vec![name.text.to_lowercase()];
    let mut settings = Settings {
        name: name.clone(),
        grammar,
        start,
        extensions,
        heading,
        ignores_case,
        product,
        frames,
        ast,
    };
    for (index, (key, values)) in written.iter().enumerate() {
        let same = |other: &Word| {
            other.text == key.text
                || [other, key].iter().all(|it| ["code", "result"].contains(&&*it.text))
        };
        match written[..index].iter().find(|(other, _)| same(other)) {
            Some((other, _)) => errors.clash(
                key.loc,
                format!("the language already has its `{}`", other.text),
                other.loc,
                "here",
            ),
            None => settings.set(key, values).unwrap_or_else(|problem| problem.report(errors)),
        }
    }
    settings
}

impl Settings {
    fn set(&mut self, key: &Word, values: &[Word]) -> Result<(), Problem> {
        let malformed = |example: &str| {
            Problem::new(key.loc, format!("this must have the form `{} {example};`", key.text))
        };
        let one = |example: &str| match values {
            [only] if only.text.starts_with('"') == example.starts_with('"') => Ok(only.clone()),
            _ => Err(malformed(example)),
        };
        let of_root = |example: &str| OfRoot::new(&one(example)?).ok_or_else(|| malformed(example));
        match key.text.as_str() {
            "grammar" => self.grammar = Some(one("\"tiny.pest\"")?),
            "start" => self.start = Some(one("program")?),
            "heading" => self.heading = Some(one("heading")?),
            "frames" => self.frames = Some(one("Frame")?),
            "ast" => self.ast = Some(one("module::function")?),
            "ignore" if one("case")?.text == "case" => self.ignores_case = true,
            "ignore" => return Err(malformed("case")),
            "extensions" if values.is_empty() => return Err(malformed("tiny, t")),
            "extensions" => {
                self.extensions = values
                    .iter()
                    .map(|it| it.text.trim_matches(['"', '.']).to_lowercase())
                    .collect();
            }
            "code" if one("Program.Code")?.text.contains("::") => {
                self.product = Some(Product::Emitter(values[0].clone()))
            }
            "code" => self.product = Some(Product::Code(of_root("Program.Code")?)),
            "result" => self.product = Some(Product::Result(of_root("Program.Value")?)),
            other => {
                let all =
                    || format!("the settings are {}", words::list(KEYS.map(words::quote), "and"));
                let help = words::did_you_mean(other, KEYS).unwrap_or_else(all);
                return Err(Problem::new(key.loc, format!("unknown setting `{other}`")).help(help));
            }
        }
        Ok(())
    }

    pub fn attributes(&self) -> impl Iterator<Item = &Word> {
        let product = match &self.product {
            Some(Product::Code(of) | Product::Result(of)) => Some(&of.attribute),
            _ => None,
        };
        product.into_iter().chain(&self.frames)
    }

    pub fn check_attributes(&self, grammar: &Grammar, errors: &mut Errors) {
        if let Some(name) = &self.frames {
            attribute(name, grammar, errors);
        }
        let Some(Product::Code(of) | Product::Result(of)) = &self.product else { return };
        let root = &grammar.sorts[grammar.root].name;
        if of.class.text != *root {
            errors.report(
                of.class.loc,
                format!("the root is `{root}`, not `{}`", of.class.text),
                None,
            );
        } else if attribute(&of.attribute, grammar, errors)
            .is_some_and(|id| !grammar.sort_has(grammar.root, id))
        {
            let help = format!("add `{root}` to its declaration");
            errors.report(
                of.attribute.loc,
                format!("`{root}` has no attribute `{}`", of.attribute.text),
                Some(help),
            );
        }
    }
}

impl OfRoot {
    fn new(word: &Word) -> Option<OfRoot> {
        let ((class, attribute), all) = (word.text.split_once('.')?, word.loc.span.range());
        let at = |text: &str, start: usize| Word {
            text: text.to_owned(),
            loc: Loc { span: (start..start + text.len()).into(), ..word.loc },
        };
        Some(OfRoot {
            class: at(class, all.start),
            attribute: at(attribute, all.end - attribute.len()),
        })
    }
}
