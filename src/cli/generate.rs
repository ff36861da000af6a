//! `ptct generate`.

use super::instance::{parse_epsilon, parse_machines};
use super::{Failure, console};
use crate::family::ListRule;
use crate::model::default_epsilon;
use crate::{ExtensionList, ExtensionRules, Family, Objective, Rational};

const EXAMPLES: &str = "\
Families:
  int                    Rates uniform on 1, ..., 100
  unit                   k/1000, with k uniform on 1, ..., 1000
  small                  k/10000, with k likewise
  uniform:LOW:HIGH       Uniform on the range
  log-uniform:LOW:HIGH   The logarithm is uniform
  bell:LOW:HIGH          The mean of four uniform draws
  choice:RATE:RATE...    One of these rates
  clusters:WIDTH:RATE... One of these rates, raised by a share of up to WIDTH
  ladder:RATIO:STEPS     1+α is RATIO to a power from 1 to STEPS
  heavy-tail:LOW         LOW/u, with u uniform on (0, 1]
  equal:RATE             All rates the same
  bad, bad:HUGE          n-1 rates of δ and one huge rate; made for one ε
  staircase              The worst case of `paper` on two machines; made for one ε

A RULE for weights, base times or start times:
  int, equal:3, ...      Drawn from that family, independently of the rates
  proportional:RATIO     RATIO times each job's rate α; as base times, a job takes α·(RATIO + s)
  4,0.5,1/3              These numbers

Examples:
  ptct generate --family int -n 20 -m 3 --seed 7 > instance.json
  ptct generate --family bad -n 31 -m 2 --epsilon 1 | ptct solve - --algorithm paper
  ptct generate --family unit -n 20 -m 3 --weights int --t0 uniform:1:10
  ptct generate --family unit -n 20 -m 3 --objective makespan --base-times int --t0 0";

const VARIANTS: &str = "Variants of the problem";

/// Print the instance that a study makes from a family and a seed, as JSON
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The family, as listed below
    #[arg(short, long, value_name = "NAME")]
    family: Family,

    /// The number of jobs
    #[arg(short = 'n', long, value_name = "JOBS", allow_negative_numbers = true)]
    jobs: usize,

    /// The number of machines
    #[arg(short, long, value_name = "M", value_parser = parse_machines, allow_negative_numbers = true)]
    machines: usize,

    /// A seed gives the same instance on every platform
    #[arg(
        short,
        long,
        value_name = "S",
        default_value_t = 1,
        allow_negative_numbers = true
    )]
    seed: u64,

    /// The ε to record in the file, and that `bad` and `staircase` are made for [default: 1/100]
    #[arg(short, long, value_name = "E", value_parser = parse_epsilon, allow_hyphen_values = true)]
    epsilon: Option<Rational>,

    /// What to minimise [default: total-completion, or weighted-completion with --weights]
    #[arg(long, value_name = "NAME", help_heading = VARIANTS)]
    objective: Option<Objective>,

    /// The jobs' weights [default: all 1]
    #[arg(long, value_name = "RULE", allow_hyphen_values = true, help_heading = VARIANTS)]
    #[arg(value_parser = |text: &str| ListRule::parse(ExtensionList::Weights, text))]
    weights: Option<ListRule>,

    /// The jobs' base times b: started at s, a job takes b + α·s [default: all 0]
    #[arg(long, value_name = "RULE", allow_hyphen_values = true, help_heading = VARIANTS)]
    #[arg(value_parser = |text: &str| ListRule::parse(ExtensionList::BaseTimes, text))]
    base_times: Option<ListRule>,

    /// The machines' start times, or one number for all [default: 1]
    #[arg(long, value_name = "RULE", allow_hyphen_values = true, help_heading = VARIANTS)]
    #[arg(value_parser = |text: &str| ListRule::parse(ExtensionList::StartTimes, text))]
    t0: Option<ListRule>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let epsilon = args.epsilon.clone().unwrap_or_else(default_epsilon);
    let plain = args
        .family
        .instance(args.jobs, args.machines, args.seed, &epsilon)?;
    let rules = ExtensionRules {
        objective: args.objective,
        weights: args.weights.clone(),
        base_times: args.base_times.clone(),
        t0: args.t0.clone(),
    };
    let instance = rules.apply(&plain, args.seed)?;
    if let Some(conflict) = instance.conflict() {
        console::note(&format!("warning: {conflict}"));
    }
    let records_epsilon = args.epsilon.is_some() || args.family.reads_epsilon();
    console::print(&instance.as_file(records_epsilon.then_some(&epsilon)).line())
}
