//! Circular attributes: least fixpoints in any order of demand, and the rings that stay errors.

use std::rc::Rc;

use expect_test::expect;
use fastrand::Rng;
use minilax_ag::{Source, TraceOptions};

use F::*;

mod grammar {
    use super::Rc;

    minilax_ag::include_grammar!("equations");
}
use grammar::{Ast, Cell, Eval, Formula};

/// A formula, apart from any tree.
#[derive(Debug)]
enum F {
    Bits(u32),
    Refer(usize),
    Union(Box<[F; 2]>),
    Meet(Box<[F; 2]>),
    When(Box<[F; 2]>),
    Shift(Box<F>),
    Invert(Box<F>),
    Count(Box<F>),
}

/// Whether a cell is circular, and its formula.
type Equation = (bool, F);

fn union(left: F, right: F) -> F {
    Union(Box::new([left, right]))
}

fn source() -> Source {
    Source::new("cells", "x\n".repeat(40))
}

fn make(formula: &F, line: usize, ast: &mut Ast) -> Formula {
    let at = 2 * line.min(39)..2 * line.min(39) + 1;
    let inner: Vec<Formula> = match formula {
        Union(two) | Meet(two) | When(two) => two.iter().map(|it| make(it, line, ast)).collect(),
        Shift(one) | Invert(one) | Count(one) => vec![make(one, line, ast)],
        Bits(_) | Refer(_) => Vec::new(),
    };
    match *formula {
        Bits(bits) => ast.make_bits(at, bits),
        Refer(index) => ast.make_refer(at, index),
        Union(_) => ast.make_union(at, inner[0], inner[1]),
        Meet(_) => ast.make_meet(at, inner[0], inner[1]),
        When(_) => ast.make_when(at, inner[0], inner[1]),
        Shift(_) => ast.make_shift(at, inner[0]),
        Invert(_) => ast.make_invert(at, inner[0]),
        Count(_) => ast.make_count(at, inner[0]),
    }
}

/// The evaluator, and each cell with the top of its formula.
fn system(equations: &[Equation]) -> (Eval, Vec<(Cell, Formula)>) {
    let mut ast = Ast::new(&source());
    let cell = |(line, (is_circular, formula)): (usize, &Equation)| {
        let (formula, at) = (make(formula, line, &mut ast), 2 * line.min(39)..2 * line.min(39) + 1);
        (
            if *is_circular { ast.make_loop(at, formula) } else { ast.make_plain(at, formula) },
            formula,
        )
    };
    let cells: Vec<_> = equations.iter().enumerate().map(cell).collect();
    let root = ast.make_system(0..1, cells.iter().map(|it| it.0));
    (ast.finish(root), cells)
}

fn value(formula: &F, cells: &[u32]) -> u32 {
    let of = |inner| value(inner, cells);
    match formula {
        Bits(bits) => *bits,
        Refer(index) => cells[*index],
        Union(two) => of(&two[0]) | of(&two[1]),
        Meet(two) => of(&two[0]) & of(&two[1]),
        When(two) if of(&two[0]) & 0x11 != 0 => of(&two[1]),
        When(_) => 0,
        Shift(one) => of(one) << 1 & 0xFF,
        Invert(one) => !of(one) & 0xFF,
        Count(one) => of(one) + 1,
    }
}

/// The cells come in layers of this many. A formula may invert only what lies in a lower layer.
const LAYER: usize = 5;

/// Naive iteration, one layer after another.
fn solve(equations: &[Equation]) -> Vec<u32> {
    let mut cells = vec![0; equations.len()];
    for end in (LAYER..=equations.len()).step_by(LAYER) {
        loop {
            let mut next = cells.clone();
            (end - LAYER..end).for_each(|index| next[index] = value(&equations[index].1, &cells));
            if std::mem::replace(&mut cells, next) == cells {
                break;
            }
        }
    }
    cells
}

fn random_formula(depth: u32, readable: &[usize], lower: usize, rng: &mut Rng) -> F {
    let inner = |rng: &mut Rng| random_formula(depth - 1, readable, lower, rng);
    match rng.usize(if depth == 0 { 0..5 } else { 0..13 }) {
        1 if lower > 0 => Invert(Box::new(Refer(rng.usize(..lower)))),
        1..5 if !readable.is_empty() => Refer(readable[rng.usize(..readable.len())]),
        0..5 => Bits(1 << rng.u32(..8)),
        5..9 => union(inner(rng), inner(rng)),
        9 => Meet(Box::new([inner(rng), inner(rng)])),
        10 => Shift(Box::new(inner(rng))),
        _ => When(Box::new([inner(rng), inner(rng)])),
    }
}

/// Every ring has a circular cell, since a plain one reads only circular and earlier ones.
fn random_equations(rng: &mut Rng) -> Vec<Equation> {
    let circular: Vec<bool> = (0..LAYER * rng.usize(1..4)).map(|_| rng.bool()).collect();
    let equation = |index: usize| {
        let lower = index - index % LAYER;
        let may_read = |&other: &usize| circular[index] || circular[other] || other < index;
        let readable: Vec<usize> =
            (lower.saturating_sub(1)..lower + LAYER).filter(may_read).collect();
        (circular[index], random_formula(3, &readable, lower, rng))
    };
    (0..circular.len()).map(equation).collect()
}

#[test]
fn any_order_of_demand_gives_what_naive_iteration_gives() {
    let mut with_three_rounds = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let equations = random_equations(&mut rng);
        let expected = solve(&equations);
        for traced in [false, false, true] {
            let (ev, cells) = system(&equations);
            let ev = if traced { ev.traced() } else { ev };
            let mut order: Vec<usize> = (0..2 * cells.len()).collect();
            rng.shuffle(&mut order);
            for (index, of_cell) in order.into_iter().map(|it| (it / 2, it % 2 == 0)) {
                let (cell, formula) = cells[index];
                let found = ev.run(|ev| if of_cell { cell.Value(ev) } else { formula.Value(ev) });
                assert_eq!(found, Ok(expected[index]), "seed {seed}, cell {index}: {equations:?}");
            }
            let least = TraceOptions::default().attributes(["Least"]);
            with_three_rounds +=
                usize::from(traced && crate::trace!(ev, least).contains("round 3"));
        }
    }
    assert!(with_three_rounds > 150, "only {with_three_rounds} systems needed iterating");
}

#[test]
fn the_trace_shows_each_round_and_what_changed() {
    let (ev, cells) = system(&[(true, union(Bits(64), Shift(Box::new(Refer(0)))))]);
    let ev = ev.traced();
    assert_eq!(ev.run(|ev| cells[0].0.Value(ev)), Ok(192));
    let options = TraceOptions::default().attributes(["Least"]);
    expect![[r#"
        8 │ │ │ │ │ │ Loop@1:1  Least (syn, circular) = 0  (round 0)  for #9  [start value]
        13 │ Loop@1:1  Least (syn, circular) = 64  (round 1, was 0)  ← Value #12  for #24  [equations.ag:26]
        ── round 1 of Least at Loop@1:1: 1 value changed
        18 │ Loop@1:1  Least (syn, circular) = 192  (round 2, was 64)  ← Value #17  for #24  [equations.ag:26]
        ── round 2 of Least at Loop@1:1: 1 value changed
        23 │ Loop@1:1  Least (syn, circular) = 192  (round 3, unchanged)  ← Value #22  for #24  [equations.ag:26]
        ── round 3 of Least at Loop@1:1: nothing changed, so this is the fixpoint
    "#]].assert_eq(&crate::trace!(ev, options));
    expect![[r#"{"step":18,"node":4,"production":"Loop","file":"cells","line":1,"column":1,"attribute":"Least","kind":"syn","value":"192","rule":"attrs/equations.ag:26","copy":false,"reads":[17],"depth":1,"demanded_by":24,"round":2,"round_end":18,"changed":true,"previous":13,"final":false}"#]].assert_eq(crate::trace!(ev, options.json()).lines().nth(2).unwrap());
}

#[test]
fn a_ring_without_a_circular_attribute_is_an_error_even_inside_another() {
    for first in 0..3 {
        let equations = [(true, Refer(1)), (false, union(Refer(0), Refer(2))), (false, Refer(1))];
        let (ev, cells) = system(&equations);
        let error = ev.run(|ev| cells[first].0.Value(ev)).unwrap_err().render(&source());
        assert!(
            error.contains("attribute depends on itself") && !error.contains("Least"),
            "{error}"
        );
    }
}

#[test]
fn a_ring_that_does_not_settle_shows_its_last_values() {
    let (ev, cells) = system(&[(true, Count(Box::new(Refer(0))))]);
    let error = ev.run(|ev| cells[0].0.Value(ev)).unwrap_err();
    expect![[r#"
        error: a circular attribute does not settle: the limit is 1000 changes
         --> cells:1:1
          |
        1 | x
          | ^
          |
          = note: in Least of Loop@1:1  (attrs/equations.ag:26)
                  this.Least = formula.Value;
          = note: its last values were
                  998
                  999
                  1000
                  1001
          = help: each round may only add to a circular value, and there must be an end to what it can add"#]].assert_eq(&error.render(&source()));
}

#[test]
fn a_long_ring_takes_no_more_rounds_than_a_short_one() {
    let next = |index: usize| (true, union(Bits(1 << (index % 8)), Refer((index + 1) % 20_000)));
    let (ev, cells) = system(&(0..20_000).map(next).collect::<Vec<_>>());
    let ev = ev.traced();
    assert_eq!(ev.run(|ev| [0, 19_999].map(|index| cells[index].0.Value(ev))), Ok([255; 2]));
    let trace = crate::trace!(ev, TraceOptions::default().attributes(["Least"]).lines(1..=1));
    assert_eq!(trace.matches("── round").count(), 3);
}

#[test]
fn each_argument_has_a_fixpoint_of_its_own() {
    let (ev, cells) = system(&[
        (false, Refer(1)),
        (false, Refer(2)),
        (false, union(Refer(1), Refer(3))),
        (false, Bits(0)),
    ]);
    let reached = |from: usize| ev.run(|ev| [0, 1, 2, 3].map(|to| cells[from].0.Reaches(ev, to)));
    assert_eq!(reached(1), Ok([false, true, true, true]));
    assert_eq!(reached(3), Ok([false; 4]));
}
