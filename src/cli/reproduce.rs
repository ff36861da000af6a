//! `ptct reproduce`.

use std::path::{Path, PathBuf};

use indicatif::HumanCount;

use super::budget::BudgetArgs;
use super::{Failure, console};
use crate::claims::{self, Halt, Plan, Report, Row};
use crate::records::{RecordWriter, cell};
use crate::{Budget, Variant, output};

const EXAMPLES: &str = "\
Examples:
  ptct reproduce                            The table, in seconds
  ptct reproduce --full --out results/full  Over 100,000 cases, in minutes
  ptct reproduce --fault strict-partition   See the checks catch a wrong algorithm";

/// Check every claim of the paper, and print a verdict on each
///
/// The exit status is 0 if every verdict is the one that paper-notes.md documents, and 1 if not.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder for the report, the table and the records of all runs
    #[arg(long, value_name = "DIR", default_value = "results/reproduce")]
    out: PathBuf,

    /// Run more and larger cases
    #[arg(long)]
    full: bool,

    /// Check this version in place of the corrected algorithm, on few cases, and write no files
    #[arg(long, value_name = "NAME", conflicts_with_all = ["out", "full"])]
    fault: Option<Variant>,

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let plan = match (args.fault, args.full) {
        (Some(_), _) => Plan::SMALL,
        (None, false) => Plan::DEFAULT,
        (None, true) => Plan::FULL,
    };
    let limits = args.budget.start()?;
    let (report, saved) = match args.fault {
        Some(fault) => (check_fault(&plan, fault, &limits.budget)?, Ok(())),
        None => check_and_save(&plan, &args.out, &limits.budget)?,
    };
    console::finish_progress();
    console::print(&(table(&report.rows) + &coverage(&plan, &report)))?;
    saved?;
    if args.fault.is_none() {
        let page = super::report::write(std::slice::from_ref(&args.out), &args.out)?;
        console::note(&format!(
            "The report, beside the records of all runs, is {}",
            page.display()
        ));
    }

    let surprises = report.rows.iter().filter(|row| row.verdict != row.expected);
    let surprises: Vec<&str> = surprises.map(|row| row.claim).collect();
    if !surprises.is_empty() {
        let list = surprises.join("; ");
        return Err(Failure::Rejected(format!(
            "not the documented verdict: {list}"
        )));
    }
    console::print("Every verdict is the one that paper-notes.md documents.\n")
}

/// The verdicts, and whether their files could be put in place.
fn check_and_save(
    plan: &Plan,
    folder: &Path,
    budget: &Budget,
) -> Result<(Report, Result<(), Failure>), Failure> {
    let claims_file = folder.join("claims.csv");
    output::create_directory(folder)?;
    output::check_writable(&claims_file)?;
    let unwritable =
        |cause| Failure::BadInput(format!("cannot write to {}: {cause}", folder.display()));
    let mut records = RecordWriter::create(folder).map_err(unwritable)?;
    let save = &mut |rows: &_| records.append(rows);
    let report = claims::check_all(plan, Variant::Corrected, budget, save);
    let report = report.map_err(|halt| match halt {
        Halt::Unwritable(cause) => unwritable(cause),
        other => other.into(),
    })?;
    let saved = records.finish().map_err(unwritable);
    let saved =
        saved.and_then(|()| Ok(output::write_file(&claims_file, claims_csv(&report.rows))?));
    Ok((report, saved))
}

fn check_fault(plan: &Plan, fault: Variant, budget: &Budget) -> Result<Report, Failure> {
    let mut report = claims::check_all(plan, fault, budget, &mut |_| Ok(()))?;
    for row in &mut report.rows {
        // `solve` has no faults to offer, so the command names the case but cannot repeat the run.
        if let Some(case) = row.replay.strip_prefix("ptct solve ")
            && row.verdict != row.expected
        {
            row.detail += &format!(" (on {case})");
        }
        row.replay.clear();
    }
    Ok(report)
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(reason) => {
                Self::Stopped(format!("{reason} before the verdicts; no file was changed"))
            }
            other => Self::bad_input(other),
        }
    }
}

fn table(rows: &[Row]) -> String {
    let line = |claim: &str, verdict: &str, cases: &str, theorems: &str| {
        let line = format!("{claim:<35} {verdict:<20} {cases:>10}  {theorems}");
        line.trim_end().to_owned() + "\n"
    };
    let mut text = line("CLAIM", "VERDICT", "CASES", "COQ THEOREM");
    for row in rows {
        let cases = HumanCount(row.cases).to_string();
        text += &line(row.claim, row.verdict.name(), &cases, row.theorems);
        text += &format!("    {}\n    {}\n", row.statement, row.detail);
        if !row.replay.is_empty() {
            text += &format!("    $ {}\n", row.replay);
        }
    }
    text
}

fn coverage(plan: &Plan, report: &Report) -> String {
    let [cases, audited] = [report.cases, report.audited].map(|count| HumanCount(count as u64));
    format!(
        "\n{cases} cases, each run by paper, as-printed and enumerate, with ε from 1 to 1/1000.\n\
         They include {}.\n\
         {audited} of them were also run by the reference and checked layer by layer.\n\
         This command tests; it does not run Coq. proofs/check checks the theorems named above.\n",
        plan.describe_box()
    )
}

fn claims_csv(rows: &[Row]) -> String {
    let mut text = String::from("claim,statement,verdict,expected,cases,detail,replay,theorem\n");
    for row in rows {
        let (verdict, expected) = (row.verdict.name(), row.expected.name());
        let cases = row.cases.to_string();
        let cells = [
            row.claim,
            row.statement,
            verdict,
            expected,
            &cases,
            &row.detail,
            &row.replay,
            row.theorems,
        ];
        text += &cell::line(cells.map(cell::text));
    }
    text
}
