//! Writes a whole set of records, which appears only once it is complete.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::format::{LAYERS, RUNS, RecordFile, Rows, TIMES};
use crate::output;

pub(super) const TEMPORARY_PREFIX: &str = ".ptct-records-";

/// Collects rows in temporary files; dropping it leaves the folder as it was.
pub(crate) struct RecordWriter {
    files: [(PathBuf, BufWriter<NamedTempFile>); 3],
}

impl RecordWriter {
    /// Starts runs.csv, layers.csv and times.csv in `folder`, which must exist.
    pub(crate) fn create(folder: &Path) -> io::Result<Self> {
        refuse_study(folder)?;
        Self::start(folder)
    }

    /// Like [`RecordWriter::create`], for the study that owns `folder`.
    pub(super) fn start(folder: &Path) -> io::Result<Self> {
        let start = |file: RecordFile| {
            let open = |path: &Path| std::fs::File::create_new(path);
            let mut writer = BufWriter::new(
                tempfile::Builder::new()
                    .prefix(TEMPORARY_PREFIX)
                    .make_in(folder, open)?,
            );
            writer.write_all(file.header().as_bytes())?;
            io::Result::Ok((folder.join(file.name), writer))
        };
        let files = [start(LAYERS)?, start(TIMES)?, start(RUNS)?];
        Ok(Self { files })
    }

    pub(crate) fn append(&mut self, rows: &Rows) -> io::Result<()> {
        let texts = [&rows.layers, &rows.time, &rows.run];
        let mut pairs = self.files.iter_mut().zip(texts);
        pairs.try_for_each(|((_, writer), text)| writer.write_all(text.as_bytes()))
    }

    /// Puts the files in place. A full disk shows before the first is replaced.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        for (_, writer) in &mut self.files {
            writer.flush()?;
            output::sync(writer.get_ref().as_file())?;
        }
        for (path, writer) in self.files {
            writer.into_inner()?.persist(path)?;
        }
        Ok(())
    }
}

/// Keeps other commands from replacing the results of a study.
pub(super) fn refuse_study(folder: &Path) -> io::Result<()> {
    match folder.join(super::manifest::FILE_NAME).exists() {
        true => Err(io::Error::other(
            "it holds the results of a study; choose another --out",
        )),
        false => Ok(()),
    }
}
