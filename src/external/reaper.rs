//! Sees to it that no process of a user's program outlives its run.
//!
//! Each run has a process group of its own, which is killed as a whole. That also keeps Ctrl-C from
//! reaching the program, where it would look like a crash. On Linux a process that leaves its
//! group becomes our child once its parent is gone, and is killed when no run is under way.

use std::fs;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::process::{Pid, Signal, WaitOptions};
use rustix::process::{getpid, kill_process, kill_process_group, waitpid};

use crate::memory;

struct Registry {
    leaders: Vec<Pid>,
    /// Children from before the first run, as a shell's `> >(tee log)` makes. They are not ours to end.
    inherited: Vec<Pid>,
}

static REGISTRY: Mutex<Option<Registry>> = Mutex::new(None);

fn registry() -> MutexGuard<'static, Option<Registry>> {
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A program and all that it starts. Dropping it ends them.
pub(super) struct Group {
    pub(super) leader: Child,
}

impl Group {
    pub(super) fn start(command: &mut Command) -> io::Result<Self> {
        let mut registry = registry();
        let registry = registry.get_or_insert_with(Registry::new);
        let leader = command.process_group(0).spawn()?;
        registry.leaders.push(Pid::from_child(&leader));
        Ok(Self { leader })
    }

    /// The memory that the program and its descendants hold; 0 where the system does not say.
    pub(super) fn memory(&self) -> u64 {
        let (mut open, mut bytes) = (vec![Pid::from_child(&self.leader)], 0);
        while let Some(process) = open.pop() {
            bytes += memory::held_by(process.as_raw_nonzero());
            open.extend(children(process));
        }
        bytes
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // These fail only if there is nothing left to end.
        let leader = Pid::from_child(&self.leader);
        let _ = kill_process_group(leader, Signal::KILL);
        let _ = self.leader.kill();
        let _ = self.leader.wait();
        if let Some(registry) = registry().as_mut() {
            registry.leaders.retain(|&other| other != leader);
            // While another run is under way, a stray process may be working for it.
            match registry.leaders.is_empty() {
                true => registry.end_strays(),
                false => registry.collect_dead_strays(),
            }
        }
    }
}

/// Keeps the lock, so that no run starts afterwards, and none is recorded as a crash.
pub(super) fn end_all() {
    let mut guard = registry();
    if let Some(registry) = guard.as_mut() {
        for leader in registry.leaders.drain(..) {
            let _ = kill_process_group(leader, Signal::KILL);
        }
        registry.end_strays();
    }
    std::mem::forget(guard);
}

impl Registry {
    fn new() -> Self {
        #[cfg(target_os = "linux")]
        let _ = rustix::process::set_child_subreaper(Some(getpid()));
        Self {
            leaders: Vec::new(),
            inherited: children(getpid()),
        }
    }

    fn strays(&self) -> Vec<Pid> {
        let mut strays = children(getpid());
        strays.retain(|child| !self.inherited.contains(child) && !self.leaders.contains(child));
        strays
    }

    /// The children of each stray that ends become strays in turn.
    fn end_strays(&self) {
        let end = |stray: &Pid| {
            kill_process(*stray, Signal::KILL).is_ok()
                && waitpid(Some(*stray), WaitOptions::empty()).is_ok()
        };
        while self.strays().into_iter().filter(end).count() > 0 {}
    }

    fn collect_dead_strays(&self) {
        for stray in self.strays() {
            let _ = waitpid(Some(stray), WaitOptions::NOHANG);
        }
    }
}

/// Empty where the system does not say.
fn children(parent: Pid) -> Vec<Pid> {
    let threads = fs::read_dir(format!("/proc/{}/task", parent.as_raw_nonzero()));
    let lists = threads.into_iter().flatten().flatten();
    let lists = lists.filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok());
    let lists: String = lists.collect();
    let numbers = lists
        .split_whitespace()
        .filter_map(|word| word.parse().ok());
    numbers.filter_map(Pid::from_raw).collect()
}
