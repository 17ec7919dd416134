//! The attributes of the node under the cursor.

use super::Program;
use crate::eval::{Attributed, Detail, Instance, NodeId, Origin, Subject};
use crate::ide::{self, Hover, Paragraph};
use crate::lang::Unit;
use crate::source::{Span, words};
use crate::syntax::Category;

/// Several nodes may have the same text, such as an argument and its expression.
const NODES_SHOWN: usize = 3;
/// Of an attribute with parameters.
const INSTANCES_SHOWN: usize = 8;
const VALUE_WIDTH: usize = 120;

pub fn hover(program: &Program, at: usize) -> Option<Hover> {
    let tokens = program.tokens().into_iter().filter(|it| it.1 != Category::Comment);
    let token = tokens.map(|(span, _)| span).rfind(|span| span.touches(at))?;
    let mut unit = program.front().unit?;
    let nodes = nodes_at(unit.attributed(), token);
    let range = unit.attributed().tree().span(*nodes.first()?).range();
    let paragraphs = nodes.into_iter().map(|node| describe(node, &mut unit, program)).collect();
    // An editor shades the range, and to shade a whole procedure would help nobody.
    let is_short = !program.source.text()[range.clone()].contains('\n');
    Some(Hover { range: if is_short { range } else { token.range() }, paragraphs })
}

/// The innermost node around the token, and those around it that have no other text.
fn nodes_at(tree: &dyn Attributed, token: Span) -> Vec<NodeId> {
    let span = |node| tree.tree().span(node);
    let mut path: Vec<_> = tree.tree().preorder(tree.root()).map(|(node, _)| node).collect();
    path.retain(|&node| span(node).covers(token) && !tree.production(node).is_list);
    let innermost = path.last().map(|&node| span(node));
    path.into_iter().rev().filter(|&it| Some(span(it)) == innermost).take(NODES_SHOWN).collect()
}

fn describe(node: NodeId, unit: &mut Box<dyn Unit>, program: &Program) -> Paragraph {
    let mut instances = Vec::new();
    for &id in unit.attributed().production(node).attributes {
        match evaluate(unit.attributed(), node, id) {
            Ok(found) => instances.extend(found),
            Err(failed) => {
                instances.push(*failed);
                // A failure ends an evaluation, so the other attributes need a new one.
                *unit = program.front().unit.expect("the same text gives the same tree");
            }
        }
    }
    Paragraph::Node(unit.attributed().title(node), instances)
}

/// An attribute with parameters is shown with the first arguments that the checks give it.
fn evaluate(
    tree: &dyn Attributed,
    node: NodeId,
    id: u16,
) -> Result<Vec<ide::Instance>, Box<ide::Instance>> {
    let (attribute, plain) =
        (&tree.table().attributes[id as usize], Instance::new(node, Subject::Attribute(id)));
    if attribute.kind.is_inserted() {
        return Ok(Vec::new());
    }
    let shown = |instance: Instance, value: Result<String, String>| ide::Instance {
        name: tree.label(instance),
        kind: attribute.kind.name().to_owned(),
        value: value.map(|it| words::shorten(&it, VALUE_WIDTH).replace(char::is_control, " ")),
        line: tree.rule(instance).line.to_owned(),
        is_copy: tree.rule(instance).origin == Origin::Copy,
    };
    let mut instances = vec![plain];
    if attribute.parameters > 0 {
        tree.check();
        instances = tree.with_arguments();
        instances.retain(|it| (it.node, it.subject) == (node, plain.subject));
    }
    let demanded = tree.demand(&mut [(node, id)].into_iter());
    demanded.map_err(|error| shown(plain, Err(error.message)))?;
    if instances.is_empty() {
        return Ok(vec![shown(plain, Err("no check asks for it".to_owned()))]);
    }
    let known = |it| Some(shown(it, Ok(tree.value_of(it, Detail::Brief)?)));
    Ok(instances.into_iter().filter_map(known).take(INSTANCES_SHOWN).collect())
}
