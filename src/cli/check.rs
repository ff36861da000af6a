//! `ptct check`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::Resettable;

use super::budget::BudgetArgs;
use super::instance::InstanceArgs;
use super::problem::value_label;
use super::solution::{self, brief, lower_bound};
use super::{Failure, console};
use crate::Certificate;
use crate::certificate::MAX_BYTES;
use crate::input::Source;

const USAGE: &str = "ptct check [OPTIONS] <FILE | --rates LIST> <CERTIFICATE>";

const EXAMPLES: &str = "\
Examples:
  ptct solve instance.json --certificate proof.json
  ptct check instance.json proof.json
  ptct check jobs.csv -m 4 proof.json";

/// Verify a certificate's schedule, value and lower bound in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
// clap's `allow_missing_positional` would refuse a flag between the two files.
#[command(mut_arg("rates", |rates| rates.conflicts_with(Resettable::Reset)))]
pub(super) struct Args {
    #[command(flatten)]
    instance: InstanceArgs,

    /// The file that `ptct solve --certificate` wrote
    #[arg(value_hint = clap::ValueHint::FilePath)]
    certificate: Option<PathBuf>,

    #[command(flatten)]
    budget: BudgetArgs,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let limits = args.budget.start()?;
    let verdict = limits.enforce(Duration::ZERO, Failure::from, || args.verdict())?;
    console::print(&verdict)
}

impl Args {
    fn verdict(&self) -> Result<String, Failure> {
        let files = self.instance.with_second_file(self.certificate.as_ref());
        let wrong_files =
            || Failure::BadInput(format!("give one instance and one certificate: {USAGE}"));
        let (instance, path) = files.ok_or_else(wrong_files)?;
        let source = Source::read_at_most(&path, MAX_BYTES as u64)?;
        let certificate =
            Certificate::from_json(&source.text).map_err(|cause| source.error(None, cause))?;
        let instance = instance.load()?.instance;
        let rejected =
            |rejection| Failure::Rejected(format!("{} is rejected at {rejection}", source.name));
        certificate.check(&instance).map_err(rejected)?;

        let (value, bound) = (certificate.value(), certificate.lower_bound());
        let (bound, gap) = match solution::gap(value, bound) {
            _ if bound == value => (brief(bound), "0 (the schedule is optimal)".to_owned()),
            gap => (lower_bound(bound), gap.unwrap_or("unbounded".to_owned())),
        };
        let rows = vec![
            (value_label(instance.objective()), brief(value)),
            ("lower bound", bound),
            ("gap", gap),
        ];
        let lines = solution::summary_lines(rows).join("\n");
        Ok(format!("The certificate is valid.\n{lines}"))
    }
}
