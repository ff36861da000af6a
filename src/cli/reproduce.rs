//! `ptct reproduce`.

use std::path::PathBuf;

use clap::ValueEnum;
use indicatif::HumanCount;

use super::budget::BudgetArgs;
use super::{Failure, console, verdict};
use crate::claims::{self, CLAIMS, Claim, Conclusion, Halt, Plan, Report, Row};
use crate::records::{RecordWriter, cell};
use crate::{Budget, Variant, output};

const EXAMPLES: &str = "\
Examples:
  ptct reproduce                            The verdict, in seconds
  ptct reproduce --details                  With the evidence for each claim
  ptct reproduce --full --out results/full  Over 100,000 cases, in minutes
  ptct reproduce --fault strict-partition   See the checks catch a wrong algorithm";

/// Check every claim of the paper, and print the verdict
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

    /// Also print each claim's place in the paper, evidence, theorem and replay command
    #[arg(long)]
    details: bool,

    /// Print the evidence for this claim alone, such as property-2, and write no files
    #[arg(long, value_name = "NAME", value_parser = parse_claim, conflicts_with = "out")]
    claim: Option<&'static Claim>,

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
    let writes_files = args.fault.is_none() && args.claim.is_none();
    let (mut report, saved) = if writes_files {
        check_and_save(args, &plan, &limits.budget)?
    } else {
        let subject = args.fault.unwrap_or(Variant::Corrected);
        let report = claims::check_all(&plan, subject, &limits.budget, &mut |_| Ok(()))?;
        (report, Ok(()))
    };
    console::finish_progress();
    let conclusion = Conclusion::from_rows(&report.rows);
    report.rows = args.with_replays(&report.rows);
    console::print(&match args.claim {
        Some(claim) => {
            report.rows.retain(|row| row.name == claim.name);
            report.rows.iter().map(verdict::evidence).collect()
        }
        None => args.text(&plan, &report, &conclusion),
    })?;
    saved?;
    if writes_files {
        let page = super::report::write(std::slice::from_ref(&args.out), &args.out)?;
        console::print(&format!("The report is {}\n", page.display()))?;
    }

    let surprises = report.rows.iter().filter(|row| row.is_surprise());
    let surprises: Vec<&str> = surprises.map(|row| row.name.as_str()).collect();
    match surprises.is_empty() {
        true => Ok(()),
        false => Err(Failure::Rejected(format!(
            "not the documented verdict: {}",
            surprises.join("; ")
        ))),
    }
}

impl Args {
    /// The evidence for a surprise is printed unasked.
    fn text(&self, plan: &Plan, report: &Report, conclusion: &Conclusion) -> String {
        let mut text = verdict::summary(conclusion, &report.rows);
        for row in report
            .rows
            .iter()
            .filter(|row| self.details || row.is_surprise())
        {
            text += &format!("\n{}", verdict::evidence(row));
        }
        match self.details {
            true => text + &verdict::only_proved() + &coverage(plan, report),
            false => text + "--details prints the evidence, and names each theorem.\n",
        }
    }

    /// The rows, each with a command that repeats it.
    fn with_replays(&self, rows: &[Row]) -> Vec<Row> {
        let fault = self.fault.and_then(|fault| fault.to_possible_value());
        let command = match (&fault, self.full) {
            (Some(fault), _) => format!("ptct reproduce --fault {}", fault.get_name()),
            (None, true) => "ptct reproduce --full".to_owned(),
            (None, false) => "ptct reproduce".to_owned(),
        };
        let complete = |mut row: Row| {
            // `solve` has no faults to offer, so its command names the case but cannot repeat the run.
            if fault.is_some()
                && let Some(case) = std::mem::take(&mut row.replay).strip_prefix("ptct solve ")
            {
                row.detail += &format!(" (on {case})");
            }
            row.or_replay_by(&command)
        };
        rows.iter().cloned().map(complete).collect()
    }
}

fn parse_claim(text: &str) -> Result<&'static Claim, String> {
    let found = CLAIMS
        .iter()
        .find(|claim| claim.name == text || claim.key() == text);
    found.ok_or_else(|| {
        let keys: Vec<String> = CLAIMS.iter().map(Claim::key).collect();
        format!("expected one of {}", keys.join(", "))
    })
}

/// The verdicts, and whether their files could be put in place.
fn check_and_save(
    args: &Args,
    plan: &Plan,
    budget: &Budget,
) -> Result<(Report, Result<(), Failure>), Failure> {
    let folder = &args.out;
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
    let table = claims_csv(&args.with_replays(&report.rows));
    let saved = saved.and_then(|()| Ok(output::write_file(&claims_file, table)?));
    Ok((report, saved))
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

fn coverage(plan: &Plan, report: &Report) -> String {
    let counts = [report.cases, report.audited, report.general_cases];
    let [cases, audited, general] = counts.map(|count| HumanCount(count as u64));
    format!(
        "\n{cases} cases, each run by paper, as-printed and enumerate, with ε from 1 to 1/1000.\n\
         They include {}.\n\
         {audited} of them were also run by the reference and checked layer by layer.\n\
         {general} more cases are variants of the problem, and have no bearing on the verdict.\n",
        plan.describe_box()
    )
}

fn claims_csv(rows: &[Row]) -> String {
    let mut text =
        String::from("claim,statement,verdict,expected,cases,detail,replay,theorem,kind,place\n");
    for (row, claim) in rows.iter().filter_map(|row| Some((row, row.claim()?))) {
        let cells = [
            claim.name,
            claim.statement,
            &row.verdict,
            claim.expected().name(),
            &row.cases.to_string(),
            &row.detail,
            &row.replay,
            claim.theorems,
            claim.kind.name(),
            claim.place,
        ];
        text += &cell::line(cells.map(cell::text));
    }
    text
}
