//! Every front end must survive anything, and give one message for one mistake.

use std::ops::Range;
use std::{fs, io};

use fastrand::Rng;
use proptest::prelude::*;

use super::{LANGUAGES, Language, random};
use crate::source::{Diagnostic, Source};
use crate::syntax::tests::mutants;
use crate::testing::{mangled, seeded};
use crate::{encoding, inspect};

/// The language's valid example programs.
fn examples(language: &Language) -> Vec<String> {
    let folder = format!("{}/examples/{}", env!("CARGO_MANIFEST_DIR"), language.name);
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let texts = paths.iter().map(|path| fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
    texts.filter(|text| errors(language, text).is_empty()).collect()
}

fn errors(language: &Language, text: &str) -> Vec<Diagnostic> {
    let all = (language.front)(&Source::new("mutant", text), false).diagnostics();
    all.into_iter().filter(Diagnostic::is_error).collect()
}

fn tokens(text: &str) -> Vec<Range<usize>> {
    mutants::tokens(text, &[("(*", "*)"), ("{", "}"), ("#", "\n")], "\"'")
}

/// `cargo test recovery -- --nocapture` prints the figures in `docs/errors.md`.
#[test]
fn recovery_gives_one_error_near_the_change() {
    let measure = |language: &Language| {
        let with_tokens = |text: String| (text.clone(), tokens(&text));
        let programs: Vec<_> = examples(language).into_iter().map(with_tokens).collect();
        let shares = mutants::measure(language.name, &programs, |source| {
            let front = (language.front)(source, false);
            let errors = || front.diagnostics().into_iter().filter(Diagnostic::is_error).collect();
            front.has_syntax_errors().then(errors)
        });
        shares.one_nearby
    };
    let shares = LANGUAGES.map(measure);
    assert!(shares.iter().all(|&share| share >= 99.0), "{shares:?}");
}

/// One error could also be had by withholding all others. Here each program ends in a real one.
#[test]
fn recovery_gives_the_independent_error_too() {
    for language in LANGUAGES {
        let with_error = |mut text: String| {
            let end = text.to_lowercase().rfind("end").unwrap();
            let own = tokens(&text).into_iter().filter(|it| it.end < end).collect();
            text.insert_str(end, ";\n  planted := unknown\n");
            (text, own)
        };
        let programs: Vec<_> = examples(language).into_iter().map(with_error).collect();
        let is_shown = |(source, _): (Source, u32)| {
            let front = (language.front)(&source, false);
            let is_planted = |it: &Diagnostic| source.slice(it.span) == "unknown";
            front.has_syntax_errors().then(|| front.diagnostics().iter().any(is_planted))
        };
        let shown =
            mutants::mutants(&programs).filter_map(is_shown).take(200).filter(|&it| it).count();
        println!("{}: of 200, {shown} keep the independent error", language.name);
        assert!(shown >= 190, "{}: {shown} of 200", language.name);
    }
}

/// Does all that the commands do with a program, broken or not.
fn exercise(language: &Language, text: String) -> Result<(), TestCaseError> {
    let source = Source::new("bytes", text);
    let front = (language.front)(&source, true);
    let diagnostics = front.diagnostics();
    for diagnostic in &diagnostics {
        prop_assert!(diagnostic.render(&source).contains(&source.place(diagnostic.span)));
        prop_assert!(!diagnostic.message().contains("depends on itself"));
    }
    let unit = front.unit.expect("only nesting is beyond repair");
    prop_assert_eq!(unit.attributed().demand_all(&|_| true), Ok(()));
    inspect::write_trace(unit.attributed(), &mut io::sink(), &Default::default()).unwrap();
    unit.write_ast(&mut io::sink()).unwrap();
    prop_assert!(diagnostics.iter().any(Diagnostic::is_error) || unit.listing().is_ok());
    Ok(())
}

#[test]
fn a_look_alike_in_any_token_is_one_error() {
    for language in LANGUAGES {
        let text = examples(language).into_iter().max_by_key(String::len).unwrap();
        for (plain, alike) in "*+-<=:;,([\"'".chars().zip("∗＋–‹＝∶；，（［“’".chars())
        {
            let places = tokens(&text).into_iter().map(|token| token.start);
            for at in places.filter(|&at| text[at..].starts_with(plain)).take(4) {
                let pasted = format!("{}{alike}{}", &text[..at], &text[at + 1..]);
                assert_eq!(errors(language, &pasted).len(), 1, "{pasted}");
            }
        }
    }
}

fn any_file() -> impl Strategy<Value = (usize, Vec<u8>)> {
    prop_oneof![
        (0..LANGUAGES.len(), any::<Vec<u8>>()),
        (0..LANGUAGES.len(), "[ -~∗–“”’\n]{0,80}".prop_map(String::into_bytes)),
        (Just(0), mangled(include_str!("../../examples/minilax/primes.mlx"))),
        (Just(1), mangled(include_str!("../../examples/pascal/hanoi.pas"))),
        (Just(2), mangled(include_str!("../../examples/winzig/collatz.wz"))),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_bytes_upset_a_front_end((language, bytes) in any_file()) {
        exercise(LANGUAGES[language], encoding::decode(bytes).unwrap_or_default())?;
    }
}

fn is_random_name(word: &str) -> bool {
    word.ends_with(char::is_numeric) || ["Row", "Grid", "Pair", "integer"].contains(&word)
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Swapping names keeps the syntax and breaks everything else.
    #[test]
    fn no_misuse_of_names_upsets_the_rules(language in 0..LANGUAGES.len(), seed: u64) {
        let (mut text, mut rng) = (random::GENERATORS[language].1(seed), Rng::with_seed(seed));
        for _ in 0..12 {
            let mut names = tokens(&text);
            names.retain(|range| is_random_name(&text[range.clone()]));
            let other = text[rng.choice(&names).unwrap().clone()].to_owned();
            text.replace_range(rng.choice(&names).unwrap().clone(), &other);
        }
        exercise(LANGUAGES[language], text)?;
    }
}
