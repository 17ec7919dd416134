//! MiniLAX's lints, held to what random programs really do.

use super::{Compiled, random};
use crate::machine::{self, Console, Options, Origins, Problem, Stop};
use crate::source::{Diagnostic, Source};

const SEEDS: u64 = 400;

fn lints(text: &str, wording: &str) -> Vec<Diagnostic> {
    let mut all = random::compile("minilax", text).0.attributed().lint();
    assert!(!all.iter().any(Diagnostic::is_error), "{all:?}\n{text}");
    all.retain(|lint| lint.message.contains(wording));
    all
}

/// The output; or for a fault, the variable that had no value, if it is about one.
fn run(text: &str, check_undefined: bool) -> Result<Vec<u8>, Option<String>> {
    let (unit, listing) = random::compile("minilax", text);
    let options = Options { max_steps: Some(5_000), check_undefined, ..Options::default() };
    let (input, mut output) = ("1 0 2 ".repeat(200), Vec::new());
    let ended = machine::run(
        &listing.program,
        options,
        &mut Console::new(&mut input.as_bytes(), &mut output),
    );
    let Err(stop) = ended else { return Ok(output) };
    let Stop::Fault(fault) = stop else { panic!("{stop:?}") };
    let Problem::Undefined { entry, offset } = fault.problem else { return Err(None) };
    let routine = Compiled { unit: &*unit, listing: &listing }.routine(entry);
    Err(routine.variable_at(offset.into()).map(|variable| variable.name.clone()))
}

#[test]
fn without_its_useless_assignments_a_program_prints_the_same() {
    let mut deleted = 0;
    for text in (0..SEEDS).map(random::minilax) {
        let Ok(output) = run(&text, false) else { continue };
        let source = Source::new("random", text.as_str());
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        for lint in lints(&text, "is never read") {
            // There is no empty statement, so `x := x` takes its place.
            let line = &mut lines[source.line(lint.span) as usize - 1];
            let (target, rest) = line.split_once(" := ").unwrap();
            *line = format!("{target} := {target}{}", if rest.ends_with(';') { ";" } else { "" });
            deleted += 1;
        }
        assert_eq!(run(&lines.join("\n"), false), Ok(output), "{text}");
    }
    assert!(deleted > 100, "only {deleted} assignments were tried");
}

#[test]
fn a_simple_variable_that_has_no_value_was_warned_of() {
    let mut stopped = 0;
    for text in (0..SEEDS).map(random::minilax) {
        let Err(Some(name)) = run(&text, true) else { continue };
        if text.contains(&format!("{name}: ARRAY")) {
            continue;
        }
        let is_about_it = |lint: &Diagnostic| {
            let named = lint.message.split('`').nth(1).unwrap();
            named == name || text.contains(&format!("VAR {named}:"))
        };
        assert!(lints(&text, "before it has a value").iter().any(is_about_it), "{name} in\n{text}");
        stopped += 1;
    }
    assert!(stopped > 100, "only {stopped} programs stopped");
}
