//! Finds the complete runs in a folder's files, and copies them out in order.
//!
//! A study that is killed may leave a torn last line, or layers without their run. Both are dropped.
//! The copy also migrates records of an earlier format. Each file is replaced in one step and its
//! header tells its format, so a kill between two files loses nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::error::{FolderError, at};
use super::format::{FAILED, LAYERS, REFUSED, RUNS, RecordFile, Rows, TIMES};
use super::writer::RecordWriter;

/// The lines of one run in one file.
#[derive(Clone, Default)]
struct Block {
    bytes: Range<u64>,
    /// The sum of the column that tells whether layers are missing.
    states: u64,
}

struct IndexedFile {
    path: PathBuf,
    file: File,
    blocks: BTreeMap<u64, Block>,
    kind: &'static RecordFile,
    /// Whether the format is today's, the runs are in order and the last line is whole.
    is_tidy: bool,
}

/// Where the runs of a folder are. Only positions are held, so the files can be of any size.
pub(super) struct SavedRuns {
    runs: IndexedFile,
    layers: IndexedFile,
    times: IndexedFile,
    /// Runs that a limit stopped or refused.
    pub(super) stopped: u64,
    /// Runs that were refused for another reason.
    pub(super) refused: u64,
    pub(super) failed: BTreeSet<u64>,
}

impl SavedRuns {
    pub(super) fn read(folder: &Path) -> Result<Self, FolderError> {
        let (total_states, limit) = (RUNS.column("total_states"), RUNS.column("limit"));
        let generated = LAYERS.column("generated");
        let status = RUNS.column("status");
        let (mut stopped, mut refused, mut failed) = (0, 0, BTreeSet::new());
        let runs = IndexedFile::read(folder, &RUNS, |cells| {
            stopped += u64::from(!cells[limit].is_empty());
            refused += u64::from(cells[limit].is_empty() && cells[status] == REFUSED.as_bytes());
            failed.extend(number(cells[0]).filter(|_| cells[status] == FAILED.as_bytes()));
            number(cells[total_states])
        })?;
        Ok(Self {
            runs,
            layers: IndexedFile::read(folder, &LAYERS, |cells| number(cells[generated]))?,
            times: IndexedFile::read(folder, &TIMES, |_| None)?,
            stopped,
            refused,
            failed,
        })
    }

    /// The runs that are whole in all three files, which after a power cut may not be all.
    pub(super) fn numbers(&self) -> impl Iterator<Item = u64> {
        let complete = self.runs.blocks.iter().filter(|(run, block)| {
            let in_layers = self.layers.blocks.get(run).map_or(0, |block| block.states);
            in_layers == block.states && self.times.blocks.contains_key(run)
        });
        complete.map(|(&run, _)| run)
    }

    fn rows(&self, run: u64) -> Result<Rows, FolderError> {
        Ok(Rows {
            run: self.runs.text(run)?,
            layers: self.layers.text(run)?,
            time: self.times.text(run)?,
        })
    }

    /// The `algorithm` and the `reason` of a run.
    pub(super) fn failure(&self, run: u64) -> Option<String> {
        let row = self.runs.text(run).ok()?;
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(row.as_bytes());
        let cells = reader.records().next()?.ok()?;
        let [name, reason] = ["algorithm", "reason"].map(|column| cells.get(RUNS.column(column)));
        Some(format!("run {run}, of `{}`: {}", name?, reason?))
    }

    /// Whether each of these runs is also in one of `sources`, with the same rows.
    pub(super) fn is_copy_of(&self, sources: &[Self]) -> Result<bool, FolderError> {
        for &run in self.runs.blocks.keys() {
            let rows = self.rows(run)?;
            let holds = |source: &Self| source.rows(run).is_ok_and(|theirs| theirs == rows);
            if !sources.iter().any(holds) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether [`copy`] would change nothing.
    pub(super) fn is_tidy(&self) -> bool {
        let files = [&self.runs, &self.layers, &self.times];
        let mut listed = files.iter().flat_map(|file| file.blocks.keys());
        files.iter().all(|file| file.is_tidy)
            && self.numbers().count() == self.runs.blocks.len()
            && listed.all(|run| self.runs.blocks.contains_key(run))
    }
}

/// Writes each complete run of `sources` to `folder` once, in order.
pub(super) fn copy(sources: Vec<SavedRuns>, folder: &Path) -> Result<(), FolderError> {
    let mut owners = BTreeMap::new();
    for source in sources.iter().rev() {
        owners.extend(source.numbers().map(|run| (run, source)));
    }
    let mut writer = RecordWriter::start(folder).map_err(at(folder))?;
    for (run, source) in owners {
        writer.append(&source.rows(run)?).map_err(at(folder))?;
    }
    // Windows cannot replace a file that is open.
    drop(sources);
    writer.finish().map_err(at(folder))
}

fn number(cell: &[u8]) -> Option<u64> {
    str::from_utf8(cell).ok()?.parse().ok()
}

/// Splits at commas outside quotes. Our rows never span lines, and quoted cells are not needed.
fn cells(line: &[u8]) -> Vec<&[u8]> {
    let mut quoted = false;
    let ends_cell = |&byte: &u8| {
        quoted ^= byte == b'"';
        byte == b',' && !quoted
    };
    line.split(ends_cell).collect()
}

impl IndexedFile {
    fn read(
        folder: &Path,
        kind: &'static RecordFile,
        mut states: impl FnMut(&[&[u8]]) -> Option<u64>,
    ) -> Result<Self, FolderError> {
        let path = folder.join(kind.name);
        let edited = |line| FolderError::Edited {
            path: path.clone(),
            line,
        };
        let mut reader = BufReader::new(File::open(&path).map_err(at(&path))?);
        let mut line = Vec::new();
        let mut end = reader.read_until(b'\n', &mut line).map_err(at(&path))? as u64;
        let missing_columns = kind.missing_columns(&line).ok_or_else(|| edited(1))?;
        let (width, mut is_tidy, mut last_run) = (cells(&line).len(), missing_columns == 0, 0);
        let mut blocks = BTreeMap::<u64, Block>::new();
        for line_number in 2.. {
            line.clear();
            let start = end;
            end += reader.read_until(b'\n', &mut line).map_err(at(&path))? as u64;
            if !line.ends_with(b"\n") {
                is_tidy &= line.is_empty();
                break;
            }
            let cells = cells(&line);
            let run = number(cells[0]).filter(|_| cells.len() == width);
            let run = run.ok_or_else(|| edited(line_number))?;
            let block = blocks.entry(run).or_default();
            if block.bytes.is_empty() {
                block.bytes.start = start;
            } else if run != last_run || kind.name != LAYERS.name {
                return Err(edited(line_number));
            }
            block.bytes.end = end;
            block.states = block.states.saturating_add(states(&cells).unwrap_or(0));
            is_tidy &= run >= last_run;
            last_run = run;
        }
        let file = reader.into_inner();
        Ok(Self {
            path,
            file,
            blocks,
            kind,
            is_tidy,
        })
    }

    fn text(&self, run: u64) -> Result<String, FolderError> {
        let Range { start, end } = self.blocks.get(&run).cloned().unwrap_or_default().bytes;
        let mut file = &self.file;
        let text = file.seek(SeekFrom::Start(start));
        let text = text.and_then(|_| io::read_to_string(file.take(end - start)));
        let text = text.map_err(at(&self.path))?;
        let migrated = |line: &str| {
            let later = self.kind.later_cells(&cells(line.as_bytes()));
            format!("{line}{later}\n")
        };
        Ok(text.split_terminator('\n').map(migrated).collect())
    }
}
