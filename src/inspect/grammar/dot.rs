//! `--show dot`: each production's dependency graph, with the left side above its children.

use std::io::{self, Write};

use super::heading;
use crate::inspect::boxes::{self, Cell};
use crate::spec::model::{Grammar, Node, Occurrence, Origin, Production};

pub fn write_dot(
    grammar: &Grammar,
    productions: &[&Production],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "digraph productions {{\n{}", boxes::STYLE)?;
    // One production below the other, and not all in a row.
    writeln!(out, "  graph [pack=24, packmode=\"array_lu1\"];")?;
    for (number, production) in productions.iter().enumerate() {
        write_production(number, production, grammar, out)?;
    }
    writeln!(out, "}}")
}

fn write_production(
    number: usize,
    production: &Production,
    grammar: &Grammar,
    out: &mut dyn Write,
) -> io::Result<()> {
    let id = |node: Node| match node {
        Node::This => format!("p{number}"),
        Node::Child(index) => format!("p{number}_{index}"),
    };
    let label = boxes::escape(&heading(production, grammar));
    writeln!(
        out,
        "  subgraph cluster_{number} {{\n    label=<{label}>; color=\"#d1d5db\"; margin=28;"
    )?;
    for node in [Node::This].into_iter().chain(production.children().map(|child| child.0)) {
        let title = [&*grammar.sorts[production.sort_of(node)].name, production.node_name(node)];
        writeln!(
            out,
            "    {} [label={}];",
            id(node),
            boxes::label(title, &cells(node, production, grammar))
        )?;
    }
    let children: Vec<_> = production.children().map(|child| id(child.0)).collect();
    for line in boxes::branches(&id(Node::This), &children) {
        writeln!(out, "    {line}")?;
    }
    let port =
        |occurrence: Occurrence| format!("{}:a{}", id(occurrence.node), occurrence.attribute);
    for (&target, equation) in &production.equations {
        let mut reads = production.needs(equation.reads());
        reads.sort();
        reads.dedup();
        for read in reads {
            let sides = [read, target].map(|it| boxes::side(it.node == Node::This));
            writeln!(
                out,
                "    {}",
                boxes::arrow([port(read), port(target)], sides, equation.origin == Origin::Copy)
            )?;
        }
    }
    writeln!(out, "  }}")
}

fn cells(node: Node, production: &Production, grammar: &Grammar) -> Vec<Cell> {
    let cell = |Occurrence { attribute: id, .. }| {
        let attribute = &grammar.attributes[id];
        Cell {
            port: format!("a{id}"),
            inherited: attribute.is_inherited(),
            name: attribute.with_parameters(),
            value: attribute.start.as_ref().map(|_| "circular".to_owned()).unwrap_or_default(),
        }
    };
    grammar.occurrences(production).into_iter().filter(|it| it.node == node).map(cell).collect()
}
