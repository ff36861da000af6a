//! Reports: one HTML page, SVG figures and summary tables from CSV records; and Gantt charts.

mod data;
mod draw;
mod figures;
mod gantt;
mod page;
mod read;
mod stats;
mod summary;
mod table;

use std::path::{Path, PathBuf};

pub(crate) use data::Results;
pub(crate) use gantt::gantt;

use crate::output::{self, OutputError};

/// Where the joined records of shards go, inside the folder of a report.
pub(crate) const MERGED_FOLDER: &str = "merged";

/// Writes report.html, figures/ and tables/ into `folder`, and returns the path of the page.
pub(crate) fn write(results: &Results, folder: &Path) -> Result<PathBuf, OutputError> {
    let rows: Vec<&data::Row> = results.rows.iter().collect();
    let figures = figures::all(&rows);
    let overview = summary::overview(&rows);
    let mut details = summary::details(&rows);
    details.retain(|table| !table.rows.is_empty());
    let claims = (!results.claims.is_empty()).then(|| summary::claims(&results.claims));

    let (figure_folder, table_folder) = (folder.join("figures"), folder.join("tables"));
    output::create_directory(&figure_folder)?;
    output::create_directory(&table_folder)?;
    for figure in &figures {
        let path = figure_folder.join(figure.name).with_extension("svg");
        output::write_file(&path, &figure.svg)?;
    }
    for table in claims.iter().chain([&overview]).chain(&details) {
        let path = table_folder.join(table.name);
        output::write_file(&path.with_extension("csv"), table.csv())?;
        output::write_file(&path.with_extension("tex"), table.latex())?;
    }
    let path = folder.join("report.html");
    output::write_file(&path, page::html(results, &overview, &figures, &details))?;
    Ok(path)
}
