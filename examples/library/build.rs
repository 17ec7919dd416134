//! Generates the evaluator.

fn main() {
    minilax_ag::generate("repmin.ag");
}
