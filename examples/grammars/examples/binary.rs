//! Prints the value of a binary number.

fn main() -> std::process::ExitCode {
    worked_examples::main(worked_examples::binary::run, "1101.01")
}
