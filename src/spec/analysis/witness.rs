//! A tree that shows a cycle, and the cycle in it.

use indexmap::IndexSet;

use super::graph::Graphs;
use super::shapes::Shape;
use crate::limits;
use crate::source::Diagnostic;
use crate::spec::model::*;
use crate::spec::{Errors, digraph};

/// In a tree that is too large to show, a subtree of more nodes than this is folded.
const UNFOLDED: usize = 20;
/// Deeper nodes are indented no further, which keeps the text linear.
const DEEPEST_INDENT: usize = 40;

pub struct Witness {
    /// In preorder.
    pub nodes: Vec<WitnessNode>,
    /// Each instance needs the next, and the last needs the first.
    pub ring: Vec<(usize, AttributeId)>,
}

pub struct WitnessNode {
    pub production: ProductionId,
    pub parent: Option<(usize, Node)>,
    pub children: Vec<usize>,
    /// The subtree, if it is shown as this one node.
    folded: Option<Shape>,
}

impl Witness {
    pub fn new(tree: &Shape, graphs: &Graphs) -> Witness {
        let mut witness = Witness { nodes: Vec::new(), ring: Vec::new() };
        let mut waiting = vec![(tree, None)];
        while let Some((shape, parent)) = waiting.pop() {
            let (index, production) = (witness.nodes.len(), shape.production);
            let is_large = tree.size > limits::WITNESS_NODES && shape.size > UNFOLDED;
            let folded = (is_large && !shape.has_cycle).then(|| shape.clone());
            if folded.is_none() {
                let children = shape.children.iter().enumerate().rev();
                waiting.extend(children.map(|(k, child)| (child, Some((index, Node::Child(k))))));
            }
            witness.nodes.push(WitnessNode { production, parent, children: Vec::new(), folded });
            if let Some((parent, _)) = parent {
                witness.nodes[parent].children.push(index);
            }
        }
        witness.ring = witness.find_ring(graphs);
        witness
    }

    fn find_ring(&self, graphs: &Graphs) -> Vec<(usize, AttributeId)> {
        let (mut instances, mut edges) = (IndexSet::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let mut number = |Occurrence { node: place, attribute }| {
                let holder = if let Node::Child(k) = place { node.children[k] } else { index };
                instances.insert_full((holder, attribute)).0
            };
            let own = |&(from, to): &(_, _)| [from, to].map(|it| Node::This.at(it));
            let local: Vec<_> = match &node.folded {
                Some(shape) => shape.summary.iter().map(own).collect(),
                None => graphs.edges(node.production),
            };
            edges.extend(local.into_iter().map(|ends| ends.map(&mut number)));
        }
        let mut successors = vec![Vec::new(); instances.len()];
        edges.into_iter().for_each(|[from, to]| successors[from].push(to));
        let ring = digraph::cycle(&successors).expect("the search chose this tree for its cycle");
        ring.into_iter().map(|instance| instances[instance]).collect()
    }

    /// The production that defines an instance, and the instance as that production calls it.
    fn definition<'g>(
        &self,
        (node, attribute): (usize, AttributeId),
        grammar: &'g Grammar,
    ) -> (&'g Production, Occurrence) {
        let from_parent =
            self.nodes[node].parent.filter(|_| grammar.attributes[attribute].is_inherited());
        let (owner, place) = from_parent.unwrap_or((node, Node::This));
        (&grammar.productions[self.nodes[owner].production], place.at(attribute))
    }

    fn name(&self, node: usize, grammar: &Grammar) -> String {
        format!("{}#{}", grammar.productions[self.nodes[node].production].name, node + 1)
    }

    /// The tree with one node to a line.
    fn tree(&self, grammar: &Grammar) -> Vec<String> {
        let mut depths = vec![0; self.nodes.len()];
        let line = |(index, node): (usize, &WitnessNode)| {
            let Some((parent, place)) = node.parent else { return self.name(index, grammar) };
            depths[index] = depths[parent] + 1;
            let field = grammar.productions[self.nodes[parent].production].node_name(place);
            let below = if node.folded.is_some() { " …" } else { "" };
            let indent = "  ".repeat(depths[index].min(DEEPEST_INDENT));
            format!("{indent}{field}: {}{below}", self.name(index, grammar))
        };
        self.nodes.iter().enumerate().map(line).collect()
    }

    /// The cycle with one step to a line.
    fn cycle(&self, grammar: &Grammar) -> Vec<String> {
        let spell = |(node, attribute): (usize, AttributeId)| {
            format!("{}.{}", self.name(node, grammar), grammar.attributes[attribute].name)
        };
        let line = |(&needer, &needed): (&(usize, _), _)| {
            let (production, target) = self.definition(needer, grammar);
            let whence = match target.node == Node::This && self.nodes[needer.0].folded.is_some() {
                true => "through the nodes below it".to_owned(),
                false => grammar.whence(&production.equations[&target]),
            };
            format!("{} needs {}  ({whence})", spell(needer), spell(needed))
        };
        self.ring.iter().zip(self.ring.iter().cycle().skip(1)).map(line).collect()
    }

    /// The reason for the verdict.
    pub fn reason(&self, grammar: &Grammar) -> Vec<String> {
        let part = |title: &str, lines: Vec<String>| {
            [title.to_owned()].into_iter().chain(lines.into_iter().map(|line| format!("  {line}")))
        };
        let tree = part("a smallest tree with a cycle:", self.tree(grammar));
        tree.chain(part("the cycle:", self.cycle(grammar))).collect()
    }

    /// The error for a failed build. It points at the written equations of the cycle.
    pub fn error(&self, grammar: &Grammar) -> Errors {
        let definitions = self.ring.iter().map(|&instance| self.definition(instance, grammar));
        let mut equations: Vec<_> = definitions.map(|(owner, at)| &owner.equations[&at]).collect();
        equations.sort_by_key(|equation| (equation.origin == Origin::Copy, equation.loc));
        equations.dedup_by_key(|equation| equation.loc);
        let first = equations[0].loc;
        let on_ring = self.ring.iter().map(|&(_, id)| &grammar.attributes[id]);
        let declared =
            on_ring.filter(|it| !it.is_local() && !it.is_remote() && it.survey.is_none());
        let help = declared.min_by_key(|it| it.is_inherited()).map(|Attribute { name, .. }| {
            format!(
                "if a fixpoint is meant, end the declaration of `{name}` with `circular START;`"
            )
        });
        let error = Diagnostic::error(first.span, "the grammar is circular")
            .note(format!("in this tree\n{}", self.tree(grammar).join("\n")))
            .note(format!("this cycle has no first step\n{}", self.cycle(grammar).join("\n")))
            .help(help);
        let nearby =
            equations.iter().filter(|it| it.loc.file == first.file && it.origin != Origin::Copy);
        let nearby = nearby.take(limits::DEMANDS_SHOWN);
        let error = nearby.fold(error, |error, it| error.label(it.loc.span, "part of the cycle"));
        Errors { files: grammar.files.clone(), found: vec![(first.file, error)] }
    }
}
