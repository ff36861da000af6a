//! `ptct study`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::budget::BudgetArgs;
use super::{Failure, console, memory};
use crate::Budget;
use crate::records::Folder;
use crate::study::{self, Plan, Shard};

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
  ptct study plan.toml --out results/ratios/shard-2 --shard 2/8";

const MEMORY_HELP: &str = "Memory for all runs together, such as 16G; the plan limits each run \
                           [default: half the available memory]";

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

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let limits = args.budget.start()?;
    let plan = limits.enforce(GRACE, Failure::from, || Plan::read(&args.plan))?;
    plan.notes()
        .for_each(|note| console::note(&format!("note: {note}")));
    let mut folder = Folder::open(&args.out, plan.manifest(args.shard))?;
    let (planned, before) = (plan.run_count(args.shard), folder.saved().len());
    if before > 0 {
        console::note(&format!("{before} of {planned} runs are already saved"));
    }

    let resume = |cause: String| Failure::Stopped(format!("{cause}; the same command resumes"));
    let memory = args
        .budget
        .memory_limit
        .unwrap_or_else(memory::half_of_available);
    let budget = with_logged_progress(&limits.budget);
    limits.enforce(
        GRACE,
        |reason| resume(reason.to_string()),
        || study::run(&plan, args.shard, &mut folder, &budget, memory),
    )?;
    console::finish_progress();

    let (tally, out) = (folder.close()?, args.out.display());
    if tally.saved < planned
        && let Err(reason) = limits.budget.check()
    {
        return Err(resume(format!(
            "{reason} with {} of {planned} runs saved",
            tally.saved
        )));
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
