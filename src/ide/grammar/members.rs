//! Which files of a folder make a grammar.
//!
//! Mostly all of them do, but a folder may also be a collection of small grammars. Two files belong
//! together if one names a class of the other, and they do not both declare one.

use std::collections::BTreeSet;

use super::item_type;
use crate::spec::syntax::{Items, Word};

/// The classes of some files.
#[derive(Clone, Default)]
struct Classes<'a> {
    declared: BTreeSet<&'a str>,
    named: BTreeSet<&'a str>,
}

/// Those of the first `count` files that belong with `member`. `None` if the folder is one grammar.
pub fn part_with(member: usize, count: usize, items: &Items) -> Option<BTreeSet<usize>> {
    let files: Vec<_> = (0..count).map(|file| classes(file, items)).collect();
    let with_sorts = items.sorts.iter().map(|sort| sort.name.loc.file);
    let with_sorts: BTreeSet<usize> = with_sorts.filter(|&file| file < count).collect();
    let is_one = !items.languages.is_empty()
        || with_sorts.first().is_some_and(|&it| linked(it, &files).is_superset(&with_sorts));
    (!is_one).then(|| linked(member, &files))
}

fn linked(start: usize, files: &[Classes]) -> BTreeSet<usize> {
    let (mut found, mut all) = (BTreeSet::from([start]), files[start].clone());
    let fits = |other: &Classes, all: &Classes| {
        other.declared.is_disjoint(&all.declared)
            && !(other.declared.is_disjoint(&all.named) && other.named.is_disjoint(&all.declared))
    };
    while let Some(next) =
        (0..files.len()).find(|it| !found.contains(it) && fits(&files[*it], &all))
    {
        found.insert(next);
        all.declared.extend(&files[next].declared);
        all.named.extend(&files[next].named);
    }
    found
}

fn classes<'a>(file: usize, items: &'a Items) -> Classes<'a> {
    let types = items.shapes().flat_map(|shape| &shape.fields).map(|field| &field.ty);
    let named = types
        .chain(items.takes_on.iter().flat_map(|it| it.takers.iter().chain(&it.roles)))
        .chain(items.attributes.iter().flat_map(|it| &it.on))
        .chain(items.rules.iter().flat_map(|it| &it.owners));
    let own = |word: &'a Word| (word.loc.file == file).then(|| item_type(&word.text));
    Classes {
        declared: items.class_names().filter_map(own).collect(),
        named: named.filter_map(own).collect(),
    }
}
