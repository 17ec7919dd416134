//! Replaces every leaf of a tree by the least one.

fn main() -> std::process::ExitCode {
    worked_examples::main(worked_examples::repmin::run, "(3 (1 4))")
}
