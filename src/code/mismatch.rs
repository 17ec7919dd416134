//! The error for an attribute that disagrees with the emitted code.

use crate::eval::{Attributed, NodeId, Origin, Rule, Subject};
use crate::source::Diagnostic;

#[cold]
pub fn error(
    tree: &dyn Attributed,
    node: NodeId,
    name: &str,
    value: u32,
    actual: u32,
) -> Diagnostic {
    let message = format!(
        "`{name}` of {} is {value}, but the emitted code makes it {actual}",
        tree.describe(node)
    );
    let error = Diagnostic::error(tree.tree().pos(node), message);
    let Some(subject) = attribute(tree, node, name) else { return error };
    let (rule, owner) = decisive_rule(tree, node, subject);
    let error = error.note(format!("it comes from {}", cite(tree, rule, owner)));
    let notes = unchecked_rules(tree, owner, subject).map(|rule| {
        format!("the mistake may also be for an empty list, in {}", cite(tree, rule, owner))
    });
    notes
        .fold(error, Diagnostic::note)
        .help("change that rule or the emitter, so that both count the same instructions")
}

fn attribute(tree: &dyn Attributed, node: NodeId, name: &str) -> Option<Subject> {
    let mut all = tree.production(node).attributes.iter().map(|&id| Subject::Attribute(id));
    all.find(|&subject| tree.table().name(subject) == name)
}

/// The first item of a list has its inherited values from the rule for the list.
fn decisive_rule(tree: &dyn Attributed, node: NodeId, subject: Subject) -> (&'static Rule, NodeId) {
    let (rule, owner) = tree.table().rule(tree.tree(), node, subject);
    match tree.production(owner).is_list && tree.tree().children(owner).first() == Some(&node) {
        true => tree.table().rule(tree.tree(), owner, subject),
        false => (rule, owner),
    }
}

/// The written rules that lead a thread into an empty list, where no node could be checked.
fn unchecked_rules(
    tree: &dyn Attributed,
    owner: NodeId,
    subject: Subject,
) -> impl Iterator<Item = &'static Rule> {
    let name = tree.table().name(subject);
    let entering = name.strip_suffix("Out").map_or(name.to_owned(), |thread| format!("{thread}In"));
    let is_empty_list = move |&&child: &&NodeId| {
        tree.production(child).is_list && tree.tree().children(child).is_empty()
    };
    let rule = move |&list: &NodeId| {
        Some(tree.table().rule(tree.tree(), list, attribute(tree, list, &entering)?).0)
    };
    let lists = tree.tree().children(owner).iter().filter(is_empty_list);
    lists.filter_map(rule).filter(|rule| rule.origin != Origin::Copy)
}

fn cite(tree: &dyn Attributed, rule: &Rule, owner: NodeId) -> String {
    match rule.origin {
        Origin::Copy => format!(
            "a copy rule, since {} has no rule of its own for it: `{}`",
            tree.production(owner).name,
            rule.text
        ),
        _ => format!("the rule at {}: `{}`", rule.line, rule.text),
    }
}
