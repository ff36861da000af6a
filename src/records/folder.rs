//! The folder that a study writes to: claimed for one plan, locked, and added to run by run.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::{FolderError, at};
use super::format::{LAYERS, RUNS, Rows, TIMES};
use super::manifest::{self, Manifest};
use super::saved::{self, SavedRuns};
use crate::output;

/// In the order of writing: a run counts as saved once its row is in the last.
const FILES: [&str; 3] = [LAYERS.name, TIMES.name, RUNS.name];

pub(crate) struct Folder {
    path: PathBuf,
    /// Each file, and its length after the last whole run.
    files: Vec<(File, u64)>,
    saved: BTreeSet<u64>,
    /// The system lets go of this when the process ends, however it ends.
    lock: io::Result<File>,
}

/// What a folder holds.
pub(crate) struct Tally {
    pub(crate) saved: u64,
    pub(crate) stopped: u64,
    pub(crate) failed: u64,
    /// Runs that an algorithm turned down whatever the limits.
    pub(crate) refused: u64,
    /// Which run failed first, and why.
    first_failure: Option<String>,
}

impl Tally {
    /// A sentence on the runs that failed, and one on those that were refused, if there are any.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let Self { refused, saved, .. } = self;
        let refusals = (*refused > 0).then(|| {
            format!("{refused} of {saved} runs were refused, and the `reason` column says why")
        });
        self.failures().into_iter().chain(refusals)
    }

    fn failures(&self) -> Option<String> {
        let (failed, saved, first) = (self.failed, self.saved, self.first_failure.as_ref()?);
        Some(format!(
            "{failed} of {saved} runs failed, and the `reason` column says why. The first is {first}"
        ))
    }
}

impl Folder {
    /// Opens a new folder, or one that holds earlier results of the same plan and shard.
    pub(crate) fn open(path: &Path, manifest: Manifest) -> Result<Self, FolderError> {
        output::create_directory(path)?;
        let lock = lock(path)?;
        claim(path, manifest)?;
        if !path.join(RUNS.name).exists() {
            saved::copy(Vec::new(), path)?;
        }
        let saved = tidy(path)?.numbers().collect();
        let open = |name: &&str| {
            let path = path.join(name);
            let file = File::options()
                .append(true)
                .open(&path)
                .map_err(at(&path))?;
            let length = file.metadata().map_err(at(&path))?.len();
            Ok((file, length))
        };
        Ok(Self {
            path: path.to_owned(),
            files: FILES.iter().map(open).collect::<Result<_, FolderError>>()?,
            saved,
            lock,
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// Why nothing keeps a second study out of the folder, if that is so.
    pub(crate) fn lock_failure(&self) -> Option<&io::Error> {
        self.lock.as_ref().err()
    }

    /// The numbers of the runs that are saved.
    pub(crate) fn saved(&self) -> &BTreeSet<u64> {
        &self.saved
    }

    /// Saves a run, or leaves the files as they were.
    pub(crate) fn append(&mut self, number: u64, rows: &Rows) -> Result<(), FolderError> {
        let texts = [&rows.layers, &rows.time, &rows.run];
        for (((file, _), text), name) in self.files.iter().zip(texts).zip(FILES) {
            if let Err(cause) = { file }.write_all(text.as_bytes()) {
                for (file, length) in &self.files {
                    // If this fails too, the next start drops the torn line.
                    let _ = file.set_len(*length);
                }
                return Err(at(&self.path.join(name))(cause));
            }
        }
        for ((_, length), text) in self.files.iter_mut().zip(texts) {
            *length += text.len() as u64;
        }
        self.saved.insert(number);
        Ok(())
    }

    /// Sorts the rows, which threads add in any order.
    pub(crate) fn close(self) -> Result<Tally, FolderError> {
        drop(self.files);
        let runs = tidy(&self.path)?;
        Ok(Tally {
            saved: runs.numbers().count() as u64,
            stopped: runs.stopped,
            refused: runs.refused,
            failed: runs.failed.len() as u64,
            first_failure: runs.failed.first().and_then(|&run| runs.failure(run)),
        })
    }
}

/// Joins the records of `sources`, which are shards of one plan, in `folder`.
pub(crate) fn merge(sources: &[&Path], folder: &Path) -> Result<(), FolderError> {
    let sources = sources.iter().map(|source| SavedRuns::read(source));
    let sources = sources.collect::<Result<_, _>>()?;
    output::create_directory(folder)?;
    super::writer::refuse_study(folder).map_err(at(folder))?;
    saved::copy(sources, folder)
}

/// Removes the records that [`merge`] wrote to `folder`, if `sources` still hold every row of
/// them. Says whether it did.
pub(crate) fn unmerge(sources: &[PathBuf], folder: &Path) -> Result<bool, FolderError> {
    // A folder with a manifest is a study's own, and so one of its sources at best.
    if folder.join(manifest::FILE_NAME).exists() {
        return Ok(false);
    }
    let sources = sources.iter().map(|source| SavedRuns::read(source));
    let sources: Vec<SavedRuns> = sources.collect::<Result<_, _>>()?;
    if !SavedRuns::read(folder)?.is_copy_of(&sources)? {
        return Ok(false);
    }
    for path in FILES.map(|name| folder.join(name)) {
        fs::remove_file(&path).map_err(at(&path))?;
    }
    // This fails if the user keeps anything else there.
    let _ = fs::remove_dir(folder);
    Ok(true)
}

/// The inner error is from a file system without locks. Each has its own way to say so.
fn lock(folder: &Path) -> Result<io::Result<File>, FolderError> {
    let path = folder.join(".lock");
    let file = File::create(&path).map_err(at(&path))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(FolderError::Locked(folder.to_owned())),
        Err(TryLockError::Error(cause)) => Ok(Err(cause)),
        Ok(()) => Ok(Ok(file)),
    }
}

/// Writes the manifest, unless the folder holds other results.
fn claim(folder: &Path, mut wanted: Manifest) -> Result<(), FolderError> {
    let occupied = |contents| FolderError::Occupied {
        folder: folder.to_owned(),
        contents,
    };
    if let Some(found) = Manifest::read(folder)? {
        if let Some(contents) = found.conflict(&wanted) {
            return Err(occupied(contents));
        }
        // A command that was mistyped has left no row, and may be corrected.
        if let Some(contents) = found.other_external(&wanted)
            && folder.join(RUNS.name).exists()
            && SavedRuns::read(folder)?.numbers().next().is_some()
        {
            return Err(occupied(contents));
        }
        wanted = found.clone().continued_by(wanted);
        if wanted == found {
            return Ok(());
        }
    } else if let Some(name) = FILES.iter().find(|name| folder.join(name).exists()) {
        return Err(occupied(format!("a {name} that is not from this study")));
    }
    Ok(output::write_file(
        &folder.join(manifest::FILE_NAME),
        wanted.json(),
    )?)
}

fn tidy(folder: &Path) -> Result<SavedRuns, FolderError> {
    // A kill during an earlier copy leaves its temporary files.
    for entry in fs::read_dir(folder).map_err(at(folder))?.flatten() {
        let name = entry.file_name();
        if name
            .to_string_lossy()
            .starts_with(super::writer::TEMPORARY_PREFIX)
        {
            fs::remove_file(entry.path()).map_err(at(&entry.path()))?;
        }
    }
    let runs = SavedRuns::read(folder)?;
    if runs.is_tidy() {
        return Ok(runs);
    }
    saved::copy(vec![runs], folder)?;
    SavedRuns::read(folder)
}
