//! The ways a command can fail, one for each exit status.

use super::console;
use crate::output::OutputError;
use crate::records::FolderError;
use crate::study::StudyError;
use crate::{InputError, InstanceError, SolveError, StopReason};

/// Why a command did not end with status 0, in words for standard error.
#[derive(Debug)]
pub(super) enum Failure {
    /// Status 1: a check, a certificate or a schedule failed.
    Rejected(String),
    /// Status 2: bad input or usage, or an output that cannot be written.
    BadInput(String),
    /// Status 3: a limit or Ctrl-C came before the guarantee.
    Stopped(String),
}

impl Failure {
    pub(super) fn bad_input(cause: impl ToString) -> Self {
        Self::BadInput(cause.to_string())
    }

    /// Prints the message and returns the exit status.
    pub(super) fn report(&self) -> u8 {
        let (status, label, message) = match self {
            Self::Rejected(message) => (1, "failed", message),
            Self::BadInput(message) => (2, "error", message),
            Self::Stopped(message) => (3, "stopped", message),
        };
        console::note(&format!("{label}: {message}"));
        status
    }
}

impl From<StopReason> for Failure {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason.to_string())
    }
}

macro_rules! bad_input_from {
    ($($error:ty),* $(,)?) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::bad_input(error)
            }
        }
    )*};
}

bad_input_from!(
    FolderError,
    InputError,
    InstanceError,
    OutputError,
    SolveError,
    StudyError
);
