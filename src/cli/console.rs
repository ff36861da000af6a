//! Standard output, standard error and the progress bar. Unlike `println!`, nothing here panics.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{process, thread};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::Failure;
use crate::Progress;

/// Work that ends sooner than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(700);
/// A search without a limit is silent for this long.
const FIRST_REMINDER: Duration = Duration::from_secs(5);
/// Each reminder comes this many times later than the last, so a day's log has eight.
const REMINDER_GROWTH: u32 = 4;

/// Also holds the latest progress while it is hidden. Its prefix is the gap.
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Writes results to standard output.
///
/// A reader that has gone, as `head` does, is no error: the command still finishes its files and
/// gives its own exit status.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let mut write = || {
        stdout.write_all(text.as_bytes())?;
        stdout.flush()
    };
    // Holding the bar while a pipe is full would block the report of a limit.
    let written = if io::stdout().is_terminal() {
        BAR.suspend(write)
    } else {
        write()
    };
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::BadInput(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub(super) fn note(line: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = BAR.suspend(|| writeln!(io::stderr(), "{line}"));
}

/// Shows the bar once the work has proved long, if standard error is a terminal.
pub(super) fn start_progress() {
    if !io::stderr().is_terminal() {
        return;
    }
    set_bar_template("{spinner} {elapsed} working");
    let _ = thread::Builder::new().spawn(|| {
        thread::sleep(BAR_DELAY);
        if !BAR.is_finished() {
            BAR.set_draw_target(ProgressDrawTarget::stderr());
            BAR.enable_steady_tick(Duration::from_millis(120));
        }
    });
}

pub(super) fn show_progress(progress: Progress<'_>) {
    if BAR.is_finished() {
        return;
    }
    if BAR.message() != progress.unit {
        set_bar_template("{spinner} {elapsed} [{bar:30}] {human_pos}/{human_len} {msg}{prefix}");
        BAR.set_message(progress.unit.to_owned());
    }
    if let Some(gap) = progress.gap {
        BAR.set_prefix(format!("; gap {gap}"));
    }
    BAR.set_length(progress.total);
    BAR.set_position(progress.done);
}

/// Runs a `search` that has no time limit, and says now and then where it stands and how to end it.
pub(super) fn with_reminders<T>(search: impl FnOnce() -> T) -> T {
    let (searching, finished) = mpsc::channel::<()>();
    let remind = move || {
        let (mut waited, mut due) = (Duration::ZERO, FIRST_REMINDER);
        while finished.recv_timeout(due - waited) == Err(RecvTimeoutError::Timeout) {
            note(&reminder(due));
            // From here on a terminal has the bar.
            if !BAR.is_hidden() {
                return;
            }
            (waited, due) = (due, due * REMINDER_GROWTH);
        }
    };
    // Not joined, since a full standard error must not hold back the schedule.
    let _ = thread::Builder::new().spawn(remind);
    let _searching = searching;
    search()
}

fn reminder(waited: Duration) -> String {
    let state = match (BAR.prefix(), BAR.length()) {
        (gap, Some(total)) if gap.is_empty() => {
            format!("; {} of {total} {}", BAR.position(), BAR.message())
        }
        (gap, _) => gap,
    };
    let mut text = format!("note: still searching after {} s{state}", waited.as_secs());
    if waited == FIRST_REMINDER {
        let stop = match cfg!(unix) {
            true => format!("Ctrl-C or `kill {}`", process::id()),
            false => "Ctrl-C".to_owned(),
        };
        text += &format!(
            "\nnote: {stop} stops it and prints the best schedule so far, as --time-limit would"
        );
    }
    text
}

pub(super) fn finish_progress() {
    BAR.finish_and_clear();
}

fn set_bar_template(template: &str) {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    BAR.set_style(style.progress_chars("=> "));
}
