//! What earlier releases wrote, and programs written against them, keep working.

mod api;
#[path = "../common/mod.rs"]
mod common;
mod instances;
mod reports;
mod studies;

use std::fs;
use std::path::{Path, PathBuf};

use common::Run;

/// A temporary working directory with a copy of a release's folder in tests/data.
struct Frozen(tempfile::TempDir);

impl Frozen {
    fn new() -> Self {
        Self::of("0.1.0")
    }

    fn of(release: &str) -> Self {
        let copy = tempfile::tempdir().unwrap();
        let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data");
        copy_folder(&data.join(release), copy.path());
        Self(copy)
    }

    fn run(&self, arguments: &str) -> Run {
        let mut command = common::command(&arguments.split(' ').collect::<Vec<_>>());
        command.current_dir(self.0.path()).output().unwrap().into()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect(name)
    }

    #[track_caller]
    fn json(&self, name: &str) -> serde_json::Value {
        self.read(name).parse().unwrap()
    }
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            fs::copy(entry.path(), target).unwrap();
        }
    }
}
