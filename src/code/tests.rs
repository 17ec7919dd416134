//! Whatever code rules make, it is a listing or a located error.

use std::fmt;

use expect_test::{Expect, expect};

use super::listing::assemble;
use super::*;
use crate::eval::{Attributed, Handle, NodeId};
use crate::lang::random;

const PROGRAM: &str = "PROGRAM p; DECLARE PROCEDURE q; DECLARE i: INTEGER BEGIN i := 1 END
BEGIN q; IF TRUE THEN q ELSE q END END.";

#[derive(Clone, Copy)]
struct Node(NodeId);

impl Handle for Node {
    fn id(self) -> NodeId {
        self.0
    }

    fn from_id(id: NodeId) -> Node {
        Node(id)
    }
}

fn first(tree: &dyn Attributed, production: &str) -> Node {
    let mut nodes = tree.tree().preorder(tree.root()).map(|(node, _)| node);
    Node(nodes.find(|&node| tree.production(node).name == production).unwrap())
}

/// `code` gets two nodes of the program.
fn check<I: Instruction>(code: impl FnOnce(Node, Node) -> Code<I>, expected: Expect) {
    let (unit, _) = random::compile("minilax", PROGRAM);
    let (tree, mut text) = (unit.attributed(), Vec::new());
    match assemble(tree, &code(first(tree, "If"), first(tree, "Assign"))) {
        Ok(listing) => listing.write(&mut text).unwrap(),
        Err(error) => text = error.render_short(tree.tree().source()).into_bytes(),
    }
    expected.assert_eq(&String::from_utf8(text).unwrap());
}

#[test]
fn labels_of_different_nodes_differ() {
    let skip = |this| code![this: JMP(Label::new(this, "end")), NOP, Label::new(this, "end")];
    check(
        |a, b| code![a: vec![skip(a), skip(b)], None::<Op>, [LDC('a'), RET]],
        expect![[r#"
        Code: (Codelength =   6)
            0:   JMP    2
            1:   NOP
            2:   JMP    4
            3:   NOP
            4:   LDC    1   97
            5:   RET
    "#]],
    );
}

#[test]
fn bad_code_is_an_error_at_its_node() {
    let end = |node| Label::new(node, "end");
    check(
        |a, b| code![b: JMP(end(a)), RET],
        expect!["random:1:60: error: label `end` of If@2:10 is never placed"],
    );
    check(
        |a, b| code![a: NOP, end(a), code![b: end(a), RET]],
        expect!["random:1:60: error: label `end` of If@2:10 is placed twice"],
    );
    check(
        |a, _| code![a: end(a), JMP(end(a))],
        expect![
            "random:2:10: error: label `end` of If@2:10 is at address 0, and to go there is to stop"
        ],
    );
    check(
        |a, _| code![a: JMP(end(a)), end(a)],
        expect!["random:2:10: error: label `end` of If@2:10 has no instruction after it"],
    );
    check(
        |a, _| code![a: JMP(2), RET],
        expect!["random:2:10: error: address 2 is outside the code, which is 0..1"],
    );
    check(
        |a, _| code![a: JMP(-1), RET],
        expect!["random:2:10: error: the address -1 does not fit in 0..4294967295"],
    );
    check(
        |a, _| code![a: CALL(-1, end(a)), end(a), RET],
        expect!["random:2:10: error: the level -1 does not fit in 0..4294967295"],
    );
    check(
        |a, _| code![a: LDC(u64::MAX)],
        expect!["random:2:10: error: the constant 18446744073709551615 does not fit in 64 bits"],
    );
    check(
        |a, _| code![a: LDC(f64::NAN)],
        expect!["random:2:10: error: the constant NaN is not a finite real"],
    );
    check(
        |a, _| code![a: ADD(BOOLEAN)],
        expect!["random:2:10: error: the machine has no `+` for Booleans"],
    );
    check(|_, _| Code::<Op>::default(), expect!["random:1:1: error: the code has no instruction"]);
    check(
        |a, _| (0..70).fold(code![a: NOP], |half, _| code![a: half.clone(), half]),
        expect!["random:1:1: error: the code has more than 67108864 instructions"],
    );
}

#[derive(Clone)]
struct Goto(Label);

impl fmt::Display for Goto {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "goto {}", self.0)
    }
}

impl Instruction for Goto {
    const NUMBERED: bool = true;

    fn op(&self) -> Op {
        JMP(self.0)
    }
}

#[test]
fn a_listing_of_its_own_shows_the_labels() {
    let [one, two] = [1, 2].map(Label::numbered);
    check(
        |a, _| code![a: one, Goto(two), two, Goto(one)],
        expect![[r#"
        L1:
        1. goto L2
        L2:
        2. goto L1
    "#]],
    );
}

#[test]
fn a_disagreement_names_the_rule() {
    let (unit, _) = random::compile("minilax", PROGRAM);
    let tree = unit.attributed();
    let notes = |production, attribute| {
        let mut emitter = Emitter::new(tree, 0);
        emitter.confirm(first(tree, "If"), "CodeSizeIn", 3, 3);
        emitter.confirm(first(tree, production), attribute, 5, 4);
        emitter.confirm(first(tree, "If"), "CodeSizeIn", 3, 2);
        let error = emitter.finish(0).err().unwrap();
        format!("{error}\n  {}\n", error.notes.join("\n  "))
    };
    let cases = [
        ("Assign", "CodeSizeOut"),
        ("Assign", "CodeSizeIn"),
        ("If", "CodeSizeOut"),
        ("Call", "CodeSizeOut"),
    ];
    expect![[r#"
        `CodeSizeOut` of Assign@1:60 is 5, but the emitted code makes it 4
          it comes from the rule at attrs/minilax/code_size.ag:20: `this.CodeSizeOut = value.CodeSizeOut + value.CoercionSize + 1;`
        `CodeSizeIn` of Assign@1:60 is 5, but the emitted code makes it 4
          it comes from the rule at attrs/minilax/code_size.ag:13: `stats.CodeSizeIn = this.CodeSizeIn + 1;`
        `CodeSizeOut` of If@2:10 is 5, but the emitted code makes it 4
          it comes from a copy rule, since If has no rule of its own for it: `this.CodeSizeOut = otherwise.CodeSizeOut;`
        `CodeSizeOut` of Call q@2:7 is 5, but the emitted code makes it 4
          it comes from the rule at attrs/minilax/code_size.ag:25: `this.CodeSizeOut = actuals.CodeSizeOut + 1;`
          the mistake may also be for an empty list, in the rule at attrs/minilax/code_size.ag:24: `actuals.CodeSizeIn = this.CodeSizeIn + 1;`
    "#]]
        .assert_eq(&cases.map(|(production, attribute)| notes(production, attribute)).concat());
}
