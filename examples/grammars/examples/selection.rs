//! Prints the cheapest code for an assignment.

fn main() -> std::process::ExitCode {
    worked_examples::main(worked_examples::selection::run, "r := (x - y - z) - (a - b)")
}
