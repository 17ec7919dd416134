//! The Rust files of a language's folder. Each is a module whose public items the rules can use.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use crate::source::{Source, Span};
use crate::spec::errors::Errors;
use crate::spec::model::Grammar;
use crate::spec::syntax::{Loc, Word};

const ITEMS: [&str; 8] = ["const", "enum", "fn", "static", "struct", "trait", "type", "union"];

/// Modules that the generated Rust has or needs.
const TAKEN: [&str; 6] = ["core", "generated", "minilax_ag", "rt", "std", "main"];

pub struct Module {
    pub name: String,
    pub path: PathBuf,
    /// They are imported by name, so that they hide what the standard library calls the same.
    pub items: Vec<Word>,
}

pub fn read(beside: &[Source], grammar: &Grammar, errors: &mut Errors) -> Vec<Module> {
    let mut modules = Vec::new();
    for source in beside {
        let path = Path::new(source.name());
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if !source.name().ends_with(".rs") || name == "build" {
            continue;
        }
        let file = errors.files.len();
        errors.files.push(source.clone());
        let (is_name, items) = scan(&name, source.text(), file);
        if !is_name || TAKEN.contains(&name.as_str()) {
            let message = format!("`{name}` cannot be the name of a Rust module here");
            errors.report(
                Loc { file, span: Span::default() },
                message,
                Some("rename the file".into()),
            );
        }
        for item in &items {
            if let Some(class) = grammar.classes.get(&item.text) {
                errors.clash(
                    item.loc,
                    format!("`{}` is declared twice", item.text),
                    class.loc,
                    "also here",
                );
            }
        }
        modules.push(Module {
            name,
            path: std::path::absolute(path).unwrap_or(path.into()),
            items,
        });
    }
    modules
}

/// Whether `name` can name a module, and the public items in `text`. Its mistakes are for rustc.
fn scan(name: &str, text: &str, file: usize) -> (bool, Vec<Word>) {
    // A thread takes with it what `proc_macro2` remembers of each text.
    let work = || {
        let tokens: Vec<_> = text.parse::<TokenStream>().unwrap_or_default().into_iter().collect();
        let items = (0..tokens.len()).filter_map(|at| public_item(&tokens[..at], &tokens[at..]));
        let word = |it: &proc_macro2::Ident| Word {
            text: it.to_string(),
            loc: Loc { file, span: it.span().byte_range().into() },
        };
        (syn::parse_str::<syn::Ident>(name).is_ok(), items.map(word).collect())
    };
    std::thread::scope(|scope| scope.spawn(work).join().unwrap_or_default())
}

/// The name in `pub struct Name` or `pub(crate) const fn name`, unless a `#[cfg]` may remove it.
fn public_item<'a>(
    before: &[TokenTree],
    tokens: &'a [TokenTree],
) -> Option<&'a proc_macro2::Ident> {
    let is_conditional = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.stream().to_string().starts_with("cfg"));
    if !matches!(tokens.first()?, TokenTree::Ident(it) if it == "pub")
        || before.last().is_some_and(is_conditional)
    {
        return None;
    }
    let words = tokens[1..]
        .iter()
        .filter_map(|it| if let TokenTree::Ident(it) = it { Some(it) } else { None });
    let (count, name) =
        words.enumerate().find(|(_, word)| !ITEMS.iter().any(|item| *word == item))?;
    (count > 0).then_some(name)
}
