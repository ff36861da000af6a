//! `ptct report`.

use std::path::{Path, PathBuf};

use super::{Failure, console, signals};
use crate::records::{self, FolderError, RUNS};
use crate::report::{self, MERGED_FOLDER, Results};

const EXAMPLES: &str = "\
Examples:
  ptct report results/ratios
  ptct report results/ratios results/states --out results/both";

/// Turn results into one HTML page, SVG figures, and CSV and LaTeX tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Folders that `study` or `reproduce` wrote, or a folder of such folders
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,

    /// The folder for the report [default: DIR if there is just one, else ./report]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let out = match (&args.out, &args.folders[..]) {
        (Some(out), _) | (None, [out]) => out,
        _ => Path::new("report"),
    };
    let page = write(&args.folders, out)?;
    console::print(&format!("The report is {}\n", page.display()))
}

/// Reports on `folders`, and returns the path of the page.
pub(super) fn write(folders: &[PathBuf], out: &Path) -> Result<PathBuf, Failure> {
    let results = Results::read(folders)?;
    results.gaps().iter().for_each(|gap| console::note(gap));
    // Half of one report beside half of another would mislead.
    signals::defer();
    let written = report::write(&results, out)?;
    written.notes.iter().for_each(|note| console::note(note));
    let merged = out.join(MERGED_FOLDER);
    match results.shards() {
        Some(shards) => match records::merge(&shards, &merged) {
            Ok(()) => {
                console::note(&format!("The joined records are in {}", merged.display()));
                return Ok(written.page);
            }
            Err(error @ FolderError::Edited { .. }) => {
                console::note(&format!("The records were not joined: {error}"));
            }
            Err(error) => return Err(error.into()),
        },
        None if results.come_from(&merged) => return Ok(written.page),
        None => {}
    }
    if merged.join(RUNS.name).exists()
        && !records::unmerge(&written.earlier_sources, &merged).unwrap_or(false)
    {
        console::note(&format!(
            "{} is no part of this report, but stays, as it may be the only copy of its records",
            merged.display()
        ));
    }
    Ok(written.page)
}
