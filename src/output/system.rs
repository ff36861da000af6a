//! What Unix can tell about a destination. Elsewhere each answer is the ordinary case.
#![cfg_attr(not(unix), allow(unused_variables))]

use std::fs::{Metadata, OpenOptions};
use std::io;
#[cfg(unix)]
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};

/// One of the streams that the process began with.
#[derive(Clone, Copy)]
pub(super) enum Standard {
    Input,
    Output,
    Error,
}

impl Standard {
    pub(super) const ALL: [Self; 3] = [Self::Input, Self::Output, Self::Error];

    /// Whether the stream leads to `file`, under whatever name.
    pub(super) fn is(self, file: &Metadata) -> bool {
        #[cfg(unix)]
        {
            use std::os::fd::AsFd;
            let descriptor = match self {
                Self::Input => io::stdin().as_fd().try_clone_to_owned(),
                Self::Output => io::stdout().as_fd().try_clone_to_owned(),
                Self::Error => io::stderr().as_fd().try_clone_to_owned(),
            };
            let own = descriptor.and_then(|descriptor| std::fs::File::from(descriptor).metadata());
            own.is_ok_and(|own| is_same(&own, file))
        }
        #[cfg(not(unix))]
        false
    }

    pub(super) fn in_use(self) -> io::Error {
        let name = match self {
            Self::Input => "input",
            Self::Output => "output",
            Self::Error => "error",
        };
        io::Error::other(format!("it is also standard {name}; choose another name"))
    }
}

pub(super) fn is_same(first: &Metadata, second: &Metadata) -> bool {
    #[cfg(unix)]
    return (first.dev(), first.ino()) == (second.dev(), second.ino());
    #[cfg(not(unix))]
    false
}

pub(super) fn is_pipe(file: &Metadata) -> bool {
    #[cfg(unix)]
    return file.file_type().is_fifo();
    #[cfg(not(unix))]
    true
}

/// In a sticky directory, only the owner of a file or of the directory may. `ours` tells who we are.
pub(super) fn may_replace(file: &Metadata, directory: &Metadata, ours: &Metadata) -> bool {
    #[cfg(unix)]
    return directory.mode() & 0o1000 == 0 || [file.uid(), directory.uid()].contains(&ours.uid());
    #[cfg(not(unix))]
    true
}

/// Keeps the successor of a private file private from its first moment.
pub(super) fn permit_no_more_than(file: &Metadata, options: &mut OpenOptions) {
    #[cfg(unix)]
    options.mode(file.mode() & 0o777);
}
