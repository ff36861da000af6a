//! One run of a program, watched from one thread so that no pipe can hold it up.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Write};
use std::os::fd::OwnedFd;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::method::NoSchedule;
use super::reaper::Group;
use crate::budget::Budget;

/// How often the limits are checked.
const TICK: Duration = Duration::from_millis(10);
const CHUNK_BYTES: usize = 1 << 16;
/// The largest pipe holds this many chunks. More can come only from a process that got away.
const CHUNKS_IN_A_PIPE: usize = 16;
/// How much of the end of standard error is kept as the reason for a failure.
const COMPLAINT_BYTES: usize = 400;

/// The standard output of a program that ends well, within `budget` and `output_limit` bytes.
pub(super) fn run(
    words: &[String],
    input: &[u8],
    output_limit: usize,
    budget: &Budget,
) -> Result<Vec<u8>, NoSchedule> {
    let unusable =
        |error: io::Error| NoSchedule::Unusable(format!("cannot run `{}`: {error}", words[0]));
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut group = Group::start(&mut command).map_err(unusable)?;
    let mut pipes = Pipes::of(&mut group, input).map_err(unusable)?;
    let flood = || NoSchedule::Failed(format!("its output passed {} MiB", output_limit >> 20));

    let (mut checked, mut pause) = (Instant::now(), TICK / 256);
    let status = loop {
        if let Some(status) = group.leader.try_wait().map_err(unusable)? {
            break status;
        }
        budget.check()?;
        if checked.elapsed() >= TICK {
            budget.check_memory(group.memory())?;
            checked = Instant::now();
        }
        if pipes.are_closed() {
            // The exit itself is most often a moment away.
            std::thread::sleep(pause);
            pause = TICK.min(pause * 2);
        } else {
            pipes.wait();
            pipes.exchange();
        }
        if pipes.output.len() > output_limit {
            return Err(flood());
        }
    };
    drop(group);
    (0..CHUNKS_IN_A_PIPE).for_each(|_| pipes.exchange());
    match status.success() {
        true if pipes.output.len() > output_limit => Err(flood()),
        true => Ok(pipes.output),
        false => Err(crash(status, &pipes.complaint)),
    }
}

fn crash(status: ExitStatus, complaint: &[u8]) -> NoSchedule {
    let text = String::from_utf8_lossy(complaint);
    // The first line of a full buffer is cut, and so of use only if it is the only one.
    let cut = complaint.len() == COMPLAINT_BYTES && text.trim_end().contains('\n');
    let lines = text.lines().skip(cut.into()).map(str::trim);
    let lines = lines.filter(|line| line.contains(char::is_alphanumeric));
    let parts: Vec<String> = [status.to_string()]
        .into_iter()
        .chain(lines.map(String::from))
        .collect();
    NoSchedule::Failed(parts.join(" | ").replace(char::is_control, " "))
}

/// Our ends of the three streams. Each is `None` once it is closed.
struct Pipes<'a> {
    stdin: Option<PipeWriter>,
    stdout: Option<PipeReader>,
    stderr: Option<PipeReader>,
    unsent: &'a [u8],
    output: Vec<u8>,
    complaint: Vec<u8>,
}

impl<'a> Pipes<'a> {
    fn of(group: &mut Group, input: &'a [u8]) -> io::Result<Self> {
        fn unblocked<T: From<OwnedFd>>(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<T>> {
            let pipe: OwnedFd = pipe.expect("all three streams are piped").into();
            rustix::io::ioctl_fionbio(&pipe, true)?;
            Ok(Some(pipe.into()))
        }
        Ok(Self {
            stdin: unblocked(group.leader.stdin.take())?,
            stdout: unblocked(group.leader.stdout.take())?,
            stderr: unblocked(group.leader.stderr.take())?,
            unsent: input,
            output: Vec::new(),
            complaint: Vec::new(),
        })
    }

    fn are_closed(&self) -> bool {
        self.stdin.is_none() && self.stdout.is_none() && self.stderr.is_none()
    }

    /// Waits until a pipe is ready, for at most one tick.
    fn wait(&self) {
        let readers = self.stdout.iter().chain(&self.stderr);
        let readers = readers.map(|pipe| PollFd::new(pipe, PollFlags::IN));
        let writers = self
            .stdin
            .iter()
            .map(|pipe| PollFd::new(pipe, PollFlags::OUT));
        let tick = Timespec::try_from(TICK).expect("a tick is short");
        // After a signal the caller only looks again sooner.
        let _ = poll(&mut readers.chain(writers).collect::<Vec<_>>(), Some(&tick));
    }

    /// Moves one chunk through each pipe that is ready.
    fn exchange(&mut self) {
        match self.stdin.as_mut().map(|pipe| pipe.write(self.unsent)) {
            Some(Ok(sent)) if sent < self.unsent.len() => self.unsent = &self.unsent[sent..],
            Some(Err(error)) if is_passing(&error) => {}
            // A program need not read its input.
            _ => self.stdin = None,
        }
        receive(&mut self.stdout, &mut self.output);
        receive(&mut self.stderr, &mut self.complaint);
        self.complaint
            .drain(..self.complaint.len().saturating_sub(COMPLAINT_BYTES));
    }
}

fn receive(pipe: &mut Option<PipeReader>, bytes: &mut Vec<u8>) {
    let Some(reader) = pipe else { return };
    let mut chunk = [0; CHUNK_BYTES];
    match reader.read(&mut chunk) {
        Ok(count @ 1..) => bytes.extend(&chunk[..count]),
        Err(error) if is_passing(&error) => {}
        _ => *pipe = None,
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}
