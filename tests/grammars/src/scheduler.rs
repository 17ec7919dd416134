//! Laziness, memoisation, long chains and cycles.

use std::cell::Cell;
use std::rc::Rc;

use minilax_ag::{Nodes, Show, Source, TraceOptions};
use pretty_assertions::assert_eq;

minilax_ag::include_grammar!("sheet");

/// Counts how often a rule runs.
#[derive(Clone, Default)]
pub struct Counter(Rc<Cell<u32>>);

impl Counter {
    fn count(&self, value: i64) -> i64 {
        self.0.set(self.0.get() + 1);
        value
    }
}

impl Show for Counter {
    fn show(&self, _: &Nodes) -> String {
        self.0.get().to_string()
    }
}

fn source() -> Source {
    Source::new("sheet", "a\nb\nc\nd\n")
}

/// A sheet whose cell `n` refers to cell `targets[n]`, and then a cell that is 7.
fn references(targets: impl Iterator<Item = usize>) -> (Eval, Formula) {
    let mut ast = Ast::new(&source());
    let line = |number: usize| 2 * number.min(3)..2 * number.min(3) + 1;
    let mut cells: Vec<_> =
        targets.enumerate().map(|(at, to)| ast.make_refer(line(at), to)).collect();
    cells.push(ast.make_number(0..1, 7, Counter::default()));
    let (first, sheet) = (cells[0], ast.make_sheet(0..8, cells));
    (ast.finish(sheet), first)
}

#[test]
fn only_what_is_asked_for_is_computed() {
    let (mut ast, counters) = (Ast::new(&source()), [(); 4].map(|()| Counter::default()));
    let [test, yes, no, other] =
        [0, 1, 2, 3].map(|n| ast.make_number(0..1, n as i64, counters[n].clone()));
    let choice = ast.make_choose(0..1, test, yes, no);
    let sheet = ast.make_sheet(0..1, [choice, other]);
    let ev = ast.finish(sheet);
    let counts = || counters.each_ref().map(|counter| counter.0.get());
    assert_eq!(counts(), [0, 0, 0, 0]);
    assert_eq!(ev.run(|ev| choice.Value(ev)), Ok(2));
    assert_eq!(counts(), [1, 0, 1, 0]);
}

#[test]
fn a_value_is_computed_once_however_often_it_is_read() {
    let (mut ast, counter) = (Ast::new(&source()), Counter::default());
    let mut cells = vec![ast.make_number(0..1, 1, counter.clone())];
    for previous in 0..60 {
        let (left, right) = (ast.make_refer(0..1, previous), ast.make_refer(0..1, previous));
        cells.push(ast.make_sum(0..1, left, right));
    }
    let (last, sheet) = (cells[60], ast.make_sheet(0..1, cells));
    let ev = ast.finish(sheet);
    assert_eq!(ev.run(|ev| (last.Value(ev), last.Value(ev))), Ok((1 << 60, 1 << 60)));
    assert_eq!(counter.0.get(), 1);
}

#[test]
fn a_long_chain_does_not_overflow_the_stack() {
    let (ev, first) = references(1..=300_000);
    assert_eq!(ev.run(|ev| first.Value(ev)), Ok(7));
    let ev = ev.traced();
    assert_eq!(ev.run(|ev| first.Value(ev)), Ok(7));
}

#[test]
fn a_cycle_lists_its_whole_ring_and_nothing_before_it() {
    let (ev, first) = references([1, 2, 3, 1].into_iter());
    let error = ev.run(|ev| first.Value(ev)).unwrap_err();
    let expected = "\
error: attribute depends on itself
 --> sheet:2:1
  |
2 | b
  | ^
  |
  = note: Value of Refer 2@2:1  (attrs/sheet.ag:17) needs
          Value of Refer 3@3:1  (attrs/sheet.ag:17) needs
          Value of Refer 1@4:1  (attrs/sheet.ag:17) needs
          Value of Refer 2@2:1";
    assert_eq!(error.render(&source()), expected);
    assert_eq!(ev.run(|ev| first.Value(ev)), Err(error));
}

#[test]
fn a_long_cycle_is_found_too() {
    let (ev, first) = references((1..20_000).chain([0]));
    let error = ev.run(|ev| first.Value(ev)).unwrap_err();
    assert_eq!(error.render(&source()).matches("needs").count(), 20_000);
}

#[test]
fn the_trace_shows_what_each_step_read_and_whom_it_served() {
    let (ev, first) = references([1].into_iter());
    assert!(ev.write_trace(&mut Vec::new(), &TraceOptions::default()).is_err());
    let (ev, mut trace) = (ev.traced(), Vec::new());
    assert_eq!(ev.run(|ev| first.Value(ev)), Ok(7));
    ev.write_trace(&mut trace, &TraceOptions::default().attributes(["Value", "Sheet.Cells"]))
        .unwrap();
    let expected = "    2 │ │ [Formula]@1:1  Sheet.Cells (including) = [Refer 1@1:1, Number 7@1:1]  ← Cells #1  for #3  [sheet.ag:17]
    3 │ Refer 1@1:1  Sheet.Cells (including) = [Refer 1@1:1, Number 7@1:1]  ← Sheet.Cells #2  for #5  [copy rule]
    4 │ Number 7@1:1  Value (syn) = 7  for #5  [sheet.ag:16]
    5 Refer 1@1:1  Value (syn) = 7  ← Sheet.Cells #3, Value #4  [sheet.ag:17]
";
    assert_eq!(String::from_utf8(trace).unwrap(), expected);
}
