//! `ptct solve`.

use super::budget::{BudgetArgs, Limits};
use super::instance::{InstanceArgs, parse_epsilon};
use super::outputs::{self, GRACE, OutputArgs, Outputs};
use super::solution::{self, Solution};
use super::{Failure, console, trace};
use crate::model::default_epsilon;
use crate::{Algorithm, Rational, Status, StopReason, report};

const EXAMPLES: &str = "\
Examples:
  ptct solve --rates 3,3,5 -m 2
  ptct solve jobs.csv -m 4 --epsilon 1e-6 --time-limit 60
  ptct solve instance.json --algorithm paper --epsilon 1/10 --json
  seq 1 20 | ptct solve - -m 3 --epsilon 0
  ptct solve jobs.csv -m 3 --weights weight
  ptct solve --rates 0.1,0,0.3 --base-times 4,7,2 --t0 0,5 --objective makespan";

const CERTIFICATE_HELP: &str =
    "Write a proof of the value and the lower bound, for `ptct check` (`certified` only)";

/// Find a schedule whose total completion time, or other objective, is within 1+ε of the optimum
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("certificate", |path| path.help(CERTIFICATE_HELP)))]
pub(super) struct Args {
    #[command(flatten)]
    instance: InstanceArgs,

    /// The relative error allowed; 0 asks for the optimum [default: the file's, or 1/100]
    #[arg(short, long, value_name = "E", value_parser = parse_epsilon, allow_hyphen_values = true)]
    epsilon: Option<Rational>,

    /// How to find the schedule
    #[arg(short, long, value_name = "NAME", default_value_t = Algorithm::Certified)]
    algorithm: Algorithm,

    #[command(flatten)]
    output: OutputArgs,

    /// Show the layers of paper or as-printed first; with --json, on standard error
    #[arg(long)]
    trace: bool,

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let limits = args.budget.start()?;
    args.check_flags()?;
    let give_up = |reason| args.no_schedule(reason);
    let (status, outputs) = limits.enforce(GRACE, give_up, || args.answer(&limits))?;
    outputs.write(&limits)?;
    match status {
        Status::Stopped(reason) => Err(Failure::Stopped(format!(
            "{reason} before the guarantee; the schedule is the best at hand"
        ))),
        _ => Ok(()),
    }
}

impl Args {
    /// Refuses what would otherwise fail, or destroy a file, only after the search.
    fn check_flags(&self) -> Result<(), Failure> {
        if self.output.certificate.is_some() && self.algorithm != Algorithm::Certified {
            return Err(Failure::bad_input(
                "--certificate needs --algorithm certified",
            ));
        }
        if self.trace {
            trace::variant_of(self.algorithm)?;
        }
        self.output
            .check_paths(self.instance.file(), "the instance")
    }

    fn answer(&self, limits: &Limits) -> Result<(Status, Outputs), Failure> {
        let problem = self.instance.load()?;
        let epsilon = self.epsilon.as_ref().or(problem.epsilon.as_ref());
        let epsilon = epsilon.cloned().unwrap_or_else(default_epsilon);
        let instance = &problem.instance;
        let budget = &limits.for_search(outputs::finishing_time(instance, 1));
        let mut outputs = Outputs::default();
        let refusal = |error| problem.refusal(error);
        let outcome = match &self.output.certificate {
            None => self
                .search(|| crate::solve(instance, self.algorithm, &epsilon, budget))
                .map_err(refusal)?,
            Some(path) => {
                let (outcome, certificate) = self
                    .search(|| crate::solve_with_certificate(instance, &epsilon, budget))
                    .map_err(refusal)?;
                outputs.add_certificate(path, certificate);
                outcome
            }
        };
        let solution = Solution {
            problem: &problem,
            algorithm: self.algorithm,
            epsilon: &epsilon,
            outcome: &outcome,
        };
        outputs.text = if self.output.json {
            solution.json()
        } else {
            solution.readable()
        };
        if let Some(path) = &self.output.gantt {
            let chart = report::gantt(instance, &outcome, problem.names.as_deref());
            outputs.files.push((path.clone(), chart));
        }
        if self.trace {
            let variant = trace::variant_of(self.algorithm)?;
            let layers = trace::render(instance, variant, &epsilon, &outcome.layers, budget)?;
            match self.output.json {
                true => console::note(layers.trim_end()),
                false => outputs.text.insert_str(0, &layers),
            }
        }
        Ok((outcome.status, outputs))
    }

    fn search<T>(&self, search: impl FnOnce() -> T) -> T {
        match self.budget.time_limit {
            Some(_) => search(),
            None => console::with_reminders(search),
        }
    }

    fn no_schedule(&self, reason: StopReason) -> Failure {
        if self.output.json
            && let Err(failure) = console::print(&solution::json_without_schedule(reason))
        {
            return failure;
        }
        Failure::Stopped(format!("{reason} before any schedule was ready"))
    }
}
