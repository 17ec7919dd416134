//! Prints the value of an expression.

fn main() -> std::process::ExitCode {
    worked_examples::main(worked_examples::calculator::run, "10 + 20 * 30")
}
