//! Reports: one HTML page, SVG figures and summary tables from CSV records; and Gantt charts.

mod data;
mod draw;
mod figures;
mod files;
mod gantt;
mod latex;
mod page;
mod publish;
mod read;
mod stats;
mod summary;
mod table;
mod verdict;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use data::Results;
pub(crate) use gantt::gantt;
pub(crate) use publish::{default_folder, publish};

use crate::output::{self, OutputError};

/// Where the joined records of shards go, inside the folder of a report.
pub(crate) const MERGED_FOLDER: &str = "merged";

/// What came of writing a report.
pub(crate) struct Written {
    pub(crate) page: PathBuf,
    /// A sentence for each outdated figure or table that is still there.
    pub(crate) notes: Vec<String>,
    /// The folders that the report before it had read.
    pub(crate) earlier_sources: Vec<PathBuf>,
}

/// Writes report.html, figures/ and tables/ into `folder`, in place of any earlier report.
pub(crate) fn write(results: &Results, folder: &Path) -> Result<Written, OutputError> {
    let rows: Vec<&data::Row> = results.rows.iter().collect();
    let figures = figures::all(&rows);
    let overview = summary::overview(&rows);
    let mut details = summary::details(&rows);
    details.retain(|table| !table.rows.is_empty());
    let claims = (!results.claims.is_empty()).then(|| summary::claims(&results.claims));

    let mut files = BTreeMap::new();
    for figure in &figures {
        files.insert(format!("figures/{}.svg", figure.name), figure.svg.clone());
    }
    for table in claims.iter().chain([&overview]).chain(&details) {
        files.insert(format!("tables/{}.csv", table.name), table.csv());
        files.insert(format!("tables/{}.tex", table.name), latex::latex(table));
    }
    let page = folder.join("report.html");
    let old_page = page.is_file().then(|| std::fs::read_to_string(&page).ok());
    let old_page = old_page.flatten().unwrap_or_default();
    let notes = files::replace(folder, &files, &old_page)?;
    output::write_file(&page, page::html(results, &overview, &figures, &details))?;
    Ok(Written {
        page,
        notes,
        earlier_sources: page::studies(&old_page),
    })
}
