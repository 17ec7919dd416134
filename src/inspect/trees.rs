//! Trees as indented text: `--emit cst`, `ast` and `attrs`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use pest::RuleType;

use super::{VALUE_WIDTH, brief};
use crate::eval::{Attributed, Detail, Instance, NodeId, Subject};
use crate::source::{Source, words};
use crate::syntax::Cst;

/// Deeper nodes show their depth as a number. Otherwise a long sum would take quadratic space.
const DEEPEST_INDENT: usize = 32;

fn indent(depth: usize) -> String {
    let spaces = "  ".repeat(depth.min(DEEPEST_INDENT));
    if depth > DEEPEST_INDENT { format!("{spaces}[{depth}] ") } else { spaces }
}

/// Writes nothing for a program that could not be repaired.
pub fn write_cst<R: RuleType>(
    tree: Option<Cst<R>>,
    source: &Source,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (node, depth) in tree.iter().flat_map(Cst::preorder) {
        write!(out, "{}{:?} @{}", indent(depth), node.rule(), source.position(node.span()))?;
        match node.children().next() {
            None if !node.text().is_empty() => writeln!(out, " {}", words::quote(node.text()))?,
            _ => writeln!(out)?,
        }
    }
    Ok(())
}

pub fn write_ast(tree: &dyn Attributed, out: &mut dyn Write) -> io::Result<()> {
    let mut nodes = tree.tree().preorder(tree.root());
    nodes.try_for_each(|(node, depth)| write_node(tree, node, depth, out))
}

/// The tree with the attributes that have been evaluated and that `wanted` accepts.
pub fn write_attributes(
    tree: &dyn Attributed,
    wanted: &dyn Fn(Subject) -> bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut asked = BTreeMap::<_, Vec<Instance>>::new();
    tree.with_arguments()
        .into_iter()
        .for_each(|it| asked.entry((it.node, it.subject)).or_default().push(it));
    for (node, depth) in tree.tree().preorder(tree.root()) {
        write_node(tree, node, depth, out)?;
        let margin = "  ".repeat(depth.min(DEEPEST_INDENT) + 1);
        for &id in
            tree.production(node).attributes.iter().filter(|&&id| wanted(Subject::Attribute(id)))
        {
            let (attribute, subject) =
                (&tree.table().attributes[id as usize], Subject::Attribute(id));
            let instances = match attribute.parameters {
                0 => vec![Instance::new(node, subject)],
                _ => asked.remove(&(node, subject)).unwrap_or_default(),
            };
            let arrow = if attribute.kind.is_inherited() { '↓' } else { '↑' };
            for instance in instances {
                if let Some(value) = tree.value_of(instance, Detail::Brief) {
                    writeln!(
                        out,
                        "{margin}{arrow} {} = {}",
                        tree.label(instance),
                        brief(&value, VALUE_WIDTH)
                    )?;
                }
            }
        }
    }
    Ok(())
}

/// `target: Ident @5:3 name=i`
fn write_node(
    tree: &dyn Attributed,
    node: NodeId,
    depth: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let production = tree.production(node);
    write!(out, "{}", indent(depth))?;
    if let Some(field) = tree.field_name(node) {
        let builder = tree.tree().builder(node);
        let is_top = builder.is_some() && builder == tree.tree().parent(node).map(|it| it.0);
        write!(out, "{}{field}: ", if is_top { "tree " } else { "" })?;
    }
    write!(out, "{}", production.name)?;
    if !production.is_list {
        write!(out, " @{}", tree.position(node))?;
    }
    for (index, name) in production.fields.iter().enumerate() {
        write!(
            out,
            " {name}={}",
            brief(&tree.field(node, index).unwrap_or_default(), VALUE_WIDTH)
        )?;
    }
    writeln!(out)
}
