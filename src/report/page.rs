//! The report as one HTML page that needs no other file.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::data::{Origin, Results};
use super::draw::escape;
use super::figures::{Figure, MAX_VARIANTS};
use super::table::Table;
use super::verdict;

const STYLE: &str = include_str!("style.css");

pub(super) fn html(
    results: &Results,
    overview: &Table,
    figures: &[Figure],
    details: &[Table],
) -> String {
    let (subject, meaning) = subject(results);
    let runs = format!(
        "<p>{} runs, reported by ptct {}. {meaning}</p>\n",
        results.rows.len(),
        env!("CARGO_PKG_VERSION"),
    );
    let (heading, mut body, before_overview) = match results.claims.is_empty() {
        true => (subject, runs, String::new()),
        false => (verdict::TITLE, verdict::html(&results.claims), runs),
    };
    for gap in results.gaps() {
        body += &format!("<p class=\"warning\">{}</p>\n", escape(&gap));
    }
    let (title, note) = (overview.title, escape(overview.note));
    body += &format!(
        "<h2>{title}</h2>\n{before_overview}{}<p>{note}</p>\n",
        overview.html()
    );
    body.extend(figures.iter().map(figure));
    body += "<h2>Tables</h2>\n";
    body.extend(details.iter().map(folded_table));
    body += "<h2>Sources</h2>\n";
    body.extend(results.origins.iter().map(origin));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{heading}: ptct report</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
         <h1>{heading}</h1>\n{body}</body>\n</html>\n"
    )
}

/// The page's heading, and what the reader must know of its numbers.
fn subject(results: &Results) -> (&'static str, String) {
    let rows = &results.rows;
    if rows.iter().all(|row| row.is_paper_problem()) {
        let meaning = "A ratio is a schedule's total over the optimum.";
        return (
            "Total completion time of deteriorating jobs",
            meaning.into(),
        );
    }
    let mut meaning = "A ratio is the value of a schedule under its variant's objective, over the \
                       optimum. Each variant has its own figures and its own lines in the tables. \
                       The paper claims nothing of variants: their bounds are proved in \
                       <code>proofs/variants</code>. Where jobs conflict, the algorithms with a \
                       guarantee refuse, and the others have no ratio."
        .to_owned();
    let variants: BTreeSet<&String> = rows.iter().map(|row| &row.variant).collect();
    if variants.len() > MAX_VARIANTS {
        let count = variants.len();
        meaning += &format!(" Only the first {MAX_VARIANTS} of {count} variants have figures.");
    }
    ("Scheduling deteriorating jobs, by variant", meaning)
}

fn figure(figure: &Figure) -> String {
    let (Figure { name, svg, .. }, title) = (figure, escape(&figure.title));
    format!(
        "<h2 id=\"{name}\">{title}</h2>\n<figure>\n{svg}<figcaption>{} \
         <code>figures/{name}.svg</code></figcaption>\n</figure>\n",
        escape(&figure.caption)
    )
}

fn folded_table(table: &Table) -> String {
    let Table { name, title, .. } = table;
    format!(
        "<details>\n<summary>{title} ({} rows)</summary>\n<p>{} <code>tables/{name}.csv</code>, \
         <code>tables/{name}.tex</code></p>\n{}</details>\n",
        table.rows.len(),
        escape(table.note),
        table.html()
    )
}

fn origin(origin: &Origin) -> String {
    let name = escape(&origin.folder.display().to_string());
    let mut summary = format!("<code>{name}</code>: {} runs", origin.runs.len());
    if origin.repeated > 0 {
        summary += &format!(
            ", of which {} are also above and count once",
            origin.repeated
        );
    }
    let Some(manifest) = &origin.manifest else {
        return format!("<p>{summary}</p>\n");
    };
    let machines: Vec<String> = manifest.machines.iter().map(ToString::to_string).collect();
    let plan: Vec<String> = manifest.plan.lines().map(escape).collect();
    format!(
        "<details>\n<summary>{summary}</summary>\n<p>Shard {}, run by ptct {} on {}.</p>\n\
         <pre>{}</pre>\n</details>\n",
        escape(&manifest.shard),
        escape(&manifest.versions.join(" and ")),
        escape(&machines.join("; ")),
        plan.join("\n")
    )
}

/// The folders of the studies that [`origin`] lists in `page`.
pub(super) fn studies(page: &str) -> Vec<PathBuf> {
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ];
    let folder = |line: &str| {
        let (name, _) = line
            .strip_prefix("<summary><code>")?
            .split_once("</code>")?;
        let unescape = |name: String, (entity, sign)| name.replace(entity, sign);
        Some(entities.into_iter().fold(name.to_owned(), unescape).into())
    };
    page.lines().filter_map(folder).collect()
}
