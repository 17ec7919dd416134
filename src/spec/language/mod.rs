//! A language: a grammar together with its concrete syntax, and what is made of its programs.
//!
//! The lowering is planned here against the `.pest` file, so that it cannot fail on any program.
//!
//! | Module | Job |
//! | --- | --- |
//! | `settings`, `modules` | the `language { }` item, and the folder's Rust files |
//! | `pest_file`, `concrete`, `shape` | the `.pest` file, and the nodes that each rule can have below it |
//! | `traps` | warnings about the `.pest` file |
//! | `meanings` | which sorts each rule builds |
//! | `parts`, `stock`, `pick` | a rule's parts, which of them are taken, and how their nodes are found |
//! | `lowering`, `operators`, `fields`, `values` | what each field gets: the `plan` |
//! | `rust` | the plan and the settings as Rust |

mod concrete;
mod fields;
mod lowering;
mod meanings;
mod modules;
mod operators;
mod parts;
mod pest_file;
mod pick;
mod plan;
pub mod rust;
mod settings;
mod shape;
mod stock;
#[cfg(test)]
mod tests;
mod traps;
mod values;

use std::path::Path;

use pest_meta::ast::{Expr, RuleType};

use super::errors::Errors;
use super::model::Grammar;
use super::syntax::{Form, Items, Loc, Lowering, Word};
use super::{load, recovery};
use crate::source::{Diagnostic, Source, words};
use concrete::{Concrete, RuleId};
use meanings::Meanings;
use settings::Settings;
use stock::Context;

pub struct Language {
    settings: Settings,
    concrete: Concrete,
    /// The text that the parser is generated from.
    pest: String,
    start: RuleId,
    heading: Option<RuleId>,
    plan: plan::Plan,
    /// The wording of syntax errors, as Rust.
    messages: Option<String>,
    modules: Vec<modules::Module>,
}

impl Language {
    /// The attributes that the settings name.
    pub fn attributes(&self) -> impl Iterator<Item = &str> {
        self.settings.attributes().map(|name| name.text.as_str())
    }

    pub fn extensions(&self) -> &[String] {
        &self.settings.extensions
    }
}

/// An error, with the file that it is in.
pub struct Problem(Loc, Box<Diagnostic>);

impl Problem {
    fn new(loc: Loc, message: impl Into<String>) -> Problem {
        Problem(loc, Box::new(Diagnostic::error(loc.span, message)))
    }

    fn help(self, text: impl crate::source::Advice) -> Problem {
        Problem(self.0, Box::new(self.1.help(text)))
    }

    fn report(self, errors: &mut Errors) {
        errors.add(self.0, *self.1);
    }
}

/// Makes the grammar a language, if it says that it is one. `beside` are the folder's other files.
pub fn declare(
    items: &Items,
    beside: &[Source],
    open: load::Open,
    grammar: &mut Grammar,
    errors: &mut Errors,
) {
    let Some(settings) = settings::read(items, errors) else { return };
    grammar.language = read(settings, items, beside, open, grammar, errors);
    grammar.files.clone_from(&errors.files);
}

/// In lower case. They are known even if the language has errors.
pub fn name_and_extensions(items: &Items) -> Option<(String, Vec<String>)> {
    let settings = settings::of(items.languages.first()?, &mut Errors::default());
    Some((settings.name.text.to_lowercase(), settings.extensions))
}

/// Checks the attributes that the settings name, once all are declared.
pub fn check_attributes(grammar: &Grammar, errors: &mut Errors) {
    grammar
        .language
        .iter()
        .for_each(|language| language.settings.check_attributes(grammar, errors));
}

fn read(
    settings: Settings,
    items: &Items,
    beside: &[Source],
    open: load::Open,
    grammar: &mut Grammar,
    errors: &mut Errors,
) -> Option<Language> {
    let source =
        pest_source(&settings, beside, open, errors).map_err(|it| it.report(errors)).ok()?;
    let file = errors.files.len();
    errors.files.push(source.clone());
    let modules = modules::read(beside, grammar, errors);
    let in_pest =
        |found: Vec<Diagnostic>| errors.found.extend(found.into_iter().map(|it| (file, it)));
    let defined = pest_file::read(source.text()).map_err(in_pest).ok()?;
    let silencers: Vec<_> = defined.iter().map(|it| it.silencer).collect();
    let mut concrete = Concrete::new(defined, file);
    let (start, heading) = entries(&settings, &concrete).map_err(|it| it.report(errors)).ok()?;

    // The tree needs a root, so the start rule is never silent.
    let mut pest = source.text().to_owned();
    if let Some(silencer) = silencers[start] {
        pest.replace_range(silencer.range(), " ");
        concrete.rules[start].ty = RuleType::Normal;
    }
    let lines = without_ignored(&items.lowerings, &mut concrete, errors);
    let meanings = Meanings::new(&lines, grammar, &concrete, errors);
    if !errors.found.is_empty() {
        return None;
    }
    if let [&only] = meanings.0[start].keys().collect::<Vec<_>>()[..] {
        grammar.root = only;
    }
    let context = Context { grammar, concrete: &concrete, meanings: &meanings };
    let plan = lowering::plan((start, grammar.root, concrete.locs[start]), context, errors);
    traps::warn(start, &concrete, grammar);
    let messages = messages(&items.messages, &concrete, errors);
    Some(Language { settings, concrete, pest, start, heading, plan, messages, modules })
}

/// The file that `grammar` names, or else the folder's only `.pest` file.
fn pest_source(
    settings: &Settings,
    beside: &[Source],
    open: load::Open,
    errors: &Errors,
) -> Result<Source, Problem> {
    let Some(name) = &settings.grammar else {
        let found: Vec<_> = beside.iter().filter(|file| file.name().ends_with(".pest")).collect();
        let [only] = found[..] else {
            let message = format!("the folder has {}", words::count(found.len(), "`.pest` file"));
            return Err(
                Problem::new(settings.name.loc, message).help("name one: `grammar \"my.pest\";`")
            );
        };
        return Ok(only.clone());
    };
    let folder = Path::new(errors.files[name.loc.file].name()).parent().unwrap_or(Path::new(""));
    let path = load::normalise(&folder.join(unquoted(name).unwrap_or(name.text.clone())));
    let cannot = |why| Problem::new(name.loc, format!("cannot read `{}`: {why}", path.display()));
    Ok(load::source(&path, &open(&path).map_err(cannot)?))
}

/// The start rule, which is the first unless one is named, and the rule for a program's heading.
fn entries(settings: &Settings, concrete: &Concrete) -> Result<(RuleId, Option<RuleId>), Problem> {
    let calls = |rule, name: &str| {
        concrete.mentions(rule, |it| matches!(it, Expr::Ident(it) if it == name))
    };
    let start = match &settings.start {
        Some(name) => concrete.rule(name)?,
        None => (0..concrete.rules.len()).find(|&rule| calls(rule, "EOI")).ok_or_else(|| {
            Problem::new(settings.name.loc, "the `.pest` file has no rule for a whole program")
                .help("such a rule has the form `program = { SOI ~ ... ~ EOI }`")
        })?,
    };
    if !calls(start, "SOI") || !calls(start, "EOI") {
        let name = concrete.name(start);
        return Err(Problem::new(
            concrete.locs[start],
            format!("the start rule `{name}` need not match the whole text"),
        )
        .help(format!("write `{name} = {{ SOI ~ ... ~ EOI }}`")));
    }
    Ok((start, settings.heading.as_ref().map(|name| concrete.rule(name)).transpose()?))
}

/// Notes the rules of each `rule => _;`, and gives the other lines.
fn without_ignored<'a>(
    lines: &'a [Lowering],
    concrete: &mut Concrete,
    errors: &mut Errors,
) -> Vec<&'a Lowering> {
    let ignores = |line: &&Lowering| matches!(&line.choices[..], [only] if matches!(&only.value.form, Form::Name(it) if it.text == "_"));
    let (ignoring, others): (Vec<_>, _) = lines.iter().partition(ignores);
    for name in ignoring.iter().flat_map(|line| &line.rules) {
        let rule = concrete.rule(name).map_err(|problem| problem.report(errors));
        concrete.ignored.extend(rule);
    }
    others
}

fn messages(items: &[Loc], concrete: &Concrete, errors: &mut Errors) -> Option<String> {
    let &first = items.first()?;
    for &second in &items[1..] {
        errors.clash(
            Loc { span: second.span.at_start(), ..second },
            "a language has one `messages`".into(),
            first,
            "the other",
        );
    }
    let rules: Vec<&str> = concrete.rules.iter().map(|rule| rule.name.as_str()).collect();
    let read = recovery::read(&errors.files[first.file], first.span, &rules);
    read.map_err(|found| errors.found.extend(found.into_iter().map(|it| (first.file, it)))).ok()
}

/// What a text in quotes says. `None` for a word.
fn unquoted(word: &Word) -> Option<String> {
    let inside = word.text.strip_prefix('"')?.strip_suffix('"')?;
    Some(
        inside
            .split("\\\\")
            .map(|it| it.replace("\\\"", "\"").replace("\\n", "\n"))
            .collect::<Vec<_>>()
            .join("\\"),
    )
}
