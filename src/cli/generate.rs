//! `ptct generate`.

use super::instance::{parse_epsilon, parse_machines};
use super::{Failure, console};
use crate::model::default_epsilon;
use crate::{Family, Rational};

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

Examples:
  ptct generate --family int -n 20 -m 3 --seed 7 > instance.json
  ptct generate --family bad -n 31 -m 2 --epsilon 1 | ptct solve - --algorithm paper";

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
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let epsilon = args.epsilon.clone().unwrap_or_else(default_epsilon);
    let instance = args
        .family
        .instance(args.jobs, args.machines, args.seed, &epsilon)?;
    let records_epsilon = args.epsilon.is_some() || args.family.reads_epsilon();
    console::print(&instance.as_file(records_epsilon.then_some(&epsilon)).line())
}
