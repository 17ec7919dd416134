//! A grammar at each boundary between the classes, and the laws that hold for all grammars.

use std::collections::BTreeSet;

use expect_test::expect;
use fastrand::Rng;

use super::*;
use crate::spec::model::{Node, ProductionId};
use crate::spec::tests::read;

/// From S-attributed to non-circular.
fn verdicts(grammar: &Grammar) -> [bool; 5] {
    [
        s_attributed(grammar).is_ok(),
        l_attributed(grammar).is_ok(),
        ordered(grammar).is_ok(),
        strongly_non_circular(grammar).is_ok(),
        matches!(exact::search(grammar, limits::CIRCULARITY_WORK), Circularity::None),
    ]
}

fn example(name: &str) -> Grammar {
    let path = format!("{}/examples/classes/{name}.ag", env!("CARGO_MANIFEST_DIR"));
    read(&std::fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn each_example_is_in_its_class_and_not_in_the_next_smaller() {
    let names = [
        "s_attributed",
        "l_attributed",
        "ordered",
        "strongly_non_circular",
        "non_circular",
        "circular",
    ];
    for (rank, name) in names.into_iter().enumerate() {
        assert_eq!(verdicts(&example(name)), [0, 1, 2, 3, 4].map(|class| class >= rank), "{name}");
    }
}

#[test]
fn each_no_has_its_reason() {
    let reasons = [
        s_attributed(&example("l_attributed")).err(),
        l_attributed(&example("ordered")).err(),
        ordered(&example("strongly_non_circular")).err(),
        strongly_non_circular(&example("non_circular")).err(),
    ];
    expect![[r#"
        CountIn is inherited  (test.ag:6)

        in Line, word.Margin needs word.Width, which is synthesized later  (test.ag:10)

        no fixed order suits Child
        this.InA needs this.OutB  (the order that BFirst asks of Child)
        this.OutB needs this.InB  (test.ag:13)
        this.InB needs this.OutA  (the order that AFirst asks of Child)
        this.OutA needs this.InA  (test.ag:13)

        a cycle in Top
        it.InA needs it.OutB  (test.ag:11)
        it.OutB needs it.InB  (if it is UsesB)
        it.InB needs it.OutA  (test.ag:11)
        it.OutA needs it.InA  (if it is UsesA)"#]]
    .assert_eq(&reasons.map(|reason| reason.unwrap().join("\n")).join("\n\n"));
}

#[test]
fn a_circular_grammar_is_shown_by_its_smallest_tree() {
    let grammar = example("circular");
    let Circularity::Cycle(witness) = circularity(&grammar) else { panic!("no cycle") };
    expect![[r#"
        error: the grammar is circular
          --> test.ag:9:9
           |
         9 | Top   { it.Down = it.Up + 1; }
           |         ^^^^^^^^^^^^^^^^^^^^ part of the cycle
        10 | Quiet { this.Up = 0; }
        11 | Echo  { this.Up = this.Down; }
           |         -------------------- part of the cycle
           |
           = note: in this tree
                   Top#1
                     it: Echo#2
           = note: this cycle has no first step
                   Echo#2.Up needs Echo#2.Down  (test.ag:11)
                   Echo#2.Down needs Echo#2.Up  (test.ag:9)"#]]
    .assert_eq(witness.error(&grammar).render().trim_end());
}

#[test]
fn the_exact_test_gives_up_at_its_limit() {
    assert!(matches!(exact::search(&example("non_circular"), 1), Circularity::Undecided));
}

/// Sorts `A` and `B` with two productions each, below a root. Each equation reads at random.
fn random_grammar(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let (inherited, sparseness) = (["I", "J"][..rng.usize(..3)].to_vec(), rng.usize(3..14));
    let mut text = "syn S: u8 on A, B; syn T: u8 on A, B;\n".to_owned();
    text.extend(inherited.iter().map(|name| format!("inh {name}: u8 on A, B;\n")));
    for (sort, sizes) in [("Top", [1, 1]), ("A", [0, rng.usize(..3)]), ("B", [0, rng.usize(..3)])] {
        let mut productions = String::new();
        for (number, size) in sizes.into_iter().enumerate() {
            let children = &["x", "y"][..size];
            let fields: Vec<_> =
                children.iter().map(|it| format!("{it}: {}", ["A", "B"][rng.usize(..2)])).collect();
            productions += &format!(" {sort}{number} {{ {} }}", fields.join(", "));
            let occurrences = |own: &[&str], theirs: &[&str]| -> Vec<String> {
                let own = own.iter().filter(|_| sort != "Top").map(|name| format!("this.{name}"));
                own.chain(
                    children
                        .iter()
                        .flat_map(|it| theirs.iter().map(move |name| format!("{it}.{name}"))),
                )
                .collect()
            };
            for target in occurrences(&["S", "T"], &inherited) {
                let reads = occurrences(&inherited, &["S", "T"])
                    .into_iter()
                    .filter(|_| rng.usize(..sparseness) < 2);
                text += &format!(
                    "{sort}{number} {{ {target} = 0{}; }}\n",
                    reads.map(|it| format!(" + {it}")).collect::<String>()
                );
            }
        }
        text += &format!("sort {sort} {{{productions} }}\n");
    }
    text
}

/// A tree as its nodes, each with its production and children. The root is the last.
type Nodes = Vec<(ProductionId, Vec<usize>)>;

/// Each pair of instances where the first needs the second. Written without the analysis's help.
fn needs(tree: &Nodes, grammar: &Grammar) -> BTreeSet<[(usize, usize); 2]> {
    let mut pairs = BTreeSet::new();
    for (index, (production, children)) in tree.iter().enumerate() {
        for (target, equation) in &grammar.productions[*production].equations {
            let holder = |node| if let Node::Child(k) = node { children[k] } else { index };
            pairs.extend(
                equation
                    .reads()
                    .iter()
                    .map(|read| [target, read].map(|it| (holder(it.node), it.attribute))),
            );
        }
    }
    pairs
}

fn has_cycle(tree: &Nodes, grammar: &Grammar) -> bool {
    let mut pairs = needs(tree, grammar);
    loop {
        let (before, needy) =
            (pairs.len(), pairs.iter().map(|pair| pair[0]).collect::<BTreeSet<_>>());
        pairs.retain(|pair| needy.contains(&pair[1]));
        if pairs.len() == before {
            return before > 0;
        }
    }
}

fn grow(sort: usize, depth: usize, grammar: &Grammar, rng: &mut Rng, tree: &mut Nodes) -> usize {
    let id = grammar.sorts[sort].productions[if depth == 0 { 0 } else { rng.usize(..2) }];
    let children = grammar.productions[id]
        .children()
        .map(|child| grow(child.2, depth - 1, grammar, rng, tree))
        .collect();
    tree.push((id, children));
    tree.len() - 1
}

#[test]
fn random_grammars_obey_the_theory() {
    let mut ranks = BTreeSet::new();
    for seed in 0..1200 {
        let text = random_grammar(seed);
        let Ok(grammar) = read(&text) else { continue };
        let verdicts = verdicts(&grammar);
        assert!(verdicts.is_sorted(), "the classes do not nest: {verdicts:?} for\n{text}");
        ranks.insert(verdicts.iter().filter(|&&yes| !yes).count());

        let mut smallest = usize::MAX;
        if let Circularity::Cycle(Witness { nodes, ring }) = circularity(&grammar) {
            let pairs = needs(
                &nodes.iter().map(|it| (it.production, it.children.clone())).collect(),
                &grammar,
            );
            assert!(!ring.is_empty(), "{text}");
            assert!(
                (0..ring.len()).all(|at| pairs.contains(&[ring[at], ring[(at + 1) % ring.len()]])),
                "{text}"
            );
            smallest = nodes.len();
        }
        let mut rng = Rng::with_seed(seed);
        for _ in 0..8 {
            let mut tree = Nodes::new();
            grow(grammar.root, 3, &grammar, &mut rng, &mut tree);
            assert!(
                tree.len() >= smallest || !has_cycle(&tree, &grammar),
                "{tree:?} has a cycle in\n{text}"
            );
        }
        if let Ok(visits) = ordered(&grammar) {
            check_visit_sequences(&grammar, &visits);
        }
    }
    assert_eq!(ranks, (0..=5).collect(), "some class never came up");
}

/// Every equation is evaluated once, and each result by the end of the visit that owes it.
fn check_visit_sequences(grammar: &Grammar, visits: &[Vec<Visit>]) {
    for production in &grammar.productions {
        let mut evaluated = Vec::new();
        for (actions, visit) in
            visit_sequence(production, visits).iter().zip(&visits[production.sort])
        {
            evaluated.extend(
                actions
                    .iter()
                    .filter_map(|it| if let Action::Evaluate(at) = it { Some(*at) } else { None }),
            );
            assert!(visit.synthesized.iter().all(|&it| evaluated.contains(&Node::This.at(it))));
        }
        evaluated.sort();
        assert!(evaluated.iter().eq(production.equations.keys()));
    }
}
