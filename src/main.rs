//! The `minilax-ag` command.

fn main() -> std::process::ExitCode {
    // glibc returns a large block to the system when it is freed, until one of this size has been.
    // From then on the attributes reuse the parser's memory, and do not fault in new pages.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    minilax_ag::__main()
}
