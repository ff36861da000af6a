//! Ctrl-C, and the signals that mean the same.

use std::process;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::{Failure, console};
use crate::StopReason;

/// `timeout` signals both a process and its group, which is not a user pressing twice.
const SAME_INTERRUPT: Duration = Duration::from_millis(200);
/// `timeout` sends no second signal, so a command that is stuck in a write must end by itself.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static DEFERRED: AtomicBool = AtomicBool::new(false);

/// From now on a signal ends the process with status 3. Call it once.
pub(super) fn listen() {
    let started = Instant::now();
    // Without a handler a signal still ends the process, only less politely.
    let _ = on_signal(move || interrupt(started));
}

/// From now on the first signal only sets the returned flag, and the command ends in its own way.
pub(super) fn defer() -> Arc<AtomicBool> {
    DEFERRED.store(true, Ordering::Relaxed);
    Arc::clone(&INTERRUPTED)
}

fn interrupt(started: Instant) {
    static FIRST: OnceLock<Instant> = OnceLock::new();
    INTERRUPTED.store(true, Ordering::Relaxed);
    let first = FIRST.get_or_init(Instant::now);
    if !DEFERRED.load(Ordering::Relaxed) || first.elapsed() > SAME_INTERRUPT {
        exit();
    }
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(LONGEST_WAIT + started.elapsed() / 10);
        exit();
    });
}

fn exit() -> ! {
    // Standard error may be the very pipe that the command is stuck on.
    let _ = thread::Builder::new().spawn(|| {
        console::finish_progress();
        exit_now(Failure::from(StopReason::Interrupted).report());
    });
    thread::sleep(SAME_INTERRUPT);
    exit_now(3);
}

/// Ends the process without unwinding, and any user's program with it.
pub(super) fn exit_now(status: u8) -> ! {
    crate::external::end_all_programs();
    process::exit(status.into());
}

#[cfg(unix)]
fn on_signal(handler: impl Fn() + Send + 'static) -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    use signal_hook::iterator::Signals;

    let mut signals = Signals::new([0; 0])?;
    let listener = signals.handle();
    // The thread comes first, since a signal that is caught and never read is lost.
    thread::Builder::new().spawn(move || signals.forever().for_each(|_| handler()))?;
    // Batch systems warn of their limits with the last three. `nohup` ignores the first, and where
    // the system does not say whether it did, SIGHUP is best left alone.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let others = [SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2].into_iter();
    let others = others.filter(|signal| ignored & (1 << (signal - 1)) == 0);
    let mut caught = [SIGINT, SIGTERM].into_iter().chain(others);
    caught.try_for_each(|signal| listener.add_signal(signal))
}

/// A bit for each signal that the parent process had us ignore.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    u128::from_str_radix(mask?.trim(), 16).ok()
}

#[cfg(not(unix))]
fn on_signal(handler: impl Fn() + Send + 'static) -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(handler)
}
