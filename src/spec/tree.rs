//! Pass 1: the sorts, productions and roles, and which belongs to which.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::errors::Errors;
use super::model::*;
use super::roots;
use super::rust::snake_case;
use super::syntax::{self, Items, Loc, Shape, Word};
use crate::source::words;

/// Names that the generated Rust needs for itself.
const TAKEN_NAMES: &str = "Ast Box Clone Copy Default Err Eval From Into None Ok Option Self Some \
    String Vec";
const TAKEN_FIELDS: &str = "abstract as async await become box break check children const continue \
    crate do dyn else enum ev extern false final fn for gen if impl in let loop macro match mod \
    move mut override priv production pub ref return self static struct super this trait true \
    try type typeof unsafe unsized use virtual where while yield";

pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for (id, sort) in items.sorts.iter().enumerate() {
        add_class(&sort.name, ClassKind::Sort(id), grammar, errors);
        add_sort(sort.name.text.clone(), sort.name.loc, None, grammar);
    }
    for role in &items.roles {
        add_class(&role.name, ClassKind::Role, grammar, errors);
    }
    for (id, sort) in items.sorts.iter().enumerate() {
        for shape in &sort.productions {
            if sort.productions.len() > 1 || shape.name.text != sort.name.text {
                add_class(&shape.name, ClassKind::Production, grammar, errors);
            }
            let fields = fields(shape, grammar, errors);
            add_production(shape.name.text.clone(), shape.name.loc, id, fields, grammar);
        }
    }
    assign_classes(items, grammar, errors);
    check_role_fields(items, grammar, errors);
    check_derived_names(grammar, errors);
    check_imported_names(grammar, errors);
    add_trees(items, grammar, errors);
    check_finite(grammar, errors);
    roots::find(grammar);
}

/// Looks up a sort, production or role.
pub fn class<'g>(name: &Word, grammar: &'g Grammar, errors: &mut Errors) -> Option<&'g Class> {
    let class = grammar.classes.get(&name.text);
    if class.is_none() {
        let help = words::did_you_mean(&name.text, grammar.classes.keys().map(String::as_str));
        errors.report(name.loc, format!("unknown sort, production or role `{}`", name.text), help);
    }
    class
}

fn add_class(name: &Word, kind: ClassKind, grammar: &mut Grammar, errors: &mut Errors) {
    let Word { text, loc } = name;
    if TAKEN_NAMES.split(' ').any(|taken| taken == text) {
        errors.report(*loc, format!("the generated Rust needs the name `{text}` itself"), None);
    }
    if let Some(first) = grammar.classes.get(text) {
        return errors.clash(*loc, format!("`{text}` is declared twice"), first.loc, "also here");
    }
    let (productions, declared) = Default::default();
    grammar.classes.insert(text.clone(), Class { loc: *loc, kind, productions, declared });
}

/// The generated Rust has an enum `XProduction` for a class `X`, and names in snake case.
fn check_derived_names(grammar: &Grammar, errors: &mut Errors) {
    let mut seen = BTreeMap::new();
    for (name, class) in &grammar.classes {
        let stem = name.strip_suffix("Production").and_then(|stem| grammar.classes.get(stem));
        let with_enum = stem.filter(|stem| stem.kind != ClassKind::Production);
        if let Some(other) = seen.insert(snake_case(name), class).or(with_enum) {
            let message = format!("in the generated Rust, `{name}` would clash with another name");
            errors.clash(class.loc, message, other.loc, "the one made from this");
        }
    }
}

fn check_imported_names(grammar: &Grammar, errors: &mut Errors) {
    for import in &grammar.uses {
        if let Some((name, class)) =
            import.name.as_ref().and_then(|it| grammar.classes.get_key_value(it))
        {
            let message = format!("`{name}` is also the name of an imported Rust item");
            errors.clash(class.loc, message, import.loc, "the import");
        }
    }
}

fn add_sort(name: String, loc: Loc, list: Option<List>, grammar: &mut Grammar) -> SortId {
    grammar.sorts.push(Sort {
        name,
        loc,
        productions: Vec::new(),
        list,
        attributes: BTreeSet::new(),
    });
    grammar.sorts.len() - 1
}

fn add_production(name: String, loc: Loc, sort: SortId, fields: Vec<Field>, grammar: &mut Grammar) {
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

fn fields(shape: &Shape, grammar: &mut Grammar, errors: &mut Errors) -> Vec<Field> {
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
        format!("a `{}` is a value and no child, so the checks of its nodes never run", ty.text);
    grammar.warn(ty.loc, message, format!("for {what}, write `{form}`"));
}

/// `tree core: Stat = ...;` gives its productions one more child.
fn add_trees(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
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
            for id in owners(rules, grammar) {
                let tree =
                    Field { name: name.text.clone(), ty: ty.text.clone(), loc: ty.loc, sort };
                grammar.productions[id].trees.push(tree);
            }
        }
    }
}

/// The productions that a block of rules is for.
pub fn owners(rules: &syntax::Rules, grammar: &Grammar) -> BTreeSet<ProductionId> {
    let classes = rules.owners.iter().filter_map(|owner| grammar.classes.get(&owner.text));
    classes.flat_map(|class| &class.productions).copied().collect()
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

/// Follows `is` from each production, and then from its sort.
fn assign_classes(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    let takes_on = checked_roles(items, grammar, errors);
    for (id, production) in grammar.productions.iter_mut().enumerate() {
        let sort = &grammar.sorts[production.sort].name;
        for (start, through_sort) in [(&production.name, false), (sort, true)] {
            let mut queue = VecDeque::from([(start, 0)]);
            while let Some((name, steps)) = queue.pop_front() {
                let Some(class) = grammar.classes.get_mut(name) else { continue };
                if class.productions.insert(id) {
                    production.classes.push((name.clone(), (through_sort, steps)));
                    let roles = takes_on.get(name).into_iter().flatten();
                    queue.extend(roles.map(|role| (*role, steps + 1)));
                }
            }
        }
    }
}

/// The roles that each class takes on directly.
fn checked_roles<'a>(
    items: &'a Items,
    grammar: &Grammar,
    errors: &mut Errors,
) -> BTreeMap<&'a String, Vec<&'a String>> {
    let mut roles = BTreeMap::<_, Vec<_>>::new();
    for item in &items.takes_on {
        for role in &item.roles {
            if class(role, grammar, errors).is_some_and(|class| class.kind != ClassKind::Role) {
                errors.report(role.loc, format!("`{}` is not a role", role.text), None);
                continue;
            }
            let takers = item.takers.iter().filter(|taker| class(taker, grammar, errors).is_some());
            takers.for_each(|taker| roles.entry(&taker.text).or_default().push(&role.text));
        }
    }
    roles
}

fn check_role_fields(items: &Items, grammar: &Grammar, errors: &mut Errors) {
    for role in &items.roles {
        for &id in &grammar.classes[&role.name.text].productions {
            let Production { name: taker, fields, loc, .. } = &grammar.productions[id];
            for syntax::Field { name, ty } in &role.fields {
                if !fields.iter().any(|field| field.name == name.text && ty.is_type(&field.ty)) {
                    let (role, field, ty) = (&role.name.text, &name.text, &ty.text);
                    let message = format!("`{taker}` is a `{role}` and needs `{field}: {ty}`");
                    errors.clash(*loc, message, name.loc, "the role asks for it");
                }
            }
        }
    }
}

fn check_finite(grammar: &Grammar, errors: &mut Errors) {
    let (mut finite, parents) = (BTreeSet::new(), grammar.parents());
    let mut waiting: Vec<ProductionId> = (0..grammar.productions.len()).collect();
    while let Some(production) = waiting.pop().map(|id| &grammar.productions[id]) {
        if production.children().all(|it| finite.contains(&it.2)) && finite.insert(production.sort)
        {
            waiting.extend(&parents[production.sort]);
        }
    }
    let endless = grammar.sorts.iter().enumerate().filter(|(id, _)| !finite.contains(id));
    for (_, sort) in endless {
        let help = "some production must end the recursion".to_owned();
        errors.report(sort.loc, format!("no finite tree has the sort `{}`", sort.name), Some(help));
    }
}
