//! Prints the derivative of an expression.

fn main() -> std::process::ExitCode {
    worked_examples::main(worked_examples::derivation::run, "x * x + 3")
}
