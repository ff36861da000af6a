//! The memory limit that Linux control groups put on this process.

use std::fs;
use std::path::{Path, PathBuf};

/// Past `memory.high` a process is not killed, but it is slowed to a crawl.
const LIMIT_FILES: [&str; 3] = ["memory.max", "memory.high", "memory.limit_in_bytes"];

/// The tightest limit of the process's group and its ancestors, in the file system at `root`.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let read = |path: PathBuf| {
        // Some other mount may have a name that is not UTF-8.
        String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
    };
    let groups = read(root.join("proc/self/cgroup"));
    let mounts = read(root.join("proc/self/mountinfo"));
    let mut folders = vec![
        PathBuf::from("sys/fs/cgroup"),
        PathBuf::from("sys/fs/cgroup/memory"),
    ];
    for mount in mounts.lines().filter_map(Mount::parse) {
        let group = groups.lines().find_map(|line| mount.group(line));
        // A group that lies outside the mount leaves only the top to read.
        let ancestors = group.unwrap_or(Path::new("")).ancestors();
        folders.extend(ancestors.map(|group| mount.point.join(group)));
    }
    let files = folders
        .iter()
        .flat_map(|folder| LIMIT_FILES.map(|name| root.join(folder).join(name)));
    files
        .filter_map(|file| read(file).trim().parse().ok())
        .min()
}

/// A mounted hierarchy of groups that may limit memory.
struct Mount {
    /// What `/proc/self/cgroup` calls it: `memory` in version 1, and nothing in version 2.
    controller: &'static str,
    /// The group at its top, which in a container need not be `/`.
    top: PathBuf,
    /// Where it is, without the first `/`.
    point: PathBuf,
}

impl Mount {
    /// Reads a line of `/proc/self/mountinfo`.
    fn parse(line: &str) -> Option<Self> {
        let (place, kind) = line.split_once(" - ")?;
        let controller = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => "",
            ["cgroup", _, options] if lists(options, "memory") => "memory",
            _ => return None,
        };
        let unescape = |path: &str| path.replace(r"\040", " ").replace(r"\134", r"\");
        let mut paths = place.split(' ').skip(3).map(unescape);
        Some(Self {
            controller,
            top: paths.next()?.into(),
            point: paths.next()?.trim_start_matches('/').into(),
        })
    }

    /// The path below the top, if this line of `/proc/self/cgroup` is about this hierarchy.
    fn group<'a>(&self, line: &'a str) -> Option<&'a Path> {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let below = Path::new(path).strip_prefix(&self.top).ok()?;
        lists(controllers, self.controller).then_some(below)
    }
}

fn lists(list: &str, name: &str) -> bool {
    list.split(',').any(|item| item == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_2: &str = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n";

    fn limit(groups: &str, mounts: &str, limits: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let own = [
            ("proc/self/cgroup", groups),
            ("proc/self/mountinfo", mounts),
        ];
        for (path, text) in own.iter().chain(limits) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        }
        memory_limit(root.path())
    }

    #[test]
    fn the_tightest_ancestor_counts_and_no_other_group() {
        let limits = [
            ("sys/fs/cgroup/slurm/memory.max", "9000"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "2000"),
            ("sys/fs/cgroup/slurm/job_7/step/memory.max", "max"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "5"),
            ("sys/fs/cgroup/a:b.scope/memory.high", "700"),
        ];
        let of = |groups| limit(groups, VERSION_2, &limits);
        assert_eq!(of("0::/slurm/job_7/step/task_0"), Some(2000));
        assert_eq!(of("0::/slurm/job_9"), Some(9000));
        assert_eq!(of("0::/a:b.scope"), Some(700));
        assert_eq!(of("0::/"), None);
    }

    #[test]
    fn version_1_is_found_wherever_it_is_mounted() {
        let mounts = "1 1 0:1 / /cg/cpu rw - cgroup cgroup rw,cpu\n\
                      2 1 0:2 / /cg/my\\040memory rw - cgroup cgroup rw,blkio,memory\n";
        let limits = [
            ("cg/my memory/memory.limit_in_bytes", "9223372036854771712"),
            ("cg/my memory/job/memory.limit_in_bytes", "2000"),
            ("cg/my memory/other/memory.limit_in_bytes", "5"),
        ];
        let groups = "5:cpu:/other\n4:blkio,memory:/job/step\n0::/other";
        let mounts = format!("{VERSION_2}{mounts}");
        assert_eq!(limit(groups, &mounts, &limits), Some(2000));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top() {
        let mounts = "1 1 0:1 /docker/abc /sys/fs/cgroup ro - cgroup2 cgroup2 rw";
        let limits = [
            ("sys/fs/cgroup/memory.max", "3000"),
            ("sys/fs/cgroup/inner/memory.max", "2000"),
        ];
        assert_eq!(limit("0::/docker/abc/inner", mounts, &limits), Some(2000));
        assert_eq!(limit("0::/elsewhere", mounts, &limits), Some(3000));
        assert_eq!(limit("", "", &limits), Some(3000));
    }
}
