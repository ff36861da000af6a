//! `ptct grade`.

use std::path::{Path, PathBuf};

use clap::builder::Resettable;

use super::budget::{BudgetArgs, Limits};
use super::graded::Graded;
use super::instance::{InstanceArgs, parse_epsilon};
use super::outputs::{self, GRACE, OutputArgs, Outputs};
use super::{Failure, console};
use crate::grade::{self, Grade};
use crate::input::{ScheduleFile, ScheduleFileError};
use crate::{Rational, StopReason, report};

const USAGE: &str = "ptct grade [OPTIONS] <FILE | --rates LIST> <SCHEDULE>";

const EXAMPLES: &str = "\
Schedules, with jobs by name or by position from 1:
  [[1, 3], [2]]        A list for each machine, also under the JSON key `schedule`
  Machine 1: 1 3       A line for each machine
  job,machine,start    A table; with no `position` or `start`, machines run in the best order
If the machines start at different times, the schedule's machine 2 is the instance's machine 2.

Examples:
  ptct grade jobs.csv -m 4 plan.csv
  echo '[[1, 3], [2]]' | ptct grade --rates 3,3,5 -m 2 - --epsilon 0

Exit status:
  0  Graded; where jobs conflict, with the exact value and no bound
  1  Not a schedule of this instance
  2  A file cannot be read
  3  A limit left the interval wider than ε";

const TIME_HELP: &str = "Stop after this many seconds, with exit status 3 [default: 10]";

/// Prove how far a schedule of yours is from the optimum
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
#[command(mut_arg("rates", |rates| rates.conflicts_with(Resettable::Reset)))]
#[command(mut_arg("time_limit", |limit| limit.help(TIME_HELP)))]
#[command(mut_arg("gantt", |path| path.help("Draw your schedule in this SVG file")))]
pub(super) struct Args {
    #[command(flatten)]
    instance: InstanceArgs,

    /// The schedule, in a form listed below; - is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    schedule: Option<PathBuf>,

    /// The two ends of the ratio may differ by a factor of 1+ε; 0 asks for the exact ratio
    /// [default: 1e-4]
    #[arg(short, long, value_name = "E", value_parser = parse_epsilon, allow_hyphen_values = true)]
    epsilon: Option<Rational>,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let time_limit = args.budget.time_limit.unwrap_or(grade::DEFAULT_TIME_LIMIT);
    let limits = args.budget.start_with(Some(time_limit))?;
    let (instance, schedule) = args.files()?;
    let give_up = |reason| {
        Failure::Stopped(format!(
            "{reason} before the schedule was graded; see --time-limit and --memory-limit"
        ))
    };
    let answer = || args.answer(&instance, &schedule, &limits);
    let (stop_reason, outputs) = limits.enforce(GRACE, give_up, answer)?;
    outputs.write(&limits)?;
    stop_reason.map_or(Ok(()), |reason| {
        let verdict = "the interval is proven, but wider than ε";
        Err(Failure::Stopped(format!("{reason}; {verdict}")))
    })
}

impl Args {
    fn files(&self) -> Result<(InstanceArgs, PathBuf), Failure> {
        let files = self.instance.with_second_file(self.schedule.as_ref());
        let wrong = || Failure::BadInput(format!("give one instance and one schedule: {USAGE}"));
        let (instance, schedule) = files.ok_or_else(wrong)?;
        if schedule == Path::new("-") && instance.file() == Some(&schedule) {
            return Err(Failure::bad_input(
                "only one of the two files can be standard input",
            ));
        }
        let inputs = instance.file().into_iter().chain([schedule.as_path()]);
        self.output.check_paths(inputs, "an input")?;
        Ok((instance, schedule))
    }

    fn answer(
        &self,
        instance: &InstanceArgs,
        schedule: &Path,
        limits: &Limits,
    ) -> Result<(Option<StopReason>, Outputs), Failure> {
        let problem = instance.load()?;
        let (instance, names) = (&problem.instance, problem.names.as_deref());
        let file = ScheduleFile::read(schedule, instance, names)?;
        for note in &file.notes {
            console::note(&format!("note: {note}"));
        }
        let epsilon = self.epsilon.clone().unwrap_or_else(grade::default_epsilon);
        // Reducing the two ratios costs more than the totals do.
        let budget = limits.for_search(outputs::finishing_time(instance, 4));
        let certify = self.output.certificate.is_some();
        let mut grade = Grade::of(instance, file.schedule, &epsilon, certify, &budget)?;

        let mut outputs = Outputs::default();
        if let Some((path, certificate)) = self
            .output
            .certificate
            .as_ref()
            .zip(grade.certificate.take())
        {
            outputs.add_certificate(path, certificate);
        }
        if let Some(conflict) = grade.conflict() {
            console::note(&format!("note: {}", problem.explain(conflict)));
            let cause = "there is no bound to prove, so the certificate was not written";
            outputs.no_certificate = certify.then(|| Failure::bad_input(cause));
        }
        if let Some(path) = &self.output.gantt {
            outputs
                .files
                .push((path.clone(), report::gantt(instance, &grade.given, names)));
        }
        let graded = Graded {
            problem: &problem,
            epsilon: &epsilon,
            grade: &grade,
            stated_total: file.stated_total.as_ref(),
            stated_value: file.stated_value.as_ref(),
        };
        outputs.text = match self.output.json {
            true => graded.json(),
            false => graded.readable(),
        };
        Ok((grade.stop_reason(), outputs))
    }
}

impl From<ScheduleFileError> for Failure {
    fn from(error: ScheduleFileError) -> Self {
        match error {
            ScheduleFileError::Unreadable(error) => error.into(),
            ScheduleFileError::Invalid(error) => Self::Rejected(error.to_string()),
        }
    }
}
