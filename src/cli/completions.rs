//! `ptct completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Failure, console};

const EXAMPLES: &str = "\
Examples:
  source <(ptct completions bash)
  ptct completions zsh > ~/.zfunc/_ptct
  ptct completions fish > ~/.config/fish/completions/ptct.fish";

/// Print a tab-completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell that will run the script
    shell: Shell,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    // `generate` panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "ptct", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
