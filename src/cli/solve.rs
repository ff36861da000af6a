//! `ptct solve`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::budget::{BudgetArgs, Limits};
use super::instance::{InstanceArgs, parse_epsilon};
use super::solution::{self, Solution};
use super::{Failure, console, trace};
use crate::{Algorithm, CertificateError, Instance, Rational, Status, StopReason, output, report};

/// How long after a limit a run may take to evaluate and format the schedule it has.
const GRACE: Duration = Duration::from_millis(750);

const EXAMPLES: &str = "\
Examples:
  ptct solve --rates 3,3,5 -m 2
  ptct solve jobs.csv -m 4 --epsilon 1e-6 --time-limit 60
  ptct solve instance.json --algorithm paper --epsilon 1/10 --json
  seq 1 20 | ptct solve - -m 3 --epsilon 0";

/// Find a schedule whose total completion time is within 1+ε of the optimum
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    instance: InstanceArgs,

    /// The relative error allowed; 0 asks for the optimum [default: the file's, or 1/100]
    #[arg(short, long, value_name = "E", value_parser = parse_epsilon, allow_hyphen_values = true)]
    epsilon: Option<Rational>,

    /// How to find the schedule
    #[arg(short, long, value_name = "NAME", default_value_t = Algorithm::Certified)]
    algorithm: Algorithm,

    /// Print one JSON object, with every number exact and the whole schedule
    #[arg(long)]
    json: bool,

    /// Write a proof of the total and the lower bound, for `ptct check` (`certified` only)
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    certificate: Option<PathBuf>,

    /// Draw the schedule in this SVG file
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,

    /// Show the layers of paper or as-printed first; with --json, on standard error
    #[arg(long)]
    trace: bool,

    #[command(flatten)]
    budget: BudgetArgs,
}

/// All that a run will write, made first so that a limit never leaves any of it half-written.
struct Answer {
    status: Status,
    text: String,
    files: Vec<(PathBuf, String)>,
    /// Why the certificate that was asked for is not among the files.
    no_certificate: Option<CertificateError>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let limits = args.budget.start()?;
    args.check_flags()?;
    let give_up = |reason| args.no_schedule(reason);
    let answer = limits.enforce(GRACE, give_up, || args.answer(&limits))?;
    console::finish_progress();

    // One output that cannot be written costs none of the others.
    let write = |(path, contents): &(PathBuf, String)| Ok(output::write_file(path, contents)?);
    let mut written: Vec<Result<(), Failure>> = answer.files.iter().map(write).collect();
    written.push(limits.enforce(GRACE, Failure::from, || console::print(&answer.text)));
    let failures = written.into_iter().filter_map(Result::err);
    if let Some(last) = failures.reduce(|earlier, later| {
        earlier.report();
        later
    }) {
        return Err(last);
    }
    if let Some(error) = answer.no_certificate {
        let advice = "a larger ε needs a smaller one";
        return Err(Failure::Stopped(format!(
            "{error}, so it was not written; {advice}"
        )));
    }
    match answer.status {
        Status::Stopped(reason) => Err(Failure::Stopped(format!(
            "{reason} before the guarantee; the schedule is the best at hand"
        ))),
        _ => Ok(()),
    }
}

impl Args {
    /// Refuses what would otherwise fail, or destroy a file, only after the search.
    fn check_flags(&self) -> Result<(), Failure> {
        if self.certificate.is_some() && self.algorithm != Algorithm::Certified {
            return Err(Failure::bad_input(
                "--certificate needs --algorithm certified",
            ));
        }
        if self.trace {
            trace::variant_of(self.algorithm)?;
        }
        let mut in_use: Vec<&Path> = self.instance.file().into_iter().collect();
        for path in [&self.certificate, &self.gantt].into_iter().flatten() {
            output::check_writable(path)?;
            if in_use.iter().any(|other| output::is_same_file(path, other)) {
                let cause = "is also the instance or another output; choose another name";
                return Err(Failure::BadInput(format!("{} {cause}", path.display())));
            }
            in_use.push(path);
        }
        Ok(())
    }

    fn answer(&self, limits: &Limits) -> Result<Answer, Failure> {
        let problem = self.instance.load()?;
        let epsilon = self.epsilon.as_ref().or(problem.epsilon.as_ref());
        let epsilon = epsilon.cloned().unwrap_or_else(|| Rational::new(1, 100));
        let instance = &problem.instance;
        let budget = &limits.for_search(finishing_time(instance));
        let (mut files, mut no_certificate) = (Vec::new(), None);
        let outcome = match &self.certificate {
            None => self.search(|| crate::solve(instance, self.algorithm, &epsilon, budget))?,
            Some(path) => {
                let (outcome, certificate) =
                    self.search(|| crate::solve_with_certificate(instance, &epsilon, budget))?;
                match certificate.and_then(|certificate| certificate.to_json()) {
                    Ok(text) => files.push((path.clone(), text)),
                    Err(error) => no_certificate = Some(error),
                }
                outcome
            }
        };
        let solution = Solution {
            problem: &problem,
            algorithm: self.algorithm,
            epsilon: &epsilon,
            outcome: &outcome,
        };
        let mut text = if self.json {
            solution.json()
        } else {
            solution.readable()
        };
        if let Some(path) = &self.gantt {
            let chart = report::gantt(instance, &outcome, problem.names.as_deref());
            files.push((path.clone(), chart));
        }
        if self.trace {
            let variant = trace::variant_of(self.algorithm)?;
            let layers = trace::render(instance, variant, &epsilon, &outcome.layers, budget)?;
            match self.json {
                true => console::note(layers.trim_end()),
                false => text.insert_str(0, &layers),
            }
        }
        Ok(Answer {
            status: outcome.status,
            text,
            files,
            no_certificate,
        })
    }

    fn search<T>(&self, search: impl FnOnce() -> T) -> T {
        match self.budget.time_limit {
            Some(_) => search(),
            None => console::with_reminders(search),
        }
    }

    fn no_schedule(&self, reason: StopReason) -> Failure {
        if self.json
            && let Err(failure) = console::print(&solution::json_without_schedule(reason))
        {
            return failure;
        }
        Failure::Stopped(format!("{reason} before any schedule was ready"))
    }
}

/// A generous guess at the time it takes to evaluate and format a schedule, beyond what the grace
/// covers. A search that ends this much early keeps its schedule.
fn finishing_time(instance: &Instance) -> Duration {
    const NANOSECONDS_PER_BIT: u64 = 200;
    let bits: u64 = instance.rates().iter().map(Rational::bits).sum();
    Duration::from_nanos(bits * NANOSECONDS_PER_BIT).saturating_sub(GRACE / 2)
}
