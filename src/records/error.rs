//! Why a folder of results cannot be used.

use std::io;
use std::path::{Path, PathBuf};

use crate::input::InputError;
use crate::output::OutputError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FolderError {
    #[error("{} holds {contents}; choose another --out", folder.display())]
    Occupied { folder: PathBuf, contents: String },
    #[error("another study is writing to {}", .0.display())]
    Locked(PathBuf),
    #[error("{}, line {line}: not as the study wrote it, so nothing can be added to it", path.display())]
    Edited { path: PathBuf, line: usize },
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// Names the file that an I/O error is about.
pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> FolderError {
    move |cause| FolderError::Io {
        path: path.to_owned(),
        cause,
    }
}
