//! `--trace-attrs` and its filters.

use std::collections::HashSet;

use serde_json::Value;

use crate::shapes;
use crate::support::run;

const EXAMPLES: [&str; 3] = ["minilax/primes.mlx", "pascal/hanoi.pas", "winzig/collatz.wz"];

fn steps(command: &str) -> Vec<Value> {
    let outcome = run(&format!("{command} --trace-format json"), "");
    let steps: Vec<_> = outcome.err.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert!(!steps.is_empty());
    steps
}

#[test]
fn each_instance_is_evaluated_once_and_after_what_it_reads() {
    for example in EXAMPLES {
        let mut seen = HashSet::new();
        for (number, step) in (1..).zip(steps(&format!("compile examples/{example}"))) {
            assert_eq!(step["step"], number);
            assert!(step["reads"].as_array().unwrap().iter().all(|it| it.as_u64() < Some(number)));
            assert!(
                seen.insert(format!("{} {} {}", step["node"], step["attribute"], step["rule"]))
            );
            assert!(step["line"].is_u64() && step["column"].is_u64());
            assert!(step["production"].is_string() && step["value"].is_string());
        }
    }
}

#[test]
fn checking_never_needs_code_size() {
    let needs_it = |command| {
        let steps = steps(&format!("{command} examples/minilax/primes.mlx"));
        steps.iter().any(|step| step["attribute"] == "CodeSizeIn")
    };
    assert!(needs_it("compile") && !needs_it("check"));
}

#[test]
fn filters_choose_attributes_and_lines() {
    let command = "compile examples/minilax/primes.mlx --trace-attrs=Type,CodeSize";
    let steps = steps(&format!("{command} --trace-lines 11-12"));
    let distinct =
        |field: &str| steps.iter().map(|it| it[field].to_string()).collect::<HashSet<_>>();
    assert_eq!(distinct("line"), ["11", "12"].map(String::from).into());
    let names = ["Type", "CodeSizeIn", "CodeSizeOut"];
    assert_eq!(distinct("attribute"), names.map(|name| format!("{name:?}")).into());
}

#[test]
fn a_wrong_attribute_name_gets_the_right_one() {
    run("check examples/minilax/count.mlx --trace-attrs=Typ", "").fails(2, "did you mean `Type`?");
}

#[test]
fn lines_stay_short_on_a_large_program() {
    let trace = run("compile - --trace-attrs", shapes::procedures(300)).err;
    let longest = trace.lines().map(|line| line.chars().count()).max().unwrap();
    assert!(longest < 260, "{longest}");
}

#[test]
fn a_filter_that_leaves_nothing_says_why() {
    let note = |flags| run(&format!("check examples/minilax/count.mlx {flags}"), "");
    note("--trace-attrs=CodeSize").fails(0, "nothing asked for `CodeSize`");
    note("--trace-attrs=Formals,Formal").fails(0, "no node of this program has `Formals` or");
    note("--trace-attrs=Type --trace-lines 8").fails(0, "`Type`; try line 7 or line 9");
    note("--trace-lines 50-60").fails(0, "no node on lines 50-60 has a step for any attribute");
    assert!(!note("--trace-attrs=Type --trace-lines 7").err.contains("empty"));
}
