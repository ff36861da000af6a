//! Certificates and their checker, which imports only the model. See docs/certificates.md.

mod count;
mod cover;
pub(crate) mod format;
mod job_prices;
mod level;
mod number;
mod polyline;
mod price;
mod search;
mod sets;
mod work;

use crate::model::{Instance, Rational, Schedule};
use format::{Contents, VERSION};
use number::Number;

/// The largest certificate that is written or read, in bytes.
pub(crate) const MAX_BYTES: usize = 64 << 20;

/// A schedule, its total and a proof of a lower bound, which [`Certificate::check`] verifies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate(Contents);

/// Why there is no certificate to check.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The text does not have the form of a certificate; the message gives line and column.
    #[error("not a certificate: {0}")]
    Malformed(String),
    /// The format is one that this release does not know.
    #[error("the certificate has version {0}, and this release reads versions 1 to {VERSION}")]
    UnknownVersion(u64),
    /// The file would be too large.
    #[error("the certificate is past the limit of {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    /// Checking would take too long or too much memory.
    #[error(
        "the certificate is past the limit on the work of checking it ({:e} word operations, {} MiB of open states)",
        work::MAX_WORK,
        work::MAX_OPEN_BYTES as u64 >> 20
    )]
    TooMuchWork,
}

/// The step at which a certificate fails, and why.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{step}: {cause}")]
pub struct Rejection {
    step: String,
    cause: String,
}

impl Rejection {
    fn new(step: impl ToString, cause: impl ToString) -> Self {
        Self {
            step: step.to_string(),
            cause: cause.to_string(),
        }
    }
}

impl Certificate {
    /// Holds what is written and what is read to the same limits.
    pub(crate) fn new(contents: Contents) -> Result<Self, CertificateError> {
        let cost = work::cost(&contents);
        if cost.work > work::MAX_WORK || cost.open_bytes > work::MAX_OPEN_BYTES {
            return Err(CertificateError::TooMuchWork);
        }
        Ok(Self(contents))
    }

    /// Reads a certificate without checking it.
    pub fn from_json(text: &str) -> Result<Self, CertificateError> {
        #[derive(serde::Deserialize)]
        #[serde(expecting = "a JSON object")]
        struct Header {
            version: u64,
        }
        if text.len() > MAX_BYTES {
            return Err(CertificateError::TooLarge);
        }
        let malformed = |error: serde_json::Error| CertificateError::Malformed(error.to_string());
        match serde_json::from_str::<Header>(text)
            .map_err(malformed)?
            .version
        {
            1..=VERSION => Self::new(serde_json::from_str(text).map_err(malformed)?),
            version => Err(CertificateError::UnknownVersion(version)),
        }
    }

    /// The text of the certificate's file.
    pub fn to_json(&self) -> Result<String, CertificateError> {
        let text = serde_json::to_string(&self.0).expect("every field has a JSON form") + "\n";
        if text.len() > MAX_BYTES {
            return Err(CertificateError::TooLarge);
        }
        Ok(text)
    }

    /// The claimed total of the schedule.
    pub fn total(&self) -> &Rational {
        &self.0.total
    }

    /// The claimed bound on every schedule.
    pub fn lower_bound(&self) -> &Rational {
        &self.0.lower_bound
    }

    /// Verifies the total, the lower bound and the ε between them, for `instance`.
    pub fn check(&self, instance: &Instance) -> Result<(), Rejection> {
        self.check_instance(instance)
            .map_err(|cause| Rejection::new("instance", cause))?;
        if *self.total() != self.schedule(instance)?.total(instance) {
            return Err(Rejection::new(
                "total",
                "running the schedule gives another total",
            ));
        }
        self.check_gap()?;
        search::check(&self.0)
    }

    fn check_instance(&self, instance: &Instance) -> Result<(), String> {
        let Contents {
            machines,
            t0,
            rates,
            ..
        } = &self.0;
        let differs = rates
            .iter()
            .zip(instance.rates())
            .position(|(own, given)| own != given);
        let difference = match differs {
            _ if *machines != instance.machines() => format!("has m = {machines}"),
            _ if rates.len() != instance.jobs() => format!("has n = {}", rates.len()),
            _ if t0 != instance.t0() => "has another t0".to_owned(),
            Some(job) => format!("has another rate for job {}", job + 1),
            None => return Ok(()),
        };
        Err(format!(
            "the certificate is for another instance, which {difference}"
        ))
    }

    fn schedule(&self, instance: &Instance) -> Result<Schedule, Rejection> {
        let from_zero = |jobs: &Vec<usize>| jobs.iter().map(|job| job.wrapping_sub(1)).collect();
        let machines = self.0.schedule.iter().map(from_zero).collect();
        Schedule::new(instance, machines).map_err(|cause| Rejection::new("schedule", cause))
    }

    fn check_gap(&self) -> Result<(), Rejection> {
        if self.lower_bound() > self.total() {
            return Err(Rejection::new("lower_bound", "it is above the total"));
        }
        let Some(epsilon) = &self.0.epsilon else {
            return Ok(());
        };
        let slack = Number::from_rational(&(epsilon + Rational::one()));
        let allowed = &slack * &Number::from_rational(self.lower_bound());
        if Number::from_rational(self.total()) > allowed {
            return Err(Rejection::new(
                "epsilon",
                "the total is not within 1+ε of the lower bound",
            ));
        }
        Ok(())
    }
}
