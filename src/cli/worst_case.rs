//! `ptct worst-case`.

use std::path::PathBuf;
use std::time::Duration;

use super::budget::BudgetArgs;
use super::instance::{parse_epsilon, parse_machines};
use super::{Failure, console, generate};
use crate::family::Construction;
use crate::worst_case::{Effort, Setting, Subject, WorstCaseError, search};
use crate::{Budget, Rational, StopReason, output};

/// How long after a limit a run may take to format the champion it has.
const GRACE: Duration = Duration::from_millis(750);
/// Every ratio needs the optimum, and enumeration refuses more jobs even on two machines.
const MAX_JOBS: i64 = 36;
const SHOWN_DIGITS: usize = 7;

const EXAMPLES: &str = "\
Examples:
  ptct worst-case -n 6 --out champion.json
  ptct worst-case --algorithm as-printed -n 7 -m 3 --epsilon 1/100 --seed 5
  ptct worst-case --construct -n 16 | ptct solve - --algorithm paper
  ptct worst-case --construct --family decoys -m 3 -n 13 --out decoys.json";

/// Find an instance on which the paper's algorithm is as far from the optimum as possible
///
/// The result is a JSON instance for `ptct solve`, with its ε.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Whose ratio to maximise
    #[arg(short, long, value_name = "NAME", value_enum, default_value_t = Subject::Paper)]
    algorithm: Subject,

    /// The number of jobs
    #[arg(short = 'n', long, value_name = "N", default_value_t = 6,
          value_parser = clap::value_parser!(u16).range(..=MAX_JOBS))]
    jobs: u16,

    /// The number of machines
    #[arg(short, long, value_name = "M", default_value_t = 2, value_parser = parse_machines)]
    machines: usize,

    /// The algorithm's ε; above 1 counts as 1
    #[arg(short, long, value_name = "E", default_value = "1", value_parser = parse_epsilon,
          allow_hyphen_values = true)]
    epsilon: Rational,

    /// The same seed gives the same champion
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u32,

    /// Independent climbs
    #[arg(long, value_name = "COUNT", default_value_t = 32,
          value_parser = clap::value_parser!(u32).range(1..))]
    restarts: u32,

    /// Instances tried in each climb
    #[arg(long, value_name = "COUNT", default_value_t = 1000,
          value_parser = clap::value_parser!(u32).range(1..))]
    steps: u32,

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

struct Answer {
    instance: String,
    /// Where the instance is from and its exact ratio, as one line of JSON.
    record: String,
    summary: String,
    stopped: Option<StopReason>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let setting = Setting::new(
        args.algorithm,
        args.machines,
        args.jobs.into(),
        &args.epsilon,
    )?;
    if let Some(path) = &args.out {
        output::check_writable(path)?;
    }
    let limits = args.budget.start()?;
    let give_up = |reason| WorstCaseError::Stopped(reason).into();
    let answer = limits.enforce(GRACE, give_up, || args.answer(&setting, &limits.budget))?;
    console::finish_progress();
    console::note(&answer.summary);
    let write = |path: &PathBuf| output::write_file(path, &answer.instance);
    let written = args.out.as_ref().map(write);
    // An instance that could not be written is printed.
    let text = match written {
        Some(Ok(())) => &answer.record,
        _ => &answer.instance,
    };
    limits.enforce(GRACE, Failure::from, || console::print(text))?;
    written.transpose()?;
    answer.stopped.map_or(Ok(()), |reason| {
        Err(Failure::Stopped(format!(
            "{reason} before the search ended; the instance is the worst so far"
        )))
    })
}

impl Args {
    fn answer(&self, setting: &Setting, budget: &Budget) -> Result<Answer, WorstCaseError> {
        let (origin, champion, stopped) = if self.construct {
            let family = self.family(setting);
            let rates = setting.construct(family, &self.slack)?;
            let origin = format!("construction: {}", family.name());
            (origin, setting.measure(rates, budget)?, None)
        } else {
            let (champion, stopped) = search(setting, self.effort(), budget)?;
            let origin = stopped.map_or("search", |_| "search, stopped early");
            (origin.to_owned(), champion, stopped)
        };
        let summary = format!(
            "ratio {}; the worst case for this m, n and ε is proved to lie between {} and {}",
            champion.ratio.to_decimal(SHOWN_DIGITS),
            setting.lower_bound().to_decimal(SHOWN_DIGITS),
            setting.upper_bound().to_decimal(SHOWN_DIGITS),
        );
        let record = serde_json::json!({
            "file": self.out.as_ref().map(|path| path.to_string_lossy()),
            "origin": origin,
            "command": self.command(setting),
            "algorithm": setting.subject.algorithm(),
            "ratio": champion.ratio,
        });
        let file = generate::File::new(&champion.instance, Some(&setting.epsilon));
        let file = serde_json::to_string_pretty(&file).expect("texts and integers serialise");
        Ok(Answer {
            instance: file + "\n",
            record: format!("{record}\n"),
            summary,
            stopped,
        })
    }

    fn family(&self, setting: &Setting) -> Construction {
        self.family.unwrap_or_else(|| setting.default_family())
    }

    fn effort(&self) -> Effort {
        Effort {
            seed: self.seed,
            restarts: self.restarts,
            steps: self.steps,
        }
    }

    /// Spells out the defaults, so that the command outlives a change to them.
    fn command(&self, setting: &Setting) -> String {
        let method = if self.construct {
            let family = self.family(setting).name();
            format!("--construct --family {family} --slack {}", self.slack)
        } else {
            let (seed, restarts, steps) = (self.seed, self.restarts, self.steps);
            format!("--seed {seed} --restarts {restarts} --steps {steps}")
        };
        format!(
            "ptct worst-case --algorithm {} -m {} -n {} --epsilon {} {method}",
            setting.subject.algorithm(),
            setting.machines,
            setting.jobs,
            setting.epsilon,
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
