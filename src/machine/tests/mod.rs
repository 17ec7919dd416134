//! The fast path must do exactly what the stepper does, and no code may upset either.

mod any_code;
mod files;

use std::collections::BTreeSet;

use fastrand::Rng;
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use super::*;
use crate::lang::random;
use crate::source::Source;
use crate::testing::{mangled, seeded};

const ENDLESS: u64 = 4_000;

/// The output, and the error with its address and its calls.
type Outcome = (String, Option<(String, Address, (Vec<Address>, usize))>);

fn outcome(run: impl FnOnce(&mut Console) -> Result<(), Stop>) -> Outcome {
    let (input, mut output) = ("1 0 2 3 1 -1 2 0 3 1 1 2 ".repeat(2) + "x", Vec::new());
    let fault =
        run(&mut Console::new(&mut input.as_bytes(), &mut output)).err().map(|stop| match stop {
            Stop::Fault(fault) => {
                (fault.problem.to_string(), fault.address, (fault.calls, fault.hidden))
            }
            other => panic!("{other:?}"),
        });
    (String::from_utf8(output).unwrap(), fault)
}

fn stepped(program: &Program, options: Options) -> Outcome {
    outcome(|console| Stepper::new(program, options).run(console))
}

/// Runs both executors, with and without a limit on the steps. `None` if the fast path declines.
fn compare(program: &Program, rng: &mut Rng, context: &str) -> Option<Outcome> {
    let options =
        Options { max_steps: Some(ENDLESS), max_store: rng.u64(20..400), check_undefined: false };
    let expected = stepped(program, options);
    let ends = expected.1.as_ref().is_none_or(|fault| !fault.0.contains("steps"));
    let limits = [Some(ENDLESS), Some(rng.u64(..40)), Some(rng.u64(..400))];
    for max_steps in limits.into_iter().chain(ends.then_some(None)) {
        let options = Options { max_steps, ..options };
        let translated = fast::translate(program, options)?;
        let fast = outcome(|console| fast::execute(translated, program, options, console));
        assert_eq!(fast, stepped(program, options), "at most {max_steps:?} steps of\n{context}");
    }
    Some(expected)
}

#[test]
fn the_executors_agree_on_compiled_programs() {
    for (language, generate) in random::GENERATORS {
        let mut endings = BTreeSet::new();
        for seed in 0..400 {
            let text = generate(seed);
            let (_, listing) = random::compile(language, &text);
            let outcome = compare(&listing.program, &mut Rng::with_seed(seed), &text);
            let (_, fault) = outcome.unwrap_or_else(|| panic!("the fast path declined\n{text}"));
            endings.insert(fault.map_or("normal".to_owned(), |fault| fault.0));
        }
        let own = if language == "winzig" { "zero" } else { "range" };
        for word in ["normal", "overflow", "input", "stack", "steps", own] {
            assert!(
                endings.iter().any(|ending| ending.contains(word)),
                "no {language} program ended with {word}"
            );
        }
    }
}

/// Programs of every language and of none, each with its seed.
fn programs(seeds: u64) -> impl Iterator<Item = (Program, u64)> {
    (0..seeds).flat_map(|seed| {
        let compiled = random::GENERATORS
            .map(|(language, generate)| random::compile(language, &generate(seed)).1.program);
        compiled.into_iter().chain([any_code::program(seed)]).map(move |program| (program, seed))
    })
}

#[test]
fn the_executors_agree_on_every_instruction() {
    let mut ended = 0;
    for seed in 0..1000 {
        let outcome =
            compare(&any_code::program(seed), &mut Rng::with_seed(seed), &seed.to_string());
        let (_, fault) = outcome.unwrap_or_else(|| panic!("the fast path declined seed {seed}"));
        ended += usize::from(fault.is_none());
    }
    assert!(ended > 200, "only {ended} programs came to their end");
}

#[test]
fn the_executors_agree_on_damaged_code_that_the_fast_path_accepts() {
    let (mut accepted, mut declined) = (0, 0);
    for (mut program, seed) in programs(80) {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..20 {
            let at = rng.usize(..program.code.len());
            let sound = program.code[at];
            program.code[at] = damaged(sound, &program.code, &mut rng);
            let context = format!("seed {seed} with {:?} for {sound:?} at {at}", program.code[at]);
            match compare(&program, &mut rng, &context) {
                Some(_) => accepted += 1,
                None => declined += 1,
            }
            program.code[at] = sound;
        }
    }
    assert!(accepted > 600 && declined > 600, "{accepted} accepted, {declined} declined");
}

fn damaged(mut instr: Instr, code: &[Instr], rng: &mut Rng) -> Instr {
    let other = code[rng.usize(..code.len())];
    match &mut instr {
        _ if rng.u32(..4) == 0 => return other,
        Instr::Lda { level, offset }
        | Instr::Load { level, offset }
        | Instr::Save { level, offset } => {
            (*level, *offset) = (*level + rng.u32(..8) / 7, *offset + rng.i64(-4..5))
        }
        Instr::Ent(count)
        | Instr::Fetch(count)
        | Instr::Assign(count)
        | Instr::Field(count)
        | Instr::Mst(count)
        | Instr::Call { level: count, .. }
        | Instr::Index { size: count, .. }
        | Instr::Leave { arguments: count, .. } => *count = rng.u32(..*count + 3),
        Instr::Ixa(number) | Instr::Chk(_, number) => *number += rng.i64(-2..9),
        Instr::Jmp(target) | Instr::Fjp(target) | Instr::Branch { target, .. } => {
            *target = rng.u32(..code.len() as u32)
        }
        _ => return other,
    }
    instr
}

const COUNTDOWN: &str = include_str!("../../../examples/minilax/countdown.icode");

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_bytes_run_or_give_located_errors(
        bytes in prop_oneof![any::<Vec<u8>>(), mangled(COUNTDOWN)]
    ) {
        let source = Source::new("bytes", crate::encoding::decode(bytes).unwrap_or_default());
        match loader::load(&source) {
            Ok(loaded) => drop(compare(&loaded.program, &mut Rng::with_seed(0), source.text())),
            Err(errors) => prop_assert!(errors[0].render(&source).contains("--> bytes:")),
        }
    }

    #[test]
    fn a_real_is_listed_so_that_it_reads_back(
        value in prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL
    ) {
        prop_assert_eq!(listing::real(value).parse(), Ok(value));
    }
}
