//! The attributes and the emitter must agree on where everything is.

use proptest::prelude::*;

use super::{Unit, lower, parse};
use crate::eval::Attributed;
use crate::lang::random;
use crate::source::Source;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn code_size_in_is_where_the_code_was_emitted(seed: u64) {
        let source = Source::new("random", random::minilax(seed));
        let ev = lower::lower(parse(&source).tree.unwrap(), &source, &mut Vec::new());
        let listing = ev.listing().unwrap();
        let mut emitted_at = vec![None; ev.tree().len()];
        for (address, &node) in listing.nodes.iter().enumerate() {
            for holder in std::iter::successors(Some(node), |&it| Some(ev.tree().parent(it)?.0)) {
                emitted_at[holder.index()].get_or_insert(address);
            }
        }

        ev.demand_all(&|subject| ev.table().name(subject) == "CodeSizeIn").unwrap();
        let mut names = ev.table().attributes.iter().map(|it| it.name);
        let id = names.position(|name| name == "CodeSizeIn").unwrap() as u16;
        for (node, _) in ev.tree().preorder(ev.root()).skip(1) {
            if let Some(address) = emitted_at[node.index()] {
                let emitted_at = Some(address.to_string());
                prop_assert_eq!(ev.value(node, id), emitted_at, "{}", ev.describe(node));
            }
        }
    }
}
