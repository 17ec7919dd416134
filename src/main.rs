//! The `minilax-ag` command.

// A compilation frees the concrete tree and then needs as much memory again. This allocator
// reuses it, where the system's hands it back and must fault it in anew.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    minilax_ag::__main()
}
