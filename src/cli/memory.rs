//! The default memory limit, and the memory in use.

use std::fs;

/// The default limit on a machine with memory to spare, or whose memory is not known.
const LARGEST_DEFAULT: u64 = 4 << 30;

pub(super) fn default_limit() -> u64 {
    half_of_available().min(LARGEST_DEFAULT)
}

/// Half of the tightest ceiling that Linux reports for this process, or else 4 GiB.
pub(super) fn half_of_available() -> u64 {
    let ceilings = [
        ("/proc/meminfo", "MemAvailable:", 1024),
        ("/proc/self/limits", "Max address space", 1),
        ("/proc/self/limits", "Max data size", 1),
        ("/sys/fs/cgroup/memory.max", "", 1),
        ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1),
    ];
    let halves = ceilings
        .into_iter()
        .filter_map(|(path, label, unit)| Some(read_size(path, label, unit)? / 2));
    halves.min().unwrap_or(LARGEST_DEFAULT)
}

/// The memory that this process holds for its data; 0 where the system does not say.
pub(super) fn in_use() -> u64 {
    let status = |label| read_size("/proc/self/status", label, 1024);
    status("RssAnon:").or_else(|| status("VmRSS:")).unwrap_or(0)
}

/// The number after `label` in one of the kernel's files, times `unit`.
fn read_size(path: &str, label: &str, unit: u64) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    let count: u64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(count.saturating_mul(unit))
}
