//! The `minilax-ag` command.

fn main() -> std::process::ExitCode {
    minilax_ag::__main()
}
