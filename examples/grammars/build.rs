//! Generates an evaluator for each grammar.

fn main() {
    for name in ["binary", "repmin", "calculator", "derivation", "selection"] {
        minilax_ag::generate(format!("attrs/{name}.ag"));
    }
}
