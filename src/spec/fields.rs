//! The fields of a production: which are children, and the sorts that their lists need.

use std::collections::BTreeSet;

use super::errors::Errors;
use super::model::*;
use super::syntax::{self, Items, Loc, Shape, Word};
use crate::source::words;

/// Names that Rust or the generated code needs for itself.
const TAKEN_FIELDS: &str = "abstract as async await become box break check children const continue \
    crate do dyn else enum ev extern false final fn for gen if impl in let loop macro match mod \
    move mut override priv production pub ref return self static struct super this trait true \
    try type typeof unsafe unsized use virtual where while yield";

pub fn declare(shape: &Shape, grammar: &mut Grammar, errors: &mut Errors) -> Vec<Field> {
    let mut fields = Vec::new();
    for (index, syntax::Field { name, ty }) in shape.fields.iter().enumerate() {
        check_not_reserved(name, "a field", errors);
        if let Some(first) = shape.fields[..index].iter().find(|f| f.name.text == name.text) {
            let message = format!("`{}` has two fields named `{}`", shape.name.text, name.text);
            errors.clash(name.loc, message, first.name.loc, "the first");
        }
        let sort = child_sort(ty, grammar, errors);
        if sort.is_none() {
            warn_of_hidden_nodes(ty, grammar);
        }
        fields.push(Field { name: name.text.clone(), ty: ty.text.clone(), loc: ty.loc, sort });
    }
    fields
}

pub fn check_not_reserved(name: &Word, what: &str, errors: &mut Errors) {
    if TAKEN_FIELDS.split(' ').any(|taken| taken == name.text) {
        let message = format!("`{}` is a reserved word and cannot name {what}", name.text);
        errors.report(name.loc, message, None);
    }
}

/// Nodes in a `Vec` or a `Box` look like children, but hang in no tree.
fn warn_of_hidden_nodes(ty: &Word, grammar: &mut Grammar) {
    let words: Vec<&str> =
        ty.text.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).collect();
    let is_sort = |word: &&&str| {
        matches!(grammar.classes.get(**word), Some(Class { kind: ClassKind::Sort(_), .. }))
    };
    let Some(sort) = words.iter().find(is_sort).filter(|_| !ty.text.contains("->")) else { return };
    let has = |names: &[&str]| words.iter().any(|word| names.iter().any(|it| word.ends_with(it)));
    let (what, form) = match () {
        () if has(&["Vec", "VecDeque", "Seq", "List", "Set"]) || ty.text.contains('[') => {
            ("a list of children", format!("[{sort}]"))
        }
        () if has(&["Option"]) => ("an optional child", format!("{sort}?")),
        () => ("a child", sort.to_string()),
    };
    let message =
        format!("`{}` is a value and no child, so the checks of its nodes never run", ty.text);
    grammar.warn(ty.loc, message, format!("for {what}, write `{form}`"));
}

/// `tree core: Stat = ...;` gives its productions one more child.
pub fn add_trees(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for rules in &items.rules {
        for syntax::Local { field: syntax::Field { name, ty }, .. } in
            rules.locals.iter().filter(|it| it.is_tree)
        {
            if !ty.text.contains(['[', '?']) && !grammar.classes.contains_key(&ty.text) {
                let help =
                    format!("for a plain value, write `let {}: {} = ...;`", name.text, ty.text);
                let guess = words::did_you_mean(&ty.text, grammar.sorts.iter().map(|it| &*it.name));
                let message = format!("`{}` is not a sort, so no tree can have it", ty.text);
                errors.report(ty.loc, message, guess.or(Some(help)));
            }
            let sort = child_sort(ty, grammar, errors);
            for id in grammar.owners(rules) {
                let tree =
                    Field { name: name.text.clone(), ty: ty.text.clone(), loc: ty.loc, sort };
                grammar.productions[id].trees.push(tree);
            }
        }
    }
}

/// The sort of a field of type `X`, `[X]` or `X?`. Any other type is Rust's.
fn child_sort(ty: &Word, grammar: &mut Grammar, errors: &mut Errors) -> Option<SortId> {
    let in_brackets = ty.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let optional = ty.text.strip_suffix('?');
    let item = in_brackets.filter(|item| !item.contains(';')).or(optional);
    let name = item.unwrap_or(&ty.text).trim();
    match (grammar.classes.get(name).map(|class| class.kind), item) {
        (Some(ClassKind::Sort(sort)), None) => Some(sort),
        (Some(ClassKind::Sort(item)), Some(_)) => {
            Some(list_sort(List { item, optional: optional.is_some() }, ty.loc, grammar))
        }
        (None, None) => None,
        _ if name.contains(['[', '?']) => {
            let item = name.trim_matches(['[', ']', '?', ' ']);
            let help =
                format!("write `[{item}]`, which may be empty, or give `{name}` a sort of its own");
            errors.report(ty.loc, "lists and optional children do not nest".into(), Some(help));
            None
        }
        (kind, _) => {
            let is_its_production = |sort: &&Sort| {
                sort.productions.iter().any(|&id| grammar.productions[id].name == name)
            };
            let own = grammar.sorts.iter().find(is_its_production).filter(|_| kind.is_some());
            let sorts = grammar.sorts.iter().filter(|it| it.list.is_none()).map(|it| &*it.name);
            let help = own.map(|sort| format!("it is a production of `{}`", sort.name));
            let help = help.or_else(|| words::did_you_mean(name, sorts));
            errors.report(ty.loc, format!("`{name}` is not a sort, so it cannot be a child"), help);
            None
        }
    }
}

fn list_sort(list: List, loc: Loc, grammar: &mut Grammar) -> SortId {
    if let Some(known) = grammar.sorts.iter().position(|sort| sort.list == Some(list)) {
        return known;
    }
    let item = grammar.sorts[list.item].name.clone();
    let name = if list.optional { format!("{item}?") } else { format!("[{item}]") };
    let sort = add_sort(name.clone(), loc, Some(list), grammar);
    let mut fields = vec![Field { name: "first".into(), ty: item, loc, sort: Some(list.item) }];
    if !list.optional {
        fields.push(Field { name: "rest".into(), ty: name.clone(), loc, sort: Some(sort) });
    }
    add_production(format!("empty {name}"), loc, sort, Vec::new(), grammar);
    add_production(name, loc, sort, fields, grammar);
    sort
}

pub fn add_sort(name: String, loc: Loc, list: Option<List>, grammar: &mut Grammar) -> SortId {
    grammar.sorts.push(Sort {
        name,
        loc,
        productions: Vec::new(),
        list,
        attributes: BTreeSet::new(),
    });
    grammar.sorts.len() - 1
}

pub fn add_production(
    name: String,
    loc: Loc,
    sort: SortId,
    fields: Vec<Field>,
    grammar: &mut Grammar,
) {
    grammar.sorts[sort].productions.push(grammar.productions.len());
    let (classes, attributes, equations, checks) = Default::default();
    let (trees, replaced, locals) = Default::default();
    grammar.productions.push(Production {
        name,
        loc,
        sort,
        fields,
        trees,
        replaced,
        locals,
        classes,
        attributes,
        equations,
        checks,
    });
}
