//! What the property tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1968), failure_persistence: None, ..Config::default() }
}

/// A text with pieces cut out, doubled, or replaced by arbitrary bytes.
pub fn mangled(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let bytes = prop::collection::vec(prop_oneof![any::<u8>(), 32..127u8], 0..4);
    let edit = (0..text.len(), 0..24usize, bytes, any::<bool>());
    prop::collection::vec(edit, 1..6).prop_map(move |edits| {
        let mut mangled = text.as_bytes().to_vec();
        for (at, length, bytes, double) in edits {
            let range = at.min(mangled.len())..(at + length).min(mangled.len());
            let new = if double { mangled[range.clone()].repeat(2) } else { bytes };
            mangled.splice(range, new);
        }
        mangled
    })
}
