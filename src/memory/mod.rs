//! The default memory limit, and the memory in use.

mod cgroup;

use std::fs;
use std::path::Path;

/// The default limit on a machine with memory to spare, or whose memory is not known.
const LARGEST_DEFAULT: u64 = 4 << 30;

/// The ceilings that Linux reports for this process.
pub(crate) struct Available {
    /// What the machine has free, or the control group allows.
    real: Option<u64>,
    /// What `ulimit` allows, which also counts memory that is reserved and never used.
    reserved: Option<u64>,
}

impl Available {
    pub(crate) fn now() -> Self {
        let free = read_size("/proc/meminfo", "MemAvailable:", 1024);
        let real = [free, cgroup::memory_limit(Path::new("/"))];
        let reserved = ["Max address space", "Max data size"]
            .map(|label| read_size("/proc/self/limits", label, 1));
        Self {
            real: real.into_iter().flatten().min(),
            reserved: reserved.into_iter().flatten().min(),
        }
    }

    pub(crate) fn default_limit(&self) -> u64 {
        self.for_study(0).min(LARGEST_DEFAULT)
    }

    /// Half of the memory, or up to three quarters if the plan gives that much to `one_run`.
    pub(crate) fn for_study(&self, one_run: u64) -> u64 {
        let real = match self.real {
            Some(real) => one_run.clamp(real / 2, real - real / 4),
            None => one_run.max(LARGEST_DEFAULT),
        };
        real.min(self.reserved.map_or(u64::MAX, |reserved| reserved / 2))
    }
}

/// A size as `--memory-limit` takes it, rounded up.
pub(crate) fn size_text(bytes: u64) -> String {
    match bytes {
        _ if bytes.is_multiple_of(1 << 30) => format!("{}G", bytes >> 30),
        _ if bytes >= 1 << 20 => format!("{}M", bytes.div_ceil(1 << 20)),
        _ => format!("{}K", bytes.div_ceil(1 << 10)),
    }
}

/// The memory that this process holds for its data; 0 where the system does not say.
pub(crate) fn in_use() -> u64 {
    held_by("self")
}

/// The same for any process, by its name in /proc.
pub(crate) fn held_by(process: impl std::fmt::Display) -> u64 {
    let status = |label| read_size(&format!("/proc/{process}/status"), label, 1024);
    status("RssAnon:").or_else(|| status("VmRSS:")).unwrap_or(0)
}

/// The number after `label` in one of the kernel's files, times `unit`.
fn read_size(path: &str, label: &str, unit: u64) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
    let count: u64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(count.saturating_mul(unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    const G: u64 = 1 << 30;

    #[test]
    fn a_study_gets_what_its_plan_asks_for_if_that_fits() {
        let limits = |real, reserved| {
            let available = Available { real, reserved };
            let studies = [G, 10 * G, 100 * G].map(|one_run| available.for_study(one_run) / G);
            (available.default_limit() / G, studies)
        };
        assert_eq!(limits(Some(64 * G), None), (4, [32, 32, 48]));
        assert_eq!(limits(Some(16 * G), None), (4, [8, 10, 12]));
        assert_eq!(limits(Some(4 * G), None), (2, [2, 3, 3]));
        assert_eq!(limits(Some(16 * G), Some(2 * G)), (1, [1, 1, 1]));
        assert_eq!(limits(None, None), (4, [4, 10, 100]));
    }
}
