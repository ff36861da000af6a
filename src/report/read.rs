//! Reads folders of records, also after a spreadsheet has saved them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use super::MERGED_FOLDER;
use super::data::{Claim, Key, Origin, Results, Row};
use crate::input::{self, InputError, Source, Table, excerpt};
use crate::records::{LAYERS, Manifest, RUNS, TIMES};

const MAX_RECORD_BYTES: u64 = 4 << 30;
const STATUSES: [&str; 6] = [
    "optimal",
    "within-epsilon",
    "no-guarantee",
    "stopped",
    "refused",
    "failed",
];

impl Results {
    /// Reads each folder, or its subfolders if it holds no runs itself. A run that several
    /// folders have counts once, and a finished copy wins over a stopped one.
    pub(crate) fn read(folders: &[PathBuf]) -> Result<Self, InputError> {
        let (mut rows, mut claims, mut origins) = (Vec::<Row>::new(), Vec::new(), Vec::new());
        let mut places = HashMap::<_, usize>::new();
        for folder in folders.iter().flat_map(|folder| result_folders(folder)) {
            let runs = read_runs(&folder)?;
            let mut origin = Origin {
                manifest: Manifest::read(&folder)?,
                runs: runs.keys().copied().collect(),
                repeated: 0,
                folder,
            };
            let mut added = Vec::new();
            for mut row in runs.into_values() {
                let (instance, name) = (std::mem::take(&mut row.instance), row.algorithm.clone());
                let sizes = (row.machines, row.jobs, row.epsilon);
                let subject = (row.family.clone(), row.variant.clone());
                let identity = (subject, row.seed, instance, sizes, name);
                let Some(&place) = places.get(&identity) else {
                    added.push((identity, rows.len()));
                    rows.push(row);
                    continue;
                };
                origin.repeated += 1;
                if row.finished && !rows[place].finished {
                    rows[place] = row;
                }
            }
            places.extend(added);
            claims.extend(read_claims(&origin.folder)?);
            origins.push(origin);
        }
        Ok(Self {
            rows,
            claims,
            origins,
        })
    }
}

fn result_folders(folder: &Path) -> Vec<PathBuf> {
    let has_runs = |folder: &Path| folder.join(RUNS.name).exists();
    if folder.is_file() && folder.ends_with(RUNS.name) {
        return folder.parent().map(Path::to_owned).into_iter().collect();
    }
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let inner = entries.map(|entry| entry.path());
    let mut inner: Vec<PathBuf> = inner
        .filter(|path| has_runs(path) && !path.ends_with(MERGED_FOLDER))
        .collect();
    inner.sort();
    // With nothing inside either, reading the folder itself gives the error.
    if has_runs(folder) || inner.is_empty() {
        vec![folder.to_owned()]
    } else {
        inner
    }
}

/// Calls `visit` on each row of the file, which must have the `required` columns.
fn each_row(
    path: &Path,
    required: &[&str],
    mut visit: impl FnMut(&Cells<'_>) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let source = Source::read_at_most(path, MAX_RECORD_BYTES)?;
    let table = Table::with_columns(&source, required)?;
    let names = table
        .header()
        .iter()
        .map(|name| name.to_lowercase().replace([' ', '-'], "_"));
    let columns = names.zip(0..).collect();
    table.rows().try_for_each(|row| {
        visit(&Cells {
            source: &source,
            table: &table,
            columns: &columns,
            row: row?,
        })
    })
}

fn read_runs(folder: &Path) -> Result<BTreeMap<u64, Row>, InputError> {
    let mut runs = BTreeMap::new();
    let required = [
        "run",
        "family",
        "m",
        "n",
        "epsilon",
        "algorithm",
        "status",
        "reference",
        "excess",
    ];
    each_row(&folder.join(RUNS.name), &required, |cells| {
        let number = cells.whole("run")?;
        match runs.insert(number, run(cells)?) {
            Some(_) => Err(cells.error(format!("run {number} is listed twice"))),
            None => Ok(()),
        }
    })?;

    // The user may have kept only some runs, or only runs.csv.
    let (times, layers) = (folder.join(TIMES.name), folder.join(LAYERS.name));
    if times.exists() {
        each_row(&times, &["run", "seconds"], |cells| {
            if let Some(run) = runs.get_mut(&cells.whole("run")?) {
                run.seconds = cells.number("seconds")?;
            }
            Ok(())
        })?;
    }
    if layers.exists() {
        let mut sizes = Vec::new();
        each_row(&layers, &["run", "layer", "kept"], |cells| {
            sizes.push((
                cells.whole("run")?,
                cells.whole("layer")?,
                cells.whole("kept")?,
            ));
            Ok(())
        })?;
        sizes.sort_unstable();
        for (number, _, kept) in sizes {
            runs.entry(number)
                .and_modify(|run| run.kept.push(kept as f64));
        }
    }
    Ok(runs)
}

fn run(cells: &Cells<'_>) -> Result<Row, InputError> {
    let status = cells.text("status");
    if !STATUSES.contains(&status.as_str()) {
        let cause = format!(
            "the status {} is none of {}",
            excerpt(&status),
            STATUSES.join(", ")
        );
        return Err(cells.error(cause));
    }
    let (variant, epsilon) = (variant(cells), cells.number("epsilon")?);
    // The records leave such a ratio empty, but no summary may pass over it.
    let is_unbounded = cells.cell("excess").is_empty()
        && cells.number("optimum")? == Some(0.0)
        && cells.number("value")? > Some(0.0);
    let unbounded = is_unbounded.then_some(f64::INFINITY);
    Ok(Row {
        family: cells.text("family"),
        seed: cells.number("seed")?.map(|seed| seed as u64),
        instance: cells.text("instance"),
        machines: cells.whole("m")?,
        jobs: cells.whole("n")?,
        epsilon: epsilon.map(Key::new),
        algorithm: cells.text("algorithm"),
        finished: !matches!(status.as_str(), "stopped" | "refused" | "failed"),
        failed: status == "failed",
        refused: status == "refused" && !variant.is_empty() && cells.cell("limit").is_empty(),
        variant,
        against_bound: cells.text("reference") == "certified-bound",
        excess: cells.number("excess")?.or(unbounded),
        epsilon_used: cells
            .number("epsilon_used")?
            .or(unbounded.filter(|_| epsilon > Some(0.0))),
        peak_states: cells.number("peak_states")?,
        state_bound: cells.number("state_bound")?,
        sharp_state_bound: cells.number("sharp_state_bound")?,
        seconds: None,
        kept: Vec::new(),
    })
}

/// The objective keeps variants apart even if the user has dropped their own column.
fn variant(cells: &Cells<'_>) -> String {
    match (cells.cell("variant"), cells.cell("objective")) {
        ("", "" | "total-completion") => String::new(),
        ("", objective) => format!("objective={objective}"),
        (variant, _) => variant.to_owned(),
    }
}

fn read_claims(folder: &Path) -> Result<Vec<Claim>, InputError> {
    let (path, mut claims) = (folder.join("claims.csv"), Vec::new());
    if path.exists() {
        each_row(&path, &["claim", "verdict", "cases"], |cells| {
            let claim = Claim {
                name: cells.text("claim"),
                statement: cells.text("statement"),
                verdict: cells.text("verdict"),
                cases: cells.whole("cases")?,
                detail: cells.text("detail"),
                replay: cells.text("replay"),
                recorded_as: None,
            };
            claims.push(claim.updated());
            Ok(())
        })?;
    }
    Ok(claims)
}

/// A row's cells by column name. A column that the file lacks is empty.
struct Cells<'a> {
    source: &'a Source,
    table: &'a Table<'a>,
    columns: &'a BTreeMap<String, usize>,
    row: input::Row<'a>,
}

impl Cells<'_> {
    fn error(&self, cause: String) -> InputError {
        self.source.error(Some(self.row.line), cause)
    }

    /// R writes an empty cell as NA.
    fn cell(&self, name: &str) -> &str {
        let cell = self.columns.get(name).map(|&column| self.row.cell(column));
        cell.filter(|cell| *cell != "NA").unwrap_or_default()
    }

    fn text(&self, name: &str) -> String {
        self.cell(name).to_owned()
    }

    /// A number too large for a float is infinite, and one too small is still above 0.
    fn number(&self, name: &str) -> Result<Option<f64>, InputError> {
        let cell = self.cell(name);
        if cell.is_empty() {
            return Ok(None);
        }
        let value = match cell.parse::<f64>() {
            Ok(value) if value.is_normal() && value > 0.0 && self.table.is_plain(cell) => value,
            _ if cell == "0" => 0.0,
            _ => match self.table.number(&self.row, self.columns[name])? {
                value if value.is_negative() => {
                    return Err(
                        self.error(format!("column `{name}`, {} is negative", excerpt(cell)))
                    );
                }
                value if value.is_zero() => 0.0,
                value => value.to_f64().max(f64::MIN_POSITIVE),
            },
        };
        Ok(Some(value))
    }

    fn whole(&self, name: &str) -> Result<u64, InputError> {
        let value = self.number(name)?.filter(|value| value.fract() == 0.0);
        value.map(|value| value as u64).ok_or_else(|| {
            let cell = excerpt(self.cell(name));
            self.error(format!("column `{name}`, {cell} is not a whole number"))
        })
    }
}
