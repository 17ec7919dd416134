//! No bytes make it panic or hang, whether they are the specification, a token file or the input.

use std::ops::Range;

use proptest::prelude::*;

use super::{Case, Options, case};
use crate::encoding;
use crate::testing::{mangled, seeded};

const SELECT: &str = include_str!("../../../examples/gentle/select/select.g");
const INPUT: &str = include_str!("../../../examples/gentle/select/input.txt");
const COMMENTS: &str = r#""(*"([^*]|"*"+[^*)])*"*"+")"/[ \n]{1,2} { int i; for (i = 0; i < yyleng; i++) yypos++; }
^[[:digit:]]+\x41$ { yylval.attr[1] = atoi(yytext); yysetpos(); return Number; }
"#;

fn survives(text: Vec<u8>, comments: Vec<u8>, input: Vec<u8>) -> String {
    let [text, comments, input] =
        [text, comments, input].map(|it| encoding::decode(it).unwrap_or_default());
    let (files, options) =
        (&[("COMMENTS.b", &*comments)], Options { max_steps: Some(2_000), max_store: 50_000 });
    Case { files, input: &input, options, traced: true, in_full: true, ..case(&text) }.transcript()
}

/// Mangled bytes seldom get past the parser. With one name for another, many specifications run.
fn renamed(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let range = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    let word = prop::sample::select(words.map(range).collect::<Vec<Range<usize>>>());
    (word.clone(), word)
        .prop_map(|(old, new)| [&text[..old.start], &text[new], &text[old.end..]].concat().into())
}

#[test]
fn the_sample_runs() {
    assert!(!survives(SELECT.into(), COMMENTS.into(), INPUT.into()).contains("error"));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_specification(text in prop_oneof![1 => any::<Vec<u8>>(), 2 => mangled(SELECT), 4 => renamed(SELECT)]) {
        survives(text, COMMENTS.into(), INPUT.into());
    }

    #[test]
    fn any_token_file(comments in prop_oneof![1 => any::<Vec<u8>>(), 5 => mangled(COMMENTS)]) {
        survives("'token' Number(-> INT) 'root' Number(-> N)".into(), comments, "(* é *) \n1A\n".into());
    }

    #[test]
    fn any_input(input in prop_oneof![any::<Vec<u8>>(), mangled(INPUT), renamed(INPUT)]) {
        survives(SELECT.into(), COMMENTS.into(), input);
    }
}
