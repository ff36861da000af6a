//! The command line: one file for each subcommand, and the only code that prints.

mod budget;
mod check;
mod completions;
mod console;
mod external;
mod failure;
mod generate;
mod grade;
mod graded;
mod instance;
mod outputs;
mod problem;
mod report;
mod reproduce;
mod signals;
mod solution;
mod solve;
mod study;
mod timetable;
mod trace;
mod verdict;
mod worst_case;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

const AFTER_HELP: &str = "\
Examples:
  ptct reproduce                      Check every claim of the paper
  ptct solve --rates 3,3,5 -m 2       Schedule three jobs on two machines
  ptct solve jobs.csv -m 4 --json     Read a file and answer in JSON
  ptct grade jobs.csv -m 4 plan.txt   Prove how far a schedule is from the optimum

Exit status:
  0  Done
  1  A check, a certificate or a schedule failed
  2  Bad input or usage, or an output could not be written
  3  A limit, Ctrl-C or SIGTERM came before the guarantee";

/// Schedule deteriorating jobs on identical machines to minimise total completion time
///
/// A job of rate α that starts at time s takes α·s. Totals and bounds are exact. Variants of the
/// problem have base times, other objectives, and a start time for each machine.
#[derive(Parser)]
#[command(name = "ptct", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Each subcommand's help is the doc comment of its `Args`.
#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one value per process")]
enum Command {
    Reproduce(reproduce::Args),
    Solve(solve::Args),
    Grade(grade::Args),
    Check(check::Args),
    Generate(generate::Args),
    Study(study::Args),
    Report(report::Args),
    WorstCase(worst_case::Args),
    Completions(completions::Args),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Runs a command line, and returns its exit status. A process can do this once.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    signals::listen();
    let result = match Cli::parse_from(arguments).command {
        Command::Reproduce(args) => reproduce::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Grade(args) => grade::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Study(args) => study::run(&args),
        Command::Report(args) => report::run(&args),
        Command::WorstCase(args) => worst_case::run(&args),
        Command::Completions(args) => completions::run(&args),
    };
    result.map_or_else(|failure| failure.report(), |()| 0)
}
