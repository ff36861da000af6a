//! `ptct worst-case`.

use std::path::PathBuf;
use std::time::Duration;

use super::budget::BudgetArgs;
use super::instance::{parse_epsilon, parse_machines};
use super::{Failure, console, external};
use crate::external::{Contender, External};
use crate::family::Construction;
use crate::input::parse_seconds;
use crate::worst_case::{self, Effort, Setting, Subject, Target, WorstCaseError, search};
use crate::{Budget, Instance, Rational, StopReason, output};

/// How long after a limit a run may take to format the champion it has.
const GRACE: Duration = Duration::from_millis(750);
const SHOWN_DIGITS: usize = 7;

const EXAMPLES: &str = "\
Examples:
  ptct worst-case -n 6 --out champion.json
  ptct worst-case --algorithm as-printed -n 7 -m 3 --epsilon 1/100 --seed 5
  ptct worst-case --construct -n 16 | ptct solve - --algorithm paper
  ptct worst-case --construct --family decoys -m 3 -n 13 --out decoys.json
  ptct worst-case --external mine='python3 mine.py' --out worst.json";

/// Find an instance on which the paper's algorithm, or yours, is as far from the optimum as possible
///
/// The result is a JSON instance for `ptct solve`, with its ε.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Whose ratio to maximise
    #[arg(short, long, value_name = "NAME", value_enum, default_value_t = Subject::Paper)]
    algorithm: Subject,

    /// Maximise the ratio of your own program, which reads an instance as JSON and prints a schedule
    #[arg(long, value_name = "NAME=COMMAND", value_parser = external::parse,
          conflicts_with_all = ["algorithm", "construct"])]
    external: Option<External>,

    /// With --external: a run that takes longer counts as a failure [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, requires = "external")]
    run_time_limit: Option<Duration>,

    /// The number of jobs
    #[arg(short = 'n', long, value_name = "N", default_value_t = 6,
          value_parser = clap::value_parser!(u16).range(..=worst_case::MAX_JOBS as i64))]
    jobs: u16,

    /// The number of machines
    #[arg(short, long, value_name = "M", default_value_t = 2, value_parser = parse_machines)]
    machines: usize,

    /// The algorithm's ε; the paper's takes one above 1 as 1
    #[arg(short, long, value_name = "E", default_value = "1", value_parser = parse_epsilon,
          allow_hyphen_values = true)]
    epsilon: Rational,

    /// The same seed gives the same champion
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u32,

    /// Independent climbs [default: 32, or 8 with --external]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    restarts: Option<u32>,

    /// Instances tried in each climb [default: 1000, or 250 with --external]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,

    /// Do not search: build a family whose ratio is proved
    #[arg(long, conflicts_with_all = ["seed", "restarts", "steps"])]
    construct: bool,

    /// With --construct: the family [default: the worst for the setting, decoys apart]
    #[arg(long, value_name = "NAME", value_enum, requires = "construct")]
    family: Option<Construction>,

    /// With --construct: roughly how far the ratio may stay below the family's limit
    #[arg(long, value_name = "THETA", default_value = "1/1000", requires = "construct",
          value_parser = parse_slack, allow_hyphen_values = true)]
    slack: Rational,

    /// Write the instance to this file, and print its origin and exact ratio as JSON instead
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    budget: BudgetArgs,
}

/// The instance that was found or built.
struct Champion {
    instance: Instance,
    origin: String,
    /// Or why the user's program gave no schedule for it.
    ratio: Result<Rational, String>,
    stopped: Option<StopReason>,
}

struct Answer {
    instance: String,
    /// Where the instance is from and its exact ratio, as one line of JSON.
    record: String,
    summary: Option<String>,
    ending: Result<(), Failure>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let target = Target::new(
        args.contender(),
        args.machines,
        args.jobs.into(),
        &args.epsilon,
        args.run_time_limit(),
    )?;
    if let Some(path) = &args.out {
        output::check_writable(path)?;
    }
    let limits = args.budget.start()?;
    let give_up = |reason| WorstCaseError::Stopped(reason).into();
    let answer = limits.enforce(GRACE, give_up, || args.answer(&target, &limits.budget))?;
    console::finish_progress();
    answer.summary.iter().for_each(|line| console::note(line));
    let write = |path: &PathBuf| output::write_file(path, &answer.instance);
    let written = args.out.as_ref().map(write);
    // An instance that could not be written is printed.
    let text = match written {
        Some(Ok(())) => &answer.record,
        _ => &answer.instance,
    };
    limits.enforce(GRACE, Failure::from, || console::print(text))?;
    written.transpose()?;
    answer.ending
}

impl Args {
    fn answer(&self, target: &Target, budget: &Budget) -> Result<Answer, WorstCaseError> {
        let setting = || {
            Setting::new(
                self.algorithm,
                self.machines,
                self.jobs.into(),
                &self.epsilon,
            )
        };
        let setting = self.external.is_none().then(setting).transpose()?;
        let (method, champion) = match setting.as_ref().filter(|_| self.construct) {
            Some(setting) => self.construct(setting, budget)?,
            None => self.search(target, budget)?,
        };
        let shown = |ratio: &Rational| ratio.to_decimal(SHOWN_DIGITS);
        let summary = champion.ratio.as_ref().ok().map(|ratio| match &setting {
            None => format!("ratio {}; other instances may be worse", shown(ratio)),
            Some(setting) => format!(
                "ratio {}; the worst case for this m, n and ε is proved to lie between {} and {}",
                shown(ratio),
                shown(&setting.lower_bound()),
                shown(&setting.upper_bound()),
            ),
        });
        let mut record = serde_json::json!({
            "file": self.out.as_ref().map(|path| path.to_string_lossy()),
            "origin": champion.origin,
            "command": self.command(target, &method),
            "algorithm": self.contender().to_string(),
            "ratio": champion.ratio.as_ref().ok(),
        });
        let ending = match (champion.ratio, champion.stopped) {
            (Err(cause), _) => {
                let message = format!("`{}` fails on this instance: {cause}", self.contender());
                record["reason"] = cause.into();
                Err(Failure::Rejected(message))
            }
            (Ok(_), Some(reason)) => Err(Failure::Stopped(format!(
                "{reason} before the search ended; the instance is the worst so far"
            ))),
            (Ok(_), None) => Ok(()),
        };
        Ok(Answer {
            instance: champion.instance.as_file(Some(&target.epsilon)).indented(),
            record: format!("{record}\n"),
            summary,
            ending,
        })
    }

    /// The flags that build it, and the family's member.
    fn construct(
        &self,
        setting: &Setting,
        budget: &Budget,
    ) -> Result<(String, Champion), WorstCaseError> {
        let family = self.family.unwrap_or_else(|| setting.default_family());
        let measured = setting.measure(setting.construct(family, &self.slack)?, budget)?;
        let champion = Champion {
            instance: measured.instance,
            origin: format!("construction: {}", family.name()),
            ratio: Ok(measured.ratio),
            stopped: None,
        };
        let flags = format!(
            "--construct --family {} --slack {}",
            family.name(),
            self.slack
        );
        Ok((flags, champion))
    }

    /// The flags that repeat the search, and its result.
    fn search(
        &self,
        target: &Target,
        budget: &Budget,
    ) -> Result<(String, Champion), WorstCaseError> {
        let default = match self.external {
            Some(_) => Effort::FOR_PROGRAMS,
            None => Effort::DEFAULT,
        };
        let effort = Effort {
            seed: self.seed,
            restarts: self.restarts.unwrap_or(default.restarts),
            steps: self.steps.unwrap_or(default.steps),
        };
        let (instance, ratio, stopped) = match search(target, effort, budget) {
            Ok((measured, stopped)) => (measured.instance, Ok(measured.ratio), stopped),
            Err(WorstCaseError::Failed { instance, cause }) => (*instance, Err(cause), None),
            Err(error) => return Err(error),
        };
        let champion = Champion {
            instance,
            origin: stopped
                .map_or("search", |_| "search, stopped early")
                .to_owned(),
            ratio,
            stopped,
        };
        let Effort {
            seed,
            restarts,
            steps,
        } = effort;
        Ok((
            format!("--seed {seed} --restarts {restarts} --steps {steps}"),
            champion,
        ))
    }

    fn contender(&self) -> Contender {
        let external = self.external.clone();
        external.map_or(self.algorithm.algorithm().into(), Contender::External)
    }

    fn run_time_limit(&self) -> Duration {
        self.run_time_limit
            .unwrap_or(worst_case::DEFAULT_RUN_TIME_LIMIT)
    }

    /// Spells out the defaults, so that the command outlives a change to them.
    fn command(&self, target: &Target, method: &str) -> String {
        let algorithm = match &self.external {
            None => format!("--algorithm {}", self.algorithm.algorithm()),
            Some(own) => {
                let seconds = self.run_time_limit().as_secs_f64();
                format!("{} --run-time-limit {seconds}", external::flag(own))
            }
        };
        format!(
            "ptct worst-case {algorithm} -m {} -n {} --epsilon {} {method}",
            self.machines, self.jobs, target.epsilon,
        )
    }
}

fn parse_slack(text: &str) -> Result<Rational, String> {
    let slack = Rational::parse_input(text).map_err(|error| error.to_string())?;
    let allowed = Rational::zero() < slack && slack <= Rational::new(1, 2);
    let slack = allowed.then_some(slack);
    slack.ok_or_else(|| "expected a number above 0 and at most 1/2".to_owned())
}

impl From<WorstCaseError> for Failure {
    fn from(error: WorstCaseError) -> Self {
        match error {
            WorstCaseError::Stopped(reason) => {
                Self::Stopped(format!("{reason} before any ratio was measured"))
            }
            error => Self::bad_input(error),
        }
    }
}
