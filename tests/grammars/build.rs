//! Generates the evaluators under test.

fn main() {
    for name in ["equations", "loops", "outline", "plain_rust", "scopes", "sheet", "version1"] {
        minilax_ag::generate(format!("attrs/{name}.ag"));
    }
}
