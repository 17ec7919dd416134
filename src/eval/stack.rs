//! A chain of demands can be as long as the program, so the stack grows on the heap.

/// The size of each new piece. Windows commits all of it at once, so it is modest.
const PIECE: usize = 4 << 20;
/// A new piece is begun when less than this is left.
const RESERVE: usize = 512 << 10;

/// Recurses with room on the stack: `a + b + c + ...` is a tree as deep as the sum is long.
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RESERVE, PIECE, work)
}
