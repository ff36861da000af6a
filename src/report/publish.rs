//! A report together with the joined records of its shards.

use std::path::{Path, PathBuf};

use super::{MERGED_FOLDER, Results, write};
use crate::records::{self, FolderError, RUNS};

/// Where the report on `folders` goes unless the user says.
pub(crate) fn default_folder(folders: &[PathBuf]) -> &Path {
    match folders {
        [folder] => folder,
        _ => Path::new("report"),
    }
}

/// Returns the path of the page, and gives `note` a sentence on each thing that the user should know.
pub(crate) fn publish(
    results: &Results,
    out: &Path,
    mut note: impl FnMut(&str),
) -> Result<PathBuf, FolderError> {
    let written = write(results, out)?;
    written.notes.iter().for_each(|text| note(text));
    let merged = out.join(MERGED_FOLDER);
    match results.shards() {
        Some(shards) => match records::merge(&shards, &merged) {
            Ok(()) => {
                note(&format!("The joined records are in {}", merged.display()));
                return Ok(written.page);
            }
            Err(error @ FolderError::Edited { .. }) => {
                note(&format!("The records were not joined: {error}"));
            }
            Err(error) => return Err(error),
        },
        None if results.come_from(&merged) => return Ok(written.page),
        None => {}
    }
    if merged.join(RUNS.name).exists()
        && !records::unmerge(&written.earlier_sources, &merged).unwrap_or(false)
    {
        note(&format!(
            "{} is no part of this report, but stays, as it may be the only copy of its records",
            merged.display()
        ));
    }
    Ok(written.page)
}
