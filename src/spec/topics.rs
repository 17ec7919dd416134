//! Groups the attributes into topics, for those who explore one concern at a time.

use std::path::Path;

use indexmap::IndexSet;

use super::attributes::attribute;
use super::errors::Errors;
use super::model::{Attribute, AttributeId, Grammar, Kind, Topic};
use super::rings;
use super::syntax::{Items, Word};

/// The topics are those declared. If none is, each file that declares attributes is one.
pub fn declare(items: &Items, grammar: &mut Grammar, errors: &mut Errors) {
    for topic in &items.topics {
        let named =
            topic.attributes.iter().flat_map(|name| family(name, grammar, errors)).collect();
        add(&topic.name.text, &topic.doc, named, &mut grammar.topics);
    }
    if items.topics.is_empty() {
        for (id, attribute) in grammar.attributes.iter().enumerate() {
            let file = &grammar.files[attribute.loc.file];
            let name = Path::new(file.name()).file_stem().unwrap_or_default().to_string_lossy();
            let heading = file.text().lines().map_while(|line| line.strip_prefix("// "));
            add(
                &name.replace('_', " "),
                &heading.collect::<Vec<_>>().join(" "),
                vec![id],
                &mut grammar.topics,
            );
        }
    }
}

/// A `let` or a `tree` belongs with the attributes that need it, and a collection's parts with it.
pub fn add_locals(grammar: &mut Grammar) {
    let needs = rings::needs(grammar);
    for topic in &mut grammar.topics {
        let (mut all, mut next) = (IndexSet::<_>::from_iter(topic.attributes.drain(..)), 0);
        while let Some(&id) = all.get_index(next) {
            next += 1;
            all.extend(
                needs[id]
                    .iter()
                    .filter(|&&it| grammar.attributes.get(it).is_some_and(Attribute::is_local)),
            );
        }
        topic.attributes.extend(all);
    }
}

/// An attribute, or both halves of a thread.
fn family(name: &Word, grammar: &Grammar, errors: &mut Errors) -> Vec<AttributeId> {
    match grammar.attribute_named(&format!("{}In", name.text)) {
        Some(id) if grammar.attributes[id].kind == Kind::ThreadIn => vec![id, id + 1],
        _ => attribute(name, grammar, errors).into_iter().collect(),
    }
}

fn add(name: &str, doc: &str, attributes: Vec<AttributeId>, topics: &mut Vec<Topic>) {
    match topics.iter_mut().find(|topic| topic.name == name) {
        Some(known) => known.attributes.extend(attributes),
        None => topics.push(Topic { name: name.to_owned(), doc: doc.to_owned(), attributes }),
    }
}
