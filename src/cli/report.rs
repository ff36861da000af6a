//! `ptct report`.

use std::path::{Path, PathBuf};

use super::{Failure, console, signals};
use crate::report::{self, Results};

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
    let out = args.out.as_deref();
    let out = out.unwrap_or_else(|| report::default_folder(&args.folders));
    let page = write(&args.folders, out)?;
    console::print(&format!("The report is {}\n", page.display()))
}

/// Reports on `folders`, and returns the path of the page.
pub(super) fn write(folders: &[PathBuf], out: &Path) -> Result<PathBuf, Failure> {
    let results = Results::read(folders)?;
    results.gaps().iter().for_each(|gap| console::note(gap));
    // Half of one report beside half of another would mislead.
    signals::defer();
    Ok(report::publish(&results, out, console::note)?)
}
