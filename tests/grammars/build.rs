//! Generates the evaluators under test.

fn main() {
    minilax_ag::generate("attrs/sheet.ag");
    minilax_ag::generate("attrs/outline.ag");
    minilax_ag::generate("attrs/plain_rust.ag");
}
