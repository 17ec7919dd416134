//! How much memory is left.
//!
//! Linux grants more than it has, and kills the process that then uses it. So before a large
//! request we look for ourselves. Elsewhere a request that is too large just fails.

use std::fs;

/// Smaller requests are not worth the look.
const LARGE_BYTES: usize = 32 << 20;

/// The bytes that this process can still use, if the system tells.
pub fn available() -> Option<u64> {
    let read = |path| fs::read_to_string(path).unwrap_or_default();
    let (system, process) = (read("/proc/meminfo"), read("/proc/self/status"));
    let left =
        |limit: Option<u64>, used| Some(limit?.saturating_sub(number(&process, used)? << 10));
    let free = number(&system, "MemAvailable:").zip(number(&system, "SwapFree:"));
    let bounds = [
        free.map(|(memory, swap)| (memory + swap) << 10),
        // `ulimit -v`, and a container's limit in its two forms.
        left(number(&read("/proc/self/limits"), "Max address space"), "VmSize:"),
        left(number(&read("/sys/fs/cgroup/memory.max"), ""), "VmRSS:"),
        left(number(&read("/sys/fs/cgroup/memory/memory.limit_in_bytes"), ""), "VmRSS:"),
    ];
    bounds.into_iter().flatten().min()
}

/// The number that follows `key` at the start of a line.
fn number(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// Makes room for `more` items, and tells whether there is memory for them.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> bool {
    items.capacity() - items.len() >= more || grow(items, more)
}

/// Doubles the room while it can, and then takes smaller steps. Half of what is left stays free.
#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> bool {
    [items.len(), items.len() / 8].into_iter().any(|step| {
        let step = step.max(more);
        let bytes = step.saturating_mul(size_of::<T>());
        let fits = bytes < LARGE_BYTES || available().is_none_or(|left| bytes as u64 <= left / 2);
        fits && items.try_reserve_exact(step).is_ok()
    })
}
