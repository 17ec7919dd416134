//! In these programs `§` is the cursor.

use serde::de::DeserializeOwned;

use super::*;
use crate::embedded;
use crate::lang::LANGUAGES;

fn ask<T: DeserializeOwned>(text: &str, question: impl Fn(usize) -> Question) -> T {
    let plain = text.replace('§', "");
    let language = LANGUAGES.into_iter().find(|it| (it.recognises)(&plain)).unwrap();
    let answer = answer(language, &plain, &question(text.find('§').unwrap()));
    serde_json::from_value(answer.unwrap()).unwrap()
}

fn renamed(text: &str, new: &str) -> Result<String, String> {
    let places: Places = ask(text, |at| Question::Rename(at, Some(new.to_owned())));
    let mut text = text.replace('§', "");
    places?.into_iter().rev().for_each(|place| text.replace_range(place, new));
    Ok(text)
}

/// `@` marks each place of the name `x` that is to be renamed.
#[track_caller]
fn renames(marked: &str) {
    let expected = marked.replace('§', "").replace("@x", "fresh").replace("@X", "fresh");
    assert_eq!(renamed(&marked.replace('@', ""), "fresh"), Ok(expected));
}

#[track_caller]
fn refuses(text: &str, new: &str, why: &str) {
    assert_eq!(renamed(text, new), Err(why.to_owned()));
}

#[test]
fn rename_follows_each_languages_rules() {
    renames(
        "PROGRAM p; DECLARE @x: INTEGER; PROCEDURE q (x: REAL); DECLARE y: REAL BEGIN y := x END
         BEGIN §@x := @x + 1; (* x *) q (@x) END.",
    );
    renames(
        "PROGRAM p; DECLARE i: INTEGER; PROCEDURE @x§; DECLARE y: REAL BEGIN @x END BEGIN @x END.",
    );
    let record = "program x; type r = record ¹x: integer end; var v: r; ²X: integer;
                  begin v.¹X := ²x; ²x := v.¹x end.";
    renames(&record.replacen('¹', "§@", 1).replace('¹', "@").replace('²', ""));
    renames(&record.replacen('²', "§@", 1).replace('²', "@").replace('¹', ""));
    renames("program @x: var x: integer; begin x := 1 end §@x.");
    renames(
        "program p: function @x(n: integer): integer; begin @x := §@x(n) end @x;
         begin output(@x(1)) end p.",
    );
    renames(
        "program p: function f(n: integer): integer; begin x := n; return (x) end f;
         begin @x := 1; @x := @x + 1; output(§@x) end p.",
    );
}

#[test]
fn rename_works_around_errors() {
    renames("PROGRAM p; DECLARE §@x: INTEGER BEGIN @x := (1; @x := ; WRITE (@x + TRUE) END.");
    let misspelt = "PROGRAM p; DECLARE §cuont: INTEGER BEGIN count := 1 END.";
    assert_eq!(renamed(misspelt, "count"), Ok(misspelt.replace("§cuont", "count")));
}

#[test]
fn rename_refuses_what_would_change_the_program() {
    let program = "PROGRAM p; DECLARE a: INTEGER; b: INTEGER;
        PROCEDURE q; DECLARE §c: INTEGER BEGIN c := a END BEGIN q END.";
    refuses(program, "a", "the `a` in line 2 would stand for something else");
    for new in ["END", "", "1c", "c c", "c (**)", "é", "c: REAL; d"] {
        refuses(program, new, &format!("`{new}` cannot be a name here"));
    }
    let outer = program.replace('§', "").replace("b:", "§b:");
    refuses(&outer, "a", "`a` would give an error in line 1: identifier already declared");
    refuses(&program.replace('§', "").replace("BEGIN q", "§BEGIN q"), "z", "there is no name here");
    refuses("program p; var i: §integer; begin end.", "z", "`integer` is predefined");
    refuses("program p; begin §i := 1 end.", "z", "`i` has no declaration");
    refuses(
        "program p: begin §i := 1; j := 2; output(i) end p.",
        "j",
        "the `j` in line 1 would stand for something else",
    );
    let skipped = "PROGRAM p; DECLARE §x: INTEGER; PROCEDURE q; DECLARE x: REAL BEGIN q END
        BEGIN x := 1 x := ; WRITE (x) END.";
    refuses(skipped, "z", "it is not known what the `x` in line 2 stands for");
    let unknown = "program p; type r = record §x: integer end; begin\nv.x := 1 end.";
    refuses(unknown, "z", "it is not known what the `x` in line 2 stands for");
}

#[test]
fn every_name_in_the_examples_can_be_renamed_or_is_predefined() {
    let examples = [
        include_str!("../../../examples/minilax/primes.mlx"),
        include_str!("../../../examples/pascal/hanoi.pas"),
        include_str!("../../../examples/winzig/collatz.wz"),
    ];
    for text in &examples.map(|text| text.replace("\r\n", "\n")) {
        let tokens: Tokens = ask(&format!("§{text}"), |_| Question::Tokens);
        for (range, _) in tokens.into_iter().filter(|it| it.1 == Category::Name).step_by(6) {
            let marked = format!("{}§{}", &text[..range.start], &text[range.start..]);
            let why = renamed(&marked, "fresh").err();
            assert!(why.as_ref().is_none_or(|why| why.ends_with("is predefined")), "{why:?}");
        }
    }
}

#[test]
fn no_question_about_a_broken_program_makes_anything_panic() {
    let mut random = fastrand::Rng::with_seed(14);
    for language in LANGUAGES {
        let folder = format!("attrs/{}/tests", language.name);
        let programs: Vec<_> = embedded::below(&folder).map(|(_, text)| text).collect();
        for _ in 0..15 {
            let mut words: Vec<_> = random.choice(&programs).unwrap().split(' ').collect();
            words.remove(random.usize(..words.len()));
            let (text, new) = (words.join(" "), Some("x".to_owned()));
            let at = random.usize(..=text.len());
            for question in [Question::Tokens, Question::Hover(at), Question::Rename(at, new)] {
                assert_eq!(answer(language, &text, &question).err(), None, "{text}");
            }
        }
    }
}
