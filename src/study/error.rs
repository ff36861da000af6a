//! Why a folder of results cannot be used.

use std::io;
use std::path::{Path, PathBuf};

use crate::input::InputError;
use crate::model::InstanceError;
use crate::output::OutputError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum StudyError {
    #[error("{} holds {contents}; choose another --out", folder.display())]
    Occupied { folder: PathBuf, contents: String },
    #[error("another study is writing to {}", .0.display())]
    Locked(PathBuf),
    #[error("{}, line {line}: not as the study wrote it, so nothing can be added to it", path.display())]
    Edited { path: PathBuf, line: usize },
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{family} with {jobs} jobs: {cause}")]
    Instance {
        family: String,
        jobs: usize,
        cause: InstanceError,
    },
    #[error("cannot start threads ({0}); lower --threads")]
    Threads(String),
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// Names the file that an I/O error is about.
pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> StudyError {
    move |cause| StudyError::Io {
        path: path.to_owned(),
        cause,
    }
}
