//! What `solve` and `grade` write: a text, and perhaps a certificate and a chart.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::budget::Limits;
use super::{Failure, console};
use crate::{Certificate, CertificateError, Instance, Objective, output};

/// How long after a limit a run may take to evaluate and format the schedule it has.
pub(super) const GRACE: Duration = Duration::from_millis(750);

#[derive(clap::Args)]
pub(super) struct OutputArgs {
    /// Print one JSON object, with every number exact and no schedule abridged
    #[arg(long)]
    pub(super) json: bool,

    /// Write a proof of the lower bound, for `ptct check`
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub(super) certificate: Option<PathBuf>,

    /// Draw the schedule in this SVG file
    #[arg(long, value_name = "FILE.svg")]
    pub(super) gantt: Option<PathBuf>,
}

impl OutputArgs {
    /// Refuses what would otherwise fail, or destroy one of the `inputs`, only after the search.
    pub(super) fn check_paths<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = &'a Path>,
        inputs_name: &str,
    ) -> Result<(), Failure> {
        let mut in_use = Vec::from_iter(inputs);
        for path in [&self.certificate, &self.gantt].into_iter().flatten() {
            output::check_writable(path)?;
            if in_use.iter().any(|other| output::is_same_file(path, other)) {
                return Err(Failure::BadInput(format!(
                    "{} is also {inputs_name} or another output; choose another name",
                    path.display()
                )));
            }
            in_use.push(path);
        }
        Ok(())
    }
}

/// All that a run will write, made first so that a limit never leaves any of it half-written.
#[derive(Default)]
pub(super) struct Outputs {
    pub(super) text: String,
    pub(super) files: Vec<(PathBuf, String)>,
    /// Why the certificate that was asked for is not among the files.
    pub(super) no_certificate: Option<Failure>,
}

impl Outputs {
    pub(super) fn add_certificate(
        &mut self,
        path: &Path,
        certificate: Result<Certificate, CertificateError>,
    ) {
        match certificate.and_then(|certificate| certificate.to_json()) {
            Ok(text) => self.files.push((path.to_owned(), text)),
            Err(error) => {
                let advice = "a larger ε needs a smaller one";
                let message = format!("{error}, so it was not written; {advice}");
                self.no_certificate = Some(Failure::Stopped(message));
            }
        }
    }

    /// One output that cannot be written costs none of the others.
    pub(super) fn write(self, limits: &Limits) -> Result<(), Failure> {
        console::finish_progress();
        let write = |(path, contents): &(PathBuf, String)| Ok(output::write_file(path, contents)?);
        let mut written: Vec<Result<(), Failure>> = self.files.iter().map(write).collect();
        written.push(limits.enforce(GRACE, Failure::from, || console::print(&self.text)));
        let failures = written.into_iter().filter_map(Result::err);
        if let Some(last) = failures.reduce(|earlier, later| {
            earlier.report();
            later
        }) {
            return Err(last);
        }
        self.no_certificate.map_or(Ok(()), Err)
    }
}

/// A generous guess at the time it takes to evaluate and format `totals` schedules, beyond what the
/// grace covers. A search that ends this much early keeps its schedule.
pub(super) fn finishing_time(instance: &Instance, totals: u64) -> Duration {
    const NANOSECONDS_PER_BIT: u64 = 200;
    // Other objectives have a value beside the total.
    let totals = match instance.objective() {
        Objective::TotalCompletion => totals,
        _ => 2 * totals,
    };
    Duration::from_nanos(totals * instance.bits() * NANOSECONDS_PER_BIT).saturating_sub(GRACE / 2)
}
