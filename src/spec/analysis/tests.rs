//! A grammar at each boundary between the classes, and the laws that hold for all grammars.

use std::collections::BTreeSet;

use expect_test::expect;
use fastrand::Rng;

use super::*;
use crate::spec::model::{Node, ProductionId};
use crate::spec::tests::read;

/// From S-attributed to non-circular.
fn verdicts(grammar: &Grammar) -> [bool; 5] {
    all_verdicts(grammar).map(|verdict| verdict.is_ok())
}

fn all_verdicts(grammar: &Grammar) -> [Verdict<Scope>; 5] {
    let Classes { s_attributed, l_attributed, ordered, strongly_non_circular, non_circular } =
        Classes::of(grammar);
    [s_attributed, l_attributed, ordered.map(|it| it.scope), strongly_non_circular, non_circular]
}

/// Why the grammar is not in the class with this rank.
fn reason(grammar: &Grammar, rank: usize) -> String {
    let Err(Doubt::No(reason)) = &all_verdicts(grammar)[rank] else { panic!("no reason") };
    reason.join("\n")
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
    let names = ["l_attributed", "ordered", "strongly_non_circular", "non_circular"];
    let reasons = [0, 1, 2, 3].map(|rank| reason(&example(names[rank]), rank));
    expect![[r#"
        CountIn is inherited  (test.ag:6)

        in Line, word.Margin needs word.Width, which is synthesized later  (test.ag:10)

        no fixed order suits Child, as the production Child shows
        this.InA needs this.OutB  (the order that BFirst asks of Child)
        this.OutB needs this.InB  (test.ag:13)
        this.InB needs this.OutA  (the order that AFirst asks of Child)
        this.OutA needs this.InA  (test.ag:13)

        a cycle in Top
        it.InA needs it.OutB  (test.ag:11)
        it.OutB needs it.InB  (if it is UsesB)
        it.InB needs it.OutA  (test.ag:11)
        it.OutA needs it.InA  (if it is UsesA)"#]]
    .assert_eq(&reasons.join("\n\n"));
}

#[test]
fn kastens_shows_the_order_that_it_chose() {
    let text = "sort Z { left: X, right: X }  sort X {}  syn S: u8 on X = 3;  inh I: u8 on X;
        Z { left.I = right.S;  right.I = left.S; }";
    expect![[r#"
        Kastens' test tries only this order:
          visit 1 to X takes I; gives S
        it does not suit Z, though another order may:
          left.S needs left.I  (the order chosen for X)
          left.I needs right.S  (test.ag:2)
          right.S needs right.I  (the order chosen for X)
          right.I needs left.S  (test.ag:2)"#]]
    .assert_eq(&reason(&read(text).unwrap(), 2));
}

#[test]
fn a_step_is_blamed_on_the_productions_whose_equations_make_it() {
    let text = "sort Top { it: Wrap }  sort Wrap { it: Core }  sort Core { Quiet  First  Second }
        inh I: u8 on Wrap, Core;  inh J: u8 on Wrap, Core;
        syn S: u8 on Wrap, Core;  syn T: u8 on Wrap, Core;
        Core   { this.S = 0;  this.T = 0; }
        First  { this.S = this.I; }
        Second { this.T = this.J; }
        Top    { it.I = it.T;  it.J = it.S; }";
    let grammar = read(text).unwrap();
    expect![[r#"
        no fixed order suits Core, as the production Second shows
        this.I needs this.T  (the order that Top asks of Core)
        this.T needs this.J  (test.ag:6)
        this.J needs this.S  (the order that Top asks of Core)
        this.S needs this.I  (the order that First asks of Core)

        a cycle in Top
        it.I needs it.T  (test.ag:7)
        it.T needs it.J  (if it is Wrap, with Second below it)
        it.J needs it.S  (test.ag:7)
        it.S needs it.I  (if it is Wrap, with First below it)"#]]
    .assert_eq(&[2, 3].map(|rank| reason(&grammar, rank)).join("\n\n"));
}

#[test]
fn a_cycle_is_found_in_a_tree_too_large_to_show() {
    let halves = (0..70).map(|n| format!("sort S{n} {{ l: S{0}, r: S{0} }} S{n} is Part;", n + 1));
    let text = "sort Top { it: S0 }  sort S70 {}  role Part;  S70 is Part;  thread T: u8 on Part;
        Top { it.TIn = it.TOut; }";
    let grammar = read(&halves.fold(text.to_owned(), |text, sort| text + &sort)).unwrap();
    expect![[r#"
        a smallest tree with a cycle:
          Top#1
            it: S0#2 …
        the cycle:
          S0#2.TOut needs S0#2.TIn  (through the nodes below it)
          S0#2.TIn needs S0#2.TOut  (test.ag:2)"#]]
    .assert_eq(&reason(&grammar, 4));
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
                   Echo#2.Down needs Echo#2.Up  (test.ag:9)
           = help: if a fixpoint is meant, end the declaration of `Up` with `circular START;`"#]]
    .assert_eq(witness.error(&grammar).render().trim_end());
}

#[test]
fn the_exact_test_gives_up_at_its_limit() {
    let stop = exact::search(&Graphs::new(&example("non_circular"), Scope::All), 1).err();
    assert_eq!(stop, Some(Limit::Combinations));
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
        let exact = exact::search(&Graphs::new(&grammar, Scope::All), limits::CIRCULARITY_WORK);
        assert_eq!(matches!(exact, Ok(None)), verdicts[4], "{text}");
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
fn check_visit_sequences(grammar: &Grammar, order: &Order) {
    for production in &grammar.productions {
        let mut evaluated = Vec::new();
        for (actions, visit) in
            visit_sequence(production, order, grammar).iter().zip(&order.visits[production.sort])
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
