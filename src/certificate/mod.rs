//! Certificates and their checker, which imports only the model. See docs/certificates.md.

mod claim;
mod count;
mod cover;
pub(crate) mod format;
pub(crate) mod general;
mod job_prices;
mod layers;
mod level;
mod number;
mod polyline;
mod price;
mod search;
mod sets;
mod work;

use serde::de::IgnoredAny;

use crate::model::{Instance, Rational};
use claim::Claim;
use format::{Contents, VERSION};

/// The largest certificate that is written or read, in bytes.
pub(crate) const MAX_BYTES: usize = 64 << 20;

/// A schedule, its value and a proof of a lower bound, which [`Certificate::check`] verifies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate(Kind);

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
enum Kind {
    Paper(Box<Contents>),
    General(Box<general::format::Contents>),
}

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
        work::cost(&contents).within_limits()?;
        Ok(Self(Kind::Paper(Box::new(contents))))
    }

    /// [`Certificate::new`] for a variant.
    pub(crate) fn general(contents: general::format::Contents) -> Result<Self, CertificateError> {
        general::cost(&contents).within_limits()?;
        Ok(Self(Kind::General(Box::new(contents))))
    }

    /// Reads a certificate without checking it.
    pub fn from_json(text: &str) -> Result<Self, CertificateError> {
        #[derive(serde::Deserialize)]
        #[serde(expecting = "a JSON object")]
        struct Header {
            version: u64,
            objective: Option<IgnoredAny>,
        }
        if text.len() > MAX_BYTES {
            return Err(CertificateError::TooLarge);
        }
        let malformed = |error: serde_json::Error| CertificateError::Malformed(error.to_string());
        let header: Header = serde_json::from_str(text).map_err(malformed)?;
        match header.version {
            VERSION if header.objective.is_some() => {
                Self::general(serde_json::from_str(text).map_err(malformed)?)
            }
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

    /// The claimed sum of the schedule's completion times.
    pub fn total(&self) -> &Rational {
        self.claim().total
    }

    /// The claimed value of the objective, which in the paper's problem is the [total](Self::total).
    pub fn value(&self) -> &Rational {
        self.claim().value.unwrap_or(self.total())
    }

    /// The claimed bound on the value of every schedule.
    pub fn lower_bound(&self) -> &Rational {
        self.claim().lower_bound
    }

    /// Verifies the total, the value, the lower bound and the ε between these two, for `instance`.
    pub fn check(&self, instance: &Instance) -> Result<(), Rejection> {
        self.claim().check(instance)?;
        match &self.0 {
            Kind::Paper(contents) => search::check(contents),
            Kind::General(contents) => general::check(contents),
        }
    }

    fn claim(&self) -> Claim<'_> {
        match &self.0 {
            Kind::Paper(contents) => Claim::from(&**contents),
            Kind::General(contents) => Claim::from(&**contents),
        }
    }
}
