//! `ptct study`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::budget::BudgetArgs;
use super::{Failure, console, external};
use crate::external::External;
use crate::memory::size_text;
use crate::study::{Plan, Shard, Study};
use crate::{Budget, StopReason};

const EXAMPLES: &str = "\
A plan:
  families = [\"int\", \"log-uniform:0.01:100\", \"bad\"]
  machines = [2, 3]
  jobs = \"5..11 by 2\"
  epsilons = [1, 0.1, \"1/30\"]
  seeds = \"1..10\"
  algorithms = [\"paper\", \"as-printed\", \"greedy-descending\"]
  time_limit = 60    # seconds for each run

Examples:
  ptct study plan.toml --out results/ratios
  ptct study plan.toml --out results/ratios/shard-2 --shard 2/8
  ptct study plan.toml --out results/mine --external mine='python3 mine.py'";

const MEMORY_HELP: &str = "Memory for all runs together, such as 16G; the plan limits each run \
                           [default: half the available memory, or up to three quarters if \
                           one run may take that]";

/// How long after a stop the runs may take to end. A folder survives a harder end.
const GRACE: Duration = Duration::from_secs(2);

const SECONDS_BETWEEN_LOG_LINES: u64 = 30;

/// Run a grid of instances and algorithms, and save a CSV row for each run
///
/// Rows are saved as they come. The same command resumes a study that was stopped or killed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("memory_limit", |arg| arg.help(MEMORY_HELP)))]
pub(super) struct Args {
    /// The plan, a TOML file
    plan: PathBuf,

    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,

    /// Run only part I of N, counted from 1; each part needs a folder of its own
    #[arg(long, value_name = "I/N", default_value_t = Shard::WHOLE)]
    shard: Shard,

    /// A program of your own, which the plan lists as NAME. It reads an instance as JSON and prints
    /// a schedule
    #[arg(long, value_name = "NAME=COMMAND", value_parser = external::parse)]
    external: Vec<External>,

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let mut limits = args.budget.start()?;
    let plan = limits.enforce(GRACE, Failure::from, || {
        Plan::read(&args.plan, &args.external)
    })?;
    plan.remarks()
        .for_each(|remark| console::note(&remark.to_string()));
    let mut study = Study::open(plan, args.shard, &args.out, args.budget.memory_limit)?;
    let (planned, before) = (study.planned, study.saved());
    if before > 0 {
        console::note(&format!("{before} of {planned} runs are already saved"));
    }
    for note in study.notes() {
        console::note(&format!("note: {note}"));
    }
    limits.set_memory_limit(study.memory);
    let give_up = |reason| match reason {
        StopReason::MemoryLimit => {
            Failure::Stopped(format!("{reason}; a larger --memory-limit resumes"))
        }
        _ => Failure::Stopped(format!("{reason}; the same command resumes")),
    };
    let budget = with_logged_progress(&limits.budget);
    limits.enforce(GRACE, give_up, || study.run(&budget))?;
    console::finish_progress();

    let (shortage, one_run) = (study.shortage(), study.one_run);
    let (tally, out) = (study.close()?, args.out.display());
    for warning in tally.warnings() {
        console::note(&format!("warning: {warning}"));
    }
    if tally.saved < planned {
        let saved = format!("{} of {planned} runs saved", tally.saved);
        return Err(Failure::Stopped(match limits.budget.check() {
            Err(reason) => format!("{reason} with {saved}; the same command resumes"),
            Ok(()) => format!(
                "{saved}, as {shortage}; --memory-limit {} makes the rest, where that much is free",
                size_text(one_run)
            ),
        }));
    }
    console::print(&format!(
        "{} runs are in {out}, and {} of them hit a limit.\nFor figures and tables: ptct report {out}\n",
        tally.saved, tally.stopped
    ))
}

/// A log file shows no bar, so it gets a line now and then.
fn with_logged_progress(budget: &Budget) -> Budget {
    if io::stderr().is_terminal() {
        return budget.clone();
    }
    let (started, logged) = (Instant::now(), AtomicU64::new(0));
    budget.clone().with_progress(move |progress| {
        let period = started.elapsed().as_secs() / SECONDS_BETWEEN_LOG_LINES;
        if logged.fetch_max(period, Ordering::Relaxed) < period {
            console::note(&format!(
                "{} of {} runs are saved",
                progress.done, progress.total
            ));
        }
    })
}
