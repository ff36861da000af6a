//! Writing a file so that it is either complete or untouched.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub(crate) struct OutputError {
    path: PathBuf,
    cause: io::Error,
}

/// Replaces the file at `path` by `contents` in one step, keeping its permissions and any symbolic
/// link to it. A device or a pipe, such as `/dev/stdout`, is written to directly.
pub(crate) fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), OutputError> {
    let written = destination(path).and_then(|destination| match destination {
        Destination::File(file) => replace(&file, contents.as_ref()),
        Destination::Stream => append(path, contents.as_ref()),
    });
    written.map_err(at(path))
}

/// Fails now if [`write_file`] is sure to fail later, so that no long run is wasted.
pub(crate) fn check_writable(path: &Path) -> Result<(), OutputError> {
    let checked = destination(path).and_then(|destination| match destination {
        Destination::File(file) => temporary_beside(&file).map(drop),
        Destination::Stream => Ok(()),
    });
    checked.map_err(at(path))
}

/// Whether writing to one of the paths would replace the file at the other.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let place = |path| match destination(path).ok()? {
        Destination::File(file) => Some(
            directory_of(&file)
                .canonicalize()
                .ok()?
                .join(file.file_name()?),
        ),
        Destination::Stream => None,
    };
    place(first).is_some_and(|first| Some(first) == place(second))
}

/// Creates a directory and its parents, unless it exists.
pub(crate) fn create_directory(path: &Path) -> Result<(), OutputError> {
    fs::create_dir_all(path).map_err(at(path))
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> OutputError {
    move |cause| OutputError {
        path: path.to_owned(),
        cause,
    }
}

enum Destination {
    /// A regular file, existing or not, with all links followed.
    File(PathBuf),
    Stream,
}

fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // These name open descriptors. Replacing the file behind one would cut its writer off.
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return Ok(Destination::Stream);
        }
        let kind = match fs::symlink_metadata(&path) {
            Ok(metadata) => metadata.file_type(),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Destination::File(path));
            }
            Err(error) => return Err(error),
        };
        if kind.is_symlink() {
            path = directory_of(&path).join(fs::read_link(&path)?);
        } else if kind.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        } else if kind.is_file() {
            return Ok(Destination::File(path));
        } else {
            return Ok(Destination::Stream);
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn directory_of(file: &Path) -> &Path {
    let parent = file.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}

/// An empty file in the same directory, with the permissions that `file` has or would get.
fn temporary_beside(file: &Path) -> io::Result<tempfile::NamedTempFile> {
    // tempfile's own opener would make the file private, and put its name into error messages.
    let open = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut builder = tempfile::Builder::new();
    let temporary = builder.prefix(".ptct-").make_in(directory_of(file), open)?;
    if let Ok(existing) = fs::metadata(file) {
        if existing.permissions().readonly() {
            let kind = ErrorKind::PermissionDenied;
            return Err(io::Error::new(kind, "the file is read-only"));
        }
        temporary
            .as_file()
            .set_permissions(existing.permissions())?;
    }
    Ok(temporary)
}

fn replace(file: &Path, contents: &[u8]) -> io::Result<()> {
    let temporary = temporary_beside(file)?;
    temporary.as_file().write_all(contents)?;
    // Some file systems report a full disk only here.
    temporary.as_file().sync_data()?;
    temporary.persist(file).map_err(|error| error.error)?;
    Ok(())
}

fn append(stream: &Path, contents: &[u8]) -> io::Result<()> {
    // Opened afresh, a redirected standard output would get an offset of its own.
    let written = if stream == Path::new("/dev/stdout") {
        let mut stdout = io::stdout().lock();
        stdout.write_all(contents).and_then(|()| stdout.flush())
    } else {
        let mut stream = OpenOptions::new().append(true).open(stream)?;
        stream.write_all(contents)
    };
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, plain] = ["file", "link", "plain"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_file(&link, "first").unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&file), mode(&plain));

        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        write_file(&link, "second").unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "second");
        assert_eq!(mode(&file), 0o640);
        assert!(link.is_symlink());
    }

    #[test]
    fn a_failure_leaves_everything_as_it_was() {
        let folder = tempfile::tempdir().unwrap();
        let (file, looped) = (folder.path().join("file"), folder.path().join("loop"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        symlink("loop", &looped).unwrap();
        for (path, cause) in [
            (file.clone(), "read-only"),
            (looped, "symbolic links"),
            (folder.path().to_owned(), "is a directory"),
            (folder.path().join("missing/file"), "No such file"),
        ] {
            assert!(check_writable(&path).is_err());
            let message = write_file(&path, "new").unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
        assert_eq!(fs::read_to_string(&file).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
