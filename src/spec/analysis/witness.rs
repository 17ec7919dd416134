//! A tree that shows a cycle, and the cycle in it.

use std::rc::Rc;

use indexmap::IndexSet;

use super::graph;
use crate::source::Diagnostic;
use crate::spec::Errors;
use crate::spec::model::*;

/// A tree of productions, without values.
#[derive(Clone)]
pub struct Shape(Rc<(ProductionId, Vec<Shape>, usize)>);

impl Shape {
    pub fn new(production: ProductionId, children: Vec<Shape>) -> Shape {
        let size = children.iter().fold(1usize, |size, child| size.saturating_add(child.size()));
        Shape(Rc::new((production, children, size)))
    }

    pub fn size(&self) -> usize {
        self.0.2
    }
}

/// The smallest tree of each sort, and the smallest way to hang a sort below the root.
pub struct SmallTrees<'a> {
    grammar: &'a Grammar,
    trees: Vec<Option<Shape>>,
    /// The nodes around the sort, and the production and child that hold it.
    parents: Vec<Option<(usize, ProductionId, Node)>>,
}

impl<'a> SmallTrees<'a> {
    pub fn new(grammar: &'a Grammar) -> SmallTrees<'a> {
        let sorts = grammar.sorts.len();
        let mut small =
            SmallTrees { grammar, trees: vec![None; sorts], parents: vec![None; sorts] };
        let productions = 0..grammar.productions.len();
        while productions.clone().filter(|&id| small.improve_tree(id)).count() > 0 {}
        while productions.clone().filter(|&id| small.improve_parents(id)).count() > 0 {}
        small
    }

    /// The production with the smallest known children, but `given` in one place.
    fn build(&self, id: ProductionId, given: Option<(Node, &Shape)>) -> Option<Shape> {
        let children = self.grammar.productions[id].children().map(|(node, _, sort)| match given {
            Some((place, tree)) if place == node => Some(tree.clone()),
            _ => self.trees[sort].clone(),
        });
        Some(Shape::new(id, children.collect::<Option<_>>()?))
    }

    fn improve_tree(&mut self, id: ProductionId) -> bool {
        let Some(tree) = self.build(id, None) else { return false };
        let best = &mut self.trees[self.grammar.productions[id].sort];
        let better = best.as_ref().is_none_or(|best| tree.size() < best.size());
        if better {
            *best = Some(tree);
        }
        better
    }

    fn improve_parents(&mut self, id: ProductionId) -> bool {
        let (production, root) = (&self.grammar.productions[id], self.grammar.root);
        let above = self.parents[production.sort].map(|parent| parent.0);
        let above = above.or((production.sort == root).then_some(0));
        let (Some(above), Some(tree)) = (above, self.build(id, None)) else { return false };
        let mut improved = false;
        for (node, _, sort) in production.children().filter(|child| child.2 != root) {
            let own = self.trees[sort].as_ref().map_or(0, Shape::size);
            let around = above.saturating_add((tree.size() - own).max(1));
            if self.parents[sort].is_none_or(|best| around < best.0) {
                self.parents[sort] = Some((around, id, node));
                improved = true;
            }
        }
        improved
    }

    /// The smallest whole tree that contains `tree`.
    pub fn below_root(&self, mut tree: Shape) -> Shape {
        while let Some((_, id, node)) = self.parents[self.grammar.productions[tree.0.0].sort] {
            tree = self.build(id, Some((node, &tree))).expect("every sort has a finite tree");
        }
        tree
    }
}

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
}

impl Witness {
    pub fn new(tree: &Shape, grammar: &Grammar) -> Witness {
        let mut witness = Witness { nodes: Vec::new(), ring: Vec::new() };
        let mut waiting = vec![(tree, None)];
        while let Some((Shape(shape), parent)) = waiting.pop() {
            let index = witness.nodes.len();
            witness.nodes.push(WitnessNode { production: shape.0, parent, children: Vec::new() });
            if let Some((parent, _)) = parent {
                witness.nodes[parent].children.push(index);
            }
            let children = shape.1.iter().enumerate().rev();
            waiting.extend(children.map(|(k, child)| (child, Some((index, Node::Child(k))))));
        }
        witness.ring = witness.find_ring(grammar);
        witness
    }

    fn find_ring(&self, grammar: &Grammar) -> Vec<(usize, AttributeId)> {
        let (mut instances, mut edges) = (IndexSet::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            let mut number = |Occurrence { node: place, attribute }| {
                let holder = if let Node::Child(k) = place { node.children[k] } else { index };
                instances.insert_full((holder, attribute)).0
            };
            for (&target, equation) in &grammar.productions[node.production].equations {
                edges.extend(
                    equation.reads().into_iter().map(|read| (number(read), number(target))),
                );
            }
        }
        let mut successors = vec![Vec::new(); instances.len()];
        edges.into_iter().for_each(|(from, to)| successors[from].push(to));
        let ring = graph::cycle(&successors).expect("the search chose this tree for its cycle");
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
    pub fn tree(&self, grammar: &Grammar) -> Vec<String> {
        let mut depths = vec![0; self.nodes.len()];
        let line = |(index, node): (usize, &WitnessNode)| {
            let Some((parent, place)) = node.parent else { return self.name(index, grammar) };
            depths[index] = depths[parent] + 1;
            let field = grammar.productions[self.nodes[parent].production].node_name(place);
            format!("{}{field}: {}", "  ".repeat(depths[index]), self.name(index, grammar))
        };
        self.nodes.iter().enumerate().map(line).collect()
    }

    /// The cycle with one step to a line.
    pub fn cycle(&self, grammar: &Grammar) -> Vec<String> {
        let spell = |(node, attribute): (usize, AttributeId)| {
            format!("{}.{}", self.name(node, grammar), grammar.attributes[attribute].name)
        };
        let line = |(&needer, &needed)| {
            let (production, target) = self.definition(needer, grammar);
            let whence = grammar.whence(&production.equations[&target]);
            format!("{} needs {}  ({whence})", spell(needer), spell(needed))
        };
        self.ring.iter().zip(self.ring.iter().cycle().skip(1)).map(line).collect()
    }

    /// The error for a failed build. It points at the written equations of the cycle.
    pub fn error(&self, grammar: &Grammar) -> Errors {
        let definitions = self.ring.iter().map(|&instance| self.definition(instance, grammar));
        let mut equations: Vec<_> = definitions.map(|(owner, at)| &owner.equations[&at]).collect();
        equations.sort_by_key(|equation| (equation.origin == Origin::Copy, equation.loc));
        equations.dedup_by_key(|equation| equation.loc);
        let first = equations[0].loc;
        let error = Diagnostic::error(first.span, "the grammar is circular")
            .note(format!("in this tree\n{}", self.tree(grammar).join("\n")))
            .note(format!("this cycle has no first step\n{}", self.cycle(grammar).join("\n")));
        let nearby =
            equations.iter().filter(|it| it.loc.file == first.file && it.origin != Origin::Copy);
        let error = nearby.fold(error, |error, it| error.label(it.loc.span, "part of the cycle"));
        Errors { files: grammar.files.clone(), found: vec![(first.file, error)] }
    }
}
