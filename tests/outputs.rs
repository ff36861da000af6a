//! Output files in awkward places, and file systems that lack a feature.
#![cfg(target_os = "linux")]

mod common;

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use common::Run;
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use tempfile::TempDir;

const SOLVE: &str = "ptct solve --rates 3,3,5 -m 2";
const RENAME: &[i64] = &[
    #[cfg(target_arch = "x86_64")]
    libc::SYS_rename,
    libc::SYS_renameat,
    libc::SYS_renameat2,
];

/// A folder to run shell commands in.
struct Shell(TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn run(&self, script: &str) -> Run {
        let script = format!("ptct() {{ \"$0\" \"$@\"; }}; {script}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_ptct")]);
        shell.current_dir(self.0.path()).output().unwrap().into()
    }

    /// Runs `script` with these system calls answering `errno`.
    fn run_failing(&self, calls: &[i64], errno: i32, script: &str) -> Run {
        let rules = calls.iter().map(|&call| (call, Vec::new())).collect();
        let (fail, machine) = (SeccompAction::Errno(errno as u32), std::env::consts::ARCH);
        let filter = SeccompFilter::new(
            rules,
            SeccompAction::Allow,
            fail,
            machine.try_into().unwrap(),
        );
        let filter: BpfProgram = filter.unwrap().try_into().unwrap();
        // A filter binds only the thread that sets it, and what that thread starts.
        let filtered = || {
            seccompiler::apply_filter(&filter).unwrap();
            self.run(script)
        };
        std::thread::scope(|scope| scope.spawn(filtered).join().unwrap())
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The certificate and the answer of an ordinary run.
    fn expected() -> (String, String) {
        let shell = Self::new();
        let run = shell.run(&format!("{SOLVE} --certificate proof"));
        (shell.read("proof"), run.succeeds().stdout)
    }
}

#[test]
fn every_name_of_a_redirected_stream_gets_the_whole_file() {
    let (shell, (proof, answer)) = (Shell::new(), Shell::expected());
    shell
        .run("ln -s /dev/fd/1 link; ln -s /dev/fd all")
        .succeeds();
    for name in [
        "/dev/stdout",
        "/dev/fd/1",
        "/proc/self/fd/1",
        "link",
        "all/1",
        "/dev/fd/7",
    ] {
        shell
            .run(&format!("{SOLVE} --certificate {name} >f 7>&1"))
            .succeeds();
        assert_eq!(shell.read("f"), format!("{proof}{answer}"), "{name}");
    }
    let script = format!("({SOLVE} --certificate /dev/stderr; echo end >&2) 2>f");
    shell.run(&script).succeeds();
    assert_eq!(shell.read("f"), format!("{proof}end\n"));
    shell
        .run(&format!("{SOLVE} --certificate /dev/fd/7 7>f"))
        .succeeds();
    assert_eq!(shell.read("f"), proof);
}

#[test]
fn a_file_in_use_is_refused_before_the_search() {
    let shell = Shell::new();
    for (flags, message) in [
        ("rates --gantt f >f", "also standard output"),
        ("- --gantt rates <rates", "also standard input"),
        ("- --gantt /dev/fd/0 <rates", "also standard input"),
        ("rates --gantt /dev/fd/7 7>>rates", "also the instance"),
        (
            "rates --gantt f --certificate /dev/fd/7 7>f",
            "another output",
        ),
        ("rates --gantt /dev/fd/3 3>&-", "cannot write /dev/fd/3"),
    ] {
        let run = shell.run(&format!("seq 3 >rates; ptct solve -m 2 {flags}"));
        assert_eq!(run.fails(2, message).stdout, "", "{flags}");
        assert_eq!(shell.read("rates"), "1\n2\n3\n");
    }
}

#[test]
fn a_file_system_may_lack_permissions_and_syncing() {
    let (shell, (proof, _)) = (Shell::new(), Shell::expected());
    let path = shell.0.path().join("f");
    let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    for (call, errno) in [
        (libc::SYS_fchmod, libc::EPERM),
        (libc::SYS_fchmod, libc::EOPNOTSUPP),
        (libc::SYS_fdatasync, libc::EINVAL),
        (libc::SYS_fdatasync, libc::EOPNOTSUPP),
    ] {
        let private = Permissions::from_mode(0o600);
        File::create(&path)
            .unwrap()
            .set_permissions(private)
            .unwrap();
        let script = format!("{SOLVE} --certificate f");
        shell.run_failing(&[call], errno, &script).succeeds();
        assert_eq!((shell.read("f"), mode(&path)), (proof.clone(), 0o600));
    }
}

/// EPERM is the answer for another user's file in a sticky folder, and EBUSY for a mounted file.
#[test]
fn a_file_that_cannot_be_replaced_is_written_in_place() {
    let (shell, (proof, _)) = (Shell::new(), Shell::expected());
    for (errno, old_lines) in [(libc::EPERM, 1), (libc::EBUSY, 9999)] {
        let script = format!("seq {old_lines} >f; {SOLVE} --certificate f >/dev/null && ls -A");
        let run = shell.run_failing(RENAME, errno, &script).succeeds();
        assert_eq!((shell.read("f"), &*run.stdout), (proof.clone(), "f\n"));
    }
}

#[test]
fn a_result_that_cannot_be_written_is_printed() {
    let (shell, (_, answer)) = (Shell::new(), Shell::expected());
    let run = shell.run(&format!("{SOLVE} --certificate /dev/full --gantt f"));
    assert_eq!(run.fails(2, "No space left").stdout, answer);
    assert!(shell.read("f").ends_with("</svg>\n"));

    let search = "ptct worst-case -m 2 -n 4 --epsilon 1 --construct";
    let run = shell.run(&format!("{search} --out /dev/full"));
    let instance = shell.run(search).succeeds().stdout;
    assert_eq!(run.fails(2, "No space left").stdout, instance);

    let run = shell.run_failing(RENAME, libc::EIO, "ptct reproduce --out out");
    assert!(run.fails(2, "cannot write").stdout.contains("VERDICT"));
}

#[test]
fn a_study_runs_without_locks_or_syncing() {
    let shell = Shell::new();
    let study = "printf 'family = \"int\"\nm = 2\nn = 3' >plan; rm -rf out; ptct study plan -o out";
    for (call, errno) in [
        (libc::SYS_flock, libc::ENOLCK),
        (libc::SYS_flock, libc::ENOSYS),
        (libc::SYS_flock, libc::EINVAL),
        (libc::SYS_fdatasync, libc::EINVAL),
    ] {
        let run = shell.run_failing(&[call], errno, study).succeeds();
        assert_eq!(
            run.stderr.contains("cannot be locked"),
            call == libc::SYS_flock
        );
        assert_eq!(shell.read("out/runs.csv").lines().count(), 2);
    }
}
