//! Times and memory sizes, as flags and plans give them.

use std::time::Duration;

/// Anything smaller is almost surely a size whose unit was left out.
const SMALLEST_MEMORY: u64 = 1 << 10;

pub(crate) fn parse_memory(text: &str) -> Result<u64, String> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    let bytes = bytes.ok().filter(|&bytes| bytes >= SMALLEST_MEMORY);
    bytes.ok_or_else(|| "expected a size of at least 1K, such as 500M or 2G".to_owned())
}

pub(crate) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().trim_end_matches('s').parse::<f64>().ok();
    let seconds = seconds.filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
